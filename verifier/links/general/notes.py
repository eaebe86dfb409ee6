"""What a review of a general reduction says beside its verdict."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, product

from reductions.general.growth import Growth, GrowthKind
from reductions.general.problem import GeneralProblem
from reductions.general.renaming import renamed
from reductions.general.structure import is_plain_set, plain_sets, role_of
from reductions.general.types import Integer
from reductions.language import Map, Value
from reductions.support.effort import Stopped, attempt, time_limit
from reductions.support.errors import counted
from verifier.hunting.trial import try_instance
from verifier.results import Answer, Counterexample
from verifier.verification.link import Link

_STEPS, _PLANTED, _SIZE, _RENAMED = 700_000, 48, 6, 24
# The name of the element at each place: from 0, with gaps, and as text.
_NAMINGS: tuple[Callable[[int], Value], ...] = (int, lambda j: 2 * j + 1, "v{}".format)


def on_growth(link: Link, growth: Growth) -> str:
    problem: GeneralProblem = link.reduction.source_problem
    source = problem.name
    if growth.kind is GrowthKind.NOT_SHOWN:
        return f"Not shown to be polynomial ({growth.reason}). No hardness follows."
    size = (
        f"an input of length n gives O({'1' if not growth.degree else f'n^{growth.degree}'}) parts"
    )
    if growth.kind is GrowthKind.PSEUDO_POLYNOMIAL:
        return (
            f"Only pseudo-polynomial ({growth.reason}): with its numbers in unary, {size}. "
            "No hardness follows."
        )
    unary = (
        f", with its numbers in unary, as {source} is strongly NP-hard" if growth.in_unary else ""
    )
    shows = f"at least as hard as {source}, which is not known to be hard"
    shows = "NP-hard" if problem.is_in_library else shows
    # With assume = "len(V) <= 3", a right reduction shows nothing.
    if link.source.assumptions:
        premise = f"the reduction is right, and its assumptions leave {source} as hard as it is"
    else:
        premise = "the reduction is right"
    return (
        f"Polynomial, of degree {growth.degree}: {size}{unary}. If {premise}, "
        f"{link.label} is {shows}."
    )


def _corners(problem: GeneralProblem, instance: Map) -> Iterator[str]:
    """The ways in which it is degenerate, the narrowest first."""
    for name, kind in problem.given:
        value = instance[name]
        if is_plain_set(kind) or name == "items":
            one, two = ("one vertex", "at most two vertices") if name == "V" else _few(name)
            yield from [one, two][len(value) - 1 :]
        elif isinstance(kind, Integer) and value == 0:
            yield f"{name} = 0"
        elif (role := role_of(kind)) and not value:
            yield f"no {role}"


def _few(name: str) -> tuple[str, str]:
    return f"one element in {name}", f"at most two elements in {name}"


def on_corners(link: Link, found: Counterexample, seconds: float | None) -> list[str]:
    """Whether a reduction that fails on a degenerate instance fails on others too."""
    problem, supply = link.reduction.source_problem, link.source.supply()
    if not (shared := list(_corners(problem, found.instance))):
        return []
    said, met, passed = f"This counterexample is a corner case, with {shared[0]}.", shared[:1], 0
    is_finished = False
    with suppress(Stopped), time_limit(seconds and 5 * seconds), attempt(_STEPS):
        planted = (x for n in [_PLANTED] for x in supply.planted((_SIZE, 10**3), 0, n))
        for instance in filter(None, chain(supply.small, planted)):
            trial, own = try_instance(link, instance), list(_corners(problem, instance))
            if not trial.failure:
                passed += trial.answer is not Answer.UNKNOWN and not own
            elif not own:
                return [f"{said} It also fails on {link.source.in_words(instance)}."]
            else:
                shared = [corner for corner in shared if corner in own]
                met += own[:1] if set(met).isdisjoint(own) else ()
        is_finished = True
    if not (is_finished and passed):
        return [f"{said} Whether it fails on others too was not settled."]
    return [
        f"{said} Every failure that was found has {' or '.join(shared[:1] or met)}, and "
        f"{counted(passed, 'ordinary instance')} passed. Treat that case apart with 'if', or "
        "leave it out with assume."
    ]


def on_names(link: Link) -> list[str]:
    """A textbook takes it for granted that a new name is new, and that two sets are disjoint."""
    problem, small = link.reduction.source_problem, link.source.supply().small
    bases = plain_sets(problem)
    samples = small[:: 1 + len(small) // _RENAMED] if bases and problem.is_in_library else ()
    with suppress(Stopped), attempt(_STEPS // 4):
        for instance, name_of in product(samples, _NAMINGS):
            names = {x: {v: name_of(j) for j, v in enumerate(instance[x].ordered)} for x in bases}
            other = renamed(problem, problem.given, instance, names)
            if link.source.admits(other) and try_instance(link, other).failure:
                return [
                    "It passed only with the names 1, 2, ..., and none in two sets. With other "
                    f"names it fails: {link.source.in_words(other)}. Give what you add a tag, "
                    "as in ('new', 0), and do not compute with names."
                ]
    return []
