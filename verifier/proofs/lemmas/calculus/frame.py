"""What the lemmas that use calculus start from: a job for each item, and a row of enforcers."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from reductions.scheduling.job import PARAMETERS
from reductions.support.effort import attempt
from verifier.proofs.argument import Argument, Obligation
from verifier.proofs.bounds.checks import as_formula
from verifier.proofs.symbolic.claims import Claim, at_most, equal, less
from verifier.proofs.symbolic.ranges import ALWAYS, EACH_ITEM, Range
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, call, h, i, m, number
from verifier.proofs.table import Job, Table
from verifier.proofs.wording.reader import Reader

SOLUTION_MEETS = "a solution's groups, with the enforcers between them, meet the threshold"
TOO_LITTLE = "a schedule with too little load in front of an enforcer misses the threshold"
TOO_MUCH = "a schedule with too much load in front of an enforcer misses the threshold"
IN_TURN = "a schedule that runs the enforcers out of turn misses the threshold"

_WAITING_STEPS = 60_000
_WAITING = (
    "Waiting may help an enforcer, as a*b*ln(base) was not shown to be at most 1. As in the "
    "paper, no job waits here. The proof says nothing of the problem in which jobs may wait."
)


def has_frame(table: Table) -> bool:
    """One machine, the paper's laws and no deadlines, with formulas that bounds can read."""
    outline = table.reduction.outline
    return (
        table.bounds is not None
        and outline.machines == 1
        and {"p", *PARAMETERS}.issuperset(outline.given)
        and len(table.items) == len(table.others) == 1
    )


def at(term: Term, index: Term) -> Term:
    return term.replaced({"i": index})


def hypothesis(name: str, within: Range, goal: Claim) -> Obligation:
    return Obligation(goal, within, name=name)


