"""A general reduction as its file states it: the two questions, and the formulas."""

from collections.abc import Iterator
from textwrap import dedent

from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction
from reductions.general.scope import Named
from reductions.language import Expression
from verifier.views.reports.document import Block, Code, Panel, Sides, plain
from verifier.views.reports.prose import Verbatim


def formulas(reduction: GeneralReduction) -> Iterator[Block]:
    source, target = reduction.source, reduction.target
    if reduction.assumptions:
        yield plain("It assumes:")
        yield Code([line for each in reduction.assumptions for line in _lines("", each)])
    for words, named in (
        ("It names:", reduction.let),
        (f"From an instance of {source}, it builds this instance of {target}:", reduction.parts),
        (f"The forward map takes a solution of {source} to:", reduction.forward),
        (f"The backward map takes a solution of {target} to:", reduction.backward),
    ):
        yield from (plain(words), _code(named, " = ")) if named else ()


def problems(reduction: GeneralReduction) -> Sides:
    return Sides([problem_panel(reduction.source_problem), problem_panel(reduction.target_problem)])


def problem_panel(problem: GeneralProblem) -> Panel:
    given, find = (
        ", ".join(f"{name} ({kind})" for name, kind in problem.document[heading].items())
        for heading in ("given", "find")
    )
    blocks: list[Block] = [plain(problem.question)] if problem.question else []
    blocks.append(plain(f"Given {given}."))
    for words, named, sign in (
        ("It names:", problem.let, " = "),
        ("Every instance meets:", problem.conditions, ": "),
        (f"Find {find} such that:", problem.rules, ": "),
    ):
        blocks += (plain(words), _code(named, sign)) if named else ()
    blocks += [plain(f"By convention, {problem.convention}.")] if problem.convention else []
    return Panel(Verbatim(problem.name), "", blocks)


def _code(named: Named, sign: str) -> Code:
    return Code([line for name, formula in named for line in _lines(name + sign, formula)])


def _lines(start: str, formula: Expression) -> list[str]:
    """The author's line breaks stay."""
    first, *others = dedent(formula.text).strip().expandtabs(4).splitlines()
    return [start + first, *(f"  {line}" for line in others if line.strip())]
