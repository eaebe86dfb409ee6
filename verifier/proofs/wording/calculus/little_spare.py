"""Why only a solution's loads fit, where little time is spare."""

from collections.abc import Iterator

from verifier.proofs.argument import Told
from verifier.proofs.lemmas.calculus.frame import Frame
from verifier.proofs.symbolic.terms import H, Term
from verifier.proofs.wording.calculus.frame import Words
from verifier.proofs.wording.telling import BREAK, capital


def in_words(frame: Frame) -> Told:
    words = Words(frame)
    has_windows = words.has("windows")
    pinned = _by_windows(words) if has_windows else _by_release_times(words)
    return words.told([*_lost_time(words, has_windows), BREAK, *pinned, BREAK, *_loads(words)])


def _lost_time(words: Words, has_windows: bool) -> Iterator[str]:
    frame, read, Z, spare = words.frame, words.read, words.found["Z"], words.found["spare"]
    since = "" if read.is_zero(frame.t0) else f"No job starts before {read(frame.t0)}. "
    yield f"{since}Every job ends by {read(Z)}{words.none_later}."
    items = frame.s * frame.G * H
    others = words.job if words.is_alone else f"the jobs {words.job.removeprefix('job ')}"
    if has_windows:
        lost, verb = "the idle time", "is"
    else:
        yield (
            f"{capital(words.job)} starts no sooner than its release, so it takes at least its "
            f"normal time {read(frame.a)}."
        )
        yield "Call any more than that its stretch."
        lost, verb = "the idle time and all stretches together", "are"
    take = ("takes" if words.is_alone else "take") + ("" if has_windows else " at least")
    own = read(Z - spare - frame.t0 - items) + ("" if words.is_alone else " in all")
    yield f"The items take {read(items)}, and {others} {take} {own}."
    if read.is_zero(spare):
        stretched = "" if has_windows else ", and no job is stretched"
        yield f"That fills all the time up to {read(Z)}, so the machine is never idle{stretched}."
    else:
        yield f"So up to the last job's end, {lost} {verb} at most {read(spare)}."


def _by_release_times(words: Words) -> Iterator[str]:
    read, s = words.read, words.frame.s
    stretched = words.shown("release_times.stretched_if_late")
    yield f"{capital(words.job)} cannot start before its release time {words.T}."
    yield (
        f"If it started at {words.moment(s)} or later, its stretch would be at least "
        f"{read.relation(stretched, turned=True)}, which is too much."
    )
    yield f"So it starts before {words.moment(s)}."
    if not words.is_alone:
        yield f"As {words.moment(s)} <= T(i + 1), these jobs run in the order of their numbers."


def _by_windows(words: Words) -> Iterator[str]:
    frame, read = words.frame, words.read
    latest, bound = words.shown("windows.closes_soon").terms
    yield f"{capital(words.job)} cannot start before its release time {read(frame.r)}."
    yield (
        f"It has to end by {words.limit(frame.E)}, so it starts by {read(latest)}, which is before "
        f"{words.moment(bound - words.found['T'])}."
    )
    if not words.is_alone:
        later = words.shown("windows.closes_before_the_next").terms[1]
        yield (
            f"{capital(words.numbered('i + 1'))} cannot end before {read(later)} > {read(latest)}, "
            "so these jobs run in the order of their numbers."
        )


def _loads(words: Words) -> Iterator[str]:
    frame, read, spare, s = words.frame, words.read, words.found["spare"], words.frame.s
    is_tight, load = read.is_zero(spare), words.load
    start = f"{words.T} + {read.times(s, f'(V - {load})')}"
    start = read(frame.t0 + s * Term("V")) if words.is_alone else start
    lost = "" if is_tight else f" + e, where the time e lost so far is from 0 to {read(spare)}"
    yield (
        f"Let V be the load in front of {words.job}, that is, the total size of the items there. "
        "It is a whole number."
    )
    if not words.is_alone:
        yield (
            "The i - 1 jobs with lower numbers are in front too, and together with a load of "
            f"{load} they would fill the time up to T(i)."
        )
    yield f"{'With no time lost, the job' if is_tight else 'The job'} starts at {start}{lost}."
    yield f"If V >= {load} + 1, that is {words.moment(s)} or later, which was ruled out."
    early = read.relation(words.shown("windows.waits_if_early")) if words.has("windows") else ""
    latest = early or words.moment(spare - s)
    bound = "" if latest == f"{load} - 1" else f"at most {latest}, and so "
    yield f"If V <= {load} - 1, it is {bound}before the release time."
