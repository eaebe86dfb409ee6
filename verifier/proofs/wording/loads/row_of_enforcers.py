"""A solution's schedule along a row of enforcers, and why each other schedule fails."""

from collections.abc import Iterator

from verifier.proofs.argument import Told
from verifier.proofs.lemmas.loads.method import ByRow
from verifier.proofs.moments import ALL
from verifier.proofs.symbolic.claims import FALSE, Claim, at_most, equal, every, less
from verifier.proofs.symbolic.ranges import Range
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, H, Term, i, m
from verifier.proofs.table import Job
from verifier.proofs.wording.limits import in_time, limits
from verifier.proofs.wording.loads.runs import RUN, UNSPELLED, S, V, cost_text, of_runs, settled
from verifier.proofs.wording.reader import Reader
from verifier.proofs.wording.telling import BREAK, LOAD, ONE_TRIPLE, TRIPLES, capital, told

_C = Term("C")


def in_words(evidence: ByRow) -> Told:
    read = Reader(evidence.table)
    first = [*of_runs(evidence.runs, read)]
    if (job := evidence.method.family) is None:
        forward, backward = _on_machines(evidence, read)
    else:
        row = _Row(evidence, job, read)
        priced = row.priced()
        first += priced[0] if priced else []
        forward = [*row.following(), *(priced[1] if priced else _unspelled_cost(evidence))]
        backward = priced[2] if priced else row.in_windows() or row.by_induction()
        if read.is_zero(evidence.method.K.replaced({"m": ONE})):
            backward = [ONE_TRIPLE, *backward]
    backward = [LOAD, *backward, TRIPLES]
    return told(evidence.table, first=first, forward=forward, backward=backward)


def _unspelled_cost(evidence: ByRow) -> list[str]:
    is_sum = evidence.table.measure.is_sum
    return [f"The costs add up to at most y. {UNSPELLED}"] if is_sum else []


def _on_machines(evidence: ByRow, read: Reader) -> tuple[list[str], list[str]]:
    table, method = evidence.table, evidence.method
    end, bounds = method.planned_end(ONE), limits(table, method.kind.job, read)
    if not table.show(equal(table.machines, m)):
        return [f"Give each triple a machine. {UNSPELLED}"], [f"Each load is 0 or H. {UNSPELLED}"]
    forward = [f"Give each machine one triple. It ends at {read(end)}{in_time(read, end, bounds)}."]
    full = "The loads of the m machines add up to m*H, so each is exactly H."
    too_much = method.origin + method.scale * (H + ONE)
    for limit, name in bounds:
        if table.show(less(limit, too_much)):
            late = f"A machine with a load above H would end at {read(too_much)} or later"
            return [*forward, *_unspelled_cost(evidence)], [f"{late}, which is after {name}.", full]
    below, level, above = (method.run_cost(method.origin, x, S) for x in (H - ONE, H, H + ONE))
    bend, slope = (below + above) / TWO - level, (above - below) / TWO
    planned = m * level.replaced({"S": ALL.squares / m})
    shape = level + slope * (V - H) + bend * (V - H) ** 2
    slack, cost = table.y - planned, method.run_cost(method.origin, V, S)
    if not (
        evidence.matching.track.by_cost
        and read.is_zero(cost - shape)
        and table.show(every(at_most(ZERO, slack), less(slack, TWO * bend), less(ZERO, bend)))
    ):
        return [*forward, *_unspelled_cost(evidence)], [f"Each machine has the load H. {UNSPELLED}"]
    total = "y" if read.is_zero(slack) else f"y - {read.factor(slack)}"
    if level.has("S"):
        forward.append("Let S be the sum of h^2 over the items of one machine.")
    forward.append(f"The machine costs {read(level)}.")
    forward.append(f"These costs add up to {read(planned)} = {total}.")
    return forward, [
        f"A machine with the load V costs at least {read(cost)}, which is {read(level)} + "
        f"{read.times(slope, '(V - H)')} + {read.times(bend, '(V - H)^2')}.",
        "Over the m machines, the terms V - H add up to 0.",
        f"So the cost is at least {total} plus the sum of the terms "
        f"{read.times(bend, '(V - H)^2')}.",
        f"If some load differs from H, then two do, and that sum is at least "
        f"{read.relation(less(slack, TWO * bend), turned=True)}, so the cost is above y.",
        "So each machine has the load H.",
    ]


