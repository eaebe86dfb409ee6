"""The columns of a table that tie jobs together: after, kind, uses, cost and agent.

Such a head may also stand above remarks. So a column of words counts only if something refers to
it: a time to the kinds, an option to the agents, the objective to the costs.
"""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from reductions.numbers.formulas.parse import words_of
from reductions.numbers.rationals import is_number, to_fraction, whole_text
from reductions.support.errors import InputError, located, quote
from verifier.files.jobs.given import DASHES, Context, Row

RELATIONS = ("after", "kind", "uses", "cost", "agent")
# With the resource's name, the key of its own column.
USE_OF = "use of "

_NOTHING = (*DASHES, "none")
_MOST_COMPARED = 200
# These may mean both jobs, either, or a lag, so they part no names. But they make no remark either.
_JOINER = re.compile(r"[-&+/|>,;\N{RIGHTWARDS ARROW}]++|\b(?:and|or|then)\b")
# A comma parts two uses, unless it stands within an amount.
_USE = re.compile(r"(?:(?<![\w.])[0-9.]++,(?=[0-9]++(?:[ ;]|$))|[^,;])++")
_UNUSED = {
    "after": "it names no job",
    "kind": "no time depends on last",
    "uses": "no resource is given. --resource gives one",
    "cost": 'the objective is not "sum" or "max"',
    "agent": "no agent has a bound. --agent gives one",
}


def relation_of(head: str, context: Context) -> str:
    """The key that this head would give, or else nothing."""
    word = re.sub(r"\(.*", "", head).strip().casefold()
    named = [name for name in context.resources if name == head] or [
        name for name in context.resources if name.casefold() in (word, head.casefold())
    ]
    return USE_OF + named[0] if named else word if word in RELATIONS else ""


def why_unused(key: str, cells: list[str], columns: dict[str, list[str]], context: Context) -> str:
    """For a column of words. `columns` has the cells of the other keys."""
    if key == "after":
        is_used = _names_jobs(cells, columns.get("name", []))
    elif key == "kind":
        times = (
            x for each, own in columns.items() if each in ("a", "p") or each[:1] == "M" for x in own
        )
        is_used = any("last" in words_of(time) for time in times)
    else:
        by_key = {"cost": context.has_costs, "agent": bool(context.agents)}
        is_used = by_key.get(key, bool(context.resources))
    return "" if is_used else _UNUSED[key]


def _names_jobs(cells: list[str], names: list[str]) -> bool:
    """Whether some cell lists jobs, or each would but for a slip."""
    exact, known = set(names), {name.casefold() for name in names}
    for cell in (*cells, *(_JOINER.sub(",", cell) for cell in cells)):
        if (own := _entries(cell, exact)) and exact.issuperset(own):
            return True
    shapes = {shape for name in known if (shape := _shape(name)) != name}

    def is_name(word: str) -> bool:
        if word in known or _shape(word) in shapes:
            return True
        return len(names) <= _MOST_COMPARED and bool(get_close_matches(word, known, 1, 0.85))

    words = {word for cell in cells for word in _entries(cell.casefold(), known)}
    return bool(words) and all(map(is_name, words))


def _shape(name: str) -> str:
    return re.sub("[0-9]+", "#", re.sub(r"^[^\W\d]$", "@", name))


def _entries(cell: str, names: Collection[str]) -> list[str]:
    """Split at commas or semicolons, or else at spaces. A job's own name is never split."""
    if cell in names:
        return [cell]
    if cell.casefold() in _NOTHING:
        return []
    found: list[str] = []
    for part in re.findall(r"""\s*+("[^"]*+"|'[^']*+'|[^,;]++)""", cell.strip("[]{}")):
        part = part.strip().strip("\"'")
        words = part.split()
        found += words if part not in names and any(map(names.__contains__, words)) else [part]
    return [_as_name(each, names) for each in found if each]


def _as_name(word: str, names: Collection[str]) -> str:
    """A data frame writes 3 as 3.0 in a column that has gaps."""
    is_padded = word not in names and re.fullmatch(r"[0-9]{1,15}\.0+", word)
    return whole_text(int(to_fraction(word))) if is_padded else word


def with_relations(rows: Sequence[Row], context: Context) -> None:
    """Turn the cells of these jobs into what a problem file would have."""
    if not any(key in RELATIONS or key.startswith(USE_OF) for _, row in rows for key in row):
        return
    names = {row.get("name", str(number)) for number, (_, row) in enumerate(rows, 1)}
    for place, row in rows:
        if "after" in row:
            row["after"] = _entries(row["after"], names)
        for key in [key for key in row if key in ("uses", "agent") or key.startswith(USE_OF)]:
            if row[key].casefold() in _NOTHING:
                del row[key]
        if "agent" in row:
            row["agent"] = _as_name(row["agent"], context.agents)
        if is_number(row.get("kind", "")):
            row["kind"] = to_fraction(row["kind"])
        own = [(x.removeprefix(USE_OF), row.pop(x)) for x in list(row) if x.startswith(USE_OF)]
        with located(place):
            own += _uses(row.pop("uses"), context.resources) if "uses" in row else []
            if len(dict(own)) < len(own):
                raise InputError("the use of a resource is given twice. Keep one.")
        row |= {"uses": dict(own)} if own else {}


def _uses(cell: str, resources: Collection[str]) -> list[tuple[str, str]]:
    """Such as "2 crew, crane" or "crew=2; crane=1". A bare name stands for 1."""
    if is_number(cell):
        if len(resources) != 1:
            raise InputError(
                f"uses is {quote(cell)}, but not of which resource. Write it as in '2 crew', and "
                "give each resource its size, as in --resource crew 3."
            )
        return [(next(iter(resources)), cell)]
    pairs = []
    for part in [cell] if cell in resources else _USE.findall(cell.strip("{}")):
        name, amount = part.strip(), "1"
        if name not in resources:
            if match := re.fullmatch(r"(.+?)\s*+[=:]\s*+(.+)", name):
                name, amount = match.groups()
            elif match := re.fullmatch(r"([0-9][0-9.,/]*+)\s++(?:of )?(.+)", name):
                amount, name = match.groups()
        pairs += [(name.strip("\"'"), amount)] if name else []
    return pairs
