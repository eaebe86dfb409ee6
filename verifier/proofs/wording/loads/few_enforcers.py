"""A solution's schedule around a few enforcers, and why each other schedule fails."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from reductions.support.effort import attempt
from verifier.proofs.argument import Told
from verifier.proofs.lemmas.loads.few_enforcers import Forced, Run, chosen
from verifier.proofs.lemmas.loads.method import ByFewEnforcers
from verifier.proofs.lemmas.loads.runs import Kind
from verifier.proofs.moments import ALL, HALVES, NOTHING, Load
from verifier.proofs.symbolic.claims import FALSE, TRUE, at_most, equal, less
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, H, Term, added, call
from verifier.proofs.table import Job, Table
from verifier.proofs.wording.limits import due_date, limits
from verifier.proofs.wording.loads.cases import DETAIL_STEPS, Case
from verifier.proofs.wording.loads.runs import RUN, UNSPELLED, cost_text, noun, of_runs
from verifier.proofs.wording.reader import Reader
from verifier.proofs.wording.telling import BREAK, capital, listed, told

_MOST_ORDERS = 6


class _Stage(NamedTuple):
    """An enforcer `job`, or else some items with their `load`. The rest are guessed bounds."""

    name: str
    job: Job | None
    load: Load | None
    end: Term
    cost: Term
    end_bound: Term
    cost_bounds: Sequence[Term]
    start_bound: Term = ZERO
    kind: Kind | None = None

    def verb(self, stem: str) -> str:
        return f"{stem}s" if self.load is None else stem


def in_words(evidence: ByFewEnforcers) -> Told:
    read = Reader(evidence.table)
    return told(
        evidence.table,
        first=of_runs(evidence.runs, read),
        forward=_following(evidence, read),
        backward=_any_order(evidence, read),
    )


def _following(evidence: ByFewEnforcers, read: Reader) -> Iterator[str]:
    table, walk = evidence.table, evidence.plan.walk
    has_values = "v" in table.item_names
    own = RUN if has_values else RUN._replace(total=H, multiplied=H)
    case = Case(read, table, walk, walk.claims[0], letters=(HALVES, (True, False), own))
    machines = _planned(evidence, case)
    if has_values:
        yield "Let V <= H be their total size and X >= W their value."
    schedule = [*_schedule(case, machines)]
    everything = ALL.multiplied if table.question.multiplies else ALL.total
    is_needed = any(">= 0" in x for x in schedule) and not read.is_zero(everything - TWO * H)
    if is_needed and not has_values and case.holds(at_most(H, everything), assuming=False):
        yield f"They are among all the items, so H <= {read(everything)}."
    yield from schedule
    if table.measure.is_sum:
        yield from _planned_cost(case, [stage for stages in machines for stage in stages])


def _schedule(case: Case, machines: Sequence[Sequence[_Stage]]) -> Iterator[str]:
    for number, stages in enumerate(machines, 1):
        opening = f"On machine {number}, run" if machines[1:] else "Run"
        yield f"{opening} {', then '.join(stage.name for stage in stages) or 'nothing'}."
        for stage in stages:
            bound = stage.end_bound
            case.runs_so(at_most(ZERO, stage.start_bound))
            if case.text(bound) and case.runs_so(at_most(stage.end, bound)):
                how = "at" if case.runs_so(equal(stage.end, bound)) else "by"
                name = _subject(case, stage) if stages[1:] or stage.load is None else "they"
                if stage.load is not None and not _has_jobs(case, stage):
                    name = f"{stage.name}, if any,"
                kept = case.in_time(bound, stage.job) if stage.job else ""
                yield capital(
                    f"{name} {_phase(case, stage)}{stage.verb('end')} {how} "
                    f"{case.text(bound)}{kept}."
                )


def _has_jobs(case: Case, stage: _Stage) -> bool:
    return stage.load is None or case.holds(case.table.question.is_empty(stage.load).opposite)


def _subject(case: Case, stage: _Stage) -> str:
    if stage.load is not None or stage.job is None or case.read.is_zero(stage.job["r"]):
        return stage.name
    return f"{stage.name}, released at {case.read(stage.job['r'])},"


def _phase(case: Case, stage: _Stage) -> str:
    """On which side of the moment that changes their time some items start."""
    if stage.kind is None or (moment := stage.kind.moment) is None:
        return ""
    if stage.kind.is_early:
        return "all start early and " if case.holds(at_most(stage.end_bound, moment)) else ""
    is_late = case.holds(at_most(moment, stage.start_bound))
    return f"start at {case.read(moment)} or later and " if is_late else ""


def _planned(evidence: ByFewEnforcers, case: Case) -> list[list[_Stage]]:
    table, runs, plan, clock = evidence.table, evidence.runs, evidence.plan, ZERO
    machines: list[list[_Stage]] = [[]]
    for k, (move, end) in enumerate(zip(plan.moves, plan.walk.ends, strict=True)):
        if isinstance(move, Run):
            kinds, load = runs.of_family(move.family), HALVES[move.half]
            kind = kinds[move.half % len(kinds)]
            start = case.settled(kind.job.ready(clock))
            clock, costs = kind.reach(start, load), [ZERO]
            if table.measure.is_sum:
                loads = [load if each is kind else NOTHING for each in runs.kinds]
                costs += [runs.least_cost(start, loads), clock * runs.weight(kind, load)]
            name = _whose(table, move.family) + ("the chosen items", "the other items")[move.half]
            machines[-1].append(
                _Stage(name, kind.job, load, end, Term(f"c{k}"), clock, costs, start, kind)
            )
        elif job := evidence.method.enforcers[move - 1]:
            clock = case.settled(job.finish(job.ready(clock)))
            costs = [ZERO, case.settled(table.cost(job, clock))]
            machines[-1].append(
                _Stage(job.name, job, None, end, table.cost(job, end), clock, costs)
            )
        else:
            clock = ZERO
            machines.append([])
    return machines


def _planned_cost(case: Case, stages: Sequence[_Stage]) -> Iterator[str]:
    bounds = []
    for stage in stages:
        fitting = (x for x in stage.cost_bounds if case.runs_so(at_most(stage.cost, x)))
        bounds.append(next(filter(case.text, fitting), None))
    known = [bound for bound in bounds if bound is not None]
    room = case.table.y - added(known)
    if len(known) < len(bounds) or not case.holds(at_most(ZERO, room)):
        yield f"The costs add up to at most y. {UNSPELLED}"
        return
    yield from _costs(case, stages, known, "at most", "the chosen items")
    if case.is_zero(room):
        yield "These bounds add up to y."
    else:
        yield (
            f"The sum of these bounds falls short of y by {case.not_negative(room)} >= "
            f"0{case.because(at_most(ZERO, room))}."
        )


def _costs(
    case: Case, stages: Sequence[_Stage], bounds: Sequence[Term], side: str, whose: str
) -> Iterator[str]:
    texts = [
        case.text(bound)
        if stage.kind is None or stage.load is None
        else cost_text(
            stage.kind, case.settled(stage.start_bound), stage.load, bound, case.text, case.is_zero
        )
        for stage, bound in zip(stages, bounds, strict=True)
    ]
    if any(re.search(r"\bS\b", text) for text in texts):
        yield f"Let S be the sum of h^2 over {whose}."
    parts = [
        f"{stage.name} {stage.verb('cost')} {'nothing' if text == '0' else f'{side} {text}'}"
        for stage, text in zip(stages, texts, strict=True)
    ]
    yield f"{capital(', and '.join(filter(None, [', '.join(parts[:-1]), parts[-1]])))}."


def _whose(table: Table, family: int) -> str:
    return f"the {('first', 'second', 'third')[family]} jobs of " if len(table.items) > 1 else ""


def _any_order(evidence: ByFewEnforcers, read: Reader) -> Iterator[str]:
    method, unlike = evidence.method, dict[object, Forced]()
    for each in evidence.forced:
        by_machine = groupby(each.order, key=lambda n: method.enforcers[n - 1] is None)
        unlike.setdefault(
            frozenset(tuple(own) for is_change, own in by_machine if not is_change), each
        )
    if len(unlike) > 1:
        alike = "Up to the order of the machines, there" if None in method.enforcers else "There"
        yield f"{alike} are {len(unlike)} ways to place the jobs that belong to no item."
    elif evidence.forced[1:]:
        yield f"The machines are alike, so take {method.described(evidence.forced[0].order)}."
    # Those that fail whatever the items do come first.
    orders = [(len(unlike) == 1 or _may_be_met(evidence.table, x), x) for x in unlike.values()]
    for may_be_met, forced in sorted(orders, key=lambda pair: pair[0])[:_MOST_ORDERS]:
        if len(unlike) > 1:
            yield from (BREAK, f"Take {method.described(forced.order)}.")
        yield from (_in_order if may_be_met else _impossible)(evidence, forced, read)
    if len(unlike) > _MOST_ORDERS:
        yield from (BREAK, f"Each other way fails too, or gives a solution. {UNSPELLED}")


def _impossible(evidence: ByFewEnforcers, forced: Forced, read: Reader) -> Iterator[str]:
    case = Case(read, evidence.table, forced.walk, TRUE)
    first, *rest = _failure(case, _least(evidence, forced, is_empty=True), "") or [
        "the threshold is missed.",
        UNSPELLED,
    ]
    yield from (f"Then {first}", *rest)


def _in_order(evidence: ByFewEnforcers, forced: Forced, read: Reader) -> Iterator[str]:
    table, walk = evidence.table, forced.walk
    if len(forced.choices) > 1:
        yield f"The items of some gaps between the other jobs are a solution. {UNSPELLED}"
        return
    has_values, marks = "v" in table.item_names, forced.choices[0]
    marked, value = _marked(evidence, forced), ", and X their value" if has_values else ""
    yield f"Let V be the {noun(table)} of {marked}{value}."
    cases = "V >= H + 1", "X <= W - 1" if has_values else "V <= H - 1"
    if not table.question.has_whole_target:
        cases = "V > H", "V < H"
    yield "Both are whole numbers." if has_values else "It is a whole number."
    if marked.endswith("start early") and not table.question.multiplies:
        yield f"The others have the total size {read(ALL.total - RUN.total)}."
    machines, outcomes = _least(evidence, forced), list[list[str]]()
    for check in forced.shown.by_cases:
        case = Case(read, table, walk, check.goal.opposite, letters=(forced.parts, marks, RUN))
        broken = dict.fromkeys(x.claim.label for x in check.hypotheses if x.claim.label)
        outcomes.append(
            _on_time(evidence, forced, case, read)
            or _failure(case, machines, marked)
            or _without_room(evidence, forced, case, of_marked=True)
            or _without_room(evidence, forced, case, of_marked=False)
            or [f"{', or '.join(broken) or 'no schedule is possible'}.", UNSPELLED]
        )
    pairs = list(zip(cases, outcomes, strict=True))
    for text, (first, *rest) in (
        [("V != H", outcomes[0])] if len({*map(tuple, outcomes)}) == 1 and not has_values else pairs
    ):
        yield from (BREAK, f"If {text}, then {first}", *rest)
    yield from (BREAK, "That leaves V <= H and X >= W." if has_values else "That leaves V = H.")


def _may_be_met(table: Table, forced: Forced) -> bool:
    if not any(check.needs_denial for check in forced.shown.by_cases):
        return False
    with attempt(DETAIL_STEPS):
        return not table.show(FALSE, *forced.walk.claims, loads=forced.walk.loads)
    return True


def _least(
    evidence: ByFewEnforcers, forced: Forced, *, is_empty: bool = False
) -> list[list[_Stage]]:
    """Each machine's slots and jobs, with guessed lower bounds. Those may ignore the items."""
    method, table, runs, clock = evidence.method, evidence.table, evidence.runs, ZERO
    jobs = [None, *(method.enforcers[n - 1] for n in forced.order), None]
    machines: list[list[_Stage]] = [[]]
    for k, job in enumerate(jobs[1:]):
        loads = [NOTHING] * len(runs.kinds) if is_empty else method.slot_loads(k)
        costs = [runs.least_cost(clock, loads, released=True)] if table.measure.is_sum else []
        soonest = runs.soonest_end(clock, loads)
        for kind, load in zip(runs.kinds, loads, strict=True):
            for first in kind.earliest:
                soonest = call("max", soonest, kind.reach(first, load))
        sides = [f"{side} {x.name}" for side, x in (("after", jobs[k]), ("before", job)) if x]
        place = " and ".join(sides) or (f"on machine {len(machines)}" if None in jobs[1:-1] else "")
        name = f"the {'late ' if table.measure.counts_late_jobs else ''}items {place}".strip()
        single = runs.kinds[0] if len(runs.kinds) == 1 else None
        start = single.job.ready(clock) if single else clock
        own = table.items[0] if len(table.items) == 1 else None
        end, load = forced.walk.ends[2 * k], chosen(loads, [True] * len(loads))
        machines[-1].append(
            _Stage(name, own, load, end, Term(f"c{k}"), soonest, costs, start, single)
        )
        if job:
            clock, end = job.finish(job.ready(soonest)), forced.walk.ends[2 * k + 1]
            cost = table.cost(job, end)
            machines[-1].append(
                _Stage(job.name, job, None, end, cost, clock, [table.cost(job, clock)])
            )
        elif k < len(jobs) - 2:
            clock = ZERO
            machines.append([])
    return machines


