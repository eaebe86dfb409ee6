"""The cost F(V), and why only its value at H meets the threshold."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from reductions.numbers.rationals import number_text
from verifier.proofs.argument import Told
from verifier.proofs.lemmas.calculus.convex_well import V, Well
from verifier.proofs.lemmas.calculus.frame import Frame
from verifier.proofs.symbolic.claims import Claim, at_most, every, less
from verifier.proofs.symbolic.ranges import ALWAYS
from verifier.proofs.symbolic.terms import (
    ONE,
    TWO,
    ZERO,
    H,
    Term,
    constant_value,
    number,
    substituted,
)
from verifier.proofs.wording.calculus.frame import Words
from verifier.proofs.wording.telling import BREAK, told

_A = Term("a")


def in_words(frame: Frame) -> Told:
    words, well = Words(frame), Well(frame, _A)
    bottom, y = words.shown("well.bottom_meets").terms
    room = "" if frame.is_zero(y - bottom) else f" - {frame.read.factor(y - bottom)} <= y"
    forward = [
        f"Run one half, then {words.job}, then the other half.",
        f"Then V = H, and the cost is F(H) = {frame.read(well.F(H))} = y{room}.",
    ]
    backward = [
        f"Its load V in front of {words.job} is a whole number from 0 to 2*H, and F(V) <= y.",
        *_convexity(words, well),
        BREAK,
    ]
    remark: Iterable[str] = ()
    if frame.is_zero(Well(frame).derivative(1, H)):
        slope = frame.read(well.derivative(1, H))
        backward.append(f"As F'(H) = {slope} = 0, the only minimum of F on that range is at V = H.")
    if reason := _only_at_the_bottom(words, well):
        backward += reason
        remark = [*_margins(words, well, ""), *_least_margin(words)]
    else:
        backward += _margins(words, well, f"y - F(H) = {frame.read(y - bottom)}")
        backward.append("By convexity, F(V) > y for every V <= H - 1 and every V >= H + 1.")
    return told(
        frame.table,
        first=[*words.waiting(), *_cost(words, well)],
        forward=forward,
        backward=[*backward, "Hence V = H."],
        solution=words.solution,
        remark=remark,
    )


def _cost(words: Words, well: Well) -> Iterator[str]:
    read, frame = words.read, words.frame
    yield words.never_idle
    yield (
        "Over the items, in any order, add up h times the total size up to and including h. Each "
        "square and each product of two items occurs once, so the sum is (sum(h)^2 + sum(h^2))/2."
    )
    yield (
        f"An item's job takes {read(frame.s * Term('h'))} and has the weight "
        f"{read(well.share * Term('h'))}, and sum(h) = 2*H. So without {words.job}, every order "
        f"costs {read(well.alone)}."
    )
    yield f"Now put {words.job} behind items of total size V, which we call the load."
    yield (
        f"It starts at {read(well.start(V))} and takes p = {read(well.time(V))}, with a = "
        f"{read(frame.a)}."
    )
    yield (
        f"It costs {read.times(well.w, f'({read(well.start(V))} + p)')} itself, and delays items "
        f"of total weight {read(well.delayed(V) - well.w)} by p."
    )
    yield f"So the schedule costs F(V) = {read(well.F(V))}."


def _convexity(words: Words, well: Well) -> Iterator[str]:
    read = words.read
    yield f"We have F'(V) = {read(well.derivative(1))} and F''(V) = {read(well.derivative(2))}."
    first, last = (read(well.derivative(2, load)) for load in (ZERO, TWO * H))
    yield "So F''(V) is a positive power times a linear function of V."
    yield f"As F''(0) = {first} > 0 and F''(2*H) = {last} > 0, F is strictly convex from 0 to 2*H."


def _only_at_the_bottom(words: Words, well: Well) -> list[str]:
    """A reason that a reader can follow by hand, if there is one."""
    frame, exact = words.frame, Well(words.frame)
    slope, slack = exact.derivative(1, H), frame.table.y - exact.F(H)
    if frame.is_zero(slope) and frame.is_zero(slack):
        return ["So F(V) > F(H) = y for every other V."]
    return list(_by_curvature(words, exact, slope, slack))


def _margins(words: Words, well: Well, least: str) -> Iterator[str]:
    below, above = map(words.read, well.rises)
    yield (
        f"The margins at H - 1 and H + 1 are F(H - 1) - F(H) = {below} and F(H + 1) - F(H) = "
        f"{above}."
    )
    if least:
        yield (
            f"Both exceed {least} for every H, which was checked by bounding the powers by their "
            "Taylor polynomials."
        )


def _least_margin(words: Words) -> Iterator[str]:
    """The bound on both margins, where it follows from their value for the least H."""
    frame, well = words.frame, Well(words.frame)
    if "gap" not in words.found or not frame.is_zero(well.derivative(1, H)):
        return
    bend = well.derivative(2, V * H)
    least, gap = well.rises[1].replaced({"H": ONE}), words.found["gap"]
    if not (
        frame.is_zero(bend - bend.replaced({"H": ONE}))
        and frame.table.show_within(ALWAYS, every(_flattens(well), less(gap, least)))
    ):
        return
    yield (
        "As F'(H) = 0, Taylor's theorem makes them the integrals of (1 - x)*F''(H - x) and "
        "(1 - x)*F''(H + x) over x from 0 to 1."
    )
    yield (
        "Now F''(V) depends only on V/H, and neither of its factors rises with V. So each "
        "integrand is at least (1 - x)*F''(H + x*H), whose integral is the second margin in the "
        "case that H is 1."
    )
    yield f"So for every H, both margins are at least {words.read(least)} > {_decimal(gap)}."


def _flattens(well: Well) -> Claim:
    return every(at_most(well.growth, ZERO), at_most(well.bend(TWO * H), well.bend(ZERO)))


def _by_curvature(words: Words, well: Well, slope: Term, slack: Term) -> Iterator[str]:
    """A bound on the margins that a reader can follow by hand, if there is one."""
    frame, read, flattest = words.frame, words.read, well.derivative(2, TWO * H)
    short = Well(frame, _A)
    falls = _flattens(well)
    least = well.short_bound([flattest]) if frame.table.show_within(ALWAYS, falls) else None
    if least is None:
        return
    is_level = frame.is_zero(slope)
    for tilt in [Fraction(0)] if is_level else [Fraction(1, 50), Fraction(1, 10)]:
        margin, bound = least / 2 - tilt, number(tilt)
        claims = at_most(slope, bound), at_most(-bound, slope), less(slack, number(margin))
        if frame.table.show_within(ALWAYS, every(*claims)):
            break
    else:
        return
    if ends := _before_rounding(frame, well.a):
        yield f"As x - 1 < floor(x) <= x, we have {read(ends[0])} < a <= {read(ends[1])}."
    yield (
        "Neither the power nor the linear function rises with V, so F''(V) >= F''(2*H) > "
        f"{number_text(least)} for every H{_why_bent(well, least)}."
    )
    lowest = f"{number_text(least)}/2"
    if not is_level:
        formula = short.derivative(1, H)
        slopes = [formula.replaced({"a": end}) for end in ends]
        within = (at_most(x, bound) for each in slopes for x in (each, -each))
        nearer = ""
        if slopes and frame.table.show_within(ALWAYS, every(*within)):
            nearer = f"{read(slopes[1])} and {read(slopes[0])}, and so between "
        yield (
            f"And F'(H) = {read(formula)} lies between {nearer}-{number_text(tilt)} and "
            f"{number_text(tilt)} for every H."
        )
        lowest += f" - {number_text(tilt)}"
    yield (
        "By Taylor's theorem, every V at a distance of 1 or more from H has F(V) - F(H) > "
        f"{lowest} = {number_text(margin)}. That is more than y - F(H) = {read(slack)}."
    )


def _before_rounding(frame: Frame, a: Term) -> list[Term]:
    """A bound below a normal time that is rounded down, and one above it."""
    floors = [part for part in a.walk() if part.head == "floor"]
    low, high = (substituted(a, {x: x.parts[0] - loss for x in floors}) for loss in (ONE, ZERO))
    is_shown = floors and frame.table.show_within(ALWAYS, every(less(low, a), at_most(a, high)))
    return [low, high] if is_shown else []


def _why_bent(well: Well, least: Fraction) -> str:
    """A bound on the normal time that is enough for this bound on F''."""
    if (share := well.short_bound([well.a / H])) is None:
        return ""
    flattest = Well(well.frame, number(share) * H).derivative(2, TWO * H)
    is_enough = well.frame.table.show_within(ALWAYS, less(number(least), flattest))
    return f", as a > {number_text(share)}*H" if is_enough else ""


def _decimal(term: Term) -> str:
    value = constant_value(term)
    assert value is not None
    return number_text(value.as_fraction() or Fraction(0))
