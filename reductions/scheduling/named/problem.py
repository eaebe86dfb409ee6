"""A problem in three-field notation, as conditions on the instances that lie inside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, permutations

from reductions.scheduling.named.built import Built, noting
from reductions.scheduling.named.rules import (
    ANY_BASE,
    FIXED_BASE,
    FIXED_COUNT,
    Condition,
    Exponent,
    Rule,
    Subject,
)
from reductions.scheduling.problem import Problem
from reductions.support.errors import Misfit, UndecidedError, shorten

PARALLEL = ("P", "Q", "R")
TWO_RELEASES = "r in {0, R}"
DUE_DATES = {"d = d": 1, "d in {d, D}": 2}
PRECEDENCE = ("chains", "intree", "outtree", "tree", "sp-graph", "prec")
TIMES = ("p = 1", "p = p", "p(t)", "p(k)", "p(t, k)")
# As they are printed. The law stands behind the times, and any other word comes last.
_BEFORE_LAW = ("r", TWO_RELEASES, "deadlines", "missing steps", "rcrc", *PRECEDENCE, "M_j", *TIMES)
_BEHIND_LAW = (*DUE_DATES, "waiting")
EARLINESS = "sum (vE + wT)"
# Each objective is its family's widest, but for due dates of 0 or weights of 1.
OBJECTIVES = {
    "Cmax": ("Lmax", ""),
    "Lmax": ("Lmax", "d"),
    "sum C": ("sum wT", ""),
    "sum wC": ("sum wT", "w"),
    "sum T": ("sum wT", "d"),
    "sum wT": ("sum wT", "dw"),
    "sum U": ("sum wU", "d"),
    "sum wU": ("sum wU", "dw"),
    "sum Y": ("sum wY", "d"),
    "sum wY": ("sum wY", "dw"),
    "sum (E + T)": (EARLINESS, "d"),
    "sum w(E + T)": (EARLINESS, "dw"),
    EARLINESS: (EARLINESS, "dw"),
    "sum f(C)": ("sum f(C)", "f"),
    "max f(C)": ("max f(C)", "f"),
}
# Between two of these families' objectives, due dates and weights alone decide.
_BY_KEYS = ("Lmax", "sum wT", "sum wU")
_MOST_ORDERS = 24
# What each shop asks of the routes, and the words that lift a rule.
_SHOPS = {
    "P": (Rule.ONE_STEP, Rule.ORDERED, Rule.FREE, Rule.IDENTICAL),
    "Q": (Rule.ONE_STEP, Rule.ORDERED, Rule.FREE, Rule.UNIFORM),
    "R": (Rule.ONE_STEP, Rule.ORDERED, Rule.FREE),
    "F": (Rule.ORDERED, Rule.PINNED, Rule.NO_RETURN, Rule.FLOW, Rule.COMPLETE),
    "O": (Rule.UNORDERED, Rule.PINNED, Rule.NO_RETURN, Rule.COMPLETE),
    "J": (Rule.ORDERED, Rule.PINNED),
    "FJ": (Rule.ORDERED,),
    "FO": (Rule.UNORDERED,),
}
_LIFTED_BY = {
    Rule.ONE_STEP: PRECEDENCE,
    Rule.FREE: ("M_j",),
    Rule.NO_RETURN: ("rcrc",),
    Rule.COMPLETE: ("missing steps",),
    Rule.NO_RELEASES: ("r", TWO_RELEASES),
    Rule.NO_DEADLINES: ("deadlines",),
    Rule.NO_START: ("p(t)", "p(t, k)"),
    Rule.NO_POSITION: ("p(k)", "p(t, k)"),
    Rule.NO_WAITING: ("waiting",),
    Rule.REGULAR: ("waiting", "nonregular"),
    Rule.NOT_PREEMPTIVE: ("pmtn",),
    Rule.MAY_PAUSE: ("no-wait",),
    Rule.INDEPENDENT: PRECEDENCE,
    Rule.NO_RESOURCES: ("res",),
    Rule.NO_SET_UPS: ("s",),
}
_UNLESS_LIFTED = (
    *[Rule.NO_RELEASES, Rule.NO_DEADLINES, Rule.NO_POSITION, Rule.NO_START, Rule.NO_WAITING],
    *[Rule.REGULAR, Rule.NOT_PREEMPTIVE, Rule.MAY_PAUSE, Rule.INDEPENDENT, Rule.NO_RESOURCES],
    Rule.NO_SET_UPS,
)
_ADDED_BY = {
    TWO_RELEASES: Rule.ONE_RELEASE,
    "p = 1": Rule.UNIT_TIMES,
    "p = p": Rule.EQUAL_TIMES,
    "waiting": Rule.WAITING,
    "pmtn": Rule.PREEMPTIVE,
    "no-wait": Rule.NO_WAIT,
}


@dataclass(frozen=True)
class NamedProblem:
    """One machine is "P" with 1. `machines` is "m" if it is fixed, and None if it may be any.

    `agents` has the objectives of further agents.
    """

    shop: str
    machines: int | str | None
    traits: frozenset[str]
    objective: str
    exponent: Exponent | None = None
    agents: tuple[str, ...] = ()

    @property
    def objectives(self) -> tuple[str, ...]:
        return self.objective, *self.agents

    @property
    def has_earliness(self) -> bool:
        """Books then let jobs wait without saying so."""
        return any(OBJECTIVES[symbol][0] == EARLINESS for symbol in self.objectives)

    @property
    def fields(self) -> tuple[str, list[str], str]:
        is_single = (self.shop, self.machines) == ("P", 1)
        words = [word for word in _BEFORE_LAW if word in self.traits]
        words += [str(self.exponent)] if self.exponent else []
        words += [word for word in _BEHIND_LAW if word in self.traits]
        words += sorted(self.traits.difference(words))
        first = "1" if is_single else f"{self.shop}{self.machines or ''}"
        return first, words, " : ".join(self.objectives)

    def __str__(self) -> str:
        first, words, last = self.fields
        return f"{first} | {', '.join(words)} | {last}" if words else f"{first} || {last}"

    def fault_in(self, problem: Problem) -> Misfit | None:
        """None if the problem lies inside. Otherwise the first feature at fault, and all texts."""
        faults = self.faults_in(problem)
        return Misfit(faults[0].feature, "; ".join(x.text for x in faults)) if faults else None

    def faults_in(self, problem: Problem) -> list[Misfit]:
        """One for each feature. Raises UndecidedError if there is none, but might be."""
        built, faults, doubts = Built(problem), dict[str, Misfit](), list[UndecidedError]()
        for condition in self.conditions(built):
            with noting(doubts):
                if condition.feature in faults or not (breach := built.breach(condition)):
                    continue
                if condition.feature in ("objective", "weights") and any(
                    _shares_due_dates(built.measures[condition.agent].symbol, symbol)
                    for symbol in self.objectives
                ):
                    # This raises if the threshold may be 0 after all.
                    built.breach(Condition(Rule.ZERO_THRESHOLD, agent=condition.agent))
                text = f"{breach}, and {self} {condition.instead}"
                faults[condition.feature] = Misfit(condition.feature, text)
        if doubts and not faults:
            raise doubts[0]
        return list(faults.values())

    @property
    def fixes_something(self) -> bool:
        """Whether `fault_between` can find anything."""
        return any(self._fixed())

    def fault_between(self, one: Problem, other: Problem) -> Misfit | None:
        """For Pm and the base c, which no single instance can break."""
        rules = {condition.rule: condition for condition in self._fixed()}
        if Rule.SAME_COUNT in rules and one.machines != other.machines:
            rule, said = Rule.SAME_COUNT, f"{one.machines:,} and {other.machines:,} machines"
        elif (
            Rule.SAME_BASE in rules
            and all(Built(each).has_rates for each in (one, other))
            and one.base != other.base
        ):
            bases = (shorten(str(each.base)) for each in (one, other))
            rule, said = Rule.SAME_BASE, f"the bases {' and '.join(bases)}"
        else:
            return None
        text = f"two instances have {said}, and {self} {rules[rule].instead}"
        return Misfit(rules[rule].feature, text)

    def conditions(self, subject: Subject) -> list[Condition]:
        """The subject lies inside exactly if it meets them all."""
        found = [Condition(Rule.COUNT, self.machines)] if isinstance(self.machines, int) else []
        found += [*self._fixed(), *self._of_objectives(subject), *map(Condition, self._rules())]
        found += [Condition(Rule.PRECEDENCE, x) for x in PRECEDENCE[:-1] if x in self.traits]
        found += [Condition(Rule.RESOURCES, x) for x in sorted(self.traits) if x[:4] == "res "]
        if (
            self.shop in PARALLEL
            and "no-wait" in self.traits
            and not subject.meets(Condition(Rule.INDEPENDENT))
        ):
            unclear = "it is clear whether no-wait binds a job to its predecessor"
            found.append(Condition(Rule.UNCLEAR, unclear))
        if self.exponent:
            found.append(Condition(Rule.LAW, self.exponent))
            if self.exponent.base not in (FIXED_BASE, ANY_BASE):
                found.append(Condition(Rule.BASE, self.exponent.base))
        few = Rule.FEW_DUE_DATES if "d" in OBJECTIVES[self.objective][1] else Rule.FEW_DEADLINES
        read_as = (
            "" if _go_by_keys(subject.measures[None].symbol, self.objective) else self.objective
        )
        counts = (count for word, count in DUE_DATES.items() if word in self.traits)
        return found + [Condition(few, count, read_as=read_as) for count in counts]

    def _rules(self) -> list[Rule]:
        words = {"res" if word.startswith("res ") else word for word in self.traits}
        words |= {"waiting"} if self.has_earliness else set()
        words |= {"p(t)"} if self.exponent else set()
        rules = [*_SHOPS[self.shop], *_UNLESS_LIFTED]
        rules = [rule for rule in rules if words.isdisjoint(_LIFTED_BY.get(rule, ()))]
        rules += [rule for word, rule in _ADDED_BY.items() if word in words]
        if self.shop == "R" and Rule.FREE in rules and words.isdisjoint(TIMES[:2]):
            # A machine that a job may not use is one on which it takes too long.
            rules.remove(Rule.FREE)
        if self.shop == "J" and "rcrc" not in words and not words.isdisjoint(TIMES[:2]):
            # Steps in a row would add up to any time. Without them, J2 | p = 1 | Cmax is easy.
            rules.append(Rule.MOVES_ON)
        if "p = 1" in words and self.shop != "Q" and Rule.NO_RELEASES not in rules:
            # With fractions, any equal times could be scaled to 1.
            rules.append(Rule.WHOLE_RELEASES)
        if not any("f" in OBJECTIVES[symbol][1] for symbol in self.objectives):
            # The objective's own terms say whether a cost may fall.
            rules = [rule for rule in rules if rule is not Rule.REGULAR]
        instead: dict[Rule, Rule] = {}
        if self.shop == "Q":
            instead = dict.fromkeys((Rule.UNIT_TIMES, Rule.EQUAL_TIMES), Rule.EQUAL_WORK)
        elif "s" in words:
            # Whatever a step takes beyond the common time is a set-up.
            instead = {Rule.UNIT_TIMES: Rule.AT_LEAST_ONE}
            rules = [rule for rule in rules if rule is not Rule.EQUAL_TIMES]
        return [instead.get(rule, rule) for rule in rules]

    def _fixed(self) -> Iterator[Condition]:
        if self.machines == FIXED_COUNT:
            yield Condition(Rule.SAME_COUNT)
        if self.exponent and self.exponent.base == FIXED_BASE:
            yield Condition(Rule.SAME_BASE)

    def _of_objectives(self, subject: Subject) -> list[Condition]:
        """Each agent asks for a bound alike, so any may take any place."""
        agents = list(subject.measures)
        if len(agents) > len(self.objectives):
            return [Condition(Rule.FEW_AGENTS, len(self.objectives))]
        tries = [
            [
                x
                for pair in zip(agents, order, strict=True)
                for x in self._of_objective(subject, *pair)
            ]
            for order in islice(permutations(self.objectives, len(agents)), _MOST_ORDERS + 1)
        ]
        if not tries[1:]:
            return tries[0]
        if met := [each for each in tries if all(map(subject.meets, each))]:
            return met[0]
        if len(tries) > _MOST_ORDERS:
            return [Condition(Rule.UNCLEAR, "it is clear which agent has which objective")]
        return next((each for each in tries if not any(map(subject.breaks, each))), tries[0])

    def _of_objective(self, subject: Subject, agent: str | None, symbol: str) -> list[Condition]:
        own = subject.measures[agent].symbol
        (family, reads), (own_family, own_reads) = OBJECTIVES[symbol], OBJECTIVES[own]
        loses_weights, rules = "w" in own_reads and "w" not in reads, []
        is_parallel_chain = self.shop in PARALLEL and not self.traits.isdisjoint(PRECEDENCE)
        once = [Rule.COUNTED_ONCE] if is_parallel_chain else []
        if "d" in own_reads and "d" not in reads and family == own_family:
            rules.append(Rule.NO_DUE_DATES)
        if not _go_by_keys(own, symbol):
            if own.startswith("sum") != symbol.startswith("sum"):
                rules = [Rule.OBJECTIVE]
            elif reads != "f":
                rules = [Rule.TERMS, *(once if symbol[:3] == "sum" and "w" not in reads else [])]
        elif family == own_family and not loses_weights:
            pass
        elif _shares_due_dates(own, symbol) and subject.meets(
            Condition(Rule.ZERO_THRESHOLD, agent=agent)
        ):
            rules += [Rule.ZERO_THRESHOLD, *([Rule.POSITIVE_WEIGHTS] if loses_weights else [])]
        else:
            rules += [Rule.OBJECTIVE] if family != own_family else [Rule.UNIT_WEIGHTS, *once]
        named = Rule.OBJECTIVE, Rule.TERMS
        return [Condition(rule, symbol if rule in named else "", agent) for rule in rules]


def _go_by_keys(*symbols: str) -> bool:
    return all(OBJECTIVES[symbol][0] in _BY_KEYS for symbol in symbols)


def _shares_due_dates(*symbols: str) -> bool:
    """Then, at a threshold of 0, both objectives ask whether every job can be on time."""
    return _go_by_keys(*symbols) and all("d" in OBJECTIVES[symbol][1] for symbol in symbols)
