"""Any schedule of a problem whose numbers are unknowns."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import combinations

from reductions.support.effort import spend
from verifier.proofs.all_numbers.problems import AnyProblem, Step
from verifier.proofs.all_numbers.solver import both, either, total
from verifier.proofs.all_numbers.values import Value


class Timetable:
    """Each step has an unknown start and machine, and each pair an unknown order."""

    def __init__(self, problem: AnyProblem) -> None:
        self._problem, solver, steps = problem, problem.solver, problem.steps
        self._starts = {step: solver.unknown() for step in steps}
        self._places = {step: str(step.on or solver.unknown("Int")) for step in steps}
        self._is_first: dict[tuple[Step, Step], str] = {}
        for one, other in combinations(steps, 2):
            if self._share_machine(one, other) != "false" or one.job == other.job:
                is_free = problem.reduction.open or one.job != other.job
                self._is_first[one, other] = first = solver.unknown("Bool") if is_free else "true"
                self._is_first[other, one] = f"(not {first})"
        self._times = {step: self._time(step) for step in steps}
        self._ends = {step: f"(+ {self._starts[step]} {self._times[step]})" for step in steps}

    def _share_machine(self, one: Step, other: Step) -> str:
        if one.on and other.on:
            return str(one.on == other.on).lower()
        return f"(= {self._places[one]} {self._places[other]})"

    def _precedes(self, one: Step, other: Step) -> str:
        """That the other step has to wait for this one."""
        conflict = "true" if one.job == other.job else self._share_machine(one, other)
        return both(conflict, self._is_first[one, other])

    def _rivals(self, step: Step) -> list[Step]:
        return [other for other in self._starts if (other, step) in self._is_first]

    def _load(self, step: Step, amount: Callable[[Step], str], *, ahead: bool) -> str:
        """The sum over the steps on one side of it, on its machine."""
        terms = []
        for other in self._rivals(step):
            is_beside = self._is_first[(other, step) if ahead else (step, other)]
            counts = both(self._share_machine(other, step), is_beside)
            terms.append(f"(ite {counts} {amount(other)} 0.0)")
        return total(terms)

    def _time(self, step: Step) -> str:
        position = f"(+ 1.0 {self._load(step, lambda _: '1.0', ahead=True)})"
        return step.time(Value(self._starts[step]), Value(position)).text

    def meets_threshold(self) -> str:
        """This holds for some values of the unknowns if any schedule meets the threshold."""
        problem = self._problem
        latest = partial(problem.values.apply, "max")
        ends = []
        for job in problem.jobs:
            last = job.steps if problem.reduction.open else job.steps[-1:]
            ends.append(reduce(latest, (Value(self._ends[step]) for step in last)).text)
        claims = (x for step in self._starts for x in (*self._rules(step), *self._hints(step)))
        return both(*claims, problem.meets(ends))

    def _rules(self, step: Step) -> Iterator[str]:
        problem, start = self._problem, self._starts[step]
        release = problem.jobs[step.job].stated["r"].text
        waits = [(self._precedes(other, step), self._ends[other]) for other in self._rivals(step)]
        spend(len(waits))
        yield f"(<= 1 {self._places[step]} {problem.machines})"
        yield f"(<= {release} {start})"
        yield from (f"(=> {precedes} (<= {end} {start}))" for precedes, end in waits)
        # With fixed times a later start gains nothing, so it need not be ruled out.
        if not problem.reduction.waiting and any(each.varies for each in self._starts):
            follows = (both(precedes, f"(= {end} {start})") for precedes, end in waits)
            yield either(f"(= {release} {start})", *follows)

    def _hints(self, step: Step) -> Iterator[str]:
        """What every schedule obeys anyway. It spares z3 the orders within a run of steps."""
        problem, start, time = self._problem, self._starts[step], self._times.__getitem__
        yield f"(<= {self._load(step, time, ahead=True)} {start})"
        if problem.measure.is_linear:
            w = problem.jobs[step.job].stated["w"].text
            delays = self._load(step, lambda other: f"(* {w} {time(other)})", ahead=True)
            yield f"(<= {delays} (* {w} {start}))"
        if (horizon := problem.horizon) is not None:
            yield f"(<= (+ {self._ends[step]} {self._load(step, time, ahead=False)}) {horizon})"