class _Row:
    """Enforcer i ends at `end` in a solution's schedule."""

    def __init__(self, evidence: ByRow, job: Job, read: Reader) -> None:
        self._evidence, self._job, self._read = evidence, job, read
        self._table, self._method = evidence.table, evidence.method
        self._name, self._end = f"{job.name}(i)", evidence.method.planned_end(i)
        self._known = Range(indices=(1, self._method.K)).claims

    def _holds(self, claim: Claim, *given: Claim) -> bool:
        return bool(self._table.show(claim, *self._known, *given))

    def following(self) -> Iterator[str]:
        method, read, table = self._method, self._read, self._table
        yield f"Run the triples in turn, and each {self._name} right after triple i."
        yield (
            f"Each triple takes {read(method.scale * H)} and {self._name} takes "
            f"{read(method.length)}, so it ends at {read(self._end)}"
            f"{in_time(read, self._end, limits(table, self._job, read))}."
        )
        if not read.is_zero(self._job["r"] - method.origin):
            yield f"It has been released by its start, {read(self._end - method.length)}."
        last = method.planned_end(m) - method.length
        if bounds := limits(table, method.kind.job, read):
            yield f"The last triple ends at {read(last)}{in_time(read, last, bounds)}."

    def _cut(self) -> str:
        step = self._read(self._method.scale * H)
        return f"That leaves a gap of {step} in front of each of these jobs."

    def in_windows(self) -> list[str]:
        """If each enforcer can run at only one time."""
        method, read, job, table = self._method, self._read, self._job, self._table
        own = [name for x, name in limits(table, job, read) if self._holds(at_most(x, self._end))]
        full = method.origin + method.scale * (m * H + ONE) + method.K * method.length
        last = [
            name for x, name in limits(table, method.kind.job, read) if table.show(less(x, full))
        ]
        is_fixed = every(equal(job.time, method.length), equal(job["r"] + job.time, self._end))
        if not (own and last and self._holds(is_fixed)):
            return []
        return [
            f"{capital(self._name)} is released at {read(job['r'])} and has to end by {own[0]}, so "
            f"it ends exactly at {read(self._end)}.",
            self._cut(),
            f"Each gap holds a load of at most H. The items have to end by {last[0]}, so the load "
            f"behind the last of these jobs is at most {read((m - method.K) * H)}.",
            "These bounds add up to the total m*H, so each is attained.",
        ]

    def by_induction(self) -> list[str]:
        harm = "costs more" if self._evidence.matching.track.by_cost else "loses more time"
        return [
            f"Take the first place at which a job {self._name.removeprefix('job ')} runs out of "
            "turn, or behind a load other than i*H. By induction over the later ones, the schedule "
            f"then passes a limit, or {harm} than the threshold allows. {UNSPELLED}",
            "So there is no such place, and these jobs cut the items into groups of load H.",
        ]

    def priced(self) -> tuple[list[str], list[str], list[str]] | None:
        """The cost as a constant plus a term for each enforcer, and both directions from that."""
        method, read, job, table = self._method, self._read, self._job, self._table
        q, K, rate, items = method.length, method.K, method.kind.rate, method.kind.job
        if rate is None or not table.measure.is_sum:
            return None
        plain = every(equal(job.time, q), less(ZERO, q), at_most(method.origin, job["r"]))
        is_tardy = TWO if table.measure.is_linear else method.origin - items["d"]
        if not self._holds(every(plain, less(ZERO, rate), at_most(ZERO, is_tardy))):
            return None
        price, work = rate * q, method.scale * m * H + K * q
        squares = method.scale**2 * ALL.squares + K * q * q
        constant = rate * (method.origin * work + (work * work + squares) / TWO)
        if not table.measure.is_linear:
            constant -= ALL.sum_of(items["w"] * items["d"])
        net = table.cost(job, _C) - price * _C
        least = settled(table, net.replaced({"C": self._end}), self._known, ())
        one, two = (least.replaced({"i": index}) for index in (ONE, TWO))
        total = K * one + (two - one) * K * (K - ONE) / TWO
        sides = [self._side(net, least, is_late=each) for each in (False, True)]
        if not (
            all(sides)
            and read.is_zero(least - one - (i - ONE) * (two - one))
            and read.is_zero(constant + total - table.y)
        ):
            return None
        load = RUN._replace(total=work, squares=squares)
        whole = cost_text(method.kind, method.origin, load, constant, read, read.is_zero)
        first = [
            BREAK,
            f"Suppose for a moment that each {self._name} were an item of the same length, with "
            f"the weight {read(price)}. Then by the same sum, every order of all the jobs would "
            f"cost Z = {whole}, or more with idle time.",
            f"In truth, if {self._name} ends at C, it costs {read(table.cost(job, _C))} in place "
            f"of {read.times(price, 'C')}. So a schedule costs Z plus, for each i, the difference "
            f"f(i) = {read(net)}, or more with idle time.",
            f"If C = {read(self._end)}, then f(i) = {read(least)}. Over all i these values add up "
            f"to {read(total)}, and with Z that makes y.",
        ]
        forward = ["The machine is never idle, so the cost is y."]
        backward = [
            f"Let {self._name} end at C.",
            *sides,
            f"So to cost at most y, the schedule needs C = {read(self._end)} for each i, and no "
            "idle time.",
            self._cut(),
            "Items fill each gap exactly, so it holds the load H.",
            ""
            if read.is_zero(m - K)
            else f"The other items run behind the last of these jobs, and have the load m*H - "
            f"{read.times(K, 'H')} = {read((m - K) * H)}.",
            "So the items are cut into m groups of load H.",
        ]
        return first, forward, backward

    def _side(self, net: Term, least: Term, *, is_late: bool) -> str:
        """Why the enforcer does not end later, or sooner, than in a solution's schedule."""
        read, job, table = self._read, self._job, self._table
        case = less(self._end, _C) if is_late else less(_C, self._end)
        opening = f"If C {'>' if is_late else '<'} {read(self._end)}, then"
        if is_late and self._holds(FALSE, case, table.in_time(job, _C)):
            return f"{opening} it misses its deadline."
        if not is_late and self._holds(FALSE, case, at_most(job["r"] + self._method.length, _C)):
            return f"{opening} it starts before its release time."
        rise = settled(table, net, [*self._known, case], ()) - least
        if self._holds(less(ZERO, rise), case):
            return f"{opening} f(i) exceeds {read(least)} by {read(rise)} > 0."
        return ""
