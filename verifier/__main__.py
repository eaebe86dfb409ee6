"""python -m verifier, and the reduction-verifier command."""

import sys


def start() -> None:
    try:
        from verifier.cli.main import run
    except KeyboardInterrupt:
        # Interrupted while loading: undecided, with nothing to report.
        sys.exit(3)
    run()


if __name__ == "__main__":
    start()
