"""Ask the SAT solver for a schedule on a grid, again and again, until none is left that suits."""

import math
from contextlib import ExitStack, closing

from reductions.scheduling.features import LAWS, WIDER_MODEL
from reductions.support.effort import OutOfSteps, Stopped, step_limit, steps_left, tracked
from reductions.support.errors import UndecidedError
from verifier.solvers.sat.solver import Paused, Solver, solver_for
from verifier.solvers.scheduling.clauses.encoding import Encoding
from verifier.solvers.scheduling.clauses.grid import Grid, OffGrid
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.wider.model import Model

SUPPORTS = WIDER_MODEL - LAWS - {"formulas", "preemptive"}

# Of the moments at which all the steps may start, and of the work of writing clauses.
_MOST_MOMENTS, _MOST_WRITING = 300_000, 1_500_000


def suits(goal: Goal) -> bool:
    """The clauses do not say which step of an open job is next, as no_wait would need."""
    return not ("no_wait" in goal.problem.features and goal.problem.open)


def search(goal: Goal) -> bool:
    with closing(ClauseSearch(goal)) as method:
        return method.run()


class ClauseSearch:
    def __init__(self, goal: Goal) -> None:
        self._goal, self._stack = goal, ExitStack()
        self._written: tuple[Encoding, Solver] | None = None
        self._written_for = goal.best
        self.is_of_use = True

    def close(self) -> None:
        self._stack.close()

    def run(self, steps: float = math.inf) -> bool:
        """False if it has paused after so many steps, or has given up."""
        try:
            with tracked() as effort:
                pause = effort.steps + steps
                if self._written is None:
                    with step_limit(int(min(steps, _MOST_WRITING))):
                        self._written = self._write()
                while not self._goal.is_reached and self._improve(*self._written, pause):
                    pass
        except Paused:
            return False
        except Stopped:
            raise
        except UndecidedError as error:
            if steps_left() < 0:
                raise
            may_fit = isinstance(error, OutOfSteps) and steps < _MOST_WRITING
            self.is_of_use = may_fit and self._written is None
            return False
        return True

    def _write(self) -> tuple[Encoding, Solver]:
        grid = Grid(Model(self._goal))
        if grid.size > _MOST_MOMENTS or (grid.model.has_kinds and not all(grid.least.values())):
            raise OffGrid("the times are too long, or steps that take none have set-ups")
        encoding, self._written_for = Encoding(grid), self._goal.best
        solver = self._stack.enter_context(solver_for(encoding.clauses.new))
        encoding.clauses.new = []
        return encoding, solver

    def _improve(self, encoding: Encoding, solver: Solver, pause: float) -> bool:
        goal = self._goal
        if self._written_for is not goal.best:
            with step_limit(_MOST_WRITING):
                encoding.tighten()
            for clause in encoding.clauses.new:
                solver.add(clause)
            encoding.clauses.new, self._written_for = [], goal.best
        if (true := solver.solve(pause=pause)) is None:
            return False
        goal.offer_schedule(goal.problem.run(encoding.placements(true)))
        if goal.best is self._written_for:
            goal.require_settled()
            raise RuntimeError("the clauses have a model that is no schedule that suits the goal")
        return True
