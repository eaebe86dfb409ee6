"""The proof for an enforcer that runs m laps, in words."""

from collections.abc import Iterator

from verifier.proofs.lemmas.shops.laps import ONE_GROUP, Gaps, Rounds, duration, k
from verifier.proofs.symbolic.terms import ONE, H, Term, m
from verifier.proofs.wording.shops.blocks import Timetable
from verifier.proofs.wording.shops.names import Names
from verifier.proofs.wording.telling import BREAK, TRIPLES, capital, listed


def rounds(names: Names, found: Rounds) -> Iterator[str]:
    shop, first, lap = names.shop, found.first, duration(names.shop.steps)
    (job,), names = shop.enforcers, names.with_letters({ONE_GROUP.total: H})
    yield f"Call one pass of {job.name} through its route a lap. It takes {names(lap)}."
    yield "Schedule the first lap and the first triple as follows."
    timetable = Timetable(names, first, {ONE_GROUP: "the triple's items"})
    yield from timetable.machines()
    yield from timetable.jobs()
    yield BREAK
    yield f"Repeat this every {names(lap)}, each time with the next lap and the next triple."
    spans = []
    for machine in sorted({block.step.machine for block in first.starts}):
        own = [block for block in first.starts if block.step.machine == machine]
        spans.append(f"{names(first.end(own[-1]) - first.starts[own[0]])} on machine {machine}")
    yield f"From its first start to its last end, a round lasts {listed(spans)}."
    yield f"No machine and no lap needs more than {names(lap)}, so no two rounds overlap."
    last = {block.step.job: block for block in first.starts}
    for owner, block in last.items():
        subject = "The last triple's items end" if block.group else f"{capital(job.name)} ends"
        end = first.end(block) + (m - ONE) * lap
        limits = " and ".join(names.kept(owner, limit, end) for limit in shop.limits(owner))
        yield f"{subject} at {names(end)}, which is {limits}."


def gaps(names: Names, found: Gaps) -> Iterator[str]:
    shop, task, step = names.shop, found.task, found.step
    (job,), lap, load = shop.enforcers, duration(shop.steps), Term("V")
    soonest = job["r"] + duration(shop.steps[: step.number - 1]) + k * lap
    loses = (
        "never waits" if names(found.spare) == "0" else f"waits at most {names(found.spare)} in all"
    )
    yield (
        f"{capital(job.name)} takes {names(m * lap)}, is released at {names(job['r'])} and has to "
        f"end by {names.limit(job, found.limit)}. So it {loses}."
    )
    starts = f"between {names(soonest)} and {names(soonest + found.spare)}"
    starts = f"at {names(soonest)}" if names(found.spare) == "0" else starts
    yield (
        f"After k < m laps, its step {step.number} therefore starts {starts}, and holds machine "
        f"{step.machine} for {names(step.time)}."
    )
    yield (
        f"Each item takes {names(task.time)} on that machine, in one piece, between "
        f"{names(found.low)} and {names(found.high)}."
    )
    between, first, last = map(names, found.rooms)
    before, behind = ("no time" if x == "0" else f"a gap of at most {x}" for x in (first, last))
    yield (
        f"That leaves the items {before} in front of the first of those steps, m - 1 gaps of at "
        f"most {between} between them, and {behind} behind the last."
    )
    yield BREAK
    work = names(task.time.replaced({"h": load}))
    yield "Call the total size of the items in a gap its load."
    if (work, between, {first, last}) == ("V", "H", {"0", "H"}):
        yield "Each of these m gaps has a load of at most H."
    else:
        yield f"If an inner gap has the load V, then {work} <= {between}."
        yield "" if (work, between) == ("V", "H") else "As V is a whole number, V <= H."
        yield "By the same reckoning, the two outer gaps hold at most H together."
    yield "These m groups hold all the items, which add up to m*H, so each holds exactly H."
    yield TRIPLES
