"""The steps of a proof, recorded as they are checked."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple, NoReturn, TypeVar

from reductions.support.errors import shorten
from verifier.proofs.bounds.checks import METHODS
from verifier.proofs.setting import METHOD, Shown
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.ranges import Range
from verifier.proofs.symbolic.terms import Term
from verifier.proofs.table import Table
from verifier.results import LEMMA, Pattern, Step, StepKind

T = TypeVar("T")
# Both directions in words, and what both rest on.
Told = tuple[str, str, str]


class Obligation(NamedTuple):
    """A goal that has to hold `within` a range, given what is `known`. It is part of a step.

    Unless it `is_needed`, it asks for more than the step claims. `name` is that of a lemma's
    hypothesis in Coq, after that of its record and a dot.
    """

    goal: Claim
    within: Range
    known: tuple[Claim, ...] = ()
    is_needed: bool = True
    name: str = ""


class Unproved(Exception):
    """The last step that was recorded does not hold."""


def out_of_reach(why: object, claim: str = "The formulas are within reach of the algebra") -> Step:
    return Step(claim, f"not shown: {why}", False, StepKind.OUT_OF_REACH, str(why))


def stopped(why: object) -> Step:
    return Step("Every obligation holds", f"not shown: {why}", False, StepKind.STOPPED, str(why))


class Argument:
    """`witnesses` has the values found for a lemma's open names, as its Coq file calls them."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.pattern: Pattern | None = None
        self.notes: list[str] = []
        self.witnesses: dict[str, Term] = {}
        self.wording: Callable[[], Told] | None = None
        self.hypotheses: dict[str, tuple[Range, Shown]] = {}
        # What the checks under way are for, in plain words, where their claims do not say so.
        self.aim = ""
        # That of the checks under way, by which a view picks some out.
        self.kind = StepKind.CHECK
        # What follows from the proof, in words, by heading.
        self.paragraphs: dict[str, str] = {}
        # What should have been positive, if the argument ended there.
        self.shortfall: Expr | None = None
        # Whether the table is shaped like the paper's, and whether a YES meets its assumptions.
        self.has_frame, self.has_instances = False, True

    def holds(self, claim: str, method: str) -> None:
        self.steps.append(Step(claim, method, True, self.kind))

    def require(self, claim: str, method: str, holds: bool) -> None:
        if not holds:
            self._give_up(Step(claim, f"not shown ({method})", False))
        self.holds(claim, method)

    def found(self, claim: str, method: str, evidence: T | None) -> T:
        self.require(claim, method, evidence is not None)
        assert evidence is not None
        return evidence

    def _give_up(self, step: Step) -> NoReturn:
        self.steps.append(step)
        raise Unproved

    def show(self, claim: str, table: Table, *parts: Obligation) -> None:
        methods = {METHODS[0]}
        for part in parts:
            shown = table.show_within(part.within, part.goal, *part.known)
            if shown is None:
                self._give_up(self._failure(claim, table, part))
            methods |= shown.methods
            if part.name:
                self.hypotheses[part.name] = part.within, shown
        self.holds(claim, max(methods, key=(*METHODS, METHOD).index))

    def _failure(self, claim: str, table: Table, part: Obligation) -> Step:
        if bounds := table.bounds:
            with suppress(algebra.Unsupported):
                *others, last = part.goal.conjuncts()
                failing = (x for x in others if not table.show_within(part.within, x, *part.known))
                goal = next(failing, last)
                first = goal.parts[0] if goal.kind == "or" else goal
                gap = bounds.gap(first, part.within)
                if goal.kind != "=":
                    self.shortfall = gap
                is_refutable = part.is_needed and not part.known and not table.assumed
                if is_refutable and (point := bounds.false_at(goal, part.within)) is not None:
                    where = ", ".join(f"{name} = {value}" for name, value in point.items())
                    outcome = f"false at {where}" if where else "false"
                    return Step(claim, outcome, False, StepKind.FALSE)
                sign = {"<": ">", "<=": ">=", "=": "=", "or": "!="}[goal.kind]
                why = f"the method needs {shorten(algebra.text(gap), 120)} {sign} 0 throughout"
                return Step(claim, f"not shown: {why}", False, reason=why)
        return Step(claim, f"not shown ({METHOD})", False)

    def conclude(self) -> None:
        self.aim = ""
        claim = "So an instance is YES exactly when some schedule meets the threshold"
        self.steps.append(
            Step(f"{claim}, by the lemma '{self.pattern}'", LEMMA, True, StepKind.LEMMA)
        )

    def first_of(self, attempts: Iterable[Callable[["Argument"], None]]) -> None:
        """Keep the steps of the first attempt that succeeds, or of the one that got furthest."""
        furthest = Argument()
        for way in attempts:
            trial = Argument()
            trial.aim, trial.witnesses = self.aim, dict(self.witnesses)
            try:
                way(trial)
            except Unproved:
                furthest = max(furthest, trial, key=lambda each: len(each.steps))
            else:
                self.steps += trial.steps
                self.witnesses |= trial.witnesses
                self.hypotheses |= trial.hypotheses
                return
        self.steps += furthest.steps
        self.shortfall, self.aim = furthest.shortfall, furthest.aim
        raise Unproved
