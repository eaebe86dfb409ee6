"""python -m verifier, and the reduction-verifier command."""

import gc
import os
import sys


def start() -> None:
    # Imports and searches make many objects that last, so looking for garbage often is a waste.
    gc.set_threshold(10_000)
    try:
        from verifier.cli import interrupts

        try:
            interrupts.take_over()
            from verifier.cli.main import run

            status, must_hurry = run()
        finally:
            interrupts.ignore_from_now()
    except KeyboardInterrupt:
        status, must_hurry = 3, True
    if must_hurry:
        # All output is flushed. Python would wait for the compiler; and after a Ctrl-C inside
        # `exec`, as when a dataclass is made, it would kill itself though that was caught.
        os._exit(status)
    # Python's last collections would walk every loaded module, for a tenth of a short run.
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    start()
