"""The exact scheduling search: the first method that applies to a problem, and finishes."""

from copy import copy

from reductions.scheduling.problem import Problem
from reductions.scheduling.schedule import Schedule
from reductions.support.effort import attempt, has_step_limit
from reductions.support.errors import UndecidedError
from verifier.solvers.optimising import compiled, padding, timetable
from verifier.solvers.optimising.loading import has_numba
from verifier.solvers.scheduling import every_schedule, turns
from verifier.solvers.scheduling.general import search as general
from verifier.solvers.scheduling.goal import Goal, applies
from verifier.solvers.scheduling.heuristics import apply_rule
from verifier.solvers.scheduling.loads import search as loads
from verifier.solvers.scheduling.orders import search as orders
from verifier.solvers.scheduling.runs import search as runs
from verifier.solvers.scheduling.wider import curves
from verifier.solvers.scheduling.windows import search as windows

# Each has the features that it `SUPPORTS`; `suits(goal)`, which says whether it is worth a try; and
# `search(goal)`, which says whether it finished.
_METHODS = (loads, runs, windows, padding, compiled, orders, timetable, curves, turns, general)
# These load a module `FAST`. The methods behind them go first, for about as long as that takes.
_COMPILED = (padding, compiled, timetable)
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


def pursue(goal: Goal) -> None:
    """Search until the goal is reached or nothing is left that might suit it."""
    for place, method in enumerate(_METHODS):
        if not applies(method, goal):
            continue
        # Under a step limit the trial is always made, so that every process has the same outcome.
        needs_trial = method in _COMPILED and (has_step_limit() or not method.FAST.is_loaded())
        if needs_trial and _finishes_uncompiled(goal, place):
            break
        if (method not in _COMPILED or has_numba()) and method.search(goal):
            break
    else:
        every_schedule.search(goal)
    goal.require_settled()


def _finishes_uncompiled(goal: Goal, place: int) -> bool:
    """Try the plain methods from this place on. If they run out of steps, the goal is as it was."""
    trial, is_finished = copy(goal), False
    methods = (method for method in _METHODS[place:] if method not in _COMPILED)
    try:
        with attempt(_TRIAL_STEPS):
            for rule in goal.problem.measure.heuristics if goal.problem.is_plain else ():
                if not trial.is_reached:
                    trial.offer(apply_rule(rule, goal.problem))
            is_finished = trial.is_reached or any(
                applies(method, trial) and method.search(trial) for method in methods
            )
        if not is_finished:
            _METHODS[place].FAST.load()
    except UndecidedError:
        goal.best = trial.best
        raise
    if is_finished:
        vars(goal).update(vars(trial))
    return is_finished
