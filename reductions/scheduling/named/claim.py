"""A claim: that some source problem reduces to a named problem."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reductions.scheduling.named.problem import NamedProblem
from reductions.scheduling.named.reading import read_named_problem
from reductions.scheduling.named.spelling import fields_of, in_ascii
from reductions.sources import source_named, source_spelled
from reductions.support.errors import Misfit, located, quote

# The p of <=p is told from the machines of "<= P || Cmax" by what follows it.
_MARKS = r"(?:(?:\s*[_^]\s*\(?\s*(?:poly|[pmt])\s*\)?)+|p(?=\s+[^\s|‖/]|[pqrfjo1]))?"
_ARROW = rf"(?:->|<=){_MARKS}|\s(?:reduces\s+)?to\s|(?P<back>(?:<-|>=){_MARKS}|\sfrom\s)"
_OTHER_NAMES = {"2partition": "partition", "01knapsack": "knapsack", "3part": "3-partition"}
# Problems that a claim may start from although the library lacks them. Anything else is a slip.
_WELL_KNOWN = """circuit-sat 1-in-3-sat max-2-sat x3c exact-cover-by-3-sets numerical-matching rn3dm
    4-partition product-partition linear-arrangement"""


class Claim(NamedTuple):
    """`source` is None if it is left open. It may be a problem that is not in SOURCES."""

    source: str | None
    target: NamedProblem

    def __str__(self) -> str:
        return f"{self.source} -> {self.target}" if self.source else str(self.target)

    def fault_for(self, source: str) -> Misfit | None:
        """What is wrong with any reduction from a source of this kind to scheduling."""
        if self.source is None or self.source == source:
            return None
        claimed = self.source if "|" in self.source else self.source.upper()
        text = f"the reduction starts from {source.upper()}, and the claim from {claimed}"
        return Misfit("source", text)


class BackwardClaim(Claim):
    """It says that `target` reduces to `source`."""

    def __str__(self) -> str:
        return f"{self.target} -> {self.source}"

    def fault_for(self, source: str) -> Misfit:
        return Misfit(
            "direction",
            f"the reduction leads from {source.upper()} to scheduling, and the claim runs the "
            f"other way round: to show that {self.target} is hard, claim {source} -> {self.target}",
        )


def arrows_in(text: str) -> Iterator[tuple[str, str]]:
    """Where it leads from and where to, for each thing in it that may be its arrow."""
    plain = in_ascii(text, "partition -> 1 || sum wU")
    for arrow in re.finditer(_ARROW, plain, re.IGNORECASE):
        left, right = plain[: arrow.start()].strip(), plain[arrow.end() :].strip()
        yield (right, left) if arrow["back"] else (left, right)


def read_claim(text: str) -> Claim:
    for start, end in arrows_in(text):
        if fields_of(end):
            source = str(read_named_problem(start)) if fields_of(start) else _source(start, text)
            return Claim(source, read_named_problem(end))
        if fields_of(start):
            return BackwardClaim(_source(end, text), read_named_problem(start))
    return Claim(None, read_named_problem(text))


def _source(name: str, claim: str) -> str:
    letters = re.sub(r"[\W_]|problem|^the\b", "", name.lower())
    if source := source_spelled(_OTHER_NAMES.get(letters, letters)):
        return source.kind
    from reductions.general.names import spelled

    known = (kind for kind in _WELL_KNOWN.split() if kind.replace("-", "") == letters)
    with located(f"in {quote(claim)}"):
        return spelled(name) or spelled(letters) or next(known, None) or source_named(name).kind
