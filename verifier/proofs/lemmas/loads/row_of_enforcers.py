"""The lemma for 3-PARTITION: a row of enforcers cuts the items into groups of H.

After k enforcers the load so far is V, its squares are Q, the clock is t and the cost is `spent`. D
is the sum of their numbers less 1 + ... + k, which ends at 0. The states below are guesses, which
only count once each step between them is shown.
"""

from collections.abc import Iterator
from typing import NamedTuple

from verifier.proofs.lemmas.loads.runs import Runs, c, e, start
from verifier.proofs.moments import ALL, NOTHING, load_of
from verifier.proofs.setting import Shown, all_found
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, either, equal, every, less, whole
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, H, Term, call, i, m, t
from verifier.proofs.table import Job

k, V, Q, D, spent = map(Term, ("k", "V", "Q", "D", "spent"))
_STATE = ("k", "V", "Q", "D", "t", "spent")


class Track(NamedTuple):
    """A schedule is `on` track while each slot has held H. Once it is `off` it stays so.

    It is off by its `cost`, or else by time. `slack` is the cost, or the time, that a solution's
    schedule leaves spare.
    """

    on: Claim
    off: Claim
    by_cost: bool
    slack: Term


class RowPlan(NamedTuple):
    """A solution's schedule after k enforcers, its `cost`, and how much more each enforcer costs.

    The steps have the order of the fields of solution_succeeds in RowOfEnforcers.v.
    """

    state: Claim
    cost: Term
    rise: Term
    steps: tuple[Shown, ...]


class Matching(NamedTuple):
    """The steps follow the fields of stays_on_track in RowOfEnforcers.v, with two for from_on."""

    track: Track
    steps: tuple[Shown, ...]


def _at(state: Claim, *values: Term) -> Claim:
    return state.mapped(lambda term: term.replaced(dict(zip(_STATE, values, strict=True))))


def _sides(x: Term, y: Term) -> Claim:
    return either(less(x, y), either(equal(x, y), less(y, x)))


