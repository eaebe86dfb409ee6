"""What the commands return."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from typing import Any, Self

from reductions import Construction, Problem, Real, Reduction, Schedule
from reductions.reduction import links_of
from reductions.sources import Groups, Source
from reductions.support.errors import Misfit
from verifier.display import Displayed

# The method of the one step of a proof that is taken from the manual.
LEMMA = "the pattern's lemma, which is proved in Coq; only prove --coq has Coq check its use"


class Answer(StrEnum):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"


class Verdict(StrEnum):
    AGREE = "agree"
    DISAGREE = "disagree"
    UNDECIDED = "undecided"


class Evidence(StrEnum):
    """How the target's answer is known."""

    SEARCH = "search"
    WITNESS = "witness"
    PROOF = "proof"


class Failure(StrEnum):
    """How an instance refutes a reduction."""

    YES_BECAME_NO = "yes-became-no"
    NO_BECAME_YES = "no-became-yes"
    INVALID_CONSTRUCTION = "invalid-construction"
    FORWARD_MAP = "forward-map-fails"
    BACKWARD_MAP = "backward-map-fails"
    OUTSIDE_CLAIM = "outside-the-claim"


class Membership(StrEnum):
    """Whether what is built lies inside the claimed problem. CHECKED is for one instance."""

    PROVED = "proved"
    TESTED = "tested"
    CHECKED = "checked"
    UNKNOWN = "unknown"
    REFUTED = "refuted"


class HuntStatus(StrEnum):
    REFUTED = "refuted"
    SURVIVED = "survived"
    UNDECIDED = "undecided"


class Pattern(StrEnum):
    """The lemmas of docs/proofs.md. Two of them call an enforcer a stop, as scripts expect."""

    RELEASE_TIMES = "pinned by release times"
    FIXED_WINDOWS = "fixed windows"
    DUE_DATES = "pinned by due dates"
    CONVEX_WELL = "a convex well"
    FEW_STOPS = "loads between a few stops"
    ROW_OF_STOPS = "loads along a row of stops"
    FEW_STEPS = "windows in a shop"
    LAPS = "laps in a shop"


class CoqStatus(StrEnum):
    """What came of a request for a Coq file. The first three leave a file."""

    CHECKED = "checked"
    NOT_INSTALLED = "not-installed"
    STOPPED = "stopped"
    NO_FILE = "no-file"


class Hardness(StrEnum):
    ORDINARY = "np-hard"
    STRONG = "strongly-np-hard"


