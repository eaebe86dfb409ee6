"""The rule groups: a solution of the source problem."""

import math
from typing import Any

from checker.arithmetic import Arithmetic
from checker.instances import Instance
from checker.reading import list_of, require, table, typed


def by_groups(instance: Instance, evidence: Any, do: Arithmetic) -> None:
    """Where the question is for some of the items, they are the first group."""
    listed = table(evidence, "the rule groups", "rule groups")["groups"]
    groups = [list_of(group, int, "a group") for group in typed(listed, list, "groups")]
    positions = sorted(position for group in groups for position in group)
    is_whole = positions == list(range(1, len(instance.items) + 1))
    require(is_whole, "the groups do not use each item once")
    sizes = [[instance.items[k - 1] for k in group] for group in groups]
    if instance.problem == "knapsack":
        worth = sum(instance.values[k - 1] for k in groups[0])
        is_solved = sum(sizes[0]) <= instance.target and worth >= instance.goal
    elif instance.problem == "subset-product":
        do.spend(sum(size.bit_length() for size in sizes[0]) ** 2 // 500_000)
        is_solved = math.prod(sizes[0]) == instance.target
    else:
        checked = sizes[:1] if instance.problem == "subset-sum" else sizes
        is_solved = all(sum(group) == instance.target for group in checked)
    require(is_solved, "a group misses H, or the goal")
