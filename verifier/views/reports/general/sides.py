"""Two instances side by side, each with its question, its picture and its parts."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from reductions import InputError
from reductions.general.problem import GeneralProblem
from reductions.language import Map, Value, written
from reductions.language.values import COLLECTIONS
from verifier.explaining.origins import Piece
from verifier.results import Answer, Side
from verifier.views.charts.drawing.networks import Gadget
from verifier.views.reports.document import Block, Panel, Sides, Tabular, plain
from verifier.views.reports.general import gadgets, pictures
from verifier.views.reports.general.marks import marks_of
from verifier.views.reports.prose import Verbatim

_ROOM = 300


def both(result: Any) -> Iterator[Block]:
    """For the Verification of a general reduction."""
    reduction, (source, target, said) = result.reduction, _corresponding(result)
    found = gadgets.Gadgets()
    if target.instance is not None:
        found = gadgets.gadgets_of(reduction, source.instance, target.instance)
    yield Sides(
        [
            panel(reduction.source_problem, source, found.source),
            panel(reduction.target_problem, target, found.target),
        ]
    )
    yield from [plain(said)] if said else []
    for name, works in (("forward", result.forward), ("backward", result.backward)):
        if works is False:
            yield plain(f"The {name} map fails on this instance.")
    yield from gadgets.explained(reduction, target.instance, found)


def _corresponding(result: Any) -> tuple[Side, Side, str]:
    """The two sides, with solutions that a map joins if one does, and a sentence on that."""
    reduction, sides = result.reduction, [result.source, result.target]
    if not all(side.solution for side in sides):
        return result.source, result.target, ""
    problems = reduction.source_problem, reduction.target_problem
    for name, end in (("forward", 1), ("backward", 0)):
        if getattr(result, name):
            carry = reduction.carry_forward if end else reduction.carry_backward
            with suppress(InputError):
                made = carry(result.source.instance, sides[1 - end].solution)
                if problems[end].flaw(sides[end].instance, made) is None:
                    solution = problems[end].solution(sides[end].instance, made)
                    sides[end] = replace(sides[end], solution=solution)
                    said = f"The solution of {problems[end].name} is what the {name} map makes"
                    return sides[0], sides[1], f"{said} of the other."
    return sides[0], sides[1], "No map joins these two solutions, so they need not correspond."


def alone(reduction: Any, source: Side) -> Sides:
    """For where nothing was built."""
    return Sides([panel(reduction.source_problem, source, {})])


def panel(problem: GeneralProblem, side: Side, tints: Mapping[Piece, Gadget]) -> Panel:
    if side.instance is None:
        return Panel(Verbatim(problem.name), "", [plain("No instance was built.")])
    blocks: list[Block] = [plain(problem.question)] if problem.question else []
    marks = marks_of(problem, side.instance, side.solution)
    picture = pictures.picture(pictures.Subject(problem, side.instance, marks, tints))
    answer = "undecided" if side.answer is Answer.UNKNOWN else side.answer.upper()
    facts = [*_parts(problem, "given", side.instance), *_parts(problem, "find", side.solution)]
    if picture is None:
        rows = [list(map(Verbatim, fact)) for fact in facts]
        table = Tabular(["Part", "Type", "Value"], rows, is_text=True)
        return Panel(Verbatim(problem.name), answer, [*blocks, table])
    # What the picture shows is said in words too, but apart.
    drawn = picture.parts
    if len(marks.meanings) == len(problem.find) and marks.meanings.keys() <= drawn:
        drawn |= {name for name, _, value in facts[len(problem.given) :] if len(value) > 80}
    blocks += [picture.block, *(plain(f"{x} = {value}") for x, _, value in facts if x not in drawn)]
    in_words = [plain(f"{name} = {value}") for name, _, value in facts if name in drawn]
    return Panel(Verbatim(problem.name), answer, blocks, in_words)


def _parts(problem: GeneralProblem, heading: str, values: Map | None) -> Iterator[list[str]]:
    """Each part's name, type and value."""
    for name, kind in problem.document[heading].items() if values else ():
        assert values is not None
        yield [name, str(kind), _value(values[name])]


def _value(value: Value) -> str:
    shown = written(value, _ROOM)
    is_cut = isinstance(value, COLLECTIONS) and shown.endswith("...")
    return f"{shown} (cut off; {len(value):,} in all)" if is_cut else shown
