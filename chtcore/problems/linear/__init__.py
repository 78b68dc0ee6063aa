"""Mixed-integer linear programs. Read program.py, highs.py, cases.py and then big_m.py."""
