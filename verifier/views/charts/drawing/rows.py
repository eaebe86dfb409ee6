"""Clauses, sets, triples and numbers as a scene: a row of pills for each."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from verifier.views.charts.drawing.pills import RADIUS, TINTS, Look, pill, reach
from verifier.views.charts.scenes import DARK, GREY, Scene, Shape, Stroke, Words, framed, length

_ROW, _ROOM, _SMALL = 28.0, 190.0, 8.5


@dataclass(frozen=True)
class Row:
    """`tint` is the number of a gadget, and `remark` says what the row was made for."""

    name: str
    cells: Sequence[tuple[str, Look]]
    is_chosen: bool = False
    tint: int | None = None
    remark: str = ""
    joiner: str = field(default="", kw_only=True)


def rows_of_pills(rows: Sequence[Row], *, are_numbers: bool = False) -> Scene:
    """Numbers stand flush right, so that their digits form columns."""
    left = max(length(row.name) for row in rows) + 14
    half = max((reach(text) for row in rows for text, _ in row.cells), default=0)
    step = 2 * (half + RADIUS) + (17 if any(row.joiner for row in rows) else 8)
    fitting = max(1, int(_ROOM // step) + 1)
    right = left + step * max(1, min(fitting, max(len(row.cells) for row in rows)))
    end = right + max(length(row.remark, _SMALL) for row in rows)
    shapes: list[Shape] = []
    top = 0.0
    for row in rows:
        lines = [top + _ROW * k for k in range(max(1, -(-len(row.cells) // fitting)))]
        if row.tint is not None:
            tint = TINTS[row.tint % len(TINTS)]
            shapes += (Stroke([(3, y), (end - 5, y)], _ROW - 2, tint) for y in lines)
        if row.is_chosen:
            shapes.append(Stroke([(-15, top - 7), (-15, lines[-1] + 7)], 4, DARK))
        shapes.append(Words((0, top), row.name, align="left"))
        shapes += (
            [Words((right, lines[-1]), row.remark, _SMALL, align="left")] if row.remark else []
        )
        if not row.cells:
            shapes.append(Words((left, top), "empty", _SMALL, GREY, "left"))
        for place, (text, look) in enumerate(row.cells):
            x, y = left + half + RADIUS + step * (place % fitting), lines[place // fitting]
            shift = half - reach(text) if are_numbers else 0
            shapes += pill((x + shift, y), text, look, None if are_numbers else half)
            if row.joiner and place < len(row.cells) - 1:
                shapes.append(Words((x + step / 2, y), row.joiner))
        top = lines[-1] + _ROW
    return framed(shapes)
