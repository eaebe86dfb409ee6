"""Why only a solution's loads fit, where an early enforcer takes too long."""

from collections.abc import Iterator

from verifier.proofs.argument import Told
from verifier.proofs.lemmas.calculus.due_dates import rate
from verifier.proofs.lemmas.calculus.frame import Frame
from verifier.proofs.symbolic.claims import every, less
from verifier.proofs.symbolic.terms import ZERO, H, Term, call
from verifier.proofs.wording.calculus.frame import Words
from verifier.proofs.wording.shortest import bracketed
from verifier.proofs.wording.telling import BREAK, capital

_ITEMS = "the items'"


def in_words(frame: Frame) -> Told:
    words = Words(frame)
    read, found = words.read, words.found
    if words.is_alone:
        reason = _alone(words)
    elif words.has("no_overtaking") and read.is_zero(found["u"]) and read.is_zero(found["spare"]):
        reason = _without_room(words)
    else:
        reason = _by_overrun(words)
    return words.told([words.never_idle, *reason])


def _tangent(words: Words) -> Iterator[str]:
    frame, read, t = words.frame, words.read, Term("t")
    q, f = read(frame.p(words.found["T"])), read(rate(frame))
    power = f"{bracketed(read(frame.table.base))}^(-b*{read.factor(t - frame.t0)})"
    yield (
        f"If {words.job} starts at t, it takes {read.times(frame.a, power)} with b = "
        f"{read(-frame.b)}. That time is convex in t."
    )
    name = "f" if words.is_alone else "f(i)"
    yield f"At t = {words.T} this time is {q}, and its slope is -{name}, where {name} = {f}."
    yield (
        f"A convex function lies above its tangent, so with the start {words.T} + e, for any e, "
        f"the job takes at least {q} - {name}*e."
    )


def _late_after(words: Words, name: str, step: Term) -> str:
    frame, read, T = words.frame, words.read, words.found["T"]
    opening = f"If it starts at {words.moment(step)} or later, it ends after {words.limit(frame.E)}"
    if words.table.show_within(frame.several(1, words.found["L"]), less(frame.E, T + step)):
        return f"{opening}."
    return (
        f"{opening}: with the start {words.moment(step)} it ends at "
        f"{read.relation(words.shown(name), turned=True)}, with the start {words.T} it is in time, "
        "and its end is convex in its start."
    )


def _alone(words: Words) -> Iterator[str]:
    frame, read, s, spare = words.frame, words.read, words.frame.s, words.found["spare"]
    q, Z = frame.p(words.found["T"]), words.found["Z"]
    yield from _tangent(words)
    yield BREAK
    yield f"Let V be the total size of the items in front of {words.job}, a whole number."
    yield f"The job starts at {read(frame.t0 + s * Term('V'))}, so e = {read(s * (Term('V') - H))}."
    yield f"{_late_after(words, 'due_dates.late_after_s', s)} So V <= H."
    more = read.times(s, "f")
    yield (
        f"If V <= H - 1, then e <= {read(-s)}, so it takes at least {read(q)} + {more}. As V < "
        f"2*H, the last job is then an item, and ends at {read(Z - spare)} + {more} or later."
    )
    yield f"As {more} > {read(spare)}, that is after {words.limit(Z, _ITEMS)}."


def _counted(words: Words) -> str:
    """The enforcers that have to end by Z."""
    name, L = words.job.removeprefix("job "), words.found["L"]
    return f"the jobs {name}" + ("" if L == words.frame.K else f" with i <= {words.read(L)}")


def _fill(words: Words) -> tuple[Term, Term]:
    """What the items and the counted enforcers take in a solution's schedule."""
    frame = words.frame
    items = frame.s * frame.G * H
    return items, words.found["Z"] - words.found["spare"] - frame.t0 - items


def _why_gentle(words: Words) -> str:
    """The slope is a logarithm over something larger."""
    frame, logarithm = words.frame, call("ln", words.table.base)
    below = logarithm / rate(frame)
    claim = every(less(ZERO, logarithm), less(logarithm, below))
    if not words.table.show_within(frame.several(1, words.found["L"]), claim):
        return ""
    return f", as 0 < {words.read(logarithm)} < {words.read(below)}"


def _without_room(words: Words) -> Iterator[str]:
    frame, read, Z = words.frame, words.read, words.found["Z"]
    q, (items, own) = read(frame.p(words.found["T"])), _fill(words)
    if words.found["L"] != frame.K:
        yield f"We need only {_counted(words)}."
    yield from _tangent(words)
    yield f"Here 0 < f(i) < 1{_why_gentle(words)}."
    yield BREAK
    yield (
        f"If e > 0, the job ends at {words.plus('T(i)', frame.p(words.found['T']))} + (1 - f(i))*e "
        f"or later, which is after {words.limit(frame.E)}."
    )
    yield "So e <= 0 for each of these jobs, in whatever order they run."
    yield f"Hence each takes at least {q}, and more than that if e < 0."
    yield (
        f"The items take {read(items)}, and these jobs at least {read(own)} in all. That fills all "
        f"the time from {read(frame.t0)} to {read(Z)}, and by then all of them have to "
        f"end{words.none_later}."
    )
    yield f"So none takes more than {q}, and {words.job} starts exactly at T(i)."
    yield BREAK
    yield from _in_their_places(words)


