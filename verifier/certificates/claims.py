"""Each claim of a certificate with its evidence, in the checker's terms."""

from contextlib import suppress
from fractions import Fraction

from reductions import Problem, Real, Schedule
from reductions.numbers.rationals import number_text
from reductions.numbers.reals import size_in_bits
from reductions.scheduling.job import Varying
from reductions.support.effort import attempt
from verifier import checker
from verifier.certificates.evidence.moments import refute_by_moments
from verifier.certificates.evidence.schedules import written
from verifier.certificates.evidence.sources import refute_source
from verifier.certificates.evidence.states import refute_threshold
from verifier.certificates.evidence.steps import refute_by_steps
from verifier.certificates.evidence.windows import refute_by_windows
from verifier.certificates.failures import TooLarge, Uncovered
from verifier.certificates.metering import Metered
from verifier.certificates.same_claim import require_known_source, require_same_instance
from verifier.files.json_values import Json
from verifier.files.writing.documents import rational
from verifier.results import Answer, SchedulingSide, SourceSide, Verification
from verifier.solvers.scheduling.fillers import find_fillers

_SPARE_DIGITS = 20
_STEPS_FOR_VERSION_1 = 20_000
_STEPS_FOR_A_SHOP = 150_000


def digits_for(problem: Problem) -> int:
    """A NO misses by about 1/H at times of about H, so the checker needs twice H's digits."""
    values: list[object] = [problem.threshold]
    for job in problem.jobs:
        values += [job.a, job.b, job.r, job.d, job.w, job.deadline]
        for _, time in job.route or job.steps[:1]:
            values += time.steps if isinstance(time, Varying) else [time]
    longest = max(size_in_bits(value) for value in values if isinstance(value, Real))
    return _SPARE_DIGITS + longest * 62 // 100


def arithmetic_for(result: Verification) -> Metered:
    assert result.scheduling.problem is not None
    return Metered(min(digits_for(result.scheduling.problem), checker.MAX_DIGITS))


def stated_source(source: SourceSide) -> Json:
    """The source's claim, as yet without evidence."""
    require_known_source(instance := source.instance)
    others = {key: instance.stated[key] for key in checker.SOURCES[instance.kind].split()}
    return {
        "problem": instance.kind,
        "given": [rational(item) for item in source.given],
        "multiply": source.factor,
        "add": source.shift,
        **{key: list(x) if isinstance(x, tuple) else x for key, x in others.items()},
        "answer": source.answer.value,
        "evidence": None,
    }


def instance_of(source: SourceSide, arithmetic: checker.Arithmetic) -> checker.Instance:
    """The checker's copy of the instance. Raises Unwritable if the text gives it another."""
    read = checker.read_instance(stated_source(source), arithmetic, "any")
    require_same_instance(source.instance, read)
    return read


def source_claim(source: SourceSide, arithmetic: checker.Arithmetic) -> Json:
    instance = instance_of(source, arithmetic)
    if source.groups is not None:
        evidence: Json = {"rule": "groups", "groups": source.groups}
    else:
        evidence = refute_source(instance, arithmetic)
    return {**stated_source(source), "evidence": evidence}


def scheduling_claim(side: SchedulingSide, threshold: object, rebuilt: checker.Problem) -> Json:
    """`rebuilt` is the checker's copy of the problem."""
    assert side.problem is not None
    if side.answer is Answer.YES and side.schedule is not None:
        rule, listed = written(side.problem, side.schedule, rebuilt)
        evidence: Json = {"rule": rule, rule: listed}
    else:
        evidence = refutation(side.problem, rebuilt, rebuilt.formulas.value(threshold))
    return {"answer": side.answer, "evidence": evidence}


def optimum_claim(problem: Problem, best: Schedule, rebuilt: checker.Problem, digits: int) -> Json:
    lower, upper = _strictly_around(best.value, digits)
    rule, listed = written(problem, best, rebuilt)
    bounds = {"lower": number_text(lower), "upper": number_text(upper)}
    return {**bounds, rule: listed, "evidence": refutation(problem, rebuilt, lower)}


def refutation(
    problem: Problem, rebuilt: checker.Problem, threshold: checker.Number | None
) -> Json:
    """Evidence that no schedule meets the deadlines and the threshold, if there is one."""
    if threshold is None or checker.lacking("states", rebuilt.features):
        return refute_by_windows(rebuilt, threshold) or _by_steps_or_moments(rebuilt, threshold)
    fillers = find_fillers(problem)
    if fillers is None and (by_windows := refute_by_windows(rebuilt, threshold)):
        # Every checker reads version 1, so its rule is preferred where it is quick.
        with suppress(checker.Rejected), attempt(_STEPS_FOR_VERSION_1):
            return refute_threshold(problem, fillers, rebuilt, threshold)
        return by_windows
    try:
        return refute_threshold(problem, fillers, rebuilt, threshold)
    except checker.Rejected:
        # This rule shares no packing with the solvers, and finds the schedule if there is one.
        with suppress(TooLarge, checker.Rejected):
            return refute_by_steps(rebuilt, threshold)
        raise


def _by_steps_or_moments(rebuilt: checker.Problem, threshold: checker.Number | None) -> Json:
    """More checkers read the rule steps, so it is preferred. But in a shop it gives out early."""
    features = checker.features_of(rebuilt, threshold)
    if checker.lacking("moments", features):
        if checker.lacking("steps", features):
            raise Uncovered("the checker has no rule for a NO of the wider model with such times")
        return refute_by_steps(rebuilt, threshold)
    if checker.lacking("steps", features):
        return refute_by_moments(rebuilt, threshold)
    if "several-steps" in features:
        with suppress(checker.Rejected), attempt(_STEPS_FOR_A_SHOP):
            return refute_by_steps(rebuilt, threshold)
        with suppress(checker.Rejected), attempt(None):
            return refute_by_moments(rebuilt, threshold)
    return refute_by_steps(rebuilt, threshold)


def _strictly_around(value: Real, digits: int) -> tuple[Fraction, Fraction]:
    """Short decimals on either side, so that the checker meets no tie."""
    lower, upper = value.bounds(digits)
    if lower is None or upper is None or abs(upper.adjusted()) > 1_000:
        raise TooLarge
    margin = Fraction(10) ** (min(upper.adjusted(), digits) - digits - 1)
    return Fraction(lower) - margin, Fraction(upper) + margin
