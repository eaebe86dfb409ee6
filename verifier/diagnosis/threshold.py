"""The threshold of a table that leaves it open: what the intended schedule costs, as a formula.

The formula is fitted to YES instances. That is a guess, which the review then tests or proves.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, combinations_with_replacement, islice
from typing import Any, NamedTuple

from reductions import InputError, Problem, Real, Reduction, Schedule
from reductions.general.types import Several
from reductions.numbers.formulas import Formula
from reductions.numbers.reals import at_most
from reductions.support.effort import announced, attempt, unless_undecidable
from reductions.table_formulas import parse_in_table
from verifier.diagnosis.fitting import fitted
from verifier.diagnosis.rewording import grouped
from verifier.links import link_of
from verifier.results import Inseparable
from verifier.solvers.scheduling.plain_numbers import Value, plain
from verifier.solvers.search import find_optimum

_SAMPLES, _DRAWN, _EXTENT, _OPTIMISED = 60, 480, (7, 400), 10
_STEPS, _STEPS_AN_OPTIMUM, _PATIENCE = 1_000_000, 80_000, 4
# What the cost of the items' jobs often has in it.
_OVER_ITEMS = (
    *("sum(h)", "sum(v)", "sum(h^2)", "sum(h*v)", "max(h)", "min(h)"),
    "sum(j*x for j, x in enumerate(sorted(items)))",
)


class _Sample(NamedTuple):
    instance: Any
    problem: Problem
    solution: Any
    values: dict[str, Value]


class Derivation:
    def __init__(self, table: Reduction) -> None:
        self._table = table
        self._link = link_of(replace(table, threshold="0", target=None, strong=False))
        self._known: dict[Any, tuple[Schedule | None] | None] = {}

    @cached_property
    def _names(self) -> list[str]:
        """The source's numbers, and the sizes of its collections."""
        scope = self._table.premises.scope
        given = [x for name in scope.given for x in (name, f"len({name})")]
        return [*scope.names, *given]

    @cached_property
    def _totals(self) -> list[str]:
        parts = self._table.source_problem.given if self._table.source_problem else ()
        return [*_OVER_ITEMS, *(f"sum({name})" for name, kind in parts if _is_list(kind))]

    @cached_property
    def _quantities(self) -> dict[str, Formula]:
        """Each that has a meaning outside a family. It may still be no number."""
        table, found = self._table, {}
        own = (str(text) for family in table.jobs for _, text in family.texts)
        for text in chain(self._names, dict(table.let), self._totals, own):
            with suppress(InputError):
                found[text] = parse_in_table(text, table.premises.scope)
        return found

    def _sample(self, instance: Any) -> _Sample | None:
        with suppress(InputError), attempt(_STEPS_AN_OPTIMUM):
            evaluator, values = self._table.premises.evaluator(instance), {}
            for text, formula in self._quantities.items():
                with suppress(InputError):
                    values[text] = plain(evaluator.value(formula))
            problem = self._link.build(instance)
            return _Sample(instance, problem, self._link.source.decide(instance), values)
        return None

    def _drawn(self) -> Iterator[Any]:
        supply, done = self._link.source.supply(), 0
        size = min(_EXTENT[0], supply.usual_size)
        while done < _DRAWN and (some := supply.planted((size, _EXTENT[1]), done, _DRAWN - done)):
            done += len(some)
            yield from filter(None, some)

    def _intended(self, sample: _Sample) -> Schedule | None:
        best = None
        with suppress(InputError), attempt(_STEPS_AN_OPTIMUM):
            for each in self._link.forward(sample.instance, sample.problem, sample.solution):
                if not each.missed and (best is None or each.value.compare(best.value) == -1):
                    best = each
        return best

    def _optimum(self, sample: _Sample) -> tuple[Schedule | None] | None:
        """None if it is not known."""
        if sample.instance not in self._known:
            self._known[sample.instance] = None
            with suppress(InputError), attempt(_STEPS_AN_OPTIMUM):
                start = None if sample.solution is None else self._intended(sample)
                self._known[sample.instance] = (find_optimum(sample.problem, start),)
        return self._known[sample.instance]

    @announced("Deriving the threshold")
    def formula(self) -> str | None:
        """Where another schedule beats the intended one, the best is tried first."""
        samples = self._yes_samples(self._drawn())
        intended = []
        with attempt(_STEPS):
            intended = [(x, y.value) for x in samples if (y := self._intended(x))]
        best = list(islice(self._optima(samples), _OPTIMISED))
        costs = {sample.instance: cost for sample, cost in intended}
        is_unbeaten = all(
            x.instance in costs and y.compare(costs[x.instance]) == 0 for x, y in best
        )
        if best and is_unbeaten and (found := self._fit(intended)):
            return found
        small = self._link.source.supply().small
        spread = self._yes_samples(small[:: -1 - len(small) // (2 * _SAMPLES)])
        best = []
        for some in (spread, samples):
            with attempt(_STEPS):
                best += self._optima(some)
        # The very smallest may be exceptions, which the review will then point out.
        return self._fit(best) or self._fit(intended) or self._fit(best[len(best) // 2 :])

    def _yes_samples(self, instances: Iterable[Any]) -> list[_Sample]:
        """The smallest first."""
        found: list[_Sample] = []
        with attempt(_STEPS):
            samples = filter(None, map(self._sample, dict.fromkeys(instances)))
            found += islice((x for x in samples if x.solution is not None), _SAMPLES)
        return sorted(found, key=lambda sample: len(sample.problem.jobs))

    def _optima(self, samples: Iterable[_Sample]) -> Iterator[tuple[_Sample, Real]]:
        """Until a few have been too hard."""
        patience = _PATIENCE
        for sample in samples:
            if (found := self._optimum(sample)) and found[0]:
                yield sample, found[0].value
            elif not (patience := patience - 1):
                return

    def _fit(self, costs: Sequence[tuple[_Sample, Real]]) -> str | None:
        """The shortest formula that some order of the terms gives."""
        texts = [x for x in self._quantities if all(x in sample.values for sample, _ in costs)]
        names = [text for text in texts if text in self._names]
        lets = [text for text in texts if text in dict(self._table.let)]
        others = [(text,) for text in texts if text not in names]
        pairs, *higher = ([*combinations_with_replacement(names, n)] for n in (2, 3, 4))
        mixed = [(name, *other) for other in others for name in names]
        mixed += combinations_with_replacement([text for (text,) in others], 2)
        first = [(), *((name,) for name in names)]
        orders = (
            [*first, *pairs, *others, *higher[0], *mixed, *higher[1]],
            [(), *((text,) for text in lets), *first, *others, *pairs, *mixed, *chain(*higher)],
            [*first, *others, *mixed, *pairs, *chain(*higher)],
        )
        found: list[str] = []
        for order in orders:
            terms = (
                (_product(factors), [math.prod(x.values[k] for k in factors) for x, _ in costs])
                for factors in order
            )
            with attempt(_STEPS // 4):
                found += filter(None, [fitted([plain(cost) for _, cost in costs], terms)])
        return min(found, key=len, default=None)

    @announced("Looking for instances that no threshold separates")
    def inseparable(self, *, by_names: bool) -> Inseparable | None:
        """A YES and a NO that agree in every quantity or, failing that, `by_names` alone."""
        samples: list[_Sample] = []
        with attempt(_STEPS):
            every = dict.fromkeys(chain(self._link.source.supply().small, self._drawn()))
            samples += filter(None, map(self._sample, every))
        texts = [x for x in self._quantities if all(x in sample.values for sample in samples)]
        names = [x for x in texts if x in self._names or x in dict(self._table.let)]
        is_sum = bool(samples) and samples[0].problem.measure.is_sum
        sums = [x for x in texts if x in self._totals and x not in ("min(h)", "max(h)")]
        most = [*names, *(sums if is_sum else (x for x in texts if x in ("sum(h)", "max(h)")))]
        for shared in [most, names][: 1 + by_names]:
            groups = defaultdict(list)
            with attempt(_STEPS):
                for sample in samples:
                    groups[tuple(sample.values[text] for text in shared)].append(sample)
                for group in groups.values():
                    if pair := self._pair_in(group, shared):
                        return pair
        return None

    def _pair_in(self, group: list[_Sample], shared: list[str]) -> Inseparable | None:
        if len({sample.solution is None for sample in group}) < 2:
            return None
        costs = [(x, found[0]) for x in group if (found := self._optimum(x))]
        for yes, dear in ((x, y) for x, y in costs if x.solution is not None and y):
            for no, cheap in ((x, y) for x, y in costs if x.solution is None and y):
                with unless_undecidable():
                    if at_most(cheap.value, dear.value):
                        return Inseparable(
                            yes.instance, no.instance, dear.value, cheap.value, (*shared,)
                        )
        return None


def _is_list(kind: object) -> bool:
    return isinstance(kind, Several) and not kind.is_set


def _product(factors: Sequence[str]) -> str:
    if len(factors) < 2:
        return factors[0] if factors else "1"
    powers = {text: factors.count(text) for text in factors}
    bases = {text: text if text.isidentifier() else f"({text})" for text in powers}
    return "*".join(grouped(x) if n == 1 else f"{bases[x]}^{n}" for x, n in powers.items())
