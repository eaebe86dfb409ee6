"""Which key of a job each head gives, in a table or in JSON."""

import re
from collections.abc import Sequence
from contextlib import suppress

from reductions.numbers.rationals import is_number
from reductions.scheduling.job import KEYS, PARAMETER_WORDS, PARAMETERS, to_time
from reductions.support.errors import InputError, quote, suggest
from reductions.support.foreign_keys import remedy_for_foreign
from reductions.support.keys import refuse_foreign
from verifier.files.grids.heads import means, spellings, time_unit
from verifier.files.grids.sheets import is_summary
from verifier.files.jobs.given import Context
from verifier.files.jobs.relations import RELATIONS, USE_OF, relation_of, why_unused

JOB_KEYS = ("name", *KEYS)
# The key of a column that sums up the times in each row.
TOTAL = "total"
_UNUSED = "unused"
# Beside these, a column of times for machine 2 has the key "M2". Words for a time mean a and p.
_MEANINGS = ("name", *PARAMETERS, "deadline", "on", "repeat", "step", "route")
_TIMES = ("a", "p", "r", "d", "deadline")
_MACHINE_HEAD = re.compile(
    r"(?:(?:p|time|processingtime|duration)?(?:on)?(?:m|mc|mach|machine|stage|station)|p[ij]?)([0-9]{1,9})[ij]?"
)
_STEP_TIME = re.compile(r"(?:t|time|dur|duration)[ _]?[0-9]++", re.IGNORECASE)
_CASE_NAME = re.compile(r"\b(?:machine|last|position)\b")
_TIME_NAME = re.compile(r"(?<![A-Za-z_])(?:[tk]|machine|last|position)(?!\w)")


def head_key(head: str) -> str:
    """The relations are left out, as their words may name a job, or head a column of remarks."""
    if head in JOB_KEYS and head not in RELATIONS:
        return head
    key = "name" if means(head, "label") else next((k for k in _MEANINGS if means(head, k)), "")
    if key:
        return "p" if key == "a" and not means(head, "normal") else key
    bare = re.sub(r"\([^\d()]*+\)|[\W_]", "", head[:100].lower())
    if re.fullmatch("machine[a-r]", bare):
        return f"M{ord(bare[-1]) - ord('a') + 1}"
    match = _MACHINE_HEAD.fullmatch(bare)
    return f"M{int(match[1])}" if match else ""


def job_key(head: str, noun: str = "key") -> str:
    if (key := head_key(head) or relation_of(head, Context())) in JOB_KEYS:
        return key
    refuse_foreign(head, noun)
    usual = [word for word in spellings("name", *PARAMETERS, "deadline") if len(word) != 3]
    words = [*PARAMETER_WORDS, *usual, "job", "name", "id", "machine", "repeat", "route"]
    words += RELATIONS
    known = ", ".join([*JOB_KEYS, "M1", "M2"] if noun == "column" else JOB_KEYS)
    hint = " If it is a resource, give its size with --resource." if noun == "column" else ""
    remedy = suggest(head, words, otherwise=f"Use one of {known}, or remove it.{hint}")
    raise InputError(f"the {noun} {quote(head)} is not known. {remedy}")


def machine_of(key: str) -> int | None:
    """The machine whose times the column with this key has."""
    return int(key[1:]) if key.startswith("M") else None


def is_time(key: str) -> bool:
    return key in ("a", "p")


def is_machine_time(key: str) -> bool:
    return machine_of(key) is not None


def varies(time: object) -> bool:
    """Whether a time is written as a formula in t, k or the like."""
    return isinstance(time, str) and _TIME_NAME.search(time) is not None


def is_value(cell: str) -> bool:
    """Whether a cell holds a number or a formula, even with a slip or a unit."""
    if re.match(r"\W*+\d", cell):
        return True
    # Remarks such as "last-minute" are formulas only by chance.
    if _CASE_NAME.search(cell) and not re.search(r"[*/\[] *+[0-9]|[0-9] *+[*/]| else ", cell):
        return False
    if "(" in cell or (len(cell) > 1 and varies(cell)):
        with suppress(InputError):
            return to_time(cell) is not None
    return False


def column_keys(
    heads: list[str], table: Sequence[list[str]], context: Context
) -> tuple[list[str], list[str]]:
    """The key of each column, which is empty if the column is not used, and notes on those."""
    named = list(map(head_key, heads))
    if named[0] == "on" and "name" not in named and _lists_jobs(table, named):
        named[0] = "name"
    if heads[0] == "Unnamed: 0":
        heads = ["", *heads[1:]]
    named, notes = _with_relations(heads, named, table, context)
    keys: list[str] = []
    for k, (head, key) in enumerate(zip(heads, named, strict=True)):
        if key == _UNUSED:
            keys.append("")
            continue
        if key and key != "name" and key in keys:
            other, what = quote(heads[keys.index(key)]), "a" if key == "p" else key
            raise InputError(f"two columns give {what}, {other} and {quote(head)}. Keep one.")
        if k and is_summary(head) and TOTAL not in keys and any(map(is_machine_time, named)):
            key = TOTAL
            notes.append(f"Column {quote(head)} was checked against the times.")
        elif head and (key in ("", "step", "route") or key in keys):
            cells = [row[k] for row in table if k < len(row) and row[k]]
            if _numbers_tasks(head, cells, heads[:k]) and "on" in named and "step" not in named:
                key = "step"
            key = _doubtful_key(head, key, cells, has_machines="on" in named)
            if not key:
                notes.append(f"Column {quote(head)} gives no parameter, and was not used.")
                if remedy := remedy_for_foreign(head):
                    notes[-1] += f" As a key, it is not supported. {remedy}"
        keys.append(key)
    _check_times(heads, keys)
    renamed = [
        f"{quote(head)} as {key}"
        for head, key in zip(heads, _as_shown(keys, table), strict=True)
        if key in KEYS and PARAMETER_WORDS.get(head.lower(), head.lower()) != key
    ]
    notes += [f"The heads were read so: {', '.join(renamed)}."] if renamed else []
    # Data frames write their row labels under an empty head.
    return (["name", *keys[1:]] if not heads[0] and "name" not in keys else keys), notes


