"""The steps of a proof, recorded as they are checked."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple, NoReturn, TypeVar

from reductions.support.effort import attempt
from reductions.support.errors import shorten
from verifier.proofs.bounds.checks import METHODS
from verifier.proofs.setting import METHOD, Setting, Shown
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.ranges import Range
from verifier.proofs.symbolic.terms import Term
from verifier.results import LEMMA, Pattern, Step, StepKind

T = TypeVar("T")
# Both directions in words, and perhaps what both rest on.
Told = tuple[str, str] | tuple[str, str, str]
_WORDING_STEPS = 400_000
_TOO_LONG = "Its formulas are too long to tell in words. The steps have them."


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


def in_paragraphs(wording: Callable[[], Told]) -> tuple[dict[str, str], str]:
    """With "only if" as one line. A proof stands even if it is too long to be put into words."""
    with suppress(*algebra.TOO_HARD), attempt(_WORDING_STEPS):
        forward, converse, *first = wording()
        paragraphs = {"Preliminaries": first[0]} if any(first) else {}
        paragraphs |= {"If": forward, "Only if": f"Conversely, {converse}"}
        return paragraphs, converse.replace("\n", " ")
    return {"Proof": _TOO_LONG}, ""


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
        # The proof in words, by heading.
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

    def show(self, claim: str, setting: Setting, *parts: Obligation) -> None:
        methods = {METHODS[0]}
        for part in parts:
            shown = setting.show(part.goal, *part.known, within=part.within)
            if shown is None:
                self._give_up(self._failure(claim, setting, part))
            methods |= shown.methods
            if part.name:
                self.hypotheses[part.name] = part.within, shown
        self.holds(claim, max(methods, key=(*METHODS, METHOD).index))

    def _failure(self, claim: str, setting: Setting, part: Obligation) -> Step:
        if bounds := setting.bounds:
            with suppress(algebra.Unsupported):
                *others, last = part.goal.conjuncts()
                failing = (
                    x for x in others if not setting.show(x, *part.known, within=part.within)
                )
                goal = next(failing, last)
                first = goal.parts[0] if goal.kind == "or" else goal
                gap = bounds.gap(first, part.within)
                if goal.kind != "=":
                    self.shortfall = gap
                is_refutable = part.is_needed and not part.known and not setting.assumed
                if is_refutable and (point := bounds.false_at(goal, part.within)) is not None:
                    where = ", ".join(f"{name} = {value}" for name, value in point.items())
                    outcome = f"false at {where}" if where else "false"
                    return Step(claim, outcome, False, StepKind.FALSE)
                sign = {"<": ">", "<=": ">=", "=": "=", "or": "!="}[goal.kind]
                why = f"the method needs {shorten(algebra.text(gap), 120)} {sign} 0 throughout"
                return Step(claim, f"not shown: {why}", False, reason=why)
        return Step(claim, f"not shown ({METHOD})", False)

    def conclude(self, wording: Callable[[], Told] | None = None) -> None:
        """Without a wording, the words are left for later."""
        self.aim = converse = ""
        if wording:
            self.paragraphs, converse = in_paragraphs(wording)
        claim = "So an instance is YES exactly when some schedule meets the threshold"
        claim += f", by the lemma '{self.pattern}'"
        self.steps.append(Step(claim, LEMMA, True, StepKind.LEMMA, converse))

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
