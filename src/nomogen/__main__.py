"""Runs the command line, as `python -m nomogen`."""

from nomogen.cli import run

if __name__ == "__main__":
    run()
