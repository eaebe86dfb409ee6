"""Settle a goal by asking a relaxation about one limit on the value at a time.

A relaxation can only refute a limit, or propose schedules, which are then evaluated. So a
relaxation that is too loose costs the answer, and cannot make it wrong.
"""

from collections.abc import Callable, Sequence

from reductions.scheduling.schedule import Schedule, meets
from reductions.scheduling.sequences import Placement
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.loads.figures import (
    Figures,
    Rational,
    down_to,
    rational,
    real,
    up_to,
)

# Evaluates a schedule, and says whether it is within the limit.
Propose = Callable[[Sequence[Placement]], bool]
# True once a proposal is within the limit, False if no schedule is, and None if that is left open.
Probe = Callable[[Rational, Propose], bool | None]


def settle(goal: Goal, figures: Figures, probe: Probe) -> bool:
    """Whether the search for the goal has been finished."""
    grain, (low, high) = figures.grain, figures.extreme_values()
    least = low

    def ask(limit: Rational) -> bool | None:
        def propose(placements: Sequence[Placement]) -> bool:
            schedule = goal.problem.run(placements)
            goal.offer_schedule(schedule)
            return meets(schedule, real(limit)) if goal.threshold is None else goal.is_reached

        limit = down_to(limit, grain)
        is_met = limit >= least and probe(limit, propose)
        if is_met is False and goal.threshold is None:
            goal.raise_floor(real(limit + grain))
        return is_met

    def next_below(schedule: Schedule) -> Rational:
        """A user's map may state its starts, so this value need not be a multiple of the grain."""
        return up_to(rational(schedule.value), grain) - grain

    if figures.threshold is not None:
        return goal.is_reached or ask(min(high, figures.threshold)) is not None
    # A problem's threshold tends to lie next to its optimum.
    hint = goal.problem.threshold
    if goal.best is None and hint is not None and hint.as_fraction() is not None:
        ask(min(high, rational(hint) + grain))
    if goal.best is None and ask(high) is False:
        return True
    # Asking for any improvement ends the search soonest, and halving bounds the count of rounds.
    while goal.best is not None:
        if not (is_met := ask(next_below(goal.best))):
            return is_met is False
        middle = (low + next_below(goal.best)) / 2
        if not ask(middle):
            low = middle
    return False
