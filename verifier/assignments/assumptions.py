"""What a submission may assume. With `assume = "m <= 2"`, almost any table would be right."""

import re
from dataclasses import replace

from reductions import Reduction
from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction
from verifier.assignments.assignment import Assignment
from verifier.proofs.besides.assumptions import excludes_only_easy_instances

# With a bounded count of vertices or variables, each problem of the library is easy.
_NOT_TINY = re.compile(r"len\(([VX])\)>=?[0-3]")


def with_allowed_assumptions(
    reduction: Reduction | GeneralReduction, assignment: Assignment
) -> Reduction | GeneralReduction:
    """With those that the assignment grants, and those that exclude only easy instances."""
    granted = set(map(_plain, assignment.assume))

    def is_allowed(text: str) -> bool:
        if _plain(text) in granted:
            return True
        if reduction.source_problem is not None:
            return _excludes_only_tiny(text, reduction.source_problem)
        return excludes_only_easy_instances(replace(reduction, assume=[text]))

    if isinstance(reduction, Reduction):
        return replace(reduction, assume=list(filter(is_allowed, reduction.assume)))
    kept = tuple(each for each in reduction.assumptions if is_allowed(each.text))
    return replace(reduction, assumptions=kept)


def _excludes_only_tiny(text: str, source: GeneralProblem) -> bool:
    """Under [let], a name that the source lacks could stand for anything."""
    counted = _NOT_TINY.fullmatch(_plain(text))
    return bool(source.is_in_library and counted and counted[1] in dict(source.given))


def _plain(text: str) -> str:
    return "".join(text.split())
