"""What a table of jobs may take for granted, if it starts from a general problem."""

from dataclasses import dataclass, replace
from functools import cached_property

from reductions.general.problem import GeneralProblem
from reductions.general.python_values import instance_in
from reductions.general.types import Integer, Several
from reductions.language import Map
from reductions.numbers.formulas import Evaluator, Formula, Scope
from reductions.numbers.formulas.evaluate import LISTS
from reductions.sources.domain import assumed, named_formulas, unmet
from reductions.support.errors import InputError, located
from reductions.table_formulas import parse_in_table


@dataclass(frozen=True)
class GeneralDomain:
    """It answers what a table asks of `sources.domain.Domain`. An instance is a Map."""

    problem: GeneralProblem
    assumptions: tuple[str, ...] = ()
    named: tuple[tuple[str, str], ...] = ()

    @property
    def kind(self) -> str:
        return self.problem.name

    @cached_property
    def scope(self) -> Scope:
        """With a list of numbers called `items`, each = "item" and sum(h) have their meaning."""
        items = dict(self.problem.given).get(LISTS["h"])
        is_list = isinstance(items, Several) and not items.is_set
        has_items = is_list and isinstance(getattr(items, "element", None), Integer)
        given = tuple(x for x in self.problem.formula_names if x != LISTS["h"] or not has_items)
        return Scope((), ("h", "i") if has_items else (), self.named, given, is_general=True)

    @property
    def comparisons(self) -> list[Formula]:
        with located("assume"):
            return [parse_in_table(x, self.scope, is_comparison=True) for x in self.assumptions]

    def broken_assumption(self, instance: Map) -> str | None:
        evaluator = self._evaluator(instance)
        with located("assume"):
            return next((each.text for each in self.comparisons if not evaluator.value(each)), None)

    def evaluator(self, instance: object) -> Evaluator:
        if not isinstance(instance, dict):
            parts = ", ".join(name for name, _ in self.problem.given)
            raise InputError(f"an instance of {self.kind} is a table with {parts}. Give that.")
        if not isinstance(instance, Map):
            instance = instance_in(instance, self.problem)
        if broken := self.broken_assumption(instance):
            raise unmet(broken)
        return self._evaluator(instance)

    def _evaluator(self, instance: Map) -> Evaluator:
        names = {f"@{name}": value for name, value in self.problem.names(instance).items()}
        return Evaluator(names, {"h": instance[LISTS["h"]]} if self.scope.item_names else {})


def general_domain(
    problem: GeneralProblem, totals: object, assume: object, let: object
) -> GeneralDomain:
    if totals != "even":
        raise InputError(f"totals is for PARTITION, not {problem.name}. Remove it.")
    bare = GeneralDomain(problem, assumed(assume))
    domain = replace(bare, named=named_formulas(let, bare.scope, dict(problem.given)))
    _ = domain.comparisons
    return domain
