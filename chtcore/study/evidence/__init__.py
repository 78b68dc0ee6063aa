"""What the recorded studies show, beside the paper's tables and other solvers."""
