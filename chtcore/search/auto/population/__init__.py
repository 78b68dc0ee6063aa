"""The rounds of differential evolution within `auto`. Begin with rounds.py."""
