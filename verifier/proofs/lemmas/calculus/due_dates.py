"""The lemma in which an enforcer takes too long if it starts early, and is late otherwise.

The first L enforcers are counted. At T(i), the time of enforcer i falls at the rate f(i).
"""

from collections.abc import Iterator
from functools import partial

import sympy

from verifier.proofs.argument import Argument, Obligation
from verifier.proofs.lemmas.calculus import little_spare
from verifier.proofs.lemmas.calculus.frame import (
    IN_TURN,
    TOO_LITTLE,
    TOO_MUCH,
    Frame,
    at,
    has_frame,
    hypothesis,
)
from verifier.proofs.symbolic.claims import at_most, equal, less, whole
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, call, i, number
from verifier.proofs.table import Table
from verifier.results import Pattern


def suits(table: Table) -> bool:
    return has_frame(table) and table.measure.is_lateness and not little_spare.suits(table)


def check(argument: Argument, table: Table) -> Frame:
    frame = Frame(argument, table)
    argument.pattern = Pattern.DUE_DATES
    argument.show(
        "The enforcers are released with the items, so the machine is never idle",
        table,
        hypothesis("due_dates.never_idle", frame.several(1, frame.K), equal(frame.r, frame.t0)),
    )
    frame.plan(_guesses(frame))
    # All the enforcers count, or else those that precede the last item.
    ways = [(frame.K, Z) for Z in reversed(frame.horizons())] if frame.K == frame.G else []
    ways.append((frame.bounds.tidy(frame.G - ONE), argument.witnesses["D"]))
    argument.first_of(partial(_pin, frame=frame, L=L, Z=Z) for L, Z in ways)
    return frame.finish()


def rate(frame: Frame) -> Term:
    return -frame.p(frame.argument.witnesses["T"]) * frame.b * call("ln", frame.table.base)


def _guesses(frame: Frame) -> Iterator[Term]:
    """Forms that T(i) may have: equal lengths, equal exponents, or the due dates' spacing."""
    step, b, E = frame.s * H, frame.tidy(frame.b), frame.tidy(frame.E)
    first = frame.t0 + step
    length = frame.p(first, ONE)
    forms = [first + (i - ONE) * (length + step)]
    forms += [frame.t0 + step * at(b, ONE) / b] if b != ZERO else []
    forms.append(first + length + step + at(E, i - ONE) - at(E, ONE))
    for guess in map(frame.tidy, forms):
        if not sympy.denom(frame.bounds.expr(guess, frame.each)).has(sympy.Symbol("i")):
            yield guess


def _pin(argument: Argument, frame: Frame, L: Term, Z: Term) -> None:
    table, read, s, G, K = frame.table, frame.read, frame.s, frame.G, frame.K
    T, f = argument.witnesses["T"], rate(frame)
    each, once = frame.several(1, L), frame.several()
    argument.witnesses["L"], argument.aim = L, TOO_MUCH
    argument.show(
        "An enforcer that starts s after T(i) is late",
        table,
        hypothesis("due_dates.late_after_s", each, less(frame.E, T + s + frame.p(T + s))),
    )
    argument.aim = "there is one moment by which every job has to end"
    parts = [*frame.spare(argument, "due_dates", L, Z)]
    spare = argument.witnesses["spare"]
    counted, in_time = equal((L - K) * (L - G + ONE), ZERO), (L - G + ONE) * (Z - frame.E)
    argument.show(
        f"{'Every job' if L == G else 'The last item'} has to end by {read(Z)}, which leaves a "
        f"spare time of {read(spare)}",
        table,
        *parts,
        hypothesis("due_dates.all_or_all_between_groups", once, counted),
        hypothesis("due_dates.enforcers_end_by_then", each, at_most(ZERO, in_time)),
    )
    argument.aim = TOO_LITTLE
    argument.show(
        f"At T(i) an enforcer's time falls at the rate f(i) = {read(f)}, and i*f(i)*s is above "
        f"{read(L * spare)}, so starting s early overdraws the spare time",
        table,
        hypothesis("due_dates.early_overdraws", each, less(L * spare, i * f * s)),
    )
    argument.show(
        "The rate f(i) is at most 1/i, where another enforcer can precede",
        table,
        hypothesis("due_dates.rate_is_low", frame.several(2, L), at_most(i * f, ONE)),
        hypothesis("due_dates.first_rate_is_low", once, at_most((K - L) * at(f, ONE), ONE)),
    )
    if L == ONE:
        claim = "Only one enforcer counts, so none is out of turn"
        argument.show(claim, table, hypothesis("alone.one_is_counted", once, equal(L, ONE)))
        return
    argument.aim, ends = IN_TURN, (L, ONE)
    attempts = [
        partial(_no_overtaking, frame=frame, widest=x, flattest=y) for x in ends for y in ends
    ]
    argument.first_of([*attempts, partial(_on_a_lattice, frame=frame)])


def _no_overtaking(argument: Argument, frame: Frame, widest: Term, flattest: Term) -> None:
    T, L, spare = (argument.witnesses[name] for name in ("T", "L", "spare"))
    f, step = rate(frame), frame.s * H
    each, once = frame.several(1, L), frame.several()
    room = frame.E - T - frame.p(T)
    u = frame.tidy(at(frame.tidy(room), widest))
    u = u if u == ZERO else u / (ONE - frame.tidy(at(f, ONE)))
    mu = frame.tidy(at(frame.tidy(i * f), flattest))
    argument.witnesses |= {"u": u, "mu": mu}
    sufficient = {
        "rate_is_below_one": (less(f, ONE), each),
        "room_is_within_leeway": (at_most(room, (ONE - f) * u), each),
        "rate_is_high": (at_most(mu, i * f), each),
        "leeway_is_short": (less(u, step), once),
        "least_rate_is_positive": (less(ZERO, mu), once),
        "overtaking_overdraws": (less(L * (u + spare), mu * (step - u)), once),
    }
    argument.show(
        f"No enforcer can start more than {frame.read(u)} after T(i), which is too little to pay "
        "for running two out of turn",
        frame.table,
        *(
            Obligation(*part, is_needed=False, name=f"no_overtaking.{name}")
            for name, part in sufficient.items()
        ),
    )


def _on_a_lattice(argument: Argument, frame: Frame) -> None:
    T, L, spare = (argument.witnesses[name] for name in ("T", "L", "spare"))
    each, once, s, q = frame.several(1, L), frame.several(), frame.s, frame.p(T)
    share = sympy.cancel(frame.bounds.expr(q / s, each))
    claim = "Nothing is spare, and every q(i) is the same rational share of s"
    argument.require(claim, "algebra", share.is_Rational and spare == ZERO)
    in_s, in_q = number(int(share.q)), number(int(share.p))
    g = frame.tidy(s / in_s)
    argument.witnesses |= {"g": g, "s_steps": in_s, "q_steps": in_q}
    parts = {
        "nothing_is_spare": (once, equal(spare, ZERO)),
        "step_is_positive": (once, less(ZERO, g)),
        "steps_in_s": (once, whole(in_s)),
        "steps_in_q": (once, whole(in_q)),
        "s_is_a_multiple": (once, equal(s, in_s * g)),
        "q_is_a_multiple": (each, equal(q, in_q * g)),
        "rate_stays_below_one": (each, less(rate(frame), ONE)),
        "late_after_g": (each, less(frame.E, T + g + frame.p(T + g))),
    }
    argument.show(
        f"The rate f(i) is below 1, and starting {frame.read(g)} after T(i) is late",
        frame.table,
        *(hypothesis(f"on_a_lattice.{name}", *part) for name, part in parts.items()),
    )
