"""A reduction that was altered on purpose."""

from typing import Any, NamedTuple

from verifier.results import Counterexample


class Flawed(NamedTuple):
    """`change` says what was done to the original."""

    reduction: Any
    change: str
    counterexample: Counterexample
