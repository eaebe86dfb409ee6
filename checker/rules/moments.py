"""The rule moments: the clauses of a scheduling problem have no model."""

from typing import Any

from checker.arithmetic import Number
from checker.reading import table, typed
from checker.rules.clauses import check_lemmas
from checker.scheduling.moments import Moments
from checker.scheduling.problems import Problem


def by_moments(problem: Problem, threshold: Number | None, evidence: Any) -> None:
    table(evidence, "the rule moments", "rule loads crowds lemmas")
    moments = Moments(problem, threshold)
    for hint in typed(evidence["loads"], list, "loads"):
        moments.add_load(hint)
    for hint in typed(evidence["crowds"], list, "crowds"):
        moments.add_crowd(hint)
    check_lemmas(moments.clauses(), evidence["lemmas"], problem.arithmetic)
