"""How a report states an instance, a reduction's table, a problem's model and its jobs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from reductions import Job, JobFamily, Problem, Real, Reduction
from reductions.family import COLLECTED
from reductions.numbers.formulas import Formula, plain_text
from reductions.scheduling.job import KEYS, Amounts, ByCase, Time, Varying
from reductions.scheduling.outline import ANY, Outline
from reductions.scheduling.problem import written
from reductions.sources import Source
from reductions.support.errors import counted, shorten
from verifier.remarks import hard_limits
from verifier.views import text
from verifier.views.reports.cells import abridged, number, whole
from verifier.views.reports.document import Block, Tabular, say
from verifier.views.reports.prose import Inline, Symbols, Verbatim, math
from verifier.views.words.proof import KEY_NOUNS

_MOST_FAMILIES, _MOST_STEPS = 20, 12
_MEANINGS = {key: f"{noun} {key}" for key, noun in KEY_NOUNS.items()}
_MEANINGS |= {"on": "on machine", "route": "route, as (machine, time)"}
_VARIABLES = {
    "t": "t is the start",
    "k": "k is the position on the machine, from 1",
    "machine": "machine is the number of its machine",
    "last": "last is the kind of the one before it on its machine, or 'none'",
}
_RULES = {
    "after": "A job starts only when those that it comes after have ended.",
    "uses": "Together, the running jobs never use more of a resource than there is.",
    "cost": "A job's cost is a formula in its end C.",
}


def targets(source: Source, write: Callable[[int], str]) -> str:
    return " and ".join(f"{k} = {write(x)}" for k, x in source.named_values.items() if k != "m")


def instance(
    source: Source, write: Callable[[int], str] = whole, room: int = 330
) -> Iterator[Block]:
    """All the numbers that the formulas can name."""
    named, count = targets(source, write), len(source.items)
    yield say(
        f"Here m = {source.m}{',' if ' and ' in named else ' and'} {named}, ",
        f"with the {counted(count, 'item')} below. {source.question}",
    )
    for name, column in source.columns.items():
        label = {"h": "Sizes h: ", "v": "Values v: "}[name] if len(source.columns) > 1 else ""
        yield say(label + text.listed(map(write, column), count, ", ", room))


def model(subject: Problem | Reduction) -> Iterator[Block]:
    outline = subject.outline
    given, measure = outline.given, outline.objective.measure
    piece = "job" if outline.shop == "P" else "step"
    parts: list[Inline] = [_machines(outline)]
    if outline.may_wait and outline.may_fall:
        parts.append(f" A {piece} may wait, for as long as that pays.")
    elif subject.preemptive:
        parts.append(f" A {piece} may be interrupted, and go on later.")
    elif outline.may_wait:
        parts.append(f" A {piece} may wait, and takes the start that ends it soonest.")
    elif (outline.machines, piece) == (1, "job"):
        parts = ["One machine runs the jobs in turn, each as soon as it can."]
    else:
        parts.append(f" Each {piece} starts as soon as it can, in the order chosen.")
    if outline.law is not None and "b" in given:
        which = [" with a normal time ", math("a")] if {"p", "route"} & set(given) else []
        delay = "*(t - r)" if "r" in given else "*t"
        law = math(outline.law.formula(plain_text(outline.base), delay))
        parts += [" A job", *which, " that starts at t takes ", law, "."]
    elif "a" in given:
        parts += [" A job with a normal time ", math("a"), " always takes that long."]
    if variables := [meaning for name, meaning in _VARIABLES.items() if name in given]:
        parts.append(f" In a {piece}'s time, {' and '.join(variables)}.")
    if subject.no_wait and piece == "step":
        parts.append(" A job starts so late that it never pauses between its steps.")
    parts += (f" {meaning}" for key, meaning in _RULES.items() if key in given)
    if "repeat" in given:
        parts.append(" A job runs its steps as many times as repeat says.")
    if outline.skips_zero_steps:
        parts.append(" A step of length 0 needs no machine, and is left out.")
    elif outline.has_zero_steps and not subject.preemptive:
        parts.append(f" A {piece} of length 0 needs its machine too.")
    if "deadline" in given:
        parts.append(" A job that has a deadline must end by then.")
    among = " It counts only the jobs that have no agent." if subject.agents else ""
    yield say(*parts, f" The cost, {measure.symbol}, is {measure.meaning}.{among}")
    for name, (objective, bound) in list(dict(subject.agents).items())[:_MOST_FAMILIES]:
        yield say(
            Verbatim(f"For the jobs of agent {shorten(name)}, "),
            f"{objective.measure.symbol}, which is {objective.measure.meaning}, may be at most ",
            _formula(bound) if isinstance(subject, Reduction) else number(bound),
            ".",
        )


def amounts(problem: Problem) -> Iterator[Block]:
    if sizes := problem.resources:
        yield say(Verbatim(f"The resources are: {_amounts(sizes, 300)}."))


def _amounts(pairs: Amounts, room: int) -> str:
    named = (f"{number(amount)} of {shorten(name, 20)}" for name, amount in pairs)
    return text.listed(named, len(pairs), ", ", room)


def _machines(outline: Outline) -> str:
    places = {machine == ANY for route in outline.routes for machine in route}
    count = "The" if outline.machines is None else f"{outline.machines:,}"
    if outline.shop == "P":
        if outline.machines == 1:
            return "One machine runs the jobs in turn."
        where = "a machine that it names, or on any if it names none"
        return f"{count} machines each run one job at a time. A job runs on " + (
            f"{where}." if False in places else "any one of them."
        )
    machines = "One machine runs" if outline.machines == 1 else f"{count} machines each run"
    order = "in any order" if outline.is_open else "in the order of its route"
    free = " A step that names no machine may use any." if True in places else ""
    free = "" if outline.machines == 1 else free
    return f"{machines} one step at a time. A job's steps run one at a time, {order}.{free}"


def construction(reduction: Reduction) -> Iterator[Block]:
    outline, domain = reduction.outline, reduction.premises
    yield from model(reduction)
    if outline.machines is None:
        yield say("The number of machines is ", _formula(reduction.machines), ".")
    if reduction.resources is not None:
        yield say("The resources are ", Verbatim(reduction.resources), ".")
    for name, formula in domain.named:
        yield say("Let ", math(name), Symbols(" = "), _formula(formula), ".")
    families = reduction.jobs[:_MOST_FAMILIES]
    columns = [_formulas(family) for family in families]
    longest = max(len(family.steps) for family in families)
    steps = [
        f"step {k}, {what}"
        for k in range(1, min(longest, _MOST_STEPS) + 1)
        for what in ("on machine", "time")
    ]
    given = (key for key in KEYS if key in outline.given)
    keys = [each for key in given for each in ([*steps, key] if key == "route" else [key])]
    rows = [
        [_MEANINGS.get(key, key), *(_entry(key, column.get(key)) for column in columns)]
        for key in keys
        if any(column.get(key) for column in columns)
    ]
    item = f"item {', '.join(name for name in domain.scope.item_names if name != 'i')}"
    has_one_kind = sum(family.each == "item" for family in families) == 1
    heads = (item if has_one_kind and f.each == "item" else _head(f, item) for f in families)
    yield Tabular(["job", *heads], rows)
    if len(reduction.jobs) > len(families):
        yield say(f"These are the first {len(families)} of {len(reduction.jobs):,} kinds of job.")
    if longest > _MOST_STEPS:
        yield say(f"Only the first {_MOST_STEPS} steps of a route are shown.")
    source = None if reduction.source_problem else reduction.domain.source
    if not getattr(source, "has_whole_target", True):
        yield say("H is half of the total, so for an odd total it is not a whole number.")
    assumed = [
        part
        for k, each in enumerate(domain.assumptions)
        for part in (" and " if k else ", where ", _formula(each, is_comparison=True))
    ]
    limits = hard_limits(reduction).replace("the deadlines", "every deadline")
    yield say(
        f"The claim, {source.domain}"
        if source
        else Verbatim(f"The claim, for every instance of {reduction.source}"),
        *assumed,
        f", is that some schedule {limits and f'meets {limits} and '}costs at most the threshold ",
        Symbols("y = "),
        _formula(reduction.threshold),
        f" if and only if the {'items have' if source else 'instance has'} a solution.",
    )


def _entry(key: str, text: str | None) -> Inline:
    return Verbatim(text) if text and key in (*COLLECTED, "agent") else _formula(text)


def _formula(text: str | None, *, is_comparison: bool = False) -> Inline:
    """The size of a collection is typeset as in |V|."""
    if not text:
        return "-"
    formula = math(re.sub(r"\blen(?=\(\w+\))", "abs", text), is_comparison=is_comparison)
    # The largest of a collection is not one over the items i.
    if not isinstance(formula, Formula) or re.search(r"\b(?:min|max)\((?![hvi]\))\w+\)", text):
        return Verbatim(text)
    return replace(formula, text=text)


def _head(family: JobFamily, item: str) -> str:
    if not family.each:
        return _family_name(family)
    loop = shorten(family.loop, 120) if family.loop else item
    return Verbatim(f"{shorten(family.name, 20)} (for {loop})" if family.name else f"for {loop}")


def _family_name(family: JobFamily) -> str:
    name = shorten(family.name or "", 20)
    if family.count is None:
        return Verbatim(name)
    counted_name = f"{name}(i), i = 1 to {shorten(plain_text(family.count), 30)}"
    return counted_name if name.isalpha() else Verbatim(counted_name)


def _formulas(family: JobFamily) -> dict[str, str | None]:
    formulas = {key: getattr(family, key) for key in KEYS if key != "route" or not family.steps}
    if family.a is None:
        formulas["b"] = None
    for k, (on, p) in enumerate(family.steps, 1):
        formulas |= {f"step {k}, on machine": on, f"step {k}, time": p}
    return formulas


def job_table(problem: Problem) -> Tabular:
    keys = [key for key in KEYS if key in problem.outline.given]

    def cells(job: Job | None) -> list[Inline]:
        if job is None:
            return ["..."] * (len(keys) + 1)
        return [Verbatim(shorten(job.name, 18)), *(_cell(job, key) for key in keys)]

    return Tabular(["job", *keys], [cells(job) for job in abridged(problem.jobs)])


def _cell(job: Job, key: str) -> Inline:
    value = getattr(job, key)
    if value is None or (key == "b" and job.a is None):
        return "-"
    if key == "route":
        steps = (_time(p) + ("" if on is None else f" on {_places(on)}") for on, p in value)
        listed = text.listed(steps, len(value), ", ", 60)
        return Verbatim(listed) if any(isinstance(p, ByCase) for _, p in value) else listed
    if key == "uses":
        return Verbatim(_amounts(value, 60))
    if key == "after":
        return Verbatim(text.listed((shorten(name, 18) for name in value), len(value), ", ", 60))
    if key in ("kind", "agent") or isinstance(value, ByCase | frozenset):
        return Verbatim(shorten(written(job, key) or "", 60))
    if isinstance(value, Varying):
        return math(value.text) if len(value.text) <= 60 else _time(value)
    return number(value) if isinstance(value, Real) else str(value)


def _places(on: int | frozenset[int]) -> str:
    return " or ".join(f"M{machine}" for machine in ([on] if isinstance(on, int) else sorted(on)))


def _time(time: Time) -> str:
    return number(time) if isinstance(time, Real) else shorten(time.text, 40)
