"""`python -m qaplayout` is the `qaplayout` command."""

from qaplayout.cli import main

if __name__ == "__main__":
    main()
