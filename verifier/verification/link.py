"""All that `verify`, `hunt` and `review` ask of a reduction, between whichever two problems."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from reductions import InputError
from reductions.support.errors import Misfit
from verifier.problems.protocol import DecisionProblem, Extent
from verifier.results import Claimed, Counterexample, Failure, Proof

# An activity, and what adds its outcome to the Findings.
Stage = tuple[str, Callable[[Any], None]]


class MapFails(Exception):
    """A map that the user wrote is wrong. `offending` is the target's candidate that shows it."""

    def __init__(self, detail: str, offending: Any = None) -> None:
        super().__init__(detail)
        self.offending = offending


@dataclass(frozen=True)
class Link(ABC):
    """A reduction with its two problems. It goes to the workers, so it has to pickle.

    The reduction has a `name`, and a `forward` and a `backward` that are None where it has no map.
    """

    reduction: Any
    # A claim from outside, if the reduction cannot hold it as its own.
    other_claim: Claimed | None = None
    # Failures that are known already, so that a hunt goes past them.
    overlooked: frozenset[Failure] = field(default=frozenset(), kw_only=True)

    @property
    @abstractmethod
    def source(self) -> DecisionProblem: ...

    @property
    @abstractmethod
    def target(self) -> DecisionProblem: ...

    @property
    def label(self) -> str:
        """What a title calls the target."""
        return self.target.name

    def model(self, built: Any) -> str | None:
        """The conventions that the target's answer rests on: for all instances, if this is None."""
        return None

    @property
    def has_own_maps(self) -> bool:
        """A map of the user's that fails refutes the reduction. An inferred one does not."""
        return True

    def has_map(self, direction: str) -> bool:
        return getattr(self.reduction, direction) is not None

    def held_to(self, claim: str | None, *, strong: bool) -> "Link":
        """With this claim in place of the reduction's own."""
        if claim is not None or strong:
            raise InputError("a reduction of this kind cannot be held to a claim. Leave it out.")
        return self

    @property
    def claim(self) -> Claimed | None:
        """As it is stated."""
        return self.other_claim

    def examined_claim(self) -> Claimed | None:
        """With all that can be shown of it for every size."""
        return self.claim

    def outside(self, built: Any) -> Misfit | None:
        """Why this is not in the claimed problem. Raises UndecidedError if that is not settled."""
        return None if self.other_claim is None else self.other_claim.fault

    def edges_of_claim(self, max_size: int | None, max_magnitude: int | None) -> Sequence[Extent]:
        """Where what is built is most likely to leave the claimed problem."""
        return ()

    @abstractmethod
    def build(self, instance: Any) -> Any:
        """What the target is then asked to read. Raises InputError if nothing can be built."""

    def forward(self, instance: Any, built: Any, solution: Any) -> Iterable[Any]:
        """Candidates for a solution of the target. May raise MapFails."""
        return ()

    def backward(self, instance: Any, built: Any, solution: Any) -> Any:
        """A candidate for a solution of the source, or None. May raise MapFails."""
        return None

    def guesses(self, instance: Any, built: Any) -> Iterable[Any]:
        """What the source's guesses suggest for the target. None is one that was seen to fail."""
        return ()

    def proof(self, *, in_words: bool = True) -> Proof | None:
        """None if no method of proof applies to a reduction of this kind."""
        return None

    @property
    def why_unproved(self) -> str:
        return "none is for a reduction of this kind"

    def remarks(self, built: Any) -> Sequence[str]:
        """On what the user may not have meant. With None, on the reduction alone."""
        return ()

    def closing_stages(self, *, independent: bool, optimum: bool) -> Sequence[Stage]:
        """What `verify` does once it has both answers."""
        return ()

    @property
    @abstractmethod
    def identity(self) -> object:
        """A JSON value that changes with the reduction. A campaign is kept under it."""

    @property
    def ignores_order(self) -> bool:
        """Whether instances that differ only in the order of their parts fare alike."""
        return False

    def aims(self, max_size: int | None, max_magnitude: int | None) -> Sequence[Extent]:
        """Where a probe is most likely to fail."""
        return ()

    def confirm(self, known: Any) -> None:
        """Ask a second witness about the NO in the Findings of a counterexample."""
        return

    def without_maps(self) -> "Link | None":
        """The construction alone, if a hunt is to try it when a map fails."""
        return None

    @property
    def parts(self) -> "Sequence[Link]":
        """The links of a chain."""
        return ()

    def growth(self) -> dict[str, Any] | None:
        """The `kind` and the `degree` of a bound on what is built, where no proof speaks of it."""
        return None

    def facts(self) -> Sequence[tuple[str, str]]:
        """What a verdict on the whole reduction should say besides, each with a label."""
        return ()

    def best(self, built: Any) -> Any:
        """The candidate that comes nearest to a solution, if there is such a thing."""
        return None

    def notes_on_survival(self, steps: int | None) -> Sequence[str]:
        """For a hunt that was finished and found nothing."""
        return ()

    def notes_on_hunt(self, found: Counterexample | None, seconds: float | None) -> Sequence[str]:
        return ()
