"""What stands between a run and a problem: the budget, workers, memory and checkpoints."""
