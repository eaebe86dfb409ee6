"""Examine a submission, so that each part of an assignment has a finding of its own."""

from contextlib import suppress
from dataclasses import replace
from typing import cast

from reductions import InputError, Reduction, UndecidedError
from reductions.reduction import without_claim
from reductions.support.effort import step_limit
from reductions.support.errors import PastLimit, counted
from verifier.api.diagnose import diagnosis_of
from verifier.api.hunt import USUAL_INSTANCES, carry_out
from verifier.api.review import review, steps_for
from verifier.assignments.assignment import Assignment, Part
from verifier.assignments.assumptions import with_allowed_assumptions
from verifier.assignments.grades import Finding, Grade, Standing, refused, unsettled
from verifier.assignments.size import of_size
from verifier.assignments.submission import Submitted, held_to_claim, read_submission
from verifier.hunting.hunter import USUAL_TARGET, Plan
from verifier.links import link_of
from verifier.links.claims import wrong_ends
from verifier.results import Counterexample, Failure, Hunt, HuntStatus, Membership, Proof, Review
from verifier.views.problems import both_shown
from verifier.views.words import claim as claim_view
from verifier.views.words import heading
from verifier.views.words import hunt as hunt_view

_PARTS = {
    Failure.INVALID_CONSTRUCTION: Part.WELL_FORMED,
    Failure.OUTSIDE_CLAIM: Part.INSIDE_CLAIM,
    Failure.YES_BECAME_NO: Part.YES_TO_YES,
    Failure.NO_BECAME_YES: Part.NO_TO_NO,
    Failure.FORWARD_MAP: Part.MAPS,
    Failure.BACKWARD_MAP: Part.MAPS,
}
_DIRECTIONS = (Part.YES_TO_YES, Part.NO_TO_NO)
_HUNTED = tuple(dict.fromkeys(_PARTS.values()))
_READING_STEPS = 1_000_000


def grade(
    assignment: Assignment,
    text: str,
    *,
    seed: int = 0,
    instances: int = USUAL_INSTANCES,
    max_size: int | None = None,
    max_target: int = USUAL_TARGET,
) -> Grade:
    """`text` is that of the submitted file. The options are those of `review`.

    It works in this process. A fault of the file, or a limit, is a finding and never raises.
    """
    try:
        with step_limit(_READING_STEPS):
            reduction = read_submission(text, assignment)
    except (PastLimit, UndecidedError) as limit:
        return unsettled(assignment, f"A limit was reached in reading it: {_clause(limit)}.")
    except InputError as error:
        return refused(assignment, Part.WELL_FORMED, f"It cannot be read: {error}")
    if fault := wrong_ends(assignment.ends, reduction):
        return refused(assignment, Part.INSIDE_CLAIM, claim_view.sentence(fault.text))
    reduction = held_to_claim(reduction, assignment)
    steps = steps_for(instances)
    plan = Plan(seed, instances, max_size, max_target, 1, None, None, None, steps, with_notes=False)
    own = _Examination(reduction, assignment, plan)
    findings = own.findings()
    findings |= _beyond_assumptions(own, findings)
    # The hint comes last, so that it takes no time from the marks.
    if (shown := own.review) and shown.counterexample and assignment.hints:
        with suppress(UndecidedError):
            found = diagnosis_of(shown, link_of(reduction), plan, hints=True, was_open=False)
            shown = replace(shown, diagnosis=found)
    return Grade(assignment, findings, shown)


