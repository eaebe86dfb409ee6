"""A scheduling problem, and the one way to evaluate a schedule."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Any

from reductions.numbers.formulas import to_real
from reductions.numbers.formulas.parse import words_of
from reductions.numbers.rationals import Number
from reductions.numbers.reals import ZERO, Real, formula, is_zero, maximum
from reductions.scheduling.features import LAWS, PLAIN_MODEL, Features, features_of
from reductions.scheduling.floor import Floor
from reductions.scheduling.formula_timing import FormulaTiming
from reductions.scheduling.job import (
    KEYS,
    NO_KIND,
    Amounts,
    ByCase,
    Job,
    Kind,
    Varying,
    amounts_of,
    has_fixed_time,
    step_count,
    whole_number,
)
from reductions.scheduling.laws import Law, Timing
from reductions.scheduling.no_wait import without_pauses
from reductions.scheduling.objectives import Measure, Objective
from reductions.scheduling.outline import ANY, CHOICE, Outline
from reductions.scheduling.relations import Agent, agents_of, check_relations
from reductions.scheduling.schedule import Schedule
from reductions.scheduling.sequences import (
    Placement,
    check_placements,
    check_precedence,
    entry_of,
    read_sequence,
)
from reductions.scheduling.zero_steps import affected
from reductions.support.effort import paced
from reductions.support.errors import InputError, PastLimit, counted, located, quote, shorten
from reductions.support.limits import MAX_JOBS, MAX_MACHINES, MAX_STEPS
from reductions.support.notebook import html_table

FLAGS = ("open", "waiting", "no_wait", "preemptive")


@dataclass(frozen=True, init=False)
class Problem:
    """Jobs for some machines. A step holds one machine, and a job is on one machine at a time.

    A step starts as soon as its job and its machine are free or, with `waiting`, when that ends it
    soonest. With `open`, a job's steps may run in any order. With a threshold, the question is
    whether some schedule meets every deadline and has a value of at most that.

    `resources` maps names to the amounts that there are. `agents` maps names to an `objective` and
    a `threshold`, which that agent's jobs have to meet. With `no_wait`, a job has no pause between
    its steps. With `preemptive`, a step may be interrupted.
    """

    jobs: tuple[Job, ...]
    objective: Objective
    law: Law | None
    base: Real
    threshold: Real | None
    machines: int
    open: bool
    waiting: bool
    resources: Amounts = field(repr=False)
    agents: tuple[tuple[str, Agent], ...] = field(repr=False)
    no_wait: bool = field(repr=False)
    preemptive: bool = field(repr=False)

    def __init__(
        self,
        jobs: Iterable[Job],
        objective: Objective | str,
        law: Law | str | None = None,
        *,
        base: Real | Number = 2,
        threshold: Real | Number | None = None,
        machines: Real | Number = 1,
        open: bool = False,
        waiting: bool = False,
        resources: Mapping[str, Real | Number] | Amounts = (),
        agents: Mapping[str, Any] | tuple[tuple[str, Agent], ...] = (),
        no_wait: bool = False,
        preemptive: bool = False,
    ) -> None:
        object.__setattr__(self, "jobs", tuple(jobs))
        object.__setattr__(self, "objective", Objective(objective))
        object.__setattr__(self, "law", None if law is None else Law(law))
        with located("base"):
            object.__setattr__(self, "base", to_real(base))
        with located("threshold"):
            object.__setattr__(self, "threshold", None if threshold is None else to_real(threshold))
        object.__setattr__(self, "machines", whole_number(machines, "machines"))
        for key, flag in zip(FLAGS, (open, waiting, no_wait, preemptive), strict=True):
            object.__setattr__(self, key, checked_flag(key, flag))
        with located("resources"):
            object.__setattr__(self, "resources", amounts_of(resources))
        object.__setattr__(self, "agents", agents_of(agents, to_real))
        if self.base <= 1:
            raise InputError(f"the base is {shorten(str(self.base))}. Give a base above 1.")
        if self.machines > MAX_MACHINES:
            raise PastLimit(f"there are over {MAX_MACHINES:,} machines, the limit. Use fewer.")
        _check_jobs(self)
        check_relations(self.jobs, dict(self.resources), dict(self.agents))

    @property
    def measure(self) -> Measure:
        return self.objective.measure

    @cached_property
    def measures(self) -> dict[str | None, Measure]:
        """That of each agent, and under None that of the jobs that have none."""
        return {None: self.measure} | {name: x.objective.measure for name, x in self.agents}

    def measure_of(self, job: Job) -> Measure:
        return self.measures[job.agent] if job.agent else self.measure

    @cached_property
    def has_falling_cost(self) -> bool:
        """False only if no job can cost less by ending later."""
        return any(self.measure_of(job).may_fall(job) for job in self.jobs)

    @cached_property
    def has_times_in_t(self) -> bool:
        times = (p for job in self.jobs for _, p in job.route or [(None, job.p)])
        texts = (p.text for p in times if isinstance(p, Varying | ByCase))
        return bool(self.features & LAWS) or any("t" in words_of(text) for text in texts)

    @cached_property
    def features(self) -> Features:
        return features_of(self, Problem)

    @property
    def is_plain(self) -> bool:
        """Whether it is in the paper's model, with any objective, or comes to the same."""
        return self.features <= PLAIN_MODEL

    @cached_property
    def is_open_shop(self) -> bool:
        return self.open and any(job.repeat > 1 or len(job.route or ()) > 1 for job in self.jobs)

    @cached_property
    def outline(self) -> Outline:
        given = set(self.features.intersection(KEYS))
        laps = [job.steps[: 2 * len(job.route or [1])] for job in self.jobs]
        times = (step.p for steps in laps for step in steps if isinstance(step.p, Varying))
        given |= {step for time in times for step in time.steps if isinstance(step, str)}
        given |= {x for steps in laps for _, p in steps if isinstance(p, ByCase) for x in p.names}
        routes = {tuple(x.pinned or (CHOICE if x.on else ANY) for x in steps) for steps in laps}
        settings = given, self.machines, routes, self.open, self.waiting, bool(affected(self.jobs))
        return Outline(self.objective, self.law, formula(self.base) or "c", *settings)._replace(
            agents=tuple(agent.objective for _, agent in self.agents),
            no_wait=self.no_wait,
            is_preemptive=self.preemptive,
            may_fall="cost" in given and self.has_falling_cost,
        )

    @cached_property
    def _formula_timings(self) -> dict[tuple[str, str], Timing]:
        return {}

    @cached_property
    def _cases(self) -> dict[tuple[str, int, Kind], Real | Varying]:
        return {}

    def timing(self, job: Job, step: int = 1, machine: int = 1, last: Kind = NO_KIND) -> Timing:
        if job.a is not None:
            kind = Timing if self.law is None or has_fixed_time(job) else self.law.timing
            return kind(job.a, job.b, job.r, self.base)
        time = job.route[(step - 1) % len(job.route)].p if job.route else job.p
        if isinstance(time, ByCase):
            if (case := (time.text, machine, last)) not in self._cases:
                with located(f"on machine {machine} with last = {quote(last)}"):
                    self._cases[case] = time.at(machine, last)
            time = self._cases[case]
        if isinstance(time, Real):
            return Timing(time)
        assert time is not None
        key = time.text, job.r.exact or f"of {job.name}"
        return self._formula_timings.setdefault(key, FormulaTiming(time, job.r))

    def run_step(
        self, job: Job, step: int, ready: Real, position: int, *case: Any
    ) -> tuple[Real, Real]:
        """The start and the end of a step whose job and machine are free from `ready` on.

        `case` has the machine and the last kind, if some time depends on them.
        """
        try:
            timing = self.timing(job, step, *case)
            start = timing.best_start(ready, position) if self.waiting else ready
            return start, start + timing.at(start, position)
        except InputError as error:
            raise type(error)(f"job {quote(job.name)}, {error}") from None

    def evaluate(self, sequence: Iterable[str]) -> Schedule:
        """Run the steps in this order: a job's name for each, or `name@machine`."""
        return self.run(read_sequence(sequence, self.jobs, self.machines, self.is_open_shop))

    def run(self, placements: Iterable[Placement]) -> Schedule:
        """Put each step behind the others on its machine. Every step has to be there once."""
        is_open, given = self.is_open_shop, list(placements)
        check_placements(given, self.jobs, is_open)
        if "after" in self.features:
            check_precedence(given)
        runs = list(self.timed(given))
        sequence = tuple(
            entry_of(at if stated.times else Placement(*at[:3]), self.machines, is_open)
            for stated, (at, _, _) in zip(given, runs, strict=True)
        )
        rows = ((start, end, at.job.name, at.machine or 0, at.step) for at, start, end in runs)
        starts, completions, names, machines, steps = zip(*rows, strict=True)
        ends = dict(zip(names, completions, strict=True))
        pieces: tuple[Any, ...] = ()
        if self.preemptive:
            pieces = tuple(tuple(zip(x.times[::2], x.times[1::2], strict=True)) for x, _, _ in runs)
            for name, end in zip(names, completions, strict=True):
                ends[name] = maximum(ends[name], end)
        values = {name: own[-1] for name, _ in self.agents if (own := self._costs(ends, name))}
        exceeded = [name for name, x in self.agents if not x.accepts(values.get(name))]
        late = {j.name for j in self.jobs if j.deadline is not None and ends[j.name] > j.deadline}
        if not values.keys() >= set(exceeded):
            # An agent without jobs has a bound that no schedule meets.
            late = set(ends)
        missed = tuple(j.name for j in self.jobs if j.name in late or j.agent in exceeded)
        # On one machine the ends only rise, so the makespan needs no comparison.
        is_last = self.measure.is_last_end and self.machines == 1 and not (pieces or self.agents)
        costs = completions if is_last else self._costs(ends, None) or (ZERO,)
        places, agents = (names, machines, steps, missed), ((*values.items(),), (*exceeded,))
        return Schedule(sequence, starts, completions, costs[-1], *places, costs, pieces, *agents)

    def timed(self, placements: Iterable[Placement]) -> Iterator[tuple[Placement, Real, Real]]:
        """Each step on its machine, with its start and its end."""
        if "no_wait" in self.features:
            return iter(without_pauses(self, list(placements))[1])
        return map(Floor(self).place, list(placements))

    def _costs(self, ends: dict[str, Real], agent: str | None) -> tuple[Real, ...]:
        """An agent's cost as it builds up. Where each job is one step, it has an entry for each."""
        measure = self.measures[agent] if agent else self.measure
        jobs = {job.name: job for job in self.jobs if job.agent == agent}
        terms = (measure.term(jobs[name], end) for name, end in paced(ends.items()) if name in jobs)
        return tuple(accumulate(terms, measure.add))

    def _repr_html_(self) -> str:
        caption = f"{self.outline.notation}: {self.objective}"
        if self.threshold is not None:
            caption += f", threshold {shorten(str(self.threshold))}"
        for name, size in self.resources:
            caption += f"; {shorten(str(size))} of {shorten(name)}"
        for name, (objective, bound) in self.agents:
            caption += f"; agent {shorten(name)}: {objective} at most {shorten(str(bound))}"
        keys = [key for key in KEYS if key in self.outline.given]
        rows = ([job.name, *(written(job, key) for key in keys)] for job in self.jobs)
        return html_table(caption, ("job", *keys), rows, len(self.jobs))


