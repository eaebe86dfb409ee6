"""What item jobs do when they run in a row, and the moments by which jobs have to end."""

from collections.abc import Callable, Iterator, Sequence

from verifier.proofs.lemmas.loads.runs import Kind, Runs
from verifier.proofs.moments import Load
from verifier.proofs.symbolic.claims import Claim, at_most, equal
from verifier.proofs.symbolic.terms import TWO, ZERO, Term, call, h, t
from verifier.proofs.table import Table
from verifier.proofs.wording.reader import Reader
from verifier.proofs.wording.shortest import bracketed
from verifier.proofs.wording.telling import listed

V, X, S = map(Term, "VXS")
RUN = Load(Term("N"), V, S, X, V)
_MEANINGS = {"N": "N is their count", "S": "S is the sum of their h^2", "X": "X is their value"}
UNSPELLED = "That was checked by arithmetic with cases, which is too long to spell out here."


def noun(table: Table) -> str:
    return "product" if table.question.multiplies else "total size"


def settled(table: Table, term: Term, claims: Sequence[Claim], loads: Sequence[Claim]) -> Term:
    """Without each max whose side the claims decide, and each rounding that changes nothing."""
    if term.head == "over":
        return term
    parts = [settled(table, part, claims, loads) for part in term.parts]
    for low, high in (parts, parts[::-1]) if term.head == "max" else ():
        if table.show(at_most(low, high), *claims, loads=loads):
            return high
    is_rounded = term.head in ("floor", "ceil")
    if is_rounded and table.show(equal(call(term.head, *parts), parts[0]), *claims, loads=loads):
        return parts[0]
    return call(term.head, *parts)


def of_runs(runs: Runs, read: Reader) -> Iterator[str]:
    """Only what the induction over a run has shown is said."""
    table = runs.table
    if not table.question.has_whole_target:
        yield "Here H = sum(h)/2. If some items add up to H, then H is a whole number."
    if len(table.items) == 1 and not read.is_zero(release := table.items[0]["r"]):
        yield f"No item's job starts before its release time {read(release)}."
    if len(runs.kinds) == 1:
        yield from _of_one_kind(runs, runs.kinds[0], read)
    elif len(table.items) == 1 and runs.kinds[0].moment:
        early, late = runs.kinds
        yield (
            f"An item's job takes {read(early.time)} if it starts early, before "
            f"{read(early.moment or ZERO)}, and {read(late.time)} otherwise."
        )
        others = RUN._replace(total=Term("U"))
        if not any(
            kind.time.has("v") or kind.reach(ZERO, RUN).has("N", "S") for kind in runs.kinds
        ):
            yield (
                "So if the early items of a run have the total size V and the others U, the run "
                f"takes {read(runs.soonest_end(ZERO, [RUN, others]))}. If U > 0, it also ends no "
                f"sooner than {read(late.reach(late.moment or ZERO, others))}."
            )
    for row in table.others:
        if row.time.has("t") and "count" not in row.stated:
            yield f"If {row.name} starts at t, it ends at {read(row.finish(t))}."


def _of_one_kind(runs: Runs, kind: Kind, read: Reader) -> Iterator[str]:
    table, e, c = runs.table, Term("e"), Term("c")
    shown = {*runs.summary.invariant(t, e, c, RUN).conjuncts()}
    end = runs.soonest_end(t, [RUN])
    if at_most(end, e) in shown and not read.is_zero(end - t - V):
        yield (
            f"An item's job that starts at t ends at {read(kind.job.finish(t))}. So in any order, "
            f"items with the {noun(table)} V that run in a row from time t end at {read(end)}"
            f"{_where(end)}, or later if the machine is idle in between."
        )
    costs = (runs.least_cost(t, [RUN], released=each) for each in (False, True))
    cost = next((each for each in costs if at_most(each, c) in shown), None)
    if cost is None or not table.measure.is_sum or read.is_zero(cost):
        return
    run = "items of total size V that run in a row from time t"
    if kind.rate is None:
        if not table.measure.is_linear or kind.offset:
            yield f"In any order, {run} cost at least {read(cost)}{_where(cost)}. {UNSPELLED}"
            return
        weight, first = runs.weight(kind, RUN), t + runs.least(kind.time)
        least, most = (read.times(weight, read.factor(x)) for x in (first, end))
        yield f"Take {run}{_where(weight)}."
        yield f"Each ends between {read(first)} and the end of the run."
        yield f"So they cost at least {least}, and without idle time at most {most}."
        return
    yield f"Take {run}, and let S be the sum of their h^2."
    yield (
        "Over them, add up h times the total size up to and including h. Each square and each "
        "product of two items occurs once, so in any order the sum is (V^2 + S)/2."
    )
    is_exact = table.measure.is_linear or table.show(at_most(kind.job["d"], kind.job["r"]))
    if is_exact and not table.measure.is_linear:
        yield (
            f"No item's job ends before its due date {read(kind.job['d'])}, so its tardiness is "
            f"its end{'' if read.is_zero(kind.job['d']) else ' minus that date'}."
        )
    text = cost_text(kind, t, RUN, cost, read, read.is_zero) + _where(cost, "NX")
    text = f"{text}, or more with idle time" if is_exact else f"at least {text}"
    yield f"As item h has the weight {read(kind.job['w'])}, they cost {text}."


def cost_text(
    kind: Kind,
    start: Term,
    load: Load,
    cost: Term,
    text: Callable[[Term], str],
    is_zero: Callable[[Term], bool],
) -> str:
    """The cost of a run, in the form V*t + (V^2 + S)/2 if it has that."""
    V, S, rate = load.total, load.squares, kind.job["w"] / h
    scale = kind.time / h
    if kind.rate is None or not is_zero(cost - rate * (V * start + scale * (V * V + S) / TWO)):
        return text(cost)
    size, begin, rate_text, scale_text = (bracketed(text(x)) for x in (V, start, rate, scale))
    whole = f"{'' if scale_text == '1' else f'{scale_text}*'}({size}^2 + {text(S)})/2"
    whole = whole if begin == "0" else f"{size}*{begin} + {whole}"
    return whole if rate_text == "1" else f"{rate_text}*({whole})"


def _where(term: Term, names: str = "NSX") -> str:
    meanings = [_MEANINGS[name] for name in names if term.has(name)]
    return f", where {listed(meanings)}" if meanings else ""
