"""What every view of a reduction says first: which it is, and what a verdict on it assumes."""

from dataclasses import astuple
from typing import Any

from verifier.links import link_of
from verifier.results import Hunt, Review
from verifier.views import text
from verifier.views.problems.presentation import Facts
from verifier.views.words import claim


def title(reduction: Any) -> str:
    link = link_of(reduction)
    return text.wrapped(f"{reduction.name}   {link.source.name}  ->  {link.label}", indent=2)


def domain(reduction: Any) -> str:
    return link_of(reduction).source.domain_text


def model(reduction: Any, built: Any = None) -> str | None:
    return link_of(reduction).model(built)


def scope(result: Hunt | Review) -> Facts:
    facts = [("Domain", domain(result.reduction)), ("Model", model(result.reduction))]
    facts += () if result.counterexample else link_of(result.reduction).facts()
    return claim.facts(result.claim) + [(label, fact) for label, fact in facts if fact]


def tested_domain(result: Hunt | Review) -> str | None:
    """None if nothing was tried, as then not even the source problem need be known."""
    return domain(result.reduction) if any(astuple(result.tried)) else None
