"""All that a table may use if a lemma is to speak of it. Whatever is not listed is not proved."""

from collections.abc import Collection
from dataclasses import MISSING, fields

from reductions import JobFamily, Reduction
from reductions.scheduling.features import replaced_methods
from verifier.proofs.moments import QUESTIONS
from verifier.proofs.symbolic.algebra import Unsupported

# The sign of the exponent under each law.
LAWS = {"increasing": 1, "decreasing": -1}
# `open` has no effect on jobs of one step, and `totals` only chooses the source.
_SETTINGS = {"name", "source", "totals", "assume", "let", "jobs", "objective", "threshold"}
_SETTINGS |= {"law", "base", "machines", "waiting", "open", "target", "strong"}
_FAMILY_KEYS = {"each", "name", "count"}
# "t" stands for a time that depends on its start.
_JOB_KEYS = {"a", "b", "p", "r", "d", "w", "deadline", "t"}
_SHOP_KEYS = {"on", "route", "repeat"}


def is_shop(reduction: Reduction) -> bool:
    return not _SHOP_KEYS.isdisjoint(reduction.outline.given)


def require_in_scope(reduction: Reduction) -> None:
    if reduction.source_problem or any(family.loop for family in reduction.jobs):
        raise Unsupported("the lemmas are for a job for each item, and for counted jobs")
    if reduction.lacks_threshold:
        raise Unsupported("the threshold is still open")
    # A subclass of a source may ask another question, so only the class itself counts.
    if (source := reduction.domain.source) not in QUESTIONS:
        raise Unsupported(f"no lemma starts from this source problem, {source.kind.upper()}")
    given = set(reduction.outline.given)
    if "k" in given:
        raise Unsupported("no lemma covers a time that depends on the position k")
    settings = _SETTINGS | {"skip_zero_steps"} if is_shop(reduction) else _SETTINGS
    if unknown := undeclared(reduction, settings, _JOB_KEYS | _SHOP_KEYS):
        raise Unsupported(f"no lemma covers {', '.join(map(repr, sorted(unknown)))}")


def undeclared(reduction: Reduction, settings: Collection[str], keys: Collection[str]) -> set[str]:
    """All that the table uses beyond these settings and job keys, and the paper's laws."""
    unknown = set(reduction.outline.given).difference(keys)
    unknown |= _beyond(reduction, Reduction, settings)
    for family in reduction.jobs:
        unknown |= _beyond(family, JobFamily, {*_FAMILY_KEYS, *keys})
        if family.each not in (None, "item"):
            unknown.add("each")
        if family.route and not family.steps:
            unknown.add("route as a formula")
    if reduction.law is not None and reduction.law not in LAWS:
        unknown.add(str(reduction.law))
    return unknown


def _beyond(value: Reduction | JobFamily, base: type, known: Collection[str]) -> set[str]:
    """The other fields that it sets, and the methods that a subclass has replaced."""
    defaults = {
        each.name: each.default if each.default_factory is MISSING else each.default_factory()
        for each in fields(value)
    }
    others = (key for key in defaults if key not in known and getattr(value, key) != defaults[key])
    return {*others, *replaced_methods(type(value), base)}
