"""The problem that a table builds from unknown numbers, and what its schedules cost."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial, reduce

from reductions import JobFamily, Objective, Problem, Reduction, Schedule
from reductions.numbers.formulas import Formula
from verifier.proofs.all_numbers.solver import Solver, both, either, total
from verifier.proofs.all_numbers.values import Names, Value, Values
from verifier.proofs.scope import LAWS
from verifier.proofs.symbolic.algebra import Unsupported

_MOST_STEPS = 60
_TERMS = {
    "Makespan": "{C}",
    "MaxLateness": "(- {C} {d})",
    "WeightedCompletion": "(* {w} {C})",
    "WeightedTardiness": "(ite (<= {C} {d}) 0.0 (* {w} (- {C} {d})))",
    "WeightedLateJobs": "(ite (<= {C} {d}) 0.0 {w})",
}


@dataclass(frozen=True, eq=False)
class Step:
    """`on` is None if any machine will do. `time` takes the start and the position."""

    job: int
    on: int | None
    time: Callable[[Value, Value], Value]
    varies: bool


@dataclass(frozen=True)
class Job:
    stated: Mapping[str, Value]
    steps: list[Step]


class AnyProblem:
    """The counts of its jobs, steps and machines have to be the same for all numbers."""

    def __init__(self, reduction: Reduction, values: Values, solver: Solver) -> None:
        self.values, self.solver = values, solver
        self.reduction = reduction
        self.measure = Objective(reduction.objective).measure
        self._faults: list[str] = []
        self._base, self._threshold = (
            self._value(reduction.formula(key), {}) for key in ("base", "threshold")
        )
        self._faults.append(f"(<= {self._base.text} 1.0)")
        self.machines = self._fixed(reduction.formula("machines"), {})
        self.jobs: list[Job] = []
        self.steps: list[Step] = []
        for family in reduction.jobs:
            self._add(family)

    def _value(self, formula: Formula, own: Names) -> Value:
        value = self.values.of(formula, own)
        self._faults.append(value.fault)
        return value

    def _fixed(self, formula: Formula, own: Names) -> int:
        constant = self._value(formula, own).constant
        count = None if constant is None else constant.as_fraction()
        if count is None or count.denominator != 1:
            raise Unsupported("the counts of jobs, steps and machines may depend on m alone")
        return count.numerator

    def _add(self, family: JobFamily) -> None:
        formulas = family.formulas(self.reduction.domain.scope)
        count = self._fixed(formulas["count"], {}) if "count" in formulas else 1
        numbered = ({"i": self.values.number(i)} for i in range(1, count + 1))
        for own in self.values.items if family.each else numbered:
            keys = formulas.keys() & {"a", "b", "r", "d", "w", "deadline"}
            stated = {key: self._value(formulas[key], own) for key in sorted(keys)}
            self._faults += [f"(< {stated[key].text} 0.0)" for key in "abrw" if key in stated]
            self.solver.is_linear &= (
                stated["w"].constant is not None
                or self.measure.counts_late_jobs
                or not self.measure.is_sum
            )
            self.jobs.append(job := Job(stated, []))
            lap = self._lap(family, formulas, own)
            for _ in range(self._fixed(formulas["repeat"], own)):
                for on, time in lap:
                    self._add_step(job, on, time, own)

    def _lap(
        self, family: JobFamily, formulas: Mapping[str, Formula], own: Names
    ) -> list[tuple[int | None, Formula | None]]:
        """Each step's machine and time. One that is skipped still has to name a valid machine."""
        steps = []
        for place in [f"step {n}, " for n in range(1, len(family.steps) + 1)] or [""]:
            on, time = (formulas.get(place + key) for key in ("on", "p"))
            steps.append((self._fixed(on, own) if on else None, time))
        return [(on, time) for on, time in steps if not self._is_skipped(time, own)] or steps

    def _is_skipped(self, time: Formula | None, own: Names) -> bool:
        if not self.reduction.skip_zero_steps or time is None or {"t", "k"} & time.names:
            return False
        return self._value(time, own).constant == 0

    def _add_step(self, job: Job, on: int | None, time: Formula | None, own: Names) -> None:
        def by_formula(start: Value, position: Value) -> Value:
            assert time is not None
            return self.values.of(time, {**own, "t": start, "k": position})

        def by_law(start: Value, _: Value) -> Value:
            apply, (a, b, r) = self.values.apply, (job.stated[key] for key in "abr")
            rate = apply("*", self.values.number(LAWS[self.reduction.law or "increasing"]), b)
            exponent = apply("*", rate, apply("-", start, r))
            return apply("*", a, apply("^", self._base, exponent)) if has_rate else a

        has_rate = job.stated["b"].constant is None or bool(job.stated["b"].constant)
        names = time.names if time else {"t"} if has_rate else set()
        place = len(self.jobs) - 1, 1 if self.machines == 1 else on
        step = Step(*place, by_formula if time else by_law, bool({"t", "k"} & names))
        job.steps.append(step)
        self.steps.append(step)
        if len(self.steps) > _MOST_STEPS:
            raise Unsupported(f"it covers up to {_MOST_STEPS} steps")

    def has_shape_of(self, sample: Problem) -> bool:
        own = [[step.on for step in job.steps] for job in self.jobs]
        is_single = sample.machines == 1
        seen = [[1 if is_single else step.on for step in job.steps] for job in sample.jobs]
        return (self.machines, own) == (sample.machines, seen)

    def may_be_invalid(self) -> str:
        """A time is looked at for every start from its job's release on, and every position."""
        solver, faults = self.solver, [*self._faults]
        start, position = Value(solver.unknown()), Value(f"(to_real {solver.unknown('Int')})")
        for step in self.steps:
            time, release = step.time(start, position), self.jobs[step.job].stated["r"]
            is_released = f"(<= {release.text} {start.text})"
            faults.append(both(is_released, either(time.fault, f"(< {time.text} 0.0)")))
            if self.reduction.skip_zero_steps:
                # A step that is left out would change the problem's shape. It then takes no time
                # wherever it stands, so any one start and position show that.
                later, second = Value(f"(+ {release.text} 1.0)"), self.values.number(2)
                faults.append(f"(= {step.time(later, second).text} 0.0)")
        return both(f"(<= 1.0 {position.text} {len(self.steps)}.0)", either(*faults))

    def is_met_like(self, schedule: Schedule, problem: Problem) -> str:
        """That the steps meet the threshold in the same order, each started as soon as it can be.

        Where jobs may wait, waiting makes no step end later than that.
        """
        values, jobs = self.values, {job.name: k for k, job in enumerate(problem.jobs)}
        ends = [job.stated["r"] for job in self.jobs]
        free, positions = dict[int, Value](), Counter[int]()
        places = zip(schedule.names, schedule.steps, schedule.machines, strict=True)
        for name, number, machine in places:
            k = jobs[name]
            start = values.apply("max", free[machine], ends[k]) if machine in free else ends[k]
            positions[machine] += 1
            time = self.jobs[k].steps[number - 1].time(start, values.number(positions[machine]))
            free[machine] = ends[k] = Value(values.apply("+", start, time).text)
        return self.meets([end.text for end in ends])

    def meets(self, ends: list[str]) -> str:
        claims, terms, y = [], [], self._threshold.text
        for job, end in zip(self.jobs, ends, strict=True):
            stated = {key: value.text for key, value in job.stated.items()}
            terms.append(_TERMS[type(self.measure).__name__].format(C=end, **stated))
            if "deadline" in stated:
                claims.append(f"(<= {end} {stated['deadline']})")
        costs = [total(terms)] if self.measure.is_sum else terms
        return both(*claims, *(f"(<= {cost} {y})" for cost in costs))

    @cached_property
    def horizon(self) -> str | None:
        """A moment by which every job has to end, if the objective is a maximum."""
        if self.measure.is_sum:
            return None
        if "d" not in self.measure.reads:
            return self._threshold.text
        latest = reduce(partial(self.values.apply, "max"), (j.stated["d"] for j in self.jobs))
        return f"(+ {self._threshold.text} {latest.text})"
