"""What all links from a general problem share, whichever problem they lead to."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from verifier.links.general import second_witness
from verifier.problems.general.problem import General
from verifier.results import Counterexample
from verifier.verification.link import Link

if TYPE_CHECKING:
    from reductions.general.growth import Growth


@dataclass(frozen=True)
class FromGeneral(Link):
    """The notes are for a whole verdict, so `verify` does not load them."""

    @property
    @abstractmethod
    def source(self) -> General: ...

    @abstractmethod
    def analysed_growth(self) -> "Growth": ...

    def growth(self) -> dict[str, Any]:
        growth = self.analysed_growth()
        return {"kind": growth.kind, "degree": growth.degree}

    def facts(self) -> Sequence[tuple[str, str]]:
        from verifier.links.general.notes import on_growth

        return [("Size", on_growth(self, self.analysed_growth()))]

    def confirm(self, known: Any) -> None:
        second_witness.confirm(known, independent=False)

    def notes_on_survival(self, steps: int | None) -> Sequence[str]:
        from verifier.links.general.notes import on_names

        return on_names(self)

    def notes_on_hunt(self, found: Counterexample | None, seconds: float | None) -> Sequence[str]:
        from verifier.links.general.notes import on_corners

        corners = on_corners(self, found, seconds) if found and not self.other_claim else ()
        return [*self.remarks(None), *corners]
