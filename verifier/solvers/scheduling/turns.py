"""A search over trees by turns with those by loads and by clauses, as any may finish long first."""

from contextlib import ExitStack, closing
from typing import Any

from reductions.scheduling.features import SHOPS, WIDER_MODEL
from verifier.solvers.scheduling.goal import Goal, applies
from verifier.solvers.scheduling.loads import search as loads
from verifier.solvers.scheduling.reach import Shortfall, shortfall_of_orders
from verifier.solvers.scheduling.steps import search as by_steps

# The search over lists is the weaker one, so its first turn is shorter.
_FIRST_STEPS, _FIRST_STEPS_OF_LISTS = 50_000, 4_000
SUPPORTS = WIDER_MODEL


def suits(goal: Goal) -> bool:
    return _may_gain_by_clauses(goal) or applies(loads, goal)


def _may_gain_by_clauses(goal: Goal) -> bool:
    """With one step for each job, they do not do better than the search by steps."""
    return not goal.problem.features <= SHOPS - {"several steps"}


def search(goal: Goal) -> bool:
    tree: Any
    if applies(by_steps, goal):
        tree, steps = by_steps.StepSearch(goal), _FIRST_STEPS
    elif shortfall_of_orders(goal.problem) is Shortfall.TURNS:
        from verifier.solvers.scheduling.wider.pieces import PieceSearch

        return PieceSearch(goal).run()
    else:
        from verifier.solvers.scheduling.wider.lists import ListSearch

        tree, steps = ListSearch(goal), _FIRST_STEPS_OF_LISTS
    if tree.run(steps):
        return True
    with ExitStack() as stack:
        others: list[Any] = [loads.LoadSearch(goal)] if applies(loads, goal) else []
        if _may_gain_by_clauses(goal):
            from verifier.solvers.scheduling.clauses import search as clauses

            if applies(clauses, goal):
                others.append(stack.enter_context(closing(clauses.ClauseSearch(goal))))
        while others := [each for each in others if each.is_of_use]:
            steps *= 2
            if any(each.run(steps) for each in others) or tree.run(steps // 2):
                return True
    return bool(tree.run())
