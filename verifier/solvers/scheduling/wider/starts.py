"""The best starts for steps whose order on each machine is settled, and whose times are fixed."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import Any

from reductions.scheduling.floor import Run
from verifier.solvers.scheduling.plain_numbers import Value, plain, real
from verifier.solvers.scheduling.wider.bounds import add
from verifier.solvers.scheduling.wider.cheapest import cheapest
from verifier.solvers.scheduling.wider.model import Model, Operation, Task
from verifier.solvers.scheduling.wider.simplex import Row, minimise

_Moments = Mapping[Any, Value]


class Starts:
    """The start of a step is the unknown that has the step as its name."""

    def __init__(
        self, model: Model, runs: Mapping[Operation, Run], soonest: Mapping[Task, Value]
    ) -> None:
        self._model, self._runs, self._soonest = model, runs, soonest
        self._lengths = {step: plain(end - start) for step, (_, start, end) in runs.items()}

    def may_suit(self) -> bool:
        """For some of the steps, and without regard to resources."""
        return not self._model.has_falling_cost or self._best([*self._rows()]) is not None

    def offer_best(self) -> None:
        """For all the steps. Of those that together need too much, one has to precede another."""
        goal, waiting = self._model.goal, [[*self._rows()]]
        while waiting and not goal.is_reached:
            if (starts := self._best(rows := waiting.pop())) is None:
                continue
            if crowd := self._crowd(starts):
                waiting += ([*rows, self._behind(x, y)] for x, y in permutations(crowd, 2))
            else:
                timed = (
                    x._replace(times=(real(starts[k]),)) for k, (x, _, _) in self._runs.items()
                )
                goal.offer_schedule(goal.problem.run(timed))

    def _behind(self, first: Operation, second: Operation) -> Row:
        return {second: 1, first: -1}, self._lengths[first]

    def _rows(self) -> Iterator[Row]:
        problem, lengths = self._model.problem, self._lengths
        on_machine, of_task = dict[Any, Operation](), dict[Task, Operation]()
        for step, (at, start, _) in self._runs.items():
            yield {step: 1}, plain(start)
            own = of_task.get(step.task)
            earlier = [own] if own else [of_task[task] for task in step.task.before]
            for other in filter(None, (on_machine.get(at.machine), *earlier)):
                yield self._behind(other, step)
            if own and problem.no_wait:
                yield {own: 1, step: -1}, -lengths[own]
            on_machine[at.machine] = of_task[step.task] = step
        for task in self._model.tasks:
            left = [step for step in task.steps if step not in lengths]
            if last := of_task.get(task):
                yield {task: 1, last: -1}, lengths[last] + sum(step.least for step in left)
                if not left:
                    yield {last: 1, task: -1}, -lengths[last]
            for step in left:
                if len(step.machines) == 1 and (last := on_machine.get(step.machines[0])):
                    yield {task: 1, last: -1}, lengths[last] + step.least

    def _best(self, rows: Sequence[Row]) -> _Moments | None:
        model = self._model
        if model.has_falling_cost:
            point = cheapest(model, rows, self._soonest)
            return point and point.moments
        # The rows only compare two moments, so all can be at their soonest together.
        moments = minimise(rows, dict.fromkeys((*self._runs, *model.tasks), 1))
        if moments is None:
            return None
        value = None
        for task in (task for task in model.tasks if task.job.agent is None):
            term = task.term(moments[task])
            value = term if value is None else add(task, value, term)
        return None if value is not None and model.goal.rules_out(real(value)) else moments

    def _crowd(self, starts: _Moments) -> list[Operation]:
        """Steps that run at one moment, and need more of a resource than there is."""
        lasting = [step for step, length in self._lengths.items() if length and step.task.job.uses]
        for moment in sorted(starts[step] for step in lasting):
            running = [x for x in lasting if starts[x] <= moment < starts[x] + self._lengths[x]]
            for name, size in self._model.problem.resources:
                amounts = {x: dict(x.task.job.uses or ()).get(name, 0) for x in running}
                crowd = []
                for step in sorted(running, key=amounts.__getitem__, reverse=True):
                    crowd.append(step)
                    if (size := size - amounts[step]) < 0:
                        return crowd
        return []
