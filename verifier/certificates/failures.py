"""The ways in which a search for evidence can end without any."""

from reductions import UndecidedError


class TooLarge(UndecidedError):
    def __init__(self) -> None:
        super().__init__("the derivation would be too large")


class Uncovered(UndecidedError):
    """No rule of the checker has an argument for such a problem."""


class Contradiction(RuntimeError):
    """The checker's rules show a YES where a solver said NO. That is a fault of the program."""

    def __init__(self, what: str) -> None:
        super().__init__(f"the solver answered NO, but the checker's rules find {what}")
