"""An instance of a source problem."""

from fractions import Fraction
from typing import Any, NamedTuple

from checker.arithmetic import Arithmetic, bits
from checker.language.evaluation import Scope
from checker.language.formulas import Formulas, item_names
from checker.reading import Exact, exact, rational_of, require, table, typed


class Instance(NamedTuple):
    """As it was used. Only KNAPSACK has `values` and a `goal`."""

    problem: str
    items: list[int]
    target: Fraction
    values: list[int]
    goal: int

    @property
    def loads(self) -> list[int]:
        """Where it asks for a split: the sums of the groups."""
        if self.problem == "3-partition":
            return [int(self.target)] * (len(self.items) // 3)
        return [int(self.target), sum(self.items) - int(self.target)]

    @property
    def features(self) -> set[str]:
        """KNAPSACK is SUBSET SUM if each value is its size, and the goal the capacity."""
        has = {
            self.problem: True,
            "odd-total": self.target.denominator != 1,
            "own-values": self.values and (self.values != self.items or self.target != self.goal),
            "no-rest": self.problem in ("subset-sum", "knapsack")
            and self.target >= sum(self.items),
        }
        return {feature for feature in has if has[feature]}

    @property
    def is_split(self) -> bool:
        return self.features.isdisjoint(("subset-product", "odd-total", "own-values"))

    def formulas(self, do: Arithmetic, *, is_whole: bool = False) -> Formulas:
        m = len(self.items) // (3 if self.problem == "3-partition" else 1)
        names: Scope = {"m": m, "H": exact(self.target)}
        lists = {"items": tuple(self.items)}
        if self.values:
            names["W"], lists["values"] = self.goal, tuple(self.values)
        return Formulas(
            do, item_names(lists), names | lists if is_whole else names, is_whole=is_whole
        )


# The keys that each source problem has beside its items.
SOURCES = {"partition": "", "3-partition": "", "subset-sum": "target", "subset-product": "target"}
SOURCES["knapsack"] = "target values goal"


def read_instance(side: Any, do: Arithmetic, totals: Any) -> Instance:
    def whole(number: Exact) -> int:
        do.spend(10 + bits(number) // 20)
        is_fit = number > 0 and number.denominator == 1 and bits(number) < 8_000
        require(is_fit, "a number of the instance is not whole, positive and short")
        return int(number)

    problem = typed(typed(side, dict, "source").get("problem"), str, "the source problem")
    require(problem in SOURCES, "the source problem is not known")
    table(side, "source", f"problem given multiply add answer evidence {SOURCES[problem]}")
    given = list(map(do.read, typed(side["given"], list, "given")))
    factor, shift = (typed(side[key], int, key) for key in ("multiply", "add"))
    keeps_answer = factor == 1 if problem == "subset-product" else factor > 0
    keeps_answer &= shift == 0 or problem == "3-partition"
    require(keeps_answer and all(x > 0 for x in given), "these steps do not keep the answer")
    items = [whole(item * factor + shift) for item in given]
    values = [whole(rational_of(x)) for x in typed(side.get("values", []), list, "values")]
    if "target" in side:
        target = Fraction(whole(rational_of(side["target"])))
    else:
        target = Fraction(sum(items), 2 if problem == "partition" else len(items) // 3 or 1)
    fits = {
        "partition": target.denominator == 1 or totals == "any",
        "3-partition": target.denominator == 1 and len(items) % 3 == 0,
        "subset-product": 1 not in items,
        "knapsack": len(values) == len(items),
    }
    require(items and fits.get(problem, True), "the items do not fit the source problem")
    is_inside = problem != "3-partition" or all(2 * h < target < 4 * h for h in items)
    require(is_inside, "an item is outside (H/4, H/2)")
    return Instance(problem, items, target, values, whole(rational_of(side.get("goal", 1))))
