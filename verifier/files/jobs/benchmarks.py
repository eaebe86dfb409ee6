"""Pick the format of a benchmark file, and one of its instances."""

from typing import Any

from reductions import Objective
from reductions.support.errors import InputError, counted, located, quote, suggest
from verifier.files.jobs.benchmark_formats import FORMATS, Format, format_named, tardiness_names
from verifier.files.jobs.given import Found
from verifier.files.jobs.number_lines import Cursor, Misfit, NumberLine, number_lines
from verifier.files.readings import (
    Doubt,
    ReadingChoices,
    Support,
    name_or_number,
    offered,
    position_of,
)

_MOST_ADVISED = 5
_NO_HEADS = "there is no row of column names, such as name,p,r,d,w"

# A file's instances, each with its name and its support for the format.
_Instances = list[tuple[str, Found, Support]]


def checked_format(name: str) -> Format:
    if (found := format_named(str(name))) is None:
        known = [*FORMATS, "wt40", "wt50", "wt100"]
        raise InputError(f"{quote(name)} is not a known format. {suggest(str(name), known)}")
    return found


def read_benchmark(text: str, settings: dict[str, Any], choices: ReadingChoices) -> Found:
    """The chosen instance. Its settings include the objective that its format is published for."""
    if not (lines := number_lines(text)):
        raise InputError(f"{_NO_HEADS}, and there are no numbers. Add the jobs.")
    name, others = (choices.format, []) if choices.format else _likeliest(lines, settings)
    form = checked_format(name)
    with located(f"as {name}"):
        instances = _instances(form, lines)
    names = [title for title, _, _ in instances]
    if len(names) > 1 and choices.instance is None:
        raise Doubt(
            f"the file has {len(names):,} instances, from {quote(names[0])} to {quote(names[-1])}.",
            [offered(instance=name_or_number(names, k)) for k in range(len(names))[:_MOST_ADVISED]],
        )
    title, found, _ = instances[position_of(names, str(choices.instance or 1), "instance")]
    notes = [f"The file was read as --format {name}: {form.meaning}.", *found.notes]
    if others:
        notes.append(f"Less likely, it is {' or '.join(f'--format {each}' for each in others)}.")
    if len(names) > 1:
        notes.append(f"This is instance {quote(title)}, of {len(names):,} in the file.")
    if settings.get("objective") is None:
        notes.append(f"The objective is the format's, {form.objective}. --objective sets another.")
    return Found(found.jobs, notes, {"objective": form.objective, **found.settings})


def _instances(form: Format, lines: list[NumberLine]) -> _Instances:
    cursor, instances = Cursor(lines), _Instances()
    while following := cursor.next_rows(1):
        try:
            instances.append((following[0].name or str(len(instances) + 1), *form.read(cursor)))
        except Misfit as misfit:
            if not instances or misfit.line > following[0].number:
                raise
            raise Misfit(
                "the jobs that were counted end above this line, and no new instance fits here. "
                "Correct the count, or remove the line.",
                misfit.line,
            ) from None
    return instances


def _likeliest(lines: list[NumberLine], settings: dict[str, Any]) -> tuple[str, list[str]]:
    """The one format that the file speaks for, and the others that fit."""
    supports, misfits = {}, {}
    for name in (*FORMATS, *tardiness_names(lines)):
        form = checked_format(name)
        try:
            supports[name] = _support(form, _instances(form, lines), settings)
        except Misfit as misfit:
            misfits[name] = misfit
    fitting = {name: support for name, support in supports.items() if support}
    if not fitting and supports:
        raise InputError(f"{_NO_HEADS}, and the jobs need due dates. Start the table with one.")
    if not fitting:
        nearest = max(misfits, key=lambda name: misfits[name].line)
        has_sizes = len(lines) > 1 and len(lines[0].cells) > 1
        is_near = has_sizes or misfits[nearest].line > lines[:4][-1].number
        hint = f" Or, if the format is {nearest}, see {misfits[nearest]}" if is_near else ""
        raise InputError(
            f"{_NO_HEADS}, and the numbers fit no format. Start the table with such a row.{hint}"
        )
    best = [name for name, support in fitting.items() if support is Support.CONFIRMED] or [*fitting]
    if len(best) == 1 and fitting[best[0]] is not Support.POSSIBLE:
        return best[0], [name for name in fitting if name not in best]
    raise Doubt(
        f"the numbers have no heads, and fit {counted(len(best), 'format')}.",
        [offered(format=name) for name in best],
    )


def _support(form: Format, instances: _Instances, settings: dict[str, Any]) -> Support | None:
    """The file's support for a format, less what the options say against it."""
    objective = Objective(settings.get("objective") or form.objective)
    has_due_dates = "d" in form.objective.measure.reads
    if "d" in objective.measure.reads and not has_due_dates:
        return None
    machines = {each.settings.get("machines", 1) for _, each, _ in instances}
    is_at_odds = (has_due_dates and objective != form.objective) or (
        settings.get("machines") not in (None, *machines)
    )
    least = max((support for _, _, support in instances), key=list(Support).index)
    return Support.POSSIBLE if is_at_odds else least