def written(job: Job, key: str) -> str | None:
    """A job's value for a reader. A route is its steps, each with its machine."""
    value = getattr(job, key)
    if key == "route" and value:
        return ", ".join(f"{p}" if on is None else f"{p} on {_machines(on)}" for on, p in value)
    if key == "uses" and value:
        return ", ".join(f"{amount} {name}" for name, amount in value)
    if key == "after" and value:
        return ", ".join(value)
    return None if value is None else _machines(value) if key == "on" else str(value)


def _machines(on: int | frozenset[int]) -> str:
    return str(on) if isinstance(on, int) else f"{{{', '.join(map(str, sorted(on)))}}}"


def checked_flag(key: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{key} is {quote(value)}. Write true or false, without quotes.")
    return value


def check_job_count(count: int) -> None:
    if count == 0:
        raise InputError("there are no jobs. Give at least one.")
    if count > MAX_JOBS:
        raise PastLimit(f"there are more than {MAX_JOBS:,} jobs, which is the limit. Use fewer.")


def _check_jobs(problem: Problem) -> None:
    check_job_count(len(problem.jobs))
    if step_count(problem.jobs) > MAX_STEPS:
        raise PastLimit(f"the jobs have over {MAX_STEPS:,} steps, which is the limit. Use fewer.")
    names, objectives = set(), dict[str | None, Objective]({None: problem.objective})
    objectives |= {name: agent.objective for name, agent in problem.agents}
    needs = {
        agent: [(key, objective) for key in objective.measure.reads if key != "w"]
        for agent, objective in objectives.items()
    }
    for job in problem.jobs:
        if job.name in names:
            raise InputError(f"two jobs are named {quote(job.name)}. Give each its own name.")
        names.add(job.name)
        for key, objective in needs.get(job.agent, ()):
            if getattr(job, key) is None:
                raise InputError(
                    f"job {quote(job.name)} has no {key}, which {objective} needs. Add it."
                )
        if problem.law is None and not is_zero(job.b):
            raise InputError(
                f"job {quote(job.name)} has a rate, but the law is not given. "
                f"Give it as {' or '.join(Law)}."
            )
        named = (on or 1 for on, _ in job.route or [(job.on, None)])
        machine = max(on if isinstance(on, int) else max(on) for on in named)
        if machine > problem.machines:
            raise InputError(
                f"job {quote(job.name)} is on machine {quote(machine)}, but the problem has "
                f"{counted(problem.machines, 'machine')}. Correct it, or raise machines."
            )
