"""Whether all that a table builds meets a condition of a named problem. False says nothing."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations
from math import floor
from typing import NamedTuple

from reductions import InputError, JobFamily, Objective, Real, Reduction
from reductions.numbers.formulas import Evaluator, Formula, parse
from reductions.reduction import is_constant, may_lose_steps
from reductions.scheduling.named.routes import OF_ROUTES, Routes
from reductions.scheduling.named.rules import (
    ANY_BASE,
    FIXED_BASE,
    OF_THE_WIDER_MODEL,
    Condition,
    Exponent,
    Rule,
)
from reductions.scheduling.objectives import Measure
from reductions.scheduling.outline import ANY, SOME
from reductions.sources.domain import evaluator_for
from reductions.support.effort import attempt
from verifier.proofs.besides.assumptions import (
    excludes_only_easy_instances,
    with_usable_assumptions,
)
from verifier.proofs.besides.growth import is_whole
from verifier.proofs.moments import ALL, ONE_ITEM
from verifier.proofs.scope import _beyond
from verifier.proofs.setting import Setting
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import Claim, at_most, either, equal, less, whole
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, Term, call

_KEYS = """name source totals assume let jobs objective threshold law base machines waiting open
    skip_zero_steps target strong"""
_FAMILY_KEYS = "each name count a b p on route repeat r d deadline w"
_STEPS, _MOST_GUESSES = 50_000, 6
_BEYOND_REACH = Unsupported, ArithmeticError, InputError, RecursionError
t, k, i, later = map(Term, ("t", "k", "i", "later"))


class Row(NamedTuple):
    """The formulas of a family by their keys, or those of the whole table without a family."""

    family: JobFamily | None
    formulas: dict[str, Formula]

    @property
    def times(self) -> list[str]:
        return [key for key in self.formulas if key.rpartition(" ")[2] in ("a", "p")]


# A formula of the table: its row and its key.
Cell = tuple[Row, str]


class TableConditions:
    """`by_algebra` has the conditions that could not just be read from the table."""

    def __init__(self, reduction: Reduction) -> None:
        if unknown := set(_undeclared(reduction)):
            raise Unsupported(f"a table with {min(unknown)!r} is only tested, instance by instance")
        self._reduction, scope = reduction, reduction.domain.scope
        self._rows = [Row(family, family.formulas(scope)) for family in reduction.jobs]
        self._top = Row(None, {x: reduction.formula(x) for x in ("base", "threshold", "machines")})
        self._known: dict[Condition, bool] = {}
        self._shown = 0
        self.by_algebra: set[Condition] = set()

    @property
    def measure(self) -> Measure:
        return Objective(self._reduction.objective).measure

    @property
    def measures(self) -> dict[str | None, Measure]:
        return {None: self.measure}

    def breaks(self, condition: Condition) -> bool:
        return False

    def meets(self, condition: Condition) -> bool:
        if condition not in self._known:
            before, holds = self._shown, False
            with suppress(*_BEYOND_REACH), attempt(10 * _STEPS):
                holds = self._meets(condition)
            self._known[condition] = holds
            self.by_algebra |= {condition} if self._shown > before else set()
        return self._known[condition]

    @cached_property
    def machines(self) -> int | None:
        """Their number, if it is always the same. One instance suggests it."""
        source = self._reduction.domain.source
        with suppress(InputError), attempt(_STEPS):
            evaluator = evaluator_for(source.from_numbers(source.example))
            count = floor(evaluator.value(self._top.formulas["machines"]))
            return (
                count if 0 < count < 10**20 and self.meets(Condition(Rule.COUNT, count)) else None
            )
        return None

    @property
    def base(self) -> Real | None:
        """None if it depends on the instance."""
        with suppress(InputError), attempt(_STEPS):
            return _constant(self._top.formulas["base"])
        return None

    def _meets(self, condition: Condition) -> bool:
        (rule, value, *_), rows, top = condition, self._rows, self._top
        dates = [(row, "d") for row in rows if "d" in self.measure.reads]
        times = [(row, key) for row in rows for key in row.times]
        match rule:
            case Rule.COUNT:
                return self._is((top, "machines"), str(value))
            case Rule.SAME_COUNT:
                return self.machines is not None
            case Rule.ZERO_THRESHOLD:
                return self._is((top, "threshold"), "0")
            case Rule.NO_DUE_DATES:
                return all(self._is(cell, "0") for cell in dates)
            case Rule.UNIT_WEIGHTS:
                return all(self._is((row, "w"), "1") for row in rows)
            case Rule.POSITIVE_WEIGHTS:
                return all(self._is_positive((row, "w")) for row in rows)
            case Rule.NO_RELEASES:
                return all(self._is((row, "r"), "0") for row in rows)
            case Rule.ONE_RELEASE:
                return self._are_few([(row, "r") for row in rows], 1, besides_zero=True)
            case Rule.WHOLE_RELEASES:
                return all(self._is_whole((row, "r")) for row in rows)
            case Rule.NO_DEADLINES:
                return not any("deadline" in row.formulas for row in rows)
            case Rule.FEW_DEADLINES:
                cells = [(row, "deadline") for row in rows if "deadline" in row.formulas]
                return self._are_few(cells, int(str(value)) - (len(cells) < len(rows)))
            case Rule.FEW_DUE_DATES if not condition.read_as:
                return self._are_few(dates, int(str(value)))
            case Rule.UNIT_TIMES | Rule.AT_LEAST_ONE:
                return all(self._is(cell, "1") for cell in times)
            case Rule.EQUAL_TIMES | Rule.EQUAL_WORK:
                return self._are_few(times, 1)
            case Rule.NO_START:
                return all(map(self._is_fixed, times))
            case Rule.NO_POSITION:
                return all(self._is_free_of(cell, "k") for cell in times)
            case Rule.LAW:
                assert isinstance(value, Exponent)
                return all(self._follows(cell, value) or self._is_fixed(cell) for cell in times)
            case Rule.BASE | Rule.SAME_BASE:
                is_right = self._is((top, "base"), str(value)) if value else self.base is not None
                return is_right or all(self._is((row, "b"), "0") for row in rows)
            case Rule.WAITING | Rule.NO_WAITING:
                is_same = self._reduction.waiting == (rule is Rule.WAITING)
                return is_same or all(map(self._keeps_order, times))
            case Rule.COMPLETE | Rule.MOVES_ON:
                may_lose = may_lose_steps(self._reduction) and self.machines != 1
                return not may_lose and self._routes.breach(rule) is None
        return rule in OF_THE_WIDER_MODEL or (rule in OF_ROUTES and not self._routes.breach(rule))

    @cached_property
    def _routes(self) -> Routes:
        """Each has all steps that its jobs can have. Fewer break only COMPLETE and MOVES_ON."""
        is_trimmed = self._reduction.skip_zero_steps and not may_lose_steps(self._reduction)
        routes: dict[Sequence[int], str] = {}
        for row in self._rows:
            lasting = [x for x in row.times if is_trimmed and _constant(row.formulas[x]) != 0]
            places = (row.formulas.get(f"{key[:-1]}on") for key in lasting or row.times)
            lap = tuple(ANY if on is None else floor(_constant(on) or SOME) for on in places)
            routes[lap if _constant(row.formulas["repeat"]) == 1 else lap * 2] = ""
        return Routes(routes, self.machines, self._reduction.open)

    def _is(self, cell: Cell, number: str) -> bool:
        row, key = cell
        if (value := _constant(row.formulas[key])) is not None:
            return value == _constant(parse(number))
        return self._show(row, equal(self._term(cell), self._plain.term(parse(number))))

    def _is_positive(self, cell: Cell) -> bool:
        return self._show(cell[0], less(ZERO, self._term(cell)))

    def _is_whole(self, cell: Cell) -> bool:
        term = self._plain.term(cell[0].formulas[cell[1]])
        # Of an odd total, H is a half.
        return is_whole(term) and (self._reduction.totals == "even" or not term.has("H"))

    def _are_few(self, cells: list[Cell], most: int, *, besides_zero: bool = False) -> bool:
        """Whether there are so many values, the same for all jobs, of which each takes one."""
        cells = [x for x in cells if not (besides_zero and _constant(x[0].formulas[x[1]]) == 0)]
        formulas = [row.formulas[key] for row, key in cells]
        is_shared = all(
            formula.names <= set(self._reduction.domain.scope.names) for formula in formulas
        )
        if is_shared and len({(each.steps, each.aggregates) for each in formulas}) <= most:
            return True
        terms = list(map(self._term, cells))
        guesses = [*dict.fromkeys(_shared_values(terms))][:_MOST_GUESSES]
        for chosen in combinations(guesses, min(most, len(guesses))):
            values = [*chosen, ZERO] if besides_zero else chosen
            if all(
                self._show(row, either(*(equal(term, x) for x in values)))
                for (row, _), term in zip(cells, terms, strict=True)
            ):
                return True
        return False

    def _is_fixed(self, cell: Cell) -> bool:
        row, key = cell
        if key == "a":
            return self._is((row, "b"), "0") or self._is(cell, "0")
        return self._is_free_of(cell, "t")

    def _is_free_of(self, cell: Cell, name: str) -> bool:
        row, key = cell
        if name not in row.formulas[key].names:
            return True
        term, first = self._term(cell), self._term((row, "r")) if name == "t" else ONE
        return self._show(row, equal(term, term.replaced({name: first})))

    def _follows(self, cell: Cell, exponent: Exponent) -> bool:
        row, key = cell
        if key == "a":
            is_timed = exponent.from_release or self._is((row, "r"), "0")
            return self._reduction.law == exponent.law and is_timed
        if "t" not in row.formulas[key].names or exponent.base in (FIXED_BASE, ANY_BASE):
            return False
        power, *others = [each for each in _factors(self._term(cell)) if each.has("t", "k")]
        if others or power.head != "^" or power.parts[0] != self._plain.term(parse(exponent.base)):
            return False
        origin = self._term((row, "r")) if exponent.from_release else ZERO
        rate = power.parts[1].replaced({"t": origin + ONE, "k": ONE})
        is_linear = equal(power.parts[1], rate * (t - origin))
        has_sign = at_most(ZERO, rate if exponent.law.timing.sign > 0 else -rate)
        return self._show(row, is_linear) and self._show(row, has_sign)

    def _keeps_order(self, cell: Cell) -> bool:
        """Whether a later start never gives a sooner end."""
        (row, key), law = cell, self._reduction.outline.law
        if self._is_fixed(cell) or (key == "a" and law and law.timing.never_shortens):
            return True
        time = self._term(cell)
        if key != "a":
            end = later + time.replaced({"t": later})
            return self._show(row, either(less(later, t), at_most(t + time, end)))
        # The time falls most steeply at the release, by a*b*ln(base). And ln(base) <= base - 1.
        base, scale = self._term((self._top, "base")), time * self._term((row, "b"))
        return self._show(row, at_most(scale * (base - ONE), ONE)) or self._show(
            row, at_most(scale * call("ln", base), ONE)
        )

    def _term(self, cell: Cell) -> Term:
        term = self._plain.term(cell[0].formulas[cell[1]])
        return term.replaced({"h": ONE_ITEM.total, "v": ONE_ITEM.worth})

    def _show(self, row: Row, goal: Claim) -> bool:
        """For each job of the row, at each start and position."""
        self._shown += 1
        known, terms = [], list(goal.all_terms())
        if any(term.has("t") for term in terms):
            with suppress(Unsupported):
                terms.append(self._term((row, "r")))
                known.append(at_most(terms[-1], t))
        if any(term.has("k") for term in terms):
            known += [whole(k), at_most(ONE, k)]
        if any(term.has("x") for term in terms):
            known += [self._plain.question.item_facts, at_most(ONE_ITEM.total, ALL.total)]
        if any(term.has("i") for term in terms):
            known += [whole(i), at_most(ONE, i)]
            with suppress(Unsupported):
                count = self._term((row, "count")) if "count" in row.formulas else ALL.number
                known.append(at_most(i, count))
        with suppress(Unsupported), attempt(_STEPS):
            return any(setting.show(goal, *known) for setting in self._settings())
        return False

    def _settings(self) -> Iterator[Setting]:
        yield self._plain
        if self._reduction.assume and self._assuming:
            yield self._assuming

    @cached_property
    def _plain(self) -> Setting:
        return Setting(self._domain_alone(()))

    @cached_property
    def _assuming(self) -> Setting | None:
        """A proof may leave assumptions aside. What is hard without these is hard with them."""
        usable = with_usable_assumptions(self._domain_alone(self._reduction.assume))
        return Setting(usable) if excludes_only_easy_instances(usable) else None

    def _domain_alone(self, assume: Sequence[str]) -> Reduction:
        """A table that every lemma may speak of, for the same instances."""
        own = self._reduction
        return Reduction(
            own.name,
            source=own.source,
            totals=own.totals,
            assume=assume,
            let=own.let,
            objective="Cmax",
            threshold="0",
            jobs=[JobFamily(each="item", p="h")],
        )


def _undeclared(reduction: Reduction) -> Iterator[str]:
    """What the table has, but the conditions do not cover."""
    yield from _beyond(reduction, Reduction, _KEYS.split())
    yield from {"machine", "last"}.intersection(reduction.outline.given)
    if reduction.source_problem:
        yield f"source = {reduction.source}"
    if reduction.lacks_threshold:
        yield "threshold = ?"
    for family in reduction.jobs:
        yield from _beyond(family, JobFamily, _FAMILY_KEYS.split())
        formulas = family.formulas(reduction.premises.scope).items()
        places = (formula for key, formula in formulas if key.rpartition(" ")[2] == "on")
        if family.loop or isinstance(family.route, str) or not all(x.is_plain for x in places):
            yield "a collection of jobs, steps or machines"


def _constant(formula: Formula) -> Real | None:
    return Evaluator({}, {}).value(formula) if is_constant(formula) else None


def _factors(term: Term) -> Iterator[Term]:
    if term.head == "*":
        yield from (factor for part in term.parts for factor in _factors(part))
    elif term.head == "/":
        yield from (*_factors(term.parts[0]), term.parts[1] ** -1)
    else:
        yield term


def _shared_values(terms: Iterable[Term]) -> Iterator[Term]:
    """Guesses that depend on no job: the branches of a choice, and the values at the first jobs."""
    for term in terms:
        if term.head.startswith("if_") and term.has("x", "i"):
            yield from _shared_values(term.parts[2:])
        else:
            yield from (_at(term, index) for index in (ONE, TWO))


def _at(term: Term, index: Term) -> Term:
    if term in (ONE_ITEM.total, ONE_ITEM.worth, i, k, t):
        return index
    return (
        term if term.head == "over" else Term(term.head, tuple(_at(x, index) for x in term.parts))
    )
