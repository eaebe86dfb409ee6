"""The names that a table may use, and the jobs that it builds, in either model."""

from typing import Any

from checker.arithmetic import Arithmetic
from checker.formulas import Formulas
from checker.general.questions import Question
from checker.instances import Instance
from checker.problems import Problem
from checker.reading import exact
from checker.wider.jobs import WiderProblem
from checker.wider.language import WholeLanguage


def formulas_for(source: Instance | Question | None, do: Arithmetic, *, is_wider: bool) -> Formulas:
    """Without a source, the jobs are listed."""
    if isinstance(source, Question):
        items = source.names.get("items")
        rows = enumerate(items if type(items) is tuple else (), 1)
        return WholeLanguage(do, source.names, [{"i": i, "h": h} for i, h in rows])
    plain: Any = source.formulas(do) if source else Formulas(do, (), {})
    if not is_wider:
        return plain  # type: ignore[no-any-return]
    scope, *each = ({x: exact(y) for x, y in row.items()} for row in (plain.names, *plain.items))
    lists = {"items": source.items, "values": source.values} if source else {}
    return WholeLanguage(do, scope | {x: tuple(y) for x, y in lists.items() if y}, each)


def read_problem(stated: dict[str, Any], formulas: Formulas) -> Problem:
    if isinstance(formulas, WholeLanguage):
        return WiderProblem(stated, formulas)
    return Problem(stated, formulas)
