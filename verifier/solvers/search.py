"""The exact scheduling search: the first method that applies to a problem, and finishes."""

from collections.abc import Iterator
from copy import copy
from importlib import import_module
from types import ModuleType

from reductions.scheduling.problem import Problem
from reductions.scheduling.schedule import Schedule
from reductions.support.effort import attempt, has_step_limit
from reductions.support.errors import UndecidedError
from verifier.solvers.optimising.loading import has_numba
from verifier.solvers.scheduling.goal import Goal, applies

# Each has the features that it `SUPPORTS`; `suits(goal)`, which says whether it is worth a try; and
# `search(goal)`, which says whether it finished. It is imported when its turn comes.
_METHODS = (
    "scheduling.loads.search",
    "scheduling.runs.search",
    "scheduling.windows.search",
    "optimising.padding",
    "optimising.compiled",
    "scheduling.orders.search",
    "optimising.timetable",
    "scheduling.wider.curves",
    "scheduling.turns",
    "scheduling.steps.search",
)
_TRIAL_STEPS = 40_000


def meet_threshold(problem: Problem) -> Schedule | None:
    """A schedule whose value is at most the problem's threshold, or None if there is none."""
    assert problem.threshold is not None
    goal = Goal(problem, problem.threshold)
    pursue(goal)
    return goal.best


def find_optimum(problem: Problem, known: Schedule | None = None) -> Schedule | None:
    """A best schedule, or None if none meets the deadlines."""
    goal = Goal(problem)
    goal.best = known
    pursue(goal)
    return goal.best


def methods(first: int = 0) -> Iterator[ModuleType]:
    return (import_module(f"verifier.solvers.{name}") for name in _METHODS[first:])


def _is_compiled(method: ModuleType) -> bool:
    """Such a method loads a module `FAST`. Those behind it go first, for about that long."""
    return hasattr(method, "FAST")


def pursue(goal: Goal) -> None:
    """Search until the goal is reached or nothing is left that might suit it."""
    for place, method in enumerate(methods()):
        if not applies(method, goal):
            continue
        # Under a step limit the trial is always made, so that every process has the same outcome.
        needs_trial = _is_compiled(method) and (has_step_limit() or not method.FAST.is_loaded())
        if needs_trial and _finishes_uncompiled(goal, place):
            break
        if (not _is_compiled(method) or has_numba()) and method.search(goal):
            break
    else:
        from verifier.solvers.scheduling import every_schedule

        every_schedule.search(goal)
    goal.require_settled()


def _finishes_uncompiled(goal: Goal, place: int) -> bool:
    """Try the plain methods from this place on. If they run out of steps, the goal is as it was."""
    from verifier.solvers.scheduling.heuristics import offer_heuristics

    trial, is_finished = copy(goal), False
    plain = (method for method in methods(place) if not _is_compiled(method))
    try:
        with attempt(_TRIAL_STEPS):
            offer_heuristics(trial)
            is_finished = trial.is_reached or any(
                applies(method, trial) and method.search(trial) for method in plain
            )
        if not is_finished:
            next(methods(place)).FAST.load()
    except UndecidedError:
        goal.best = trial.best
        raise
    if is_finished:
        vars(goal).update(vars(trial))
    return is_finished
