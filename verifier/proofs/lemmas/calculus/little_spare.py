"""The lemma in which no job is shorter than its normal time, and little time is spare.

An enforcer cannot start late, as it would be stretched too much, or as its window would close.
"""

from functools import partial

import sympy

from verifier.proofs.argument import Argument
from verifier.proofs.bounds.checks import as_formula
from verifier.proofs.lemmas.calculus.frame import (
    IN_TURN,
    TOO_LITTLE,
    TOO_MUCH,
    Frame,
    at,
    has_frame,
    hypothesis,
)
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.claims import at_most, equal, less
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, i, m
from verifier.proofs.table import Table
from verifier.results import Pattern


def suits(table: Table) -> bool:
    return (
        has_frame(table)
        and table.measure.is_lateness
        and (table.law_sign > 0 or _has_windows(table))
    )


def _has_windows(table: Table) -> bool:
    (job,) = table.others
    is_fixed = table.bounds is not None and table.bounds.tidy(job["b"], job.range) == ZERO
    return is_fixed and "d" in table.measure.reads


def check(argument: Argument, table: Table) -> Frame:
    frame, has_windows = Frame(argument, table), _has_windows(table)
    argument.pattern = Pattern.FIXED_WINDOWS if has_windows else Pattern.RELEASE_TIMES
    guess = frame.tidy(frame.t0 + i * frame.s * H + _sum_before(frame))
    T, q = frame.plan(iter([guess]))
    each, a = frame.several(1, frame.K), frame.a
    argument.aim = ""
    argument.show(
        "No enforcer takes less than its normal time, which is q(i)",
        table,
        hypothesis("tight.base_is_above_one", frame.several(), less(ONE, table.base)),
        hypothesis("tight.times_never_fall", each, at_most(ZERO, frame.b)),
        hypothesis("tight.normal_in_a_solution", each, equal(q, a)),
    )

    def pin(trial: Argument, Z: Term) -> None:
        trial.aim = "there is one moment by which every job has to end"
        parts = [*frame.spare(trial, "tight", frame.K, Z)]
        spare = trial.witnesses["spare"]
        trial.show(
            f"Every job has to end by {frame.read(Z)}, as no deadline is later, and the normal "
            f"times leave a spare time of {frame.read(spare)}",
            table,
            *parts,
            hypothesis("tight.enforcers_end_by_then", each, at_most(frame.E, Z)),
        )
        (_by_windows if has_windows else _by_release_times)(trial, frame, T, spare)

    argument.first_of(partial(pin, Z=horizon) for horizon in frame.horizons())
    return frame.finish()


def _by_release_times(argument: Argument, frame: Frame, T: Term, spare: Term) -> None:
    table, each, s = frame.table, frame.several(1, frame.K), frame.s
    argument.aim = TOO_LITTLE
    argument.show(
        "Enforcer i is released at T(i)",
        table,
        hypothesis("release_times.released_just_then", each, equal(frame.r, T)),
    )
    argument.show(
        "The spare time is less than s",
        table,
        hypothesis("release_times.less_than_s_is_spare", frame.several(), less(spare, s)),
    )
    argument.aim = TOO_MUCH
    stretch = frame.p(frame.r + s) - frame.a
    argument.show(
        "An enforcer that starts s late is stretched by more than the spare time",
        table,
        hypothesis("release_times.stretched_if_late", each, less(spare, stretch)),
    )


def _by_windows(argument: Argument, frame: Frame, T: Term, spare: Term) -> None:
    table, each, s = frame.table, frame.several(1, frame.K), frame.s
    latest, argument.aim = frame.E - frame.a, TOO_MUCH
    argument.show(
        "Enforcer i has to start before T(i) + s",
        table,
        hypothesis("windows.closes_soon", each, less(latest, T + s)),
    )
    argument.aim, before_last = IN_TURN, frame.several(1, frame.K - ONE)
    next_end = at(frame.r, i + ONE) + at(frame.a, i + ONE)
    argument.show(
        "It has to start before enforcer i + 1 can end",
        table,
        hypothesis("windows.closes_before_the_next", before_last, less(latest, next_end)),
    )
    argument.aim = TOO_LITTLE
    argument.show(
        "Being ready s early would make it wait longer than the spare time",
        table,
        hypothesis("windows.waits_if_early", each, less(T - s + spare, frame.r)),
    )


def _sum_before(frame: Frame) -> Term:
    """A guess at the sum of the normal times before the i-th."""
    term, index = frame.bounds.expr(frame.a, frame.each), sympy.Symbol("i")
    if m != frame.G or not term.is_polynomial(index) or not term.has(index):
        return (i - ONE) * at(frame.tidy(frame.a), ONE)
    points = range(1, int(sympy.degree(term, index)) + 3)
    sums = [(k, sum(term.subs(index, j) for j in range(1, k))) for k in points]
    return as_formula(algebra.tidy(sympy.interpolate(sums, index)))
