"""The moments by which a job has to end, in words."""

from collections.abc import Sequence

from verifier.proofs.symbolic.terms import Term
from verifier.proofs.table import Job, Table
from verifier.proofs.wording.reader import Reader
from verifier.proofs.wording.telling import listed


def limits(table: Table, job: Job, read: Reader) -> list[tuple[Term, str]]:
    """Each with its name, unless it varies with the item."""
    found = []
    if "deadline" in job.stated:
        found.append((job["deadline"], _own(job, "deadline", "deadline", read)))
    if table.measure.is_last_end:
        found.append((table.y, f"y = {read(table.y)}"))
    elif not table.measure.is_sum and read.is_zero(table.y):
        found.append((job["d"], due_date(job, read)))
    elif not table.measure.is_sum:
        found.append((table.y + job["d"], f"{due_date(job, read)} plus y"))
    return [(term, name) for term, name in found if not term.has("h", "v")]


def due_date(job: Job, read: Reader) -> str:
    return _own(job, "d", "due date", read)


def _own(job: Job, key: str, noun: str, read: Reader) -> str:
    """As it was typed, unless one of a numbered family is meant."""
    is_typed = key in job.family.given and ("count" not in job.stated or job[key].has("i"))
    whose = "their" if job.family.each else "its"
    return f"{whose} {noun} {job.text(key) if is_typed else read(job[key])}"


def in_time(read: Reader, end: Term, bounds: Sequence[tuple[Term, str]]) -> str:
    """A clause for an end that was shown to keep these limits."""
    clauses = [kept(read, end, limit, name) for limit, name in bounds]
    return f", which is {listed(clauses)}" if clauses else ""


def kept(read: Reader, end: Term, limit: Term, name: str) -> str:
    """If the end is the limit, its name does without the value that has just been said."""
    if not read.is_zero(limit - end):
        return f"no later than {name}"
    return name.split(" = ", maxsplit=1)[0].removesuffix(f" {read(end)}")