class _Examination:
    """A review, and after each counterexample another hunt, which looks past that kind of fault."""

    def __init__(self, reduction: Submitted, assignment: Assignment, plan: Plan) -> None:
        self.reduction, self.assignment, self.plan = reduction, assignment, plan
        self.review: Review | None = None
        self._found: dict[Part, Finding] = {}

    def findings(self) -> dict[Part, Finding]:
        self._check_for_maps()
        try:
            self._examine()
        except (InputError, UndecidedError) as error:
            self._leave_rest_open(f"It could not be examined: {_clause(error)}.")
        self._found[Part.POLYNOMIAL_SIZE] = self._size()
        return self._found

    def _check_for_maps(self) -> None:
        if isinstance(self.reduction, Reduction):
            self._found[Part.MAPS] = Finding(Standing.NOT_EXAMINED, "A table of jobs has no maps.")
        elif lacking := [x for x in ("forward", "backward") if getattr(self.reduction, x) is None]:
            self._refute(Part.MAPS, f"It has no [{'] and no ['.join(lacking)}].")

    def _examine(self) -> None:
        plan = self.plan
        self.review = review(
            cast(Reduction, self.reduction),
            seed=plan.seed,
            instances=plan.instances,
            max_size=plan.max_size,
            max_target=plan.max_target,
            jobs=1,
            hints=False,
        )
        hunted, kinds = self.review.hunt, set[Failure]()
        self._take_proof(self.review.proof, hunted.counterexample)
        while (found := hunted.counterexample) is not None and found.kind not in kinds:
            kinds.add(found.kind)
            self._take_counterexample(found)
            if self._found.keys() >= set(_HUNTED):
                return
            hunted = self._hunt_past(kinds)
        if Failure.INVALID_CONSTRUCTION in kinds:
            self._leave_rest_open(
                "Nothing refutes this, but for some instances nothing valid is built."
            )
        elif hunted.status is not HuntStatus.SURVIVED:
            self._leave_rest_open(" ".join([hunt_view.coverage(hunted), *hunted.notes]))
        else:
            self._take_tests(hunted)

    def _hunt_past(self, kinds: set[Failure]) -> Hunt:
        """With a failing map or a claim that it leaves, the answers would not even be compared."""
        reduction = self.reduction
        if not isinstance(reduction, Reduction):
            if Part.MAPS in self._found:
                reduction = replace(reduction, forward=None, backward=None)
        elif Part.INSIDE_CLAIM in self._found:
            reduction = without_claim(reduction)
        return carry_out(self.plan, replace(link_of(reduction), overlooked=frozenset(kinds)))

    def _take_proof(self, proof: Proof, found: Counterexample | None) -> None:
        claim, domain = proof.claim, heading.domain(self.reduction)
        proved = {}
        if claim and claim.membership is Membership.PROVED:
            proved[Part.INSIDE_CLAIM] = f"All that it builds lies inside {claim.target}"
        elif claim and claim.fault and not (found and found.kind is Failure.OUTSIDE_CLAIM):
            self._refute(Part.INSIDE_CLAIM, claim_view.sentence(claim.fault.text))
        if proof.shows_equivalence:
            proved[Part.WELL_FORMED] = "It builds a valid problem"
            proved[Part.YES_TO_YES] = "Each YES becomes a YES"
            proved[Part.NO_TO_NO] = "Each NO becomes a NO"
        for part, said in proved.items():
            self._found[part] = Finding(Standing.PROVED, f"{said}, at every size, {domain}.")

    def _take_counterexample(self, found: Counterexample) -> None:
        part = _PARTS[found.kind]
        if part in self._found and self._found[part].has_passed:
            raise RuntimeError(f"{part} was proved, but it fails on {found.instance}")
        instance = both_shown(self.reduction)[0].in_short(found.instance)
        what, meaning = hunt_view.FAILURES[found.kind], hunt_view.meaning(self.reduction, found)
        self._refute(part, f"On {instance}, {what}. {meaning}")
        if part in _DIRECTIONS:
            direction = "forward" if part is Part.YES_TO_YES else "backward"
            self._refute(Part.MAPS, f"No {direction} map can work on {instance}, where {what}.")

    def _take_tests(self, hunted: Hunt) -> None:
        tried, label = hunted.tried, self.assignment.ends.target
        every = counted(tried.yes + tried.no, "instance")
        passed = {
            Part.WELL_FORMED: f"It built a valid problem from each of {every}",
            Part.INSIDE_CLAIM: f"What it built of {every} lay inside {label}",
            Part.YES_TO_YES: f"Each of {counted(tried.yes, 'YES instance')} became a YES",
            Part.NO_TO_NO: f"Each of {counted(tried.no, 'NO instance')} became a NO",
            Part.MAPS: f"Both maps gave solutions on {counted(tried.yes, 'YES instance')}",
        }
        rest = f"{heading.domain(self.reduction)}. That is no proof."
        if tried.undecided:
            rest += f" Nothing is known of {counted(tried.undecided, 'undecided instance')}."
        for part, said in passed.items():
            self._found.setdefault(part, Finding(Standing.TESTED, f"{said}, {rest}"))

    def _refute(self, part: Part, reason: str) -> None:
        self._found.setdefault(part, Finding(Standing.REFUTED, reason))

    def _leave_rest_open(self, reason: str) -> None:
        for part in _HUNTED:
            self._found.setdefault(part, Finding(Standing.UNSETTLED, reason))

    def _size(self) -> Finding:
        hardness = self.review.hardness if self.review else None
        with suppress(UndecidedError, ArithmeticError), step_limit(_READING_STEPS):
            return of_size(self.reduction, hardness, strong=self.assignment.strong)
        return Finding(Standing.UNSETTLED, "The analysis of its size was not finished.")


def _beyond_assumptions(own: _Examination, findings: dict[Part, Finding]) -> dict[Part, Finding]:
    """What passed under an assumption that is not allowed has to pass without it too."""
    passed = [part for part in Part if findings[part].has_passed]
    doubt = "It passed under its own assumptions, which the assignment does not grant"
    try:
        wider = with_allowed_assumptions(own.reduction, own.assignment)
    except UndecidedError:
        return dict.fromkeys(passed, Finding(Standing.UNSETTLED, f"{doubt}."))
    if not passed or wider == own.reduction:
        return {}
    without = _Examination(wider, own.assignment, own.plan).findings()
    return {
        part: without[part]
        if without[part].has_passed
        else Finding(Standing.UNSETTLED, f"{doubt}. Without them: {without[part].text}")
        for part in passed
    }


def _clause(error: Exception) -> str:
    return str(error).removesuffix(".")