def _on_time(evidence: ByFewEnforcers, forced: Forced, case: Case, read: Reader) -> list[str]:
    """That the jobs which are on time do not fit before their due date."""
    kind, *others = evidence.runs.kinds
    if (
        not evidence.table.measure.counts_late_jobs
        or len(others) != 1
        or kind.job["d"].has("h", "v")
    ):
        return []
    load = chosen(forced.parts, [k % 2 == 0 for k in range(len(forced.parts))])
    end, due = kind.reach(kind.job["r"], load), kind.job["d"]
    if None in evidence.method.enforcers or not case.text(end) or not case.holds(less(due, end)):
        return []
    return [
        f"the last of them ends at {case.text(end)} or later, which is after "
        f"{due_date(kind.job, read)}{case.late_by(end, due)}."
    ]


def _failure(case: Case, machines: Sequence[Sequence[_Stage]], marked: str) -> list[str]:
    """Sentences that lead to a limit that is passed, or to a cost above y. There may be none."""
    table = case.table
    for number, stages in enumerate(machines, 1):
        own = []
        for stage in stages:
            bound = case.settled(stage.end_bound)
            if not (text := case.text(bound)) or not case.runs_so(at_most(bound, stage.end)):
                continue
            has_jobs = _has_jobs(case, stage)
            subject = f"{_subject(case, stage)} {stage.verb('end')}"
            if not has_jobs and table.measure.is_last_end and stage is stages[-1]:
                subject = f"machine {number} ends" if machines[1:] else "the last job ends"
            elif not has_jobs:
                continue
            own.append(f"{subject} at {text} or later")
            for limit, name in limits(table, stage.job, case.read) if stage.job else ():
                if case.holds(less(limit, bound)):
                    some = _some(case, stage) if has_jobs else ""
                    late = "So the last of them ends" if some else "That is"
                    late += f" after {name}{case.late_by(bound, limit)}."
                    return [f"{listed(own)}.", some, late]
    return _over_budget(case, [stage for stages in machines for stage in stages], marked)


