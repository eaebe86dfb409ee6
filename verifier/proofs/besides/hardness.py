"""What a correct reduction shows: that depends on how many jobs it makes, and on its numbers."""

from collections.abc import Sequence
from contextlib import suppress

from reductions import InputError, Real, Reduction
from reductions.scheduling.job import PARAMETERS
from reductions.support.effort import attempt
from verifier.proofs.argument import Argument
from verifier.proofs.besides.assumptions import excludes_only_easy_instances
from verifier.proofs.besides.growth import Growth, growth_of, is_exponential, is_whole
from verifier.proofs.besides.validity import solved_instances
from verifier.proofs.setting import METHOD
from verifier.proofs.symbolic.terms import Term
from verifier.results import Hardness, Pattern

_READ = "read from the formulas"
_EXAMPLE_STEPS = 20_000
_IRRATIONAL = (
    "Some parameters are irrational",
    "So the jobs cannot be written down in finitely many digits. No hardness is claimed.",
)
_ROUNDED = (
    " Rounding can mend that, if it moves each cost by less than the margins. The built-in "
    "theorem5-rational rounds Theorem 5 in this way, and proves its problem hard."
)
_NOT_SHORT = (
    "The parameters are not shown to be rational and short",
    "So it may take more than polynomial time to write the jobs down.",
)
_ASSUMED = (
    "The assumptions could make the source problem easy",
    "The instances that they exclude were not shown to be easy to answer.",
)
_SMALL = "has m or H below a constant, or "
_LOGARITHM = (
    "Rounding needs only polynomially many digits of the logarithm, which are quick to find."
)
_BOUNDED = (
    "The jobs can be written down in polynomial time, and the numerators and denominators of their "
    "numbers are bounded by a polynomial in m and the instance's numbers."
)
_EXPONENTIAL = (
    "A number such as 2^m or prod(h) has polynomially many digits, so the jobs can be written down "
    "in polynomial time. But its value can be exponential, so this shows ordinary hardness only. "
    "To claim strong hardness from such numbers is a known mistake."
)
_NOT_BOUNDED = (
    "The numbers have polynomially many digits, so the jobs can be written down in polynomial "
    "time. No polynomial bound on their values was found, which may be a limit of this program, so "
    "only ordinary hardness is claimed."
)


def check_hardness(
    argument: Argument, reduction: Reduction, stated: Sequence[Term]
) -> Hardness | None:
    """`stated` has the problem's input. Every lemma allows only polynomially many jobs."""
    source, growth, said = reduction.domain.source, growth_of(stated), []
    kind = source.kind.upper()
    if growth is Growth.UNKNOWN:
        return _no_claim(argument, *(_IRRATIONAL if _is_irrational(reduction) else _NOT_SHORT))
    are_whole = reduction.totals == "even" and all(map(is_whole, stated))
    numbers = "integers" if are_whole else "rational"
    argument.holds(f"All parameters are {numbers}, and there are polynomially many jobs", _READ)
    if reduction.assume:
        if not excludes_only_easy_instances(reduction):
            return _no_claim(argument, *_ASSUMED)
        claim = "The instances that the assumptions exclude can be answered in polynomial time"
        argument.holds(claim, METHOD)
        small = "" if excludes_only_easy_instances(reduction, or_small=False) else _SMALL
        said.append(
            f"An instance that the assumptions exclude {small}is NO unless all its items, or none, "
            f"are a solution. That is quick to settle, so {kind} is as hard without them."
        )
    floors = (x for term in stated for x in term.walk() if x.head in ("floor", "ceil"))
    if any(part.head == "ln" for floor in floors for part in floor.walk()):
        said.append(_LOGARITHM)
    if growth is Growth.POLYNOMIAL:
        argument.holds(
            "Their numerators and denominators are bounded by a polynomial in the instance's",
            "each is built from polynomials by division and rounding",
        )
        said.append(_BOUNDED)
    else:
        argument.holds(
            "Their digits are polynomially many, which is enough for ordinary hardness",
            "each is built from polynomials, prod(h) and powers whose exponents count jobs",
        )
        growing = "m" if source.fixed_groups else "mi"
        is_evident = any(is_exponential(term, growing) for term in stated)
        said.append(_EXPONENTIAL if is_evident else _NOT_BOUNDED)
    is_strong = source.is_strongly_hard and growth is Growth.POLYNOMIAL
    if is_strong:
        said.append(
            f"{kind} is NP-hard even when its own numbers are bounded by a polynomial in m, so the "
            "scheduling problem is strongly NP-hard."
        )
    else:
        said.append(f"As {kind} is NP-hard, so is the scheduling problem.")
    if not source.is_strongly_hard:
        said.append(
            f"{kind} can be solved in time polynomial in m and H, so no strong hardness is claimed."
        )
    argument.paragraphs["Hardness"] = " ".join(said)
    return Hardness.STRONG if is_strong else Hardness.ORDINARY


def _no_claim(argument: Argument, reason: str, consequence: str) -> Hardness | None:
    argument.holds(f"{reason}, so no hardness is claimed", _READ)
    remedy = (
        _ROUNDED if argument.pattern is Pattern.CONVEX_WELL and reason == _IRRATIONAL[0] else ""
    )
    argument.paragraphs["Hardness"] = f"{reason}. {consequence}{remedy}"
    return None


def _is_irrational(reduction: Reduction) -> bool:
    """Whether one small instance gives a rational function of a logarithm that is not constant."""
    with suppress(InputError, ArithmeticError), attempt(_EXAMPLE_STEPS):
        for instance, _ in solved_instances(reduction, 1):
            problem = reduction.build(instance)
            values = [getattr(job, key) for job in problem.jobs for key in (*PARAMETERS, "p")]
            return any(
                isinstance(value, Real) and value.exact is not None and value.as_fraction() is None
                for value in (problem.threshold, *values)
            )
    return False
