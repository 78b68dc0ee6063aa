"""`python -m chtcore` is the `cht` command."""

from chtcore.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
