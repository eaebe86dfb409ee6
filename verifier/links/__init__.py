"""The kinds of reduction. Each implements `verification.link`, and is named here."""

from functools import singledispatch

from reductions import Construction, Reduction
from verifier.links.to_scheduling.link import ByCode, ByTable
from verifier.verification.link import Link


@singledispatch
def link_of(reduction: object) -> Link:
    """The general problems are loaded only when a reduction has one."""
    from reductions.general.chain import Chain
    from reductions.general.reduction import GeneralReduction
    from verifier.links.general.chain import InChain
    from verifier.links.general.link import BetweenProblems

    if isinstance(reduction, GeneralReduction):
        return BetweenProblems(reduction)
    if isinstance(reduction, Chain):
        return InChain(reduction, links=tuple(map(link_of, reduction.links)))
    raise TypeError(f"{type(reduction).__name__} is no kind of reduction")


@link_of.register
def _of_table(reduction: Reduction) -> Link:
    if reduction.source_problem is None:
        return ByTable(reduction)
    from verifier.links.to_scheduling.general_table import ByGeneralTable

    return ByGeneralTable(reduction)


link_of.register(Construction, ByCode)
