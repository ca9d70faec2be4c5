"""Where the desktop bundle starts."""

import multiprocessing

if __name__ == "__main__":
    # The window compiles in a child process, which is this same program, and is turned aside here.
    multiprocessing.freeze_support()

    from qaplayout.cli import main

    main()
