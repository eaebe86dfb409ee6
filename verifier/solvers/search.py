"""The exact scheduling search: pick a method from the structure of the jobs."""

from reductions.effort import OutOfSteps, spend, step_limit
from reductions.errors import UndecidedError
from reductions.limits import PRECISION_BITS
from reductions.scheduling import Problem, Schedule
from verifier.solvers.fillers import find_fillers
from verifier.solvers.goal import Goal
from verifier.solvers.orders import OrderSearch
from verifier.solvers.runs import RunSearch

# Up to this many jobs the search over orders can finish, so the search over runs gets a limit.
_FEW_JOBS = 24
_RUN_STEPS = 100_000


def meet_threshold(problem: Problem) -> Schedule | None:
    """A schedule whose value is at most the problem's threshold, or None if there is none."""
    assert problem.threshold is not None
    goal = Goal(problem, problem.threshold)
    pursue(goal)
    return goal.best


def find_optimum(problem: Problem, known: Schedule | None = None) -> Schedule:
    goal = Goal(problem)
    goal.best = known
    pursue(goal)
    assert goal.best is not None
    return goal.best


def pursue(goal: Goal) -> None:
    """Search until the goal is reached or nothing is left that might suit it."""
    _search(goal)
    if not goal.is_reached and goal.unsettled is not None and not goal.rules_out(goal.unsettled):
        other = "the best one found" if goal.threshold is None else "the threshold"
        raise UndecidedError(
            f"a schedule's value could not be told apart from {other} at {PRECISION_BITS:,} bits"
        )


def _search(goal: Goal) -> None:
    count = len(goal.problem.jobs)
    fillers = find_fillers(goal.problem)
    if fillers is not None and 2 * len(fillers.positions) >= count:
        if count > _FEW_JOBS or count - len(fillers.positions) <= 1:
            RunSearch(goal, fillers).run()
            return
        try:
            with step_limit(_RUN_STEPS):
                RunSearch(goal, fillers).run()
            return
        except OutOfSteps:
            # This raises again if it was the caller's limit that ran out.
            spend()
    OrderSearch(goal).run()
