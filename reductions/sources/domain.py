"""The instances that a reduction speaks of: a source problem, and what is assumed of it."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from reductions.numbers.formulas import Evaluator, Formula, Scope, plain_text
from reductions.numbers.formulas.parse import FUNCTIONS, STEP_NAMES
from reductions.numbers.reals import Real
from reductions.sources import Source, source_named
from reductions.sources.partition import Partition, PartitionOfAnyTotal
from reductions.support.effort import attempt
from reductions.support.errors import InputError, PastLimit, located, quote, suggest
from reductions.table_formulas import parse_in_table

_TOTALS = ("even", "any")
_TESTING_STEPS = 10_000


@dataclass(frozen=True)
class Domain:
    source: type[Source]
    assumptions: tuple[str, ...] = ()
    named: tuple[tuple[str, str], ...] = ()

    @property
    def scope(self) -> Scope:
        return Scope(self.source.formula_names, self.source.item_names, self.named)

    @property
    def kind(self) -> str:
        return self.source.kind

    def evaluator(self, instance: Source) -> Evaluator:
        """Refuses an instance that does not meet the assumptions."""
        self.require(instance)
        return evaluator_for(instance)

    @property
    def text(self) -> str:
        assumed = " and ".join(map(plain_text, self.assumptions))
        return f"{self.source.domain}, where {assumed}" if assumed else self.source.domain

    @property
    def comparisons(self) -> list[Formula]:
        with located("assume"):
            return [
                parse_in_table(text, self.scope, is_comparison=True) for text in self.assumptions
            ]

    def broken_by(self, instance: Source) -> str | None:
        """The first assumption that the instance does not meet."""
        evaluator = evaluator_for(instance)
        comparisons = self.comparisons
        with located("assume"):
            return next((each.text for each in comparisons if not evaluator.value(each)), None)

    def admits(self, instance: Source) -> bool:
        """False also if an assumption has no value here, or cannot be settled in a few steps."""
        return bool(membership(self, instance))

    def require(self, instance: Source) -> None:
        if self.assumptions and (broken := self.broken_by(instance)) is not None:
            raise unmet(broken)


def unmet(assumption: str) -> InputError:
    return InputError(
        f"the reduction assumes {quote(assumption)}, and this instance does not meet that. "
        "Give one that does, or remove the assumption."
    )


def membership(domain: Domain, instance: Source) -> bool | None:
    """Whether the instance meets the assumptions; None if that is past our limits."""
    with attempt(_TESTING_STEPS + 20 * len(instance.items)):
        try:
            return not domain.assumptions or domain.broken_by(instance) is None
        except PastLimit:
            return None
        except InputError:
            return False
    return None


def instances_up_to(source: type[Source], most: int) -> Iterator[Source]:
    """All whose numbers total at most this, with their items in rising order.

    Lower totals come first, and of equal totals those with fewer items.
    """
    shapes = ((total, n) for total in range(1, most + 1) for n in range(1, total + 1))
    return (source.from_numbers(each) for shape in shapes for each in source.lists_of(*shape))


def evaluator_for(instance: Source) -> Evaluator:
    names = {name: Real(value) for name, value in instance.named_values.items()}
    return Evaluator(names, instance.columns)


def checked_domain(kind: str, totals: object, assume: object, let: object = ()) -> Domain:
    source = source_named(kind)
    if totals not in _TOTALS:
        raise InputError(f"totals is {quote(totals)}. {suggest(str(totals), _TOTALS)}")
    if totals == "any" and source is not Partition:
        raise InputError(f'totals = "any" is for PARTITION, not {kind.upper()}. Remove it.')
    texts = assumed(assume)
    source = PartitionOfAnyTotal if totals == "any" else source
    domain = Domain(source, texts, named_formulas(let, Domain(source).scope))
    _ = domain.comparisons
    return domain


def assumed(assume: object) -> tuple[str, ...]:
    texts = [assume] if isinstance(assume, str) else assume
    if not isinstance(texts, Sequence) or not all(isinstance(text, str) for text in texts):
        raise InputError(f'assume is {quote(assume)}. Give a list such as ["H < sum(h)"].')
    return tuple(texts)


def named_formulas(
    let: object, scope: Scope, taken: Collection[str] = ()
) -> tuple[tuple[str, str], ...]:
    if not isinstance(let, Mapping | tuple):
        raise InputError(f'let is {quote(let)}. Write [let], and under it lines like A = "sum(h)".')
    # Where a named formula is used decides which of these names it may have.
    own = (*scope.names, *scope.item_names, "t", "k")
    # A named formula may take the place of one of these.
    newer = [name for name in ("C", *STEP_NAMES) if name not in dict(let)]
    anywhere = scope._replace(names=(*own, *{"C"}.intersection(newer)), of_step=(*newer,))
    named: tuple[tuple[str, str], ...] = ()
    for name, text in dict(let).items():
        with located(f"[let] {quote(name)}"):
            if not (isinstance(name, str) and re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name)):
                raise InputError("this is no name. Use letters, and after them digits or _.")
            if name in (*own, *taken, *FUNCTIONS):
                raise InputError("this name has a meaning already. Choose another.")
            if not isinstance(text, str):
                raise InputError(f"{quote(text)} is not a formula. Write it as text, in quotes.")
            parse_in_table(text, anywhere._replace(named=named), is_any=scope.is_general)
        named += ((name, text),)
    return named
