"""Plain edge lists: two ends on each line, or the name of a vertex that has no edge."""

import csv
import re
import unicodedata
from collections.abc import Sequence

from reductions.general.problem import GeneralProblem
from reductions.language import Map, Set, Value
from reductions.support.errors import InputError, quote
from verifier.files.general.edges import Edge, edge_rows, graph, graph_parts, one_way
from verifier.files.general.given import Found
from verifier.files.general.lines import (
    COMMENT,
    WHOLE,
    Line,
    at_lines,
    comments,
    numbering,
    stated_numbers,
    whole,
)

_Row = tuple[int, list[str]]

_FROM = "from|source|src|start|tail|origin|parent"
_TO = "to|target|dst|dest|destination|end|head|child"
_END = "(?:node|vertex|end|endpoint|id|city)?_?(?:id)?"
_HEAD = re.compile(
    rf"(?:(?:{_FROM}){_END},(?:{_TO}){_END}|(?P<back>(?:{_TO}){_END},(?:{_FROM}){_END})"
    rf"|(?P<stem>node|vertex|end|endpoint|id|city)_?[1a],(?P=stem)_?[2b]|(?P<short>u,v|i,j))"
    r"(?P<weight>,(?:w|weight|cost|length|distance))?"
)
_NAME = re.compile(r"\w[\w .'\u2019&-]*+")
_ARROW = re.compile(r"\s*+(?:->|--|\u2192)\s*+|\s++-\s++")
_DASH = re.compile(r"[^#%/]*?(?:--|\s-\s)")
# NetworkX ends each line with the edge's attributes.
_TAIL = re.compile(r"\s(?:#.*|\{\})$")
# What a spreadsheet or a data frame writes for a value that it lacks. It looks like a comment.
_MISSING = re.compile(r"#(?:REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)|\b(?:NaN|nan|NULL|null)\b")


def read(lines: list[Line], problem: GeneralProblem) -> Found:
    for line, text in lines:
        if (fault := _MISSING.search(text)) and not COMMENT.match(text[: fault.start()]):
            raise InputError(
                f"line {line}: {quote(fault[0])} stands for a missing value. Put a vertex there."
            )
    parts, notes = stated_numbers(lines, problem)
    rows = _rows([line for line in lines if not COMMENT.match(line[1])])
    start = rows[0][0] if rows else 0
    remarks = (text.lstrip("#%/").split() for line, text in lines if line < start or not rows)
    head = next(filter(None, map(_head, remarks)), None)
    if not rows and not head:
        raise InputError("there are no edges. Write one on each line, like '1 2'.")
    if rows and (own := _head_line(rows, is_announced=bool(head))):
        notes.append(f"Line {rows.pop(0)[0]} was read as the heads of the columns.")
        head = own
    has_weights = bool(graph(problem).weights or (head and head["weight"]))
    if not head:
        _check_first_line(rows, notes)
    _check_cells(rows, has_weights=has_weights)
    step = -1 if head and head["back"] else 1
    named = [(line, [_vertex(cell, line) for cell in cells[:2]], cells) for line, cells in rows]
    edges = [Edge(line, tuple(ends[::step]), *cells[2:]) for line, ends, cells in named if ends[1:]]
    vertices = Set(end for _, ends, _ in named for end in ends)
    if lone := [line for line, cells in rows if len(cells) == 1]:
        notes.append(f"A name alone on its line was read as a vertex: {at_lines(lone)}.")
    dashed = [line for line, text in lines if _DASH.match(text)]
    if dashed and graph(problem).is_directed:
        notes.append(one_way(dashed, "with a dash"))
    if all(isinstance(v, int) for v in vertices) and max(vertices, default=0) > len(vertices):
        notes.append(
            "The numbers that the file skips are no vertices. To add one, put it on a line alone."
        )
    return parts | graph_parts(problem, vertices, edges, notes), notes


def _rows(lines: list[Line]) -> list[_Row]:
    rows: list[_Row] = []
    has_mark = any(mark in _TAIL.sub("", text) for _, text in lines for mark in ",;")
    for line, whole_line in lines:
        text = _ARROW.sub("\t", " ".join(filter(None, _TAIL.sub("", whole_line).split(" "))))
        mark = next((mark for mark in "\t;," if mark in text), " ")
        try:
            cells = next(csv.reader([text], delimiter=mark, skipinitialspace=True))
        except csv.Error:
            raise InputError(f"line {line} is too long for an edge. Give two names.") from None
        cells = [unicodedata.normalize("NFC", cell.strip()) for cell in cells]
        if has_mark and mark == " " and cells[1:] and not all(map(WHOLE.fullmatch, cells)):
            raise InputError(
                f"line {line}: {quote(text)} may be one name or an edge, as other lines part "
                "their names by marks. Do so here too, or put # before it."
            )
        while cells and not cells[-1]:
            cells.pop()
        rows += [(line, cells)] if cells else []
    return rows


