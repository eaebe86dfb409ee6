"""From what a caller names to a link that is ready for work."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from reductions import Reduction, UndecidedError
from verifier.files.reductions.loading import load_with_notes
from verifier.links import link_of
from verifier.verification.link import Link


class NoThreshold(UndecidedError):
    def __init__(self) -> None:
        super().__init__(
            "no formula in the table's names was found that gives the cost of each YES instance, "
            "so the threshold is still open. Write it out, or name its parts in [let]"
        )


def linked(reduction: Any, claim: str | None, *, strong: bool) -> tuple[Link, tuple[str, ...]]:
    """With the notes on reading it. Raises NoThreshold if an open one cannot be derived."""
    subject, notes = load_with_notes(reduction)
    *others, last = getattr(subject, "links", [subject])
    if lacks_threshold(last):
        if (threshold := _derived(last)) is None:
            raise NoThreshold
        last = replace(last, threshold=threshold)
        subject = replace(subject, links=(*others, last)) if others else last
        notes += (f'The threshold was fitted to the costs of YES instances: "{threshold}".',)
    return link_of(subject).held_to(claim, strong=strong), notes


def lacks_threshold(subject: object) -> bool:
    last = getattr(subject, "links", [subject])[-1]
    return isinstance(last, Reduction) and last.lacks_threshold


@lru_cache(maxsize=8)
def _derived(table: Reduction) -> str | None:
    from verifier.diagnosis.threshold import Derivation

    return Derivation(table).formula()