def _in_their_places(words: Words) -> Iterator[str]:
    frame, step = words.frame, words.frame.s * H
    end = words.plus("T(i)", frame.p(words.found["T"]))
    yield (
        f"So each of these jobs runs from T(i) to {end}. As T(1) = {words.read(frame.t0 + step)} "
        f"and T(i + 1) = {words.plus(end, step)}, that leaves a gap of {words.read(step)} in front "
        "of each, which items fill exactly."
    )


def _by_overrun(words: Words) -> Iterator[str]:
    frame, read, found = words.frame, words.read, words.found
    q, L, spare = read(frame.p(found["T"])), found["L"], found["spare"]
    others = ""
    if L != frame.K:
        yield f"Call {_counted(words)} counted."
        others = f", plus all the time of {words.numbered(read(frame.K))} if it has run"
    else:
        yield f"We follow {_counted(words)}, and call them counted."
    yield from _tangent(words)
    yield _late_after(words, "due_dates.late_after_s", frame.s)
    yield f"So e < {read(frame.s)}."
    yield (
        f"At any point, let the overrun x be the sum of what the counted jobs so far have taken "
        f"beyond {q} each{others}."
    )
    yield f"It starts at 0, and {words.job} lowers it by at most f(i)*e."
    yield BREAK
    yield from _on_a_lattice(words) if words.has("on_a_lattice") else _with_leeway(words)
    yield BREAK
    if L != frame.G:
        yield (
            "Some item runs after the last counted job: with all items in front of it and x >= 0, "
            f"that job would have e >= {read(frame.s * H)}."
        )
    yield (
        f"So {'the last item' if L != frame.G else 'the schedule'} ends at "
        f"{read(found['Z'] - spare)} + x or later, where x is the overrun after the last counted "
        f"job. It has to end by {read(found['Z'])}, so x <= {read(spare)}."
    )
    if words.has("on_a_lattice"):
        yield "So x was never positive, and each counted job has e = 0."
        yield from _in_their_places(words)
    else:
        yield (
            f"There M = {read(L)} and k = 0, so that state is not bad. Hence no state was, and "
            "each counted job ran in turn with the load i*H in front."
        )


def _on_a_lattice(words: Words) -> Iterator[str]:
    read, g = words.read, words.found["g"]
    yield f"Take {words.job} again. {_late_after(words, 'on_a_lattice.late_after_g', g)}"
    yield (
        f"So e < {read(g)}. The items' times, and the counted jobs' times at the starts "
        f"T(i), are all multiples of {read(g)}. So in any order, e is the overrun x so far "
        f"plus such a multiple. If x >= 0, that multiple is below {read(g)}, and so e <= x."
    )
    yield (
        "As 0 < f(i) < 1, the new overrun is at least x - f(i)*e >= (1 - f(i))*x. By induction x "
        "is never negative, and once positive it stays so. If x = 0, then e <= 0, and e < 0 "
        "makes x positive."
    )


def _with_leeway(words: Words) -> Iterator[str]:
    frame, read, found = words.frame, words.read, words.found
    s, L, spare = frame.s, found["L"], found["spare"]
    has_others = words.has("no_overtaking")
    u = found["u"] if has_others else ZERO
    if has_others:
        room = words.shown("no_overtaking.room_is_within_leeway").terms[0]
        yield (
            f"To be in time, {words.job} needs (1 - f(i))*e <= {read(room)}. As f(i) < 1, that "
            f"gives e <= u, where u = {read(u)}."
        )
    yield (
        "Let M be the highest number among the counted jobs so far, or 0, and let k be how many "
        "with lower numbers have yet to run. Call a state bad if "
        f"M*(x - k*{'u' if has_others else '0'}) > {read(L * spare)}. We show by induction that "
        "each state is bad, or else x >= 0 and each counted job so far ran in turn with the load "
        f"i*H in front. A bad state stays bad, and has x > 0. Let {words.job} be the next counted "
        "job."
    )
    yield BREAK
    overdraws = read.relation(words.shown("due_dates.early_overdraws"), turned=True)
    yield (
        f"If it is in turn, so that k = 0 and i = M + 1, let V be the load in front of it. Then "
        f"e = x + {read.times(s, '(V - i*H)')}, and as e < {read(s)}, V <= i*H. If V = i*H, the "
        "new overrun is at least (1 - f(i))*x. We have i*f(i) <= 1 or x = 0, so M*x does not "
        "fall, and x stays at least 0. If V <= i*H - 1, the new M*x is larger by at least "
        f"{read.times(s, 'i*f(i)')} = {overdraws}, so the state is bad."
    )
    if not has_others:
        return
    step, mu = read(s * H), read.factor(found["mu"])
    gain = read.relation(words.shown("no_overtaking.overtaking_overdraws"), turned=True)
    yield BREAK
    yield (
        "If i > M and it is not in turn, let j < i be the lowest number yet to run, and n = i - "
        f"j. {capital(words.numbered('j'))} starts later, and by T(j) + u. As T(i) >= T(j) + "
        f"n*{read.factor(s * H)}, we get e <= -n*({step} - u) < 0. As i*f(i) >= "
        f"{read(found['mu'])} > 0, this raises i*x by at least n*{mu}*({step} - u). And k grows "
        f"by at most n, which lowers i*(x - k*u) by at most n*{read.factor(L)}*u. As {mu}*({step} "
        f"- u) = {gain}, which is {read.factor(L)}*u + {read(L * spare)}, the state is bad."
    )
    yield BREAK
    yield "If i < M, then x falls by at most u and k falls by 1, so a bad state stays bad."
