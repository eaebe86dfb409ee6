"""The ways in which a search for evidence can end without any."""

from collections.abc import Iterator
from contextlib import contextmanager

from reductions import UndecidedError
from verifier import checker


class TooLarge(UndecidedError):
    def __init__(self) -> None:
        super().__init__("the derivation would be too large")


class Uncovered(UndecidedError):
    """No rule of the checker has an argument for such a problem."""


class Unconfirmed(UndecidedError):
    """The checker finds fault with it, perhaps only for want of digits."""

    def __init__(self, reason: object) -> None:
        super().__init__(f"the checker cannot confirm the answer, as {reason}")


class Contradiction(RuntimeError):
    """The checker's rules show a YES where a solver said NO. That is a fault of the program."""

    def __init__(self, what: str) -> None:
        super().__init__(f"the solver answered NO, but the checker's rules find {what}")


@contextmanager
def as_undecided() -> Iterator[None]:
    """Say in the tool's terms why the checker gave up."""
    try:
        yield
    except checker.Rejected as rejection:
        if (reason := str(rejection)).startswith(checker.UNSUPPORTED):
            raise Uncovered(reason.replace("this checker", "the checker", 1)) from None
        raise Unconfirmed(reason) if rejection.status == 1 else TooLarge from None
    except ArithmeticError:
        raise Unconfirmed("a value is undefined or vast") from None
    except (RecursionError, SyntaxError):
        raise Uncovered("the checker cannot read a formula, which may be too large") from None
