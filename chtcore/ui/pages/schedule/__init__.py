"""The Schedule page sweeps the tolerance over many seeds."""
