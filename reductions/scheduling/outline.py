"""What kind of problem it is: enough for its three-field notation and its model in words."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from reductions.numbers.formulas.parse import FUNCTIONS, plain_text, words_of
from reductions.scheduling.features import WIDER_MODEL
from reductions.scheduling.laws import Law
from reductions.scheduling.objectives import Objective

# A step may use any machine, or the one that a formula gives, or perhaps any of a set.
ANY, SOME, CHOICE = 0, -1, -2
_NAMES_IN_TIMES = {"t", "k", "machine", "last"}


class Outline(NamedTuple):
    """`given` has each key that some job sets, and each name such as t that some time uses.

    `machines` is None if it depends on the instance. A route lists machines, cut after two laps.
    """

    objective: Objective
    law: Law | None
    base: str
    given: Collection[str]
    machines: int | None
    routes: Collection[Sequence[int]]
    is_open: bool
    may_wait: bool
    has_zero_steps: bool = False
    skips_zero_steps: bool = False
    # Whether a step may come to 0 and be skipped, and whether the base depends on the instance.
    may_lose_steps: bool = False
    base_varies: bool = False
    # The objectives of the agents, and whether a cost may fall with time.
    agents: Sequence[Objective] = ()
    no_wait: bool = False
    is_preemptive: bool = False
    may_fall: bool = False

    @property
    def shop(self) -> str:
        """The letter of the first field, with P for Q and R too."""
        if all(len(route) == 1 for route in self.routes):
            return "P"
        if self.is_open:
            return "O"
        if any(ANY in route or CHOICE in route for route in self.routes):
            return "FJ"
        is_flow = all(0 < x < y for route in self.routes for x, y in pairwise(route))
        return "F" if is_flow else "J"

    @property
    def has_missing_steps(self) -> bool:
        """In the usual flow shop and open shop, each job visits every machine."""
        visits = (len({x for x in r if x > 0}) + sum(x < 0 for x in r) for r in self.routes)
        return self.shop in ("F", "O") and any(count < (self.machines or 0) for count in visits)

    @property
    def notation(self) -> str:
        """It holds for every instance, so it is wider where the table leaves something open."""
        given, shop = self.given, self.shop
        no_wait = self.no_wait and shop != "P"
        # On one machine, no-wait beside prec could be taken to tie a job to its predecessor.
        is_alone = self.machines == 1 and shop != "O" and not (no_wait and "after" in given)
        places = [(1,) * len(route) if self.machines == 1 else route for route in self.routes]
        if shop == "O" and any(ANY in route or CHOICE in route for route in places):
            shop = "FO"
        visits = [(len(set(route) - {SOME}), len(route)) for route in places]
        may_miss = self.may_lose_steps or any(count != self.machines for count, _ in visits)
        traits = {
            "r": "r" in given,
            "deadlines": "deadline" in given,
            "missing steps": shop in ("F", "O") and may_miss and self.machines != 1,
            "rcrc": shop == "O" and any(count < steps > 1 for count, steps in visits),
            "chains": is_alone and shop != "P" and "after" not in given,
            "prec": "after" in given,
            "M_j": not is_alone and shop == "P" and any(r[0] != ANY for r in self.routes),
            self._times: bool(self._times),
        }
        # A key that the notation has no word for goes by its own name.
        traits |= dict.fromkeys(sorted(set(given) - WIDER_MODEL - _NAMES_IN_TIMES), True)
        traits |= {
            "waiting": self.may_wait,
            "no-wait": no_wait,
            "nonregular": self.may_fall and not self.may_wait,
            "pmtn": self.is_preemptive,
            "res": "uses" in given,
            "s": "last" in given,
        }
        middle = ", ".join(filter(traits.get, traits))
        letter = "R" if shop == "P" and "machine" in given else shop
        first = "1" if is_alone else f"{letter}{self.machines or ''}"
        last = " : ".join(each.measure.symbol for each in (self.objective, *self.agents))
        return f"{first} |{middle and f' {middle} '}| {last}"

    @property
    def _times(self) -> str:
        law, names = self.law if "b" in self.given else None, {"t", "k"} & set(self.given)
        if names:
            return f"p({', '.join(sorted(names | {'t'} if law else names, reverse=True))})"
        # A named formula, such as e, would be taken for a constant that it need not be.
        base = plain_text(self.base)
        is_plain = words_of(base) <= set(FUNCTIONS) and re.fullmatch(r"[\w .+*/^()-]{1,40}", base)
        base = "x" if self.base_varies else base if is_plain else "c"
        return f"p = {law.formula(base, '(t-r)' if 'r' in self.given else 't')}" if law else ""

    @property
    def model(self) -> str:
        shops = {"P": "identical machines", "F": "a flow shop", "O": "an open shop"}
        shops["FJ"] = "a job shop in which some steps may use any machine"
        if "machine" in self.given:
            shops["P"] = "machines on which a job's time may differ"
        if any(CHOICE in route for route in self.routes):
            shops["FJ"] = "a job shop in which a step may have a choice of machines"
        where = "one machine" if self.machines == 1 else shops.get(self.shop, "a job shop")
        if self.has_missing_steps:
            where += " in which some jobs skip a machine"
        piece = "job" if self.shop == "P" else "step"
        said = f"{where}, with no inserted idle time: each {piece} starts as soon as it can"
        if self.may_wait and self.may_fall:
            said = f"{where}, with waiting: each {piece} may start at any time"
        elif self.may_wait:
            said = f"{where}, with waiting: each {piece} takes the start that ends it soonest"
        elif self.is_preemptive:
            said = where
        clauses = {
            f"a {piece} may be interrupted, and goes on at no cost": self.is_preemptive,
            "a job starts so late that it never pauses": self.no_wait and self.shop != "P",
            "a job starts only after its predecessors have ended": "after" in self.given,
            f"the running {piece}s never use more of a resource than there is": "uses"
            in self.given,
            f"a set-up is part of its {piece}, and depends on the one before": "last" in self.given,
            "each agent's jobs have to meet its threshold": bool(self.agents),
            "a step of length 0 needs no machine": self.skips_zero_steps,
            f"a {piece} of length 0 needs its machine too": self.has_zero_steps
            and not (self.skips_zero_steps or self.is_preemptive),
        }
        return "; ".join([said, *filter(clauses.get, clauses)])