def _head(cells: Sequence[str]) -> re.Match[str] | None:
    return _HEAD.fullmatch(",".join(cells).lower().replace(" ", ""))


def _head_line(rows: list[_Row], *, is_announced: bool) -> re.Match[str] | None:
    (line, cells), others = rows[0], {cell for _, row in rows[1:] for cell in row[:2]}
    if not (head := _head(cells)) or others & {*cells}:
        return None
    if head["short"] and not (others and all(map(WHOLE.fullmatch, others))):
        if is_announced:
            return None
        raise _unclear(line, cells, "the heads of the columns", "put # before it")
    return head


def _check_first_line(rows: list[_Row], notes: list[str]) -> None:
    """Many files begin with counts or a title, which look like an edge or a vertex."""
    (line, cells), rest = rows[0], [cells for _, cells in rows[1:]]
    others = {cell for row in rest for cell in row[:2]}
    numbers = [whole(cell, line, "count") for cell in cells if WHOLE.fullmatch(cell)]
    if len(cells) == 1:
        raise _unclear(line, cells, "a count or a title", "put # before it")
    if len(numbers) == len(cells):
        pairs = {frozenset(row[:2]) for row in rest if row[1:]}
        sizes, (n, m) = (len(rest), len(pairs), 2 * len(pairs)), numbers[:2]
        # The second count may be wrong, and then it is seldom a vertex too.
        is_stray = bool(rest) and m > n + 1 and cells[1] not in others
        has_counts = n >= len(others) and (m in sizes or (is_stray and n == len(others)))
        last = max([len(others), *(whole(x, line, "vertex") for x in others if WHOLE.fullmatch(x))])
        if has_counts or (rest and m >= last and n in sizes):
            remedy = "write them as 'p edge VERTICES EDGES'" if n >= last else "put # before it"
            raise _unclear(line, cells, "the counts of the vertices and the edges", remedy)
    elif rest and not others & {*cells}:
        if all(map(WHOLE.fullmatch, others)):
            raise _unclear(line, cells, "a title or the heads of the columns", "put # before it")
        notes.append(f"Line {line} was read as an edge. If it is a head line, put # before it.")


def _unclear(line: int, cells: list[str], meaning: str, remedy: str) -> InputError:
    return InputError(
        f"line {line}: {quote(' '.join(cells))} may be {meaning}, or a part of the graph. In the "
        f"first case, {remedy}. In the second, put the line 'from to' above it."
    )


def _check_cells(rows: list[_Row], *, has_weights: bool) -> None:
    for line, cells in rows:
        if len(cells) > 2 + has_weights:
            raise InputError(
                f"line {line}: {quote(' '.join(cells))} has {len(cells):,} entries, but an edge "
                "has two ends. Give each edge its own line, and put # before a comment. For "
                "weights, begin with the line 'from to weight'."
            )
        for cell in cells[:2]:
            # Alone on its line, "1-2" is more likely an edge than a name.
            if not _NAME.fullmatch(cell) or (len(cells) == 1 and "-" in cell):
                raise InputError(
                    f"line {line}: {quote(cell)} is no name of a vertex. Use letters or digits, "
                    "and part the two ends by a blank or a comma."
                )
    worded = [(line, cells) for line, cells in rows if not all(map(WHOLE.fullmatch, cells[:2]))]
    if len(worded) == 1 and len(rows) > 2:
        raise InputError(
            f"line {worded[0][0]}: {quote(' '.join(worded[0][1]))} is the only line with a word, "
            "so it may be no part of the graph. Put # before it, or number that vertex too."
        )


def _vertex(cell: str, line: int) -> Value:
    return whole(cell, line, "vertex") if WHOLE.fullmatch(cell) else cell


def write(problem: GeneralProblem, instance: Map, mark: str = " ") -> list[str]:
    shape = graph(problem)
    numbers = numbering(instance[shape.vertices])
    rows = [row.split() for row in edge_rows(shape, instance, numbers)]
    joined = {end for row in rows for end in row[:2]}
    return [
        *comments("#", problem, instance, "vertex", numbers),
        ("# " if mark == " " else "")
        + mark.join(["from", "to", "weight"][: 2 + bool(shape.weights)]),
        *map(mark.join, rows),
        *(str(number) for number in numbers.values() if str(number) not in joined),
    ]
