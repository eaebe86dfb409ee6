"""Which of a reduction's assumptions a proof can use, and whether they leave the source hard.

To leave one aside is sound: what is shown without it holds for more instances.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from reductions import Reduction
from reductions.support.effort import attempt
from verifier.proofs.besides.growth import Growth, growth_of
from verifier.proofs.besides.validity import have_values, solved_instances
from verifier.proofs.cases.laws import has_value
from verifier.proofs.moments import ALL, HALVES, NOTHING, shared_out
from verifier.proofs.setting import Setting, sums_in
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import FALSE, at_most, either, every
from verifier.proofs.symbolic.terms import H, Term, is_extreme, m, number

_STEPS = 200_000
# Any constant would do: with m or H below it, each source problem takes polynomial time.
_SMALL = number(10**15)


def with_usable_assumptions(reduction: Reduction, *, extremes: bool = False) -> Reduction:
    """Each is kept if it can be used together with those that were kept before it.

    One about max(h) or min(h) tends to cost the hardness, so it is kept only with `extremes`.
    """
    kept = assuming(reduction)
    for text in reduction.assume:
        if _are_usable(more := assuming(reduction, *kept.assume, text), extremes):
            kept = more
    return kept


def with_fewer_assumptions(reduction: Reduction) -> Iterator[Reduction]:
    """With none, and then with all but one. An assumption can also mislead a search."""
    texts = reduction.assume
    if texts:
        yield assuming(reduction)
    if len(texts) > 1:
        yield from (assuming(reduction, *texts[:k], *texts[k + 1 :]) for k in range(len(texts)))


def assuming(reduction: Reduction, *texts: str) -> Reduction:
    return reduction if texts == reduction.assume else replace(reduction, assume=texts)


def _are_usable(reduction: Reduction, extremes: bool) -> bool:
    """Those that are shown to exclude every YES instance count, so that the proof reports that."""
    with suppress(Unsupported, ArithmeticError), attempt(_STEPS):
        setting = Setting(reduction)
        if not extremes and _extremes_in(setting):
            return False
        # An assumption has a value where it holds. But the law of powers needs a positive base.
        parts = (part for term in every(*setting.assumed).all_terms() for part in term.walk())
        bases = every(*(has_value(part) for part in parts if part.head == "^"))
        if not setting.show(bases, assuming=False):
            return False
        solved = setting.question.accepts(HALVES[0])
        is_empty = setting.show(FALSE, solved, loads=[shared_out(HALVES)])
        return bool(is_empty or solved_instances(reduction, 1))
    return False


def _extremes_in(setting: Setting) -> list[Term]:
    return list(filter(is_extreme, sums_in(every(*setting.assumed).all_terms())))


def excludes_only_easy_instances(reduction: Reduction, *, or_small: bool = True) -> bool:
    """Whether each instance that they exclude is small, or is NO unless all items or none solve it.

    Those can be answered directly. False says nothing.
    """
    with suppress(Unsupported), attempt(_STEPS):
        setting = Setting(reduction)
        accepts, terms = setting.question.accepts, [*every(*setting.assumed).all_terms()]
        values = have_values(terms)
        if growth_of(terms) is Growth.UNKNOWN or not setting.show(values, assuming=False):
            return False
        small = [at_most(m, _SMALL), at_most(H, _SMALL)] if or_small else []
        easy = either(accepts(ALL), accepts(NOTHING), *small)
        # Any one item is among the solution's or among the others.
        places = (
            either(*(at_most(x, half.total) for half in HALVES)) for x in _extremes_in(setting)
        )
        solved, loads = every(accepts(HALVES[0]), *places), [shared_out(HALVES)]
        return all(
            setting.show(easy, each.opposite, solved, loads=loads, assuming=False)
            for each in setting.assumed
        )
    return False