def _without_room(
    evidence: ByFewEnforcers, forced: Forced, case: Case, *, of_marked: bool
) -> list[str]:
    """That the marked items, or the others, do not fit on the machines that they have."""
    table, (kind, *others), read = evidence.table, evidence.runs.kinds, case.read
    if others or not table.measure.is_last_end or not read.is_zero(kind.time - Term("h")):
        return []
    marks, rooms, loads, said = iter(forced.choices[0]), [], [], []
    for number, stages in enumerate(_least(evidence, forced), 1):
        slots = [stage.load.total for stage in stages if stage.load is not None]
        if {next(marks) for _ in slots} != {of_marked}:
            continue
        jobs = [stage.job for stage in stages if stage.load is None and stage.job]
        room = table.y - added([job.time for job in jobs])
        if room.has("t") or not case.must(at_most(added(slots), room)):
            return []
        beside = f", beside {listed([job.name for job in jobs])}," if jobs else ""
        said.append(f"machine {number}{beside} has room for {read(room)}")
        rooms.append(room)
        loads += slots
    rest, room = added(loads), added(rooms)
    if not said or not case.text(rest) or not case.holds(less(room, rest)):
        return []
    return [
        f"{'these' if of_marked else 'the other'} items have the total size {case.text(rest)} > "
        f"{read(room)}{case.because(less(room, rest))}.",
        f"They do not fit: up to y, {listed(said)}.",
    ]


