"""One optimiser a file, beside the kernels of differential evolution. swarm.py is the shortest."""
