"""Whether a reduction's assumptions leave the source problem as hard as it is."""

from contextlib import suppress

from reductions import Reduction
from reductions.support.effort import attempt
from verifier.proofs.algebra import Unsupported
from verifier.proofs.arithmetic.claims import at_most, either, every
from verifier.proofs.loads.few_stops import HALVES
from verifier.proofs.loads.growth import Growth, growth_of
from verifier.proofs.loads.moments import ALL, NOTHING, H, m, shared_out
from verifier.proofs.loads.setting import Setting
from verifier.proofs.loads.validity import have_values
from verifier.proofs.terms import number

_STEPS = 200_000
# Any constant would do: with m or H below it, each source problem takes polynomial time.
_SMALL = number(10**15)


def excludes_only_easy_instances(reduction: Reduction) -> bool:
    """Whether each instance that they exclude is small, or is NO unless all items or none solve it.

    Those can be answered directly. False says nothing.
    """
    with suppress(Unsupported), attempt(_STEPS):
        setting = Setting(reduction)
        accepts, terms = setting.question.accepts, [*every(*setting.assumed).all_terms()]
        values = have_values(terms)
        if growth_of(terms) is Growth.UNKNOWN or not setting.show(values, assuming=False):
            return False
        easy = either(accepts(ALL), accepts(NOTHING), at_most(m, _SMALL), at_most(H, _SMALL))
        solved, loads = accepts(HALVES[0]), [shared_out(HALVES)]
        return all(
            setting.show(easy, each.opposite, solved, loads=loads, assuming=False)
            for each in setting.assumed
        )
    return False