def _some(case: Case, stage: _Stage) -> str:
    if stage.load is None:
        return ""
    multiplies = case.table.question.multiplies
    size, least = (stage.load.multiplied, ONE) if multiplies else (stage.load.total, ZERO)
    text = case.text(size)
    if not text or case.table.measure.is_last_end:
        return ""
    why = case.because(less(least, size))
    return f"There are such items, as their {noun(case.table)} is {text} > {least}{why}."


def _over_budget(case: Case, stages: Sequence[_Stage], marked: str) -> list[str]:
    if not case.table.measure.is_sum:
        return []
    bounds = [case.settled(stage.cost_bounds[0]) for stage in stages]
    excess = added(bounds) - case.table.y
    pairs = list(zip(stages, bounds, strict=True))
    if not (
        all(case.text(bound) and case.runs_so(at_most(bound, x.cost)) for x, bound in pairs)
        and case.holds(less(ZERO, excess))
    ):
        return []
    ends = [
        f"{_subject(case, stage)} ends at {text} or later"
        for stage in stages
        if stage.load is None
        and (text := case.text(bound := case.settled(stage.end_bound)))
        and case.runs_so(at_most(bound, stage.end))
    ]
    kept = [(x, bound) for x, bound in pairs if x.load is not None or not case.is_zero(bound)]
    costs = [*_costs(case, [x for x, _ in kept], [x for _, x in kept], "at least", marked)]
    total = "That" if len(kept) == 1 else "The sum of these bounds"
    why = case.because(less(ZERO, excess))
    first = [f"{listed(ends)}."] if ends else ["the cost is too high."]
    return [*first, *costs, f"{total} exceeds y by {case.not_negative(excess)} > 0{why}."]


def _marked(evidence: ByFewEnforcers, forced: Forced) -> str:
    """The items of a stretch of slots."""
    method = evidence.method
    kinds, (marks,) = method.runs.of_family(forced.family), forced.choices
    slots = [k // len(kinds) for k, is_marked in enumerate(marks) if is_marked]
    enforcers = [None, *(method.enforcers[n - 1] for n in forced.order), None]
    first, last = (enforcers[: k + 1].count(None) for k in (slots[0], slots[-1]))
    words = [f"{_whose(method.table, forced.family)}the items"]
    if None in method.enforcers:
        words.append(
            f"on machine {first}"
            if first == last
            else f"on machines {first} {'and' if last == first + 1 else 'to'} {last}"
        )
    sides = (("after", enforcers[slots[0]]), ("before", enforcers[slots[-1] + 1]))
    words.append(" and ".join(f"{side} {job.name}" for side, job in sides if job))
    if len(slots) == len(set(slots)) and len(kinds) > 1:
        words.append("that start early" if kinds[0].moment else "that are on time")
    return " ".join(filter(None, words))