class Frame:
    """There are G groups and K enforcers. Item h takes s*h, and all items are released at t0.

    The enforcers' a, b, r, d and w are terms in i, with b negated under the decreasing law. Under
    an objective that is a maximum, enforcer i has to end by E.
    """

    def __init__(self, argument: Argument, table: Table) -> None:
        assert table.bounds is not None
        self.argument, self.table, self.bounds = argument, table, table.bounds
        (self.items,), (self.job,) = table.items, table.others
        self.of_items, own = self._parameters(self.items), self._parameters(self.job)
        self.a, self.b, self.r, self.d, self.w = own.values()
        self.counts_due = ONE if "d" in table.measure.reads else ZERO
        self.E = table.y + self.counts_due * self.d
        groups = table.reduction.domain.source.fixed_groups
        self.G = number(groups) if groups else m
        self.K = self.bounds.tidy(self.job.count)
        self.s = self.common(self.of_items["a"] / h)
        self.t0 = self.common(self.of_items["r"])
        self.each = Range(indices=(1, self.K))
        self._check()

    def _parameters(self, row: Job) -> dict[str, Term]:
        """A time p that uses neither t nor k is a fixed a."""
        rate = row["b"] if self.table.law_sign > 0 else -row["b"]
        return {"a": row.normal, "b": rate, **{key: row[key] for key in "rdw"}}

    def common(self, term: Term) -> Term:
        """A guess at the value that all items share."""
        return self.bounds.tidy(self.bounds.tidy(term, EACH_ITEM).replaced({"h": ONE, "i": ONE}))

    def tidy(self, term: Term) -> Term:
        return self.bounds.tidy(term, self.each)

    def is_zero(self, term: Term) -> bool:
        return self.tidy(at(term, ONE) if self.K == ONE else term) == ZERO

    def p(self, start: Term, index: Term = i) -> Term:
        a, b, r = (at(term, index) for term in (self.a, self.b, self.r))
        return a * call("^", self.table.base, b * (start - r))

    def several(self, first: int = 0, last: Term = ZERO) -> Range:
        """With a single group, every instance is YES, and "only if" needs nothing."""
        return Range((2, self.G), (first, last) if first else None)

    @cached_property
    def read(self) -> Reader:
        return Reader(self.table, self.each, is_alone=self.K == ONE)

    def _check(self) -> None:
        argument, table, G, K, s = self.argument, self.table, self.G, self.K, self.s
        argument.show(
            f"The count of enforcers, {self.read(K)}, is {self.read(G - ONE)} or {self.read(G)}: "
            "one between each two groups, and perhaps one after the last",
            table,
            hypothesis("framed.enforcers_are_counted", ALWAYS, equal(self.job.count, K)),
            Obligation(equal(self.bounds.tidy((K - G).replaced({"m": ONE})), K - G), ALWAYS),
            hypothesis("framed.one_between_groups", ALWAYS, equal((K - G) * (K - G + ONE), ZERO)),
        )
        a, b, r = (self.of_items[key] for key in "abr")
        argument.show(
            f"Each item takes a fixed time s*h, with s = {self.read(s)}, and all are released "
            "together",
            table,
            hypothesis("framed.items_take_their_size", EACH_ITEM, equal(a, s * h)),
            hypothesis("framed.items_do_not_vary", EACH_ITEM, equal(b, ZERO)),
            hypothesis("framed.items_come_together", EACH_ITEM, equal(r, self.t0)),
        )
        argument.show(
            "The scale s is positive, and no enforcer is released before the items",
            table,
            hypothesis("framed.scale_is_positive", ALWAYS, less(ZERO, s)),
            hypothesis("framed.origin_is_not_negative", ALWAYS, at_most(ZERO, self.t0)),
            hypothesis("framed.times_are_not_negative", self.each, at_most(ZERO, self.a)),
            hypothesis("framed.enforcers_come_no_sooner", self.each, at_most(self.t0, self.r)),
        )
        argument.has_frame = True

    def plan(self, guesses: Iterator[Term]) -> tuple[Term, Term]:
        """T(i) and q(i): the start and the time of enforcer i in a solution's schedule."""
        argument, table, G, K = self.argument, self.table, self.G, self.K
        some, each = Range((1, K)), Range((1, K), (1, K))

        def starts(T: Term) -> Iterator[Obligation]:
            first = equal(at(T, ONE), self.t0 + self.s * H)
            yield hypothesis("solution_in_time.first_start", some, first)
            later = equal(at(T, i + ONE), T + self.p(T) + self.s * H)
            name, within = "solution_in_time.next_start", Range((1, K), (1, G - ONE))
            yield Obligation(later, within, is_needed=False, name=name)

        first = next(guesses)
        fitting = (
            guess
            for guess in chain([first], guesses)
            if all(table.show_within(each.within, each.goal) for each in starts(guess))
        )
        T = next(fitting, first)
        q = self.p(T)
        argument.aim = SOLUTION_MEETS
        argument.show(
            "In a solution's schedule no enforcer has to wait for its release",
            table,
            hypothesis("solution_in_time.released_by_then", each, at_most(self.r, T)),
        )
        argument.aim = ""
        argument.show(
            f"In a solution's schedule, enforcer i starts at T(i) = {self.read(T)} and takes "
            f"q(i) = {self.read(q)}",
            table,
            *starts(T),
        )
        due = table.y + self.counts_due * self.of_items["d"]
        argument.witnesses |= {"D": (D := self.common(due)), "T": T}
        argument.show(
            f"All items have to end by the same moment, {self.read(D)}",
            table,
            hypothesis("shared_deadline.items_share_a_deadline", EACH_ITEM, equal(due, D)),
        )
        argument.aim = SOLUTION_MEETS
        one_group = at_most(self.t0 + self.s * H, D)
        argument.show(
            "In a solution's schedule each enforcer ends in time, and so does the last item",
            table,
            hypothesis("solution_in_time.enforcers_end_in_time", each, at_most(T + q, self.E)),
            hypothesis("solution_in_time.items_end_in_time", some, at_most(at(T, G), D)),
            hypothesis("shared_deadline.one_group_is_in_time", ALWAYS, one_group),
        )
        return T, q

    def horizons(self) -> list[Term]:
        """Candidates for a moment by which every job has to end."""
        last = self.bounds.tidy(at(self.E, self.K), self.several())
        return list(dict.fromkeys([self.argument.witnesses["D"], last]))

    def spare(self, trial: Argument, record: str, last: Term, Z: Term) -> Iterator[Obligation]:
        """What the items and the enforcers up to the `last` leave spare before Z."""
        T, D = trial.witnesses["T"], trial.witnesses["D"]
        work = at(T, last) + at(self.p(T), last) + (self.G - last) * self.s * H
        spare = self.bounds.tidy(Z - work, self.several())
        trial.witnesses |= {"Z": Z, "spare": spare}
        yield hypothesis(f"{record}.items_end_by_then", self.several(), at_most(D, Z))
        yield hypothesis(f"{record}.spare_time", self.several(), equal(work + spare, Z))

    def finish(self) -> "Frame":
        """What holds under every lemma: whether waiting helps, and the paper's side claims."""
        argument, table = self.argument, self.table
        argument.aim = ""
        slowly = at_most(ZERO, ONE + self.a * self.b * call("ln", table.base))
        if table.reduction.waiting:
            weights = (at_most(ZERO, w) for w in (self.of_items["w"], self.w))
            argument.show(
                "Waiting helps no job, as none ends sooner by starting later",
                table,
                hypothesis("no_gain.item_weights_are_not_negative", EACH_ITEM, next(weights)),
                hypothesis("no_gain.weights_are_not_negative", self.each, next(weights)),
                hypothesis("no_gain.time_falls_slowly", self.each, slowly),
            )
        elif table.law_sign < 0:
            is_slow = False
            with attempt(_WAITING_STEPS):
                is_slow = bool(table.show_within(self.each, slowly))
            argument.notes += [] if is_slow else [_WAITING]
        self._note_two_values("r", "release times")
        if self.counts_due == ONE:
            self._note_two_values("d", "due dates")
        return self

    def _note_two_values(self, key: str, noun: str) -> None:
        of_items, own = self.bounds.tidy(self.items[key], EACH_ITEM), self.job[key]
        own = self.tidy(at(own, ONE) if self.K == ONE else own)
        if not (of_items.has("h", "i") or own.has("i") or self.is_zero(of_items - own)):
            both = f"{self.read(of_items)} and {self.read(own)}"
            self.argument.holds(f"There are only two {noun}: {both}", "algebra")

    @property
    def numbers(self) -> list[Term]:
        """The problem's input, with each max and min decided."""
        return [as_formula(self.bounds.expr(*each)) for each in self.table.input]
