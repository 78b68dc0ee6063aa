"""What Home, the tour and the challenge share: small problems, judges with a price, their runs and maps.

All of it needs only NumPy. Read judge.py, lockstep.py, outcome.py, then maps.py.
"""