class SolveStatus(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class StepKind(StrEnum):
    """The last three end an attempt at a proof, as does a check that does not hold.

    COST checks a formula for the cost F(V) or its slope, and WELL that only F(H) meets y.
    The `reason` of a LEMMA tells why a schedule that meets the threshold gives a solution.
    """

    CHECK = "check"
    COST = "cost"
    WELL = "well"
    LEMMA = "lemma"
    FALSE = "false"
    OUT_OF_REACH = "out-of-reach"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Step:
    """A claim about every instance, how it was checked, and whether the check succeeded.

    If it did not, `reason` may say why, as a clause.
    """

    claim: str
    method: str
    holds: bool
    kind: StepKind = field(default=StepKind.CHECK, repr=False, compare=False)
    reason: str = field(default="", repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class Claimed:
    """A reduction's claim, and what is known of it. `target` is None if it makes none.

    `narrowest` holds all that it builds or, if `is_sampled`, a few samples. `needed` has a sentence
    for each parameter, and `steps` has the checks of membership for every size.
    """

    source: str
    target: str | None
    strong: bool = False
    membership: Membership = Membership.UNKNOWN
    fault: Misfit | None = None
    narrowest: str | None = None
    is_sampled: bool = False
    needed: tuple[tuple[str, str], ...] = ()
    steps: tuple[Step, ...] = ()
    # It only names the two problems that the reduction is between, so it goes without saying.
    is_implied: bool = field(default=False, repr=False)

    def refuted(self, fault: Misfit) -> Self:
        return replace(self, membership=Membership.REFUTED, fault=fault, needed=())


@dataclass(frozen=True, kw_only=True)
class Side:
    """What is known of one instance. The next two have the same, under their problems' words."""

    instance: Any = None
    answer: Answer = Answer.UNKNOWN
    solution: Any = None
    evidence: Evidence | None = None

    def settled(self, answer: Answer, solution: Any, evidence: Evidence | None) -> Self:
        return replace(self, answer=answer, solution=solution, evidence=evidence)


@dataclass(frozen=True, kw_only=True)
class SourceSide:
    """`items` are the given ones times `factor` plus `shift`. `groups` has positions from 1."""

    given: tuple[Fraction, ...]
    factor: int
    shift: int
    items: tuple[int, ...]
    target: int
    answer: Answer = Answer.UNKNOWN
    groups: Groups | None = None
    instance: Source = field(repr=False)

    @property
    def solution(self) -> Groups | None:
        return self.groups

    def settled(self, answer: Answer, solution: Any, evidence: Evidence | None) -> Self:
        return replace(self, answer=answer, groups=solution)


@dataclass(frozen=True, kw_only=True)
class SchedulingSide:
    """`schedule` meets the threshold for a YES; for a NO it is the best, if that is known."""

    problem: Problem | None = None
    answer: Answer = Answer.UNKNOWN
    evidence: Evidence | None = None
    schedule: Schedule | None = None
    optimum: Real | None = None

    @property
    def instance(self) -> Problem | None:
        return self.problem

    @property
    def solution(self) -> Schedule | None:
        return self.schedule if self.answer is Answer.YES else None

    def settled(self, answer: Answer, solution: Any, evidence: Evidence | None) -> Self:
        return replace(self, answer=answer, schedule=solution, evidence=evidence)


AnySide = Side | SourceSide | SchedulingSide


@dataclass(frozen=True, kw_only=True)
class Confirmed:
    """Whether the checker's rules confirmed each side's NO, and the plain enumeration the
    scheduling answer. None is for what was not called for: a YES, a hunt, or no `independent`.
    """

    source: bool | None = None
    scheduling: bool | None = None
    enumeration: bool | None = None


@dataclass(frozen=True, kw_only=True)
class Verification(Displayed):
    """`forward` and `backward` say whether each witness map worked; None if it was not tried.

    `target` is another name for `scheduling`. For a chain, `links` has the result of each link.
    """

    reduction: Reduction | Construction
    source: SourceSide
    scheduling: SchedulingSide
    forward: bool | None = None
    backward: bool | None = None
    offending_schedule: Schedule | None = None
    steps: tuple[Step, ...] = ()
    notes: tuple[str, ...] = ()
    confirmed: Confirmed = field(default_factory=Confirmed)
    claim: Claimed | None = None
    links: tuple["Verification", ...] = ()

    @property
    def target(self) -> AnySide:
        return self.scheduling

    @property
    def verdict(self) -> Verdict:
        answers = {self.source.answer, self.target.answer}
        if Answer.UNKNOWN in answers:
            return Verdict.UNDECIDED
        return Verdict.AGREE if len(answers) == 1 else Verdict.DISAGREE

    @property
    def failure(self) -> Failure | None:
        """How this instance refutes the reduction, if it does. An inferred map refutes nothing."""
        if self.claim is not None and self.claim.fault is not None:
            return Failure.OUTSIDE_CLAIM
        if self.verdict is Verdict.DISAGREE:
            is_yes = self.source.answer is Answer.YES
            return Failure.YES_BECAME_NO if is_yes else Failure.NO_BECAME_YES
        if isinstance(self.reduction, Reduction) or False not in (self.forward, self.backward):
            return next((link.failure for link in self.links if link.failure), None)
        return Failure.FORWARD_MAP if self.forward is False else Failure.BACKWARD_MAP


@dataclass(frozen=True, kw_only=True)
class Solution(Displayed):
    """The optimum lies from `lower_bound` to the schedule's value.

    There is no schedule if none meets the deadlines, or if none was found before a limit.
    `answer` is None without a threshold. `is_complete` is False if a limit cut the work short.
    """

    problem: Problem
    method: str
    status: SolveStatus
    schedule: Schedule | None
    lower_bound: Real | None
    answer: Answer | None
    is_complete: bool
    notes: tuple[str, ...]

    @property
    def misses_threshold_by(self) -> Real | None:
        """How far the schedule's value is above the threshold, if it is."""
        schedule, threshold = self.schedule, self.problem.threshold
        if schedule is None or threshold is None or schedule.value.compare(threshold) != 1:
            return None
        return schedule.value - threshold


@dataclass(frozen=True, kw_only=True)
class Cell:
    """One heuristic's mean ratio in one row of a table, and local search's on the same instances.

    A standard error is None if there is only one instance. The `exact` ratios are to the optimum,
    and None where that was not sought. For the `unsolved` instances they are to a lower bound,
    which the best order found exceeds by at most the share `largest_gap`.
    """

    table: int
    n: int
    row: str
    heuristic: str
    paper: float
    mean: float
    stderr: float | None
    agrees: bool | None
    local_search: float
    local_search_stderr: float | None
    exact_mean: float | None = None
    exact_stderr: float | None = None
    exact_local_search: float | None = None
    unsolved: int | None = None
    largest_gap: float | None = None


@dataclass(frozen=True, kw_only=True)
class Tables(Displayed):
    """After a limit, `cells` has only those whose instances were all run."""

    seed: int
    instances: int
    cells: tuple[Cell, ...]
    is_complete: bool


@dataclass(frozen=True, kw_only=True)
class Check:
    """The claim is given only if the certificate is valid. `optimum` is its two bounds.

    `items` are the given ones as the reduction used them. `claim` is all that was checked, as text.
    `target` is the answer of what a reduction builds, where that is no scheduling problem.
    """

    valid: bool
    reason: str
    reduction: str | None = None
    given: tuple[Fraction, ...] | None = None
    source: Answer | None = None
    scheduling: Answer | None = None
    optimum: tuple[Fraction, Fraction] | None = None
    items: tuple[int, ...] | None = None
    claim: str | None = None
    infeasible: bool = False
    target: Answer | None = None


@dataclass(frozen=True, kw_only=True)
class Proof(Displayed):
    """The steps stop at the first that does not hold. `hardness` is None unless it follows.

    `paragraphs` tell a proof in words, each after its heading: perhaps "Preliminaries", then
    "If", "Only if" and "Hardness", or else "Not shown". A line break starts a new paragraph.
    If a short hunt found the `false_direction`, "if" or "only-if", the one heading is "False".
    """

    reduction: Reduction | Construction
    pattern: Pattern | None
    steps: tuple[Step, ...]
    hardness: Hardness | None
    notes: tuple[str, ...] = ()
    coq: CoqStatus | None = None
    paragraphs: tuple[tuple[str, str], ...] = ()
    claim: Claimed | None = None
    false_direction: str | None = None

    @property
    def shows_equivalence(self) -> bool:
        """Whether the answers are proved to correspond, whatever is known of the claim."""
        has_lemma = any(step.kind is StepKind.LEMMA for step in self.steps)
        return has_lemma and all(step.holds for step in self.steps)

    @property
    def keeps_to_claim(self) -> bool:
        claim = self.claim
        return claim is None or claim.target is None or claim.membership is Membership.PROVED

    def held_to(self, claim: Claimed | None) -> Self:
        """What is hard is what the table builds, which need not be the claimed problem."""
        held = replace(self, claim=claim)
        if held.keeps_to_claim:
            return held
        none = "No hardness is claimed, as what is built was not shown to lie inside the claim."
        paragraphs = tuple((x, none if x == "Hardness" else y) for x, y in self.paragraphs)
        return replace(held, hardness=None, paragraphs=paragraphs)

    @property
    def status(self) -> str:
        """Either "proved", which covers the claim, or "not-proved"."""
        is_hard = not (self.claim and self.claim.strong) or self.hardness is Hardness.STRONG
        is_proved = self.shows_equivalence and self.keeps_to_claim and is_hard
        return "proved" if is_proved else "not-proved"


@dataclass(frozen=True)
class Counterexample:
    """`verification` is None if the construction was no valid problem; `detail` then says why.

    Where a YES became a NO, `best` is a best schedule, if a short search found one. `link` is
    the number of the link, if this refutes one link of a chain and is an instance of its source.
    """

    items: tuple[int, ...]
    kind: Failure
    detail: str
    is_smallest: bool
    verification: Verification | None
    instance: Any
    best: Schedule | None = None
    link: int | None = None


@dataclass(frozen=True)
class Tried:
    """How many instances had each outcome, and the largest m and H of the planted ones.

    Every sorted list with a total up to `enumerated_total` was among them. The `probes` were
    tested on a few schedules each, and are not among them.
    """

    yes: int
    no: int
    undecided: int
    largest_size: int
    largest_target: int
    enumerated_total: int
    probes: int = 0
    probed_size: int = 0
    probed_target: int = 0


@dataclass(frozen=True, kw_only=True)
class Hunt(Displayed):
    reduction: Reduction | Construction
    status: HuntStatus
    counterexample: Counterexample | None
    tried: Tried
    notes: tuple[str, ...]
    claim: Claimed | None = None


@dataclass(frozen=True)
class Hint:
    """An `edit` in words, and the reduction with it: "proved", or tested as `tried` says."""

    edit: str
    reduction: Any
    status: str
    tried: Tried


@dataclass(frozen=True)
class Inseparable:
    """Two instances that agree in the `shared` formulas. The NO's optimum is no higher."""

    yes: Any
    no: Any
    yes_cost: Real
    no_cost: Real
    shared: tuple[str, ...]


@dataclass(frozen=True)
class Diagnosis:
    """The `direction` that fails is "forward", "backward" or None. The `reason` may be empty."""

    direction: str | None
    reason: str
    hint: Hint | None = None
    inseparable: Inseparable | None = None


@dataclass(frozen=True, kw_only=True)
class Review(Displayed):
    """One verdict, from an attempt at a proof and a hunt.

    If it is unsettled, z3 may have shown that the answers correspond for all numbers with up to
    `holds_up_to` items.
    """

    proof: Proof
    hunt: Hunt
    holds_up_to: int | None = None
    diagnosis: Diagnosis | None = None

    @property
    def threshold(self) -> str | None:
        """The formula with which a table was reviewed. None if it stayed open."""
        last = links_of(self.reduction)[-1]
        return last.threshold if isinstance(last, Reduction) and not last.lacks_threshold else None

    @property
    def status(self) -> str:
        """One of "proved", "refuted" and "unsettled"."""
        if self.counterexample is not None:
            return "refuted"
        return "proved" if self.proof.status == "proved" else "unsettled"

    @property
    def reduction(self) -> Reduction | Construction:
        return self.hunt.reduction

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.proof.steps

    @property
    def hardness(self) -> Hardness | None:
        return self.proof.hardness

    @property
    def claim(self) -> Claimed | None:
        proved = self.proof.claim
        return proved if proved and proved.membership is Membership.PROVED else self.hunt.claim

    @property
    def counterexample(self) -> Counterexample | None:
        return self.hunt.counterexample

    @property
    def tried(self) -> Tried:
        return self.hunt.tried

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.proof.notes, *self.hunt.notes]))


Result = Verification | Solution | Proof | Hunt | Review | Tables


@dataclass(frozen=True)
class Exercise:
    student: str
    result: Verification