class RowOfEnforcers:
    """There are K enforcers: the jobs of `family`, or with None the changes of machine."""

    def __init__(self, runs: Runs) -> None:
        self.runs, self.table = runs, runs.table
        table = self.table
        if len(runs.kinds) > 1:
            raise Unsupported(
                "from 3-PARTITION, the lemmas take one job for each item, whose time does not "
                "change, and do not count late jobs"
            )
        if len(table.others) > 1:
            raise Unsupported("from 3-PARTITION, the lemmas take one family besides the items")
        self.family = table.others[0] if table.others else None
        self.K = count = self.family.count if self.family else table.machines - ONE
        self.counts = table.show(
            every(
                either(equal(count, m), equal(count, m - ONE)),
                equal(table.machines, ONE if self.family else count + ONE),
            )
        )
        self.kind = runs.kinds[0]
        self.origin = self.kind.job["r"]
        self.scale = simplified(self.kind.time.replaced({"h": ONE}))
        first = self.origin + self.scale * H
        self.length = ZERO
        if self.family:
            self.length = simplified(self.family.where(i=ONE, t=first).time)

    def planned_end(self, index: Term) -> Term:
        return self.origin + index * (self.scale * H + self.length)

    def run_cost(self, begin: Term, total: Term, squares: Term) -> Term:
        load = NOTHING._replace(total=total, squares=squares)
        return self.runs.least_cost(begin, [load]) if self.table.measure.is_sum else ZERO

    def _planned_costs(self) -> Iterator[tuple[Term, Term]]:
        """The planned cost of k groups and enforcers, and how much more each enforcer costs."""
        measure, job = self.table.measure, self.family
        if job is None:
            total = k * self.run_cost(self.origin, H, ZERO) + self.run_cost(self.origin, ZERO, Q)
            yield simplified(total), ZERO
        else:
            delay = self.run_cost(self.length, H, ZERO) - self.run_cost(ZERO, H, ZERO)
            items = self.run_cost(self.origin, k * H, Q) + delay * k * (k - ONE) / TWO
            own = job["w"] * (
                self.planned_end(i) - job["d"] if "d" in measure.reads else self.planned_end(i)
            )
            guesses = [own] if measure.is_sum else []
            for term in guesses if measure.is_linear else [*guesses, ZERO]:
                one, two = (term.replaced({"i": index}) for index in (ONE, TWO))
                total = items + k * one + (two - one) * k * (k - ONE) / TWO
                yield simplified(total), simplified(two - one)
        if measure.is_sum and "d" in measure.reads:
            yield ZERO, ZERO

    def plan(self) -> RowPlan | None:
        clock = equal(t, ZERO)
        if self.family:
            clock = self._clock(equal(t, self.planned_end(k)))
        for cost, rise in self._planned_costs():
            planned = every(clock, at_most(spent, cost))
            if steps := all_found(self._plan_steps(planned)):
                return RowPlan(planned, cost, rise, steps)
        return None

    def _clock(self, later: Claim) -> Claim:
        if self.origin == ZERO:
            return later
        return either(every(at_most(k, ZERO), equal(t, ZERO)), every(less(ZERO, k), later))

    def _plan_steps(self, planned: Claim) -> Iterator[Shown | None]:
        table, load = self.table, load_of(Term("xs"))
        run, safe = self.runs.results[0].invariant(t, e, c, load), self.runs.safe(0, e, load)
        yield table.show(_at(planned, *[ZERO] * 6))
        after = _at(planned, k + ONE, V, Q + load.squares, D, ZERO, spent + c)
        if self.family:
            job = self.family.where(i=k + ONE)
            end = job.finish(job.ready(e))
            cost = spent + c + table.cost(job, end)
            after = _at(planned, k + ONE, V, Q + load.squares, D, end, cost)
            after = every(table.in_time(job, end), after)
        known = self._under_way, equal(load.total, H), planned, run
        yield table.show(every(safe, after), *known, loads=[load.facts])
        yield table.show(
            every(safe, at_most(spent + c, table.budget)),
            equal(ALL.total, self.K * H + load.total),
            _at(planned, self.K, V, Q, D, t, spent),
            run,
            loads=[load.facts, equal(ALL.squares, Q + load.squares)],
        )

    @property
    def _under_way(self) -> Claim:
        return every(whole(k), at_most(ZERO, k), at_most(k + ONE, self.K))

    def matching(self, plan: RowPlan) -> Matching | None:
        job = self.family
        tracks = self._between_jobs(job, plan.cost, plan.rise) if job else self._apart(plan.cost)
        for track in tracks:
            if steps := all_found(self._matching_steps(track)):
                return Matching(track, steps)
        return None

    @property
    def _no_refund(self) -> Claim:
        return at_most(ZERO, spent) if self.table.measure.is_sum else TRUE

    def _apart(self, cost: Term) -> Iterator[Track]:
        """A machine has no room for more than H; or its cost is convex in its load."""
        table, on = self.table, every(equal(V, k * H), equal(t, ZERO))
        if cost != ZERO:
            below, level, above = (
                self.run_cost(self.origin, x, ZERO) for x in (H - ONE, H, H + ONE)
            )
            slack = simplified(table.y - cost.replaced({"k": m, "Q": ALL.squares}))
            slopes = map(simplified, (level - below, above - level))
            over = (less(slack, spent - cost - slope * (V - k * H)) for slope in slopes)
            yield Track(
                every(on, at_most(cost, spent)), every(equal(t, ZERO), either(*over)), True, slack
            )
        short = every(equal(t, ZERO), self._no_refund, either(less(V, k * H), *self._overspent))
        yield Track(every(on, self._no_refund), short, False, ZERO)

    @property
    def _overspent(self) -> list[Claim]:
        return [less(self.table.y, spent)] if self.table.measure.is_sum else []

    def _between_jobs(self, job: Job, cost: Term, rise: Term) -> Iterator[Track]:
        """An enforcer out of place costs more, or wastes time; or it overtakes a lower one."""
        table, s, q = self.table, self.scale, self.length
        on = every(equal(V, k * H), equal(D, ZERO), self._clock(at_most(self.planned_end(k), t)))
        busy = self.origin + s * V + k * q
        running = every(less(ZERO, k), at_most(busy, t))
        ends = [self.planned_end(k + ONE), self.planned_end(k + ONE) - q / TWO]
        if job["r"] != self.origin:
            ends.append(job.where(i=k + ONE)["r"] + q)
        aheads = [every(at_most(k + ONE, self.K), at_most(simplified(end), t)) for end in ends]
        if cost != ZERO:

            def ideal(count: Term) -> Term:
                left = self.run_cost(self.planned_end(count), (m - count) * H, ALL.squares - Q)
                return cost.replaced({"k": count}) + left

            price = (self.run_cost(q, ONE, ZERO) - self.run_cost(ZERO, ONE, ZERO)) * (
                H + q / s
            ) - rise
            rest = self.run_cost(t, m * H - V, ALL.squares - Q)
            excess, slack = (
                simplified(spent + rest - ideal(k) + price * D),
                simplified(table.y - ideal(self.K)),
            )
            for ahead in dict.fromkeys(aheads):
                off = either(less(slack, excess), every(at_most(ZERO, excess), ahead))
                yield Track(every(on, at_most(cost, spent)), every(running, off), True, slack)
        last, of_items = (self._latest(each) for each in (job.where(i=self.K), self.kind.job))
        if last and of_items:
            spare = simplified(call("max", last, of_items) - self.origin - s * m * H - self.K * q)
            for ahead in dict.fromkeys(aheads):
                wasted = every(at_most(t, last), either(less(busy + spare, t), ahead))
                off = every(running, self._no_refund, either(wasted, *self._overspent))
                yield Track(every(on, self._no_refund), off, False, spare)

    def _latest(self, job: Job) -> Term | None:
        limits = [limit for limit, _ in self.runs.limits(job)]
        if "d" in self.table.measure.reads and not job["d"].has("h"):
            limits.append(job["d"])
        return limits[0] if limits else None

    @property
    def places(self) -> tuple[Claim, Claim]:
        """That the next slot holds H and the next enforcer is in turn, and that this is not so."""
        full, in_turn = equal(self.kind.load_in(Term("s")).total, H), equal(i, k + ONE)
        if self.family is None:
            return full, full.opposite
        return every(full, in_turn), either(in_turn.opposite, every(in_turn, full.opposite))

    def _matching_steps(self, track: Track) -> Iterator[Shown | None]:
        table, load, job = self.table, self.kind.load_in(Term("s")), self.family
        run = self.runs.summary.invariant(t, e, c, load)
        so_far = every(whole(V), at_most(ZERO, V))
        known = [_sides(load.total, H), self._under_way, so_far, at_most(V + load.total, ALL.total)]
        clock, cost = ZERO, spent + c
        if job:
            clock = job.finish(start)
            cost += table.cost(job, clock)
            index = every(whole(i), at_most(ONE, i), at_most(i, self.K))
            known = [
                _sides(i, k + ONE),
                index,
                *known,
                table.starts(job, e, start),
                table.in_time(job, clock),
            ]
        state = k + ONE, V + load.total, Q + load.squares, D + (i - (k + ONE)), clock, cost
        on, off = _at(track.on, *state), _at(track.off, *state)
        yield table.show(_at(track.on, *[ZERO] * 6))
        in_place, out_of_place = self.places
        yield table.show(on, in_place, *known, track.on, run, loads=[load.facts])
        yield table.show(off, out_of_place, *known, track.on, run, loads=[load.facts])
        yield table.show(off, *known, track.off, run, loads=[load.facts])
        yield table.show(
            less(table.budget, spent + c) if table.measure.is_sum else either(),
            _sides(load.total, H),
            so_far,
            equal(ALL.total, V + load.total),
            _at(track.off, self.K, V, Q, ZERO, t, spent),
            run,
            loads=[load.facts, equal(ALL.squares, Q + load.squares)],
        )
