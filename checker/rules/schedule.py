"""The rules sequence and schedule: this schedule will do."""

from collections import Counter
from fractions import Fraction
from functools import cached_property, cmp_to_key, reduce
from typing import Any

from checker.arithmetic import Number
from checker.language.values import Unsupported
from checker.reading import require, table, typed
from checker.scheduling.costs import never_falls
from checker.scheduling.model import NO_LABEL, Job, Varying
from checker.scheduling.problems import Problem
from checker.scheduling.timing import Timing


class Floor:
    """The machines and the resources, as the rows of a schedule are run on them one by one."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.do = problem, problem.arithmetic
        jobs = problem.jobs.items()
        self.left = {name: set(range(1, len(job.steps) + 1)) for name, job in jobs}
        self.ends: dict[str, Number] = {}
        self.free: dict[int, Number] = {}
        self.labels: dict[int, Any] = {}
        self.positions: Counter[int] = Counter()
        # What is still to do of each step that was interrupted.
        self.rests: dict[tuple[str, int], Number] = {}
        self.holders: list[tuple[Job, Number, Number]] = []

    @cached_property
    def may_idle(self) -> bool:
        """It may also where that cannot gain anything."""
        problem, jobs = self.problem, self.problem.jobs.values()
        if problem.waiting or problem.uses_start or any(job.b != 0 for job in jobs):
            return bool(problem.waiting)
        return all(never_falls(job.cost, self.do) for job in jobs if job.cost)

    def is_before(self, x: Number, y: Number) -> bool:
        return self.do.compare(x, y) < 0

    def run(self, entry: Any) -> None:
        problem, do, left = self.problem, self.do, self.left
        optional = "start" if problem.waiting or "wider-model" in problem.features else ""
        row = table(entry, "a row", "job step machine", optional + " length" * problem.preemptive)
        name = typed(row["job"], str, "job")
        number, machine = (typed(row[key], int, key) for key in ("step", "machine"))
        require(number in left.get(name, ()), "a step is unknown or repeated: list each job once")
        require(problem.open or number - 1 not in left[name], "a step comes out of its turn")
        job = problem.jobs[name]
        is_allowed = machine - 1 in problem.places(job, number - 1)
        require(is_allowed, "a step is on a machine that it may not use")
        require(not any(left[x] for x in job.after), "a job starts before one that it comes after")
        # A schedule in pieces is not one in which each step starts as soon as it can.
        is_placed = "start" in row or problem.preemptive
        require(not is_placed or self.may_idle, "a start is stated, but no job may wait")
        readies = [self.ends.get(name, job.r), *(self.ends[x] for x in job.after)]
        readies += [problem.formulas.value(row["start"])] if "start" in row else []
        self.positions[machine] += 1
        if problem.preemptive and self.length(job, number, machine, job.r) == 0:
            left[name].remove(number)
            self.ends[name] = reduce(do.larger, readies)
            return
        start = reduce(do.larger, readies, self.free.get(machine, Fraction(0)))
        while True:
            length = self.rests.get((name, number)) or self.length(job, number, machine, start)
            part = problem.formulas.value(row["length"]) if "length" in row else length
            end = do.apply("add", start, part)
            if (shortage := self.first_shortage(job, start, end)) is None:
                break
            if self.may_slip_in(job, number, machine, start, shortage):
                raise Unsupported("when a step whose time falls gets past a busy resource")
            start = shortage[1]
        pauses = problem.no_wait and name in self.ends and self.is_before(self.ends[name], start)
        require(not pauses, "a job pauses between two of its steps")
        if "length" in row:
            is_part = do.sign(part) > 0 and self.is_before(part, length)
            require(is_part, "a piece is not a part of its step")
            self.rests[name, number] = do.apply("sub", length, part)
        else:
            left[name].remove(number)
        self.holders += [(job, start, end)] if job.uses else []
        self.free[machine] = self.ends[name] = end
        self.labels[machine] = job.label

    def time(self, job: Job, number: int, machine: int) -> Varying:
        """That of the step if it comes next on the machine, from an arithmetic and its start."""
        time, last = job.steps[number - 1].time, self.labels.get(machine, NO_LABEL)
        case = self.positions[machine], machine, last
        return lambda do, start, *_: time(do, start, *case) if callable(time) else time

    def length(self, job: Job, number: int, machine: int, start: Number) -> Any:
        length = self.time(job, number, machine)(self.do, start)
        # The paper's laws are positive, also where an enclosure is too wide to show that.
        require(job.b != 0 or self.do.sign(length) >= 0, "a step's time is negative")
        return length

    def first_shortage(self, job: Job, start: Number, end: Number) -> tuple[Number, Number] | None:
        """When a resource first runs short, and the next end of a step that holds it then."""
        do, before = self.do, self.is_before
        if not (job.uses and before(start, end)):
            return None
        rivals = [run for run in self.holders if before(start, run[2])]
        moments = [start, *(s for _, s, _ in rivals if before(start, s) and before(s, end))]
        for moment in sorted(moments, key=cmp_to_key(do.compare)):
            running = [(x, e) for x, s, e in rivals if not before(moment, s) and before(moment, e)]
            do.spend(len(job.uses) * len(running))
            for key, used in job.uses.items():
                holding = [(x.uses[key], e) for x, e in running if x.uses.get(key, 0) != 0]
                for amount, _ in holding:
                    used = do.apply("add", used, amount)
                if before(self.problem.resources[key], used):
                    require(holding, "a job uses more of a resource than there is")
                    return moment, reduce(do.smaller, (e for _, e in holding))
        return None

    def may_slip_in(
        self, job: Job, number: int, machine: int, start: Number, shortage: tuple[Number, Number]
    ) -> bool:
        """Whether a step that may not wait could start before the shortage is over.

        It would have to end before the shortage begins, or take no time, which no law allows.
        """
        problem, do = self.problem, self.do
        is_fixed = not callable(job.steps[number - 1].time)
        if problem.waiting or is_fixed or not (problem.uses_start or job.b != 0):
            return False
        timing = Timing(self.time(job, number, machine), do)
        ready, (begin, until) = do.below(start), map(do.above, shortage)
        if job.b != 0:
            return self.is_before(start, shortage[0]) and timing.soonest(ready, 0, begin) <= begin
        while ready < until:
            do.spend(10)
            if (end := timing.soonest(ready, 0, until)) <= max(ready, begin):
                return True
            # Each start before that end takes some time, and so meets the shortage.
            ready = end
        return False


def completions(problem: Problem, rows: Any) -> dict[str, Number]:
    """Put each step behind the others on its machine, and return when each job ends."""
    floor = Floor(problem)
    for entry in typed(rows, list, "the schedule"):
        floor.run(entry)
    require(not any(floor.left.values()), "a step is missing: list each job once")
    return {name: floor.ends[name] for name in problem.jobs}


def by_schedule(problem: Problem, threshold: Number, evidence: Any) -> None:
    """It meets every deadline, the threshold and the bound of each agent."""
    do, rule = problem.arithmetic, evidence["rule"]
    listed = table(evidence, rule, f"rule {rule}")[rule]
    if rule == "sequence":
        listed = [{"job": name, "step": 1, "machine": 1} for name in typed(listed, list, rule)]
    ends = completions(problem, listed)
    for names, is_sum, most in problem.bounds(threshold):
        total: Number = Fraction(0)
        for name in names:
            job, end, which = problem.jobs[name], ends[name], f"job {name[:40]!a}"
            is_in_time = job.deadline is None or do.compare(end, job.deadline) <= 0
            require(is_in_time, f"{which} misses its deadline")
            term = problem.term(job, end)
            if is_sum:
                total = do.apply("add", total, term)
            else:
                require(do.compare(term, most) <= 0, f"{which} ends too late for the threshold")
        is_met = not is_sum or do.compare(total, most) <= 0
        require(is_met, f"the {rule} costs more than the threshold")
