"""DIMACS CNF."""

import re
from typing import NamedTuple

from reductions.general.problem import GeneralProblem
from reductions.general.structure import formula_of
from reductions.language import Map, Set, Value
from reductions.language.values import too_many_parts
from reductions.support.errors import InputError, counted, quote
from reductions.support.limits import MAX_PARTS
from verifier.files.general.given import Found
from verifier.files.general.lines import (
    DIMACS_COMMENT,
    Line,
    at_lines,
    comments,
    counts,
    numbered,
    numbering,
    stated_numbers,
    whole,
)

MARK = re.compile(r"^[^\S\n]*+p\s++w?cnf\b", re.MULTILINE | re.IGNORECASE)
# Mending keeps the answer of these. A user's problem may count literals or clauses.
_MENDED = ("sat", "3-sat", "nae-3-sat")


class _Clause(NamedTuple):
    line: int
    literals: tuple[int, ...]


def read(lines: list[Line], problem: GeneralProblem) -> Found:
    shape = formula_of(problem)
    assert shape is not None
    parts, notes = stated_numbers(lines, problem)
    head, body = _split([line for line in lines if not DIMACS_COMMENT.match(line[1])])
    size, promised = counts(head[1].split(), head[0], "p cnf 3 2") if head else (0, None)
    variables = numbered(1, size, head[0] if head else 0, "variables")
    clauses = _clauses(body, promised, notes)
    last, line = max(((abs(x), c.line) for c in clauses for x in c.literals), default=(0, 0))
    if last > size:
        variables = numbered(1, last, line, "variables")
        told = f"The p line has {counted(size, 'variable')}" if head else "There is no p line"
        notes.append(f"{told}. The variables were taken to be 1 to {last:,}, as in line {line}.")
    if problem.is_in_library and problem.name in _MENDED:
        clauses = _mended(clauses, notes)
        _check_widths(clauses, problem)
    listed = tuple(_signed(clause.literals) for clause in clauses)
    return parts | {shape.variables: variables, shape.clauses: listed}, notes


def _signed(literals: tuple[int, ...]) -> Value:
    return tuple((abs(x), 1 if x > 0 else -1) for x in literals)


def _split(lines: list[Line]) -> tuple[Line | None, list[Line]]:
    """The p line, and the lines of clauses."""
    head = lines.pop(0) if lines and lines[0][1][0] in "pP" else None
    if head and head[1].lower().split()[:2] != ["p", "cnf"]:
        raise InputError(
            f"line {head[0]}: {quote(head[1])} does not begin plain clauses. Write it like "
            "'p cnf 3 2', and give the clauses no weights."
        )
    end = next((k for k, (_, text) in enumerate(lines) if text[0] == "%"), len(lines))
    for place, (line, text) in enumerate(lines):
        if text[0] in "pP":
            raise InputError(
                f"line {line}: {quote(text)} comes after the formula has begun. Keep one "
                "formula in a file, with its p line first."
            )
        if place > end and text not in ("0", "%"):
            raise InputError(
                f"line {line}: {quote(text)} comes after the % that ends the formula. Remove one "
                "of them. A comment begins with c."
            )
    if not head and not end:
        raise InputError("there are no clauses. Write one like '1 -2 3 0'.")
    return head, lines[:end]


def _clauses(body: list[Line], promised: int | None, notes: list[str]) -> list[_Clause]:
    clauses: list[_Clause] = []
    begun: list[int] = []
    start = total = 0
    for line, text in body:
        if (total := total + len(words := text.split())) > MAX_PARTS:
            raise too_many_parts()
        for word in words:
            start = start if begun else line
            if literal := whole(word, line, "literal"):
                begun.append(literal)
            else:
                clauses.append(_Clause(start, tuple(begun)))
                begun = []
    if begun:
        if promised != len(clauses) + 1:
            raise InputError(
                f"line {start}: the clause that begins here has no 0 at its end, so the file may "
                "be cut off. End each clause with 0."
            )
        clauses.append(_Clause(start, tuple(begun)))
        notes.append(f"The last clause, in line {start}, has no 0 at its end, and was read too.")
    if promised != len(clauses) and len(clauses) > 1 and not clauses[-1].literals:
        notes.append(f"The lone 0 in line {clauses.pop().line} was read as the end of the file.")
    empty = [clause.line for clause in clauses if not clause.literals]
    if promised == len(clauses):
        notes += [f"The lone 0 in {at_lines(empty)} is an empty clause."] if empty else []
        return clauses
    if empty:
        raise InputError(
            f"line {empty[0]}: a lone 0 is an empty clause, which nothing satisfies, but no p "
            "line has a count that confirms it. Remove the 0, or count it in the p line."
        )
    unended = [line for line, text in body if text.split()[-1] != "0"]
    if unended and promised in (None, len(clauses) + len(unended)):
        raise InputError(
            f"line {unended[0]} has no 0 at its end, so its clause may end there or run on. End "
            "it with 0, or give the count of the clauses in the p line."
        )
    if promised is not None:
        notes.append(
            f"The p line has {counted(promised, 'clause')}, but the file has {len(clauses):,}. "
            "Those in the file were read."
        )
    return clauses


def _mended(clauses: list[_Clause], notes: list[str]) -> list[_Clause]:
    kept, repeating, opposed = [], [], []
    for line, literals in clauses:
        once = dict.fromkeys(literals)
        if any(-x in once for x in once):
            opposed.append(line)
        else:
            repeating += [line] if len(once) < len(literals) else []
            kept.append(_Clause(line, tuple(once)))
    if repeating:
        notes.append(f"A literal that its clause repeats was kept once: {at_lines(repeating)}.")
    if opposed:
        notes.append(
            "A clause with a literal and its opposite always holds, and was left out: "
            f"{at_lines(opposed)}."
        )
    return kept


def _check_widths(clauses: list[_Clause], problem: GeneralProblem) -> None:
    """The problem's own conditions judge one clause of each width, so that a fault has a line."""
    for line, literals in sorted({len(c.literals): c for c in reversed(clauses)}.values()):
        parts = Set(map(abs, literals)), (_signed(literals),)
        try:
            problem.instance(dict(zip(dict(problem.given), parts, strict=True)))
        except InputError:
            raise InputError(
                f"line {line}: the clause {quote(' '.join(map(str, literals)))} has "
                f"{counted(len(literals), 'variable')}, but {problem.name} needs three different "
                "ones. Correct it, or start from a reduction from sat."
            ) from None


def write(problem: GeneralProblem, instance: Map) -> list[str]:
    shape = formula_of(problem)
    assert shape is not None
    numbers, clauses = numbering(instance[shape.variables]), instance[shape.clauses]
    return [
        *comments("c", problem, instance, "variable", numbers),
        f"p cnf {len(numbers)} {len(clauses)}",
        *(" ".join([*(str(numbers[x] * sign) for x, sign in c), "0"]) for c in clauses),
    ]
