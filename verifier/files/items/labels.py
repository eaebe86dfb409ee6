"""What a key of an instance means, in JSON or in front of a number. It depends on the problem."""

import re
from typing import TypeVar

from reductions.sources import Source
from reductions.support.errors import InputError
from verifier.files.grids.heads import means
from verifier.files.items.given import has_values, implies_target

Value = TypeVar("Value")

ITEM_KEYS = ("items", "sizes", "numbers", "h")
TARGET_ROLES = dict.fromkeys(("target", "bound", "capacity", "h", "b"), "target")
_OF_SUBSETS = {"goal": "goal"} | dict.fromkeys(("t", "targetsum", "targetproduct"), "target")
_OF_KNAPSACKS = (
    dict.fromkeys(("c", "budget", "maxweight", "weightlimit", "knapsackcapacity"), "target")
    | dict.fromkeys(("goal", "k", "v", "minvalue", "minprofit", "valuegoal", "targetvalue"), "goal")
    | dict.fromkeys(("requiredvalue", "goalvalue", "targetprofit"), "goal")
    | {"w": "W"}
)


def number_role(label: str, source: type[Source]) -> str | None:
    """Whether one number with this label is the "target", the "goal", or a "W" that is either."""
    if implies_target(source):
        return TARGET_ROLES.get(label.lower())
    roles = TARGET_ROLES | (_OF_KNAPSACKS if has_values(source) else _OF_SUBSETS)
    word = re.sub(r"\(.*\)|[\s_.-]", "", label.lower()).replace("imum", "")
    return "target" if means(label, "target") else roles.get(word)


def list_role(label: str, source: type[Source]) -> str | None:
    """Whether a list with this label is the "items" or their "values"."""
    if label.lower() in ITEM_KEYS:
        return "items"
    if implies_target(source):
        return None
    return "items" if means(label, "load") else "values" if means(label, "profit") else None


def settle_w(fields: dict[str, Value]) -> list[str]:
    """W is our goal, but the capacity in many books. So it is the one that the file lacks."""
    if "W" not in fields:
        return []
    lacking = {"target", "goal"} - fields.keys()
    if len(lacking) != 1:
        raise InputError("W could be the capacity or the goal. Write 'capacity' or 'goal' for it.")
    role = lacking.pop()
    fields[role] = fields.pop("W")
    return [f"W was read as the {role}."]