def _with_relations(
    heads: list[str], named: list[str], table: Sequence[list[str]], context: Context
) -> tuple[list[str], list[str]]:
    """The keys with those of the relations among them, and a note on each that is not used."""
    keys, notes = [*named], list[str]()
    relations = {k: key for k, head in enumerate(heads) if (key := relation_of(head, context))}
    cells = [
        [row[k] for row in table if row[k:] and row[k]] for k in range(len(heads) * bool(relations))
    ]
    labels = [key or ("" if k or heads[0] else "name") for k, key in enumerate(named)]
    columns = dict(zip(reversed(labels), reversed(cells), strict=False))
    for k, key in relations.items():
        if named[k] and key.startswith(USE_OF):
            raise InputError(
                f"the column {quote(heads[k])} could give {named[k]}, or the use of the resource. "
                "Rename the resource."
            )
        has_values = any(map(is_value, cells[k]))
        reason = "" if has_values else why_unused(key, cells[k], columns, context)
        keys[k] = _UNUSED if reason else key
        if reason:
            notes.append(f"Column {quote(heads[k])} was not used, as {reason}.")
    return keys, notes


def _numbers_tasks(head: str, cells: list[str], before: list[str]) -> bool:
    """After job_id, a task_id that repeats counts the steps of each job."""
    follows_job = any(head_key(each) == "name" and "job" in each.lower() for each in before)
    is_task = head_key(head) == "name" and "task" in head.lower() and all(map(is_number, cells))
    return follows_job and is_task and len(set(cells)) < len(cells)


def _lists_jobs(table: Sequence[list[str]], keys: list[str]) -> bool:
    """Above the rows M1 and M2, the corner may say "machine" though the jobs stand beside it."""
    return any(map(is_machine_time, keys)) and len({row[0] for row in table}) == len(table)


def _as_shown(keys: list[str], table: Sequence[list[str]]) -> list[str]:
    """In a table of the paper's kind, p is another name for a."""
    cells = (cell for row in table for key, cell in zip(keys, row, strict=False) if key == "p")
    is_papers = {*keys} <= {"", "name", "p", *PARAMETERS} - {"a"} and not any(map(varies, cells))
    return ["a" if key == "p" and is_papers else key for key in keys]


def _doubtful_key(head: str, key: str, cells: list[str], *, has_machines: bool) -> str:
    """A column of words is commentary. One with numbers may be a misspelt parameter."""
    has_values = any(map(is_value, cells))
    if key == "step":
        return key if has_values else ""
    is_route = key == "route" and any(re.search("[0-9]", cell) for cell in cells)
    if is_route or (has_values and _STEP_TIME.fullmatch(head)):
        raise InputError(
            f"the column {quote(head)} cannot hold routes. Give a row for each step, under the "
            "heads job, machine and time, or a column of times for each machine: M1, M2, ..."
        )
    if key == "name" and len(set(cells)) < len(cells) and (has_values or has_machines):
        raise InputError(
            f"two columns give name, and {quote(head)} repeats. Remove the one that does not "
            "name the jobs, or call it step."
        )
    is_remark = means(head, "remark") and not all(map(is_number, cells))
    return "" if key or is_remark or not has_values else job_key(head, "column")


def _check_times(heads: list[str], keys: list[str]) -> None:
    by_key = dict(zip(keys, heads, strict=True))
    machines = list(filter(is_machine_time, keys))
    if not (machines or any(map(is_time, keys))):
        raise InputError("there is no column a or p, the processing time. Add it.")
    if machines and (others := [key for key in keys if key in ("a", "p", "on", "step")]):
        raise InputError(
            f"{quote(by_key[machines[0]])} gives the times on one machine, so "
            f"{quote(by_key[others[0]])} cannot stand beside it. Remove one of them."
        )
    _check_units([head for key, head in by_key.items() if key in (*_TIMES, *machines)])


def _check_units(heads: list[str]) -> None:
    units = {unit: head for head in heads if (unit := time_unit(head))}
    if len(units) > 1:
        stated = " and ".join(f"{quote(head)} is in {unit}" for unit, head in units.items())
        raise InputError(f"{stated}. Give all times in one unit.")
