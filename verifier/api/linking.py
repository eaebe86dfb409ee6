"""From what a caller names to a link that is ready for work."""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from reductions import Reduction, UndecidedError
from reductions.reduction import links_of
from reductions.support import effort
from verifier.files.reductions.loading import load_with_notes
from verifier.links import link_of
from verifier.verification.link import Link


class NoThreshold(UndecidedError):
    def __init__(self) -> None:
        super().__init__(
            "no formula in the table's names was found that gives the cost of each YES instance, "
            "so the threshold is still open. Write it out, or name its parts in [let]"
        )


class Linked(NamedTuple):
    """`notes` are on reading it, and `time_left` is what remains of the time limit."""

    link: Link
    notes: tuple[str, ...]
    time_left: float | None


def linked(reduction: Any, claim: str | None, time_limit: float | None, *, strong: bool) -> Linked:
    """A threshold that is not derived in time stays open, and then nothing can be built."""
    subject, notes = load_with_notes(reduction)
    time_left = effort.countdown(time_limit)
    try:
        with effort.time_limit(time_limit):
            subject, more = with_threshold(subject)
    except effort.Stopped as stop:
        more = (f"The threshold was not derived: {stop}.",)
    return Linked(link_of(subject).held_to(claim, strong=strong), notes + more, time_left(1))


def with_threshold(subject: Any) -> tuple[Any, tuple[str, ...]]:
    """With a note, if it was open. Raises NoThreshold if none can be derived."""
    if not lacks_threshold(subject):
        return subject, ()
    *others, last = links_of(subject)
    if (threshold := _derived(last)) is None:
        raise NoThreshold
    last = replace(last, threshold=threshold)
    note = f'The threshold was fitted to the costs of YES instances: "{threshold}".'
    return replace(subject, links=(*others, last)) if others else last, (note,)


def lacks_threshold(subject: object) -> bool:
    last = links_of(subject)[-1]
    return isinstance(last, Reduction) and last.lacks_threshold


@lru_cache(maxsize=8)
def _derived(table: Reduction) -> str | None:
    from verifier.diagnosis.threshold import Derivation

    return Derivation(table).formula()
