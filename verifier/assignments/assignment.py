"""An assignment: the claim to be shown, its wording, and what earns marks."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from typing import Any

from reductions.general import library
from reductions.general.problem import GeneralProblem
from reductions.general.scope import check_condition
from reductions.language import Expression
from reductions.scheduling.named.claim import BackwardClaim, Claim, arrows_in
from reductions.scheduling.problem import checked_flag
from reductions.sources import SOURCES
from reductions.sources.domain import assumed, checked_domain
from reductions.support.errors import InputError, check_name, located, quote
from reductions.support.keys import checked_table
from reductions.table_file import parse_toml
from verifier.files.text import read_text
from verifier.links.claims import GeneralClaim, read_any_claim


class Part(StrEnum):
    """What can earn marks, by its key under [marks]."""

    WELL_FORMED = "well_formed"
    INSIDE_CLAIM = "inside_claim"
    YES_TO_YES = "yes_to_yes"
    NO_TO_NO = "no_to_no"
    POLYNOMIAL_SIZE = "polynomial_size"
    MAPS = "maps"


_USUAL_MARKS = dict(zip(Part, map(Decimal, (1, 3, 2, 2, 2, 2)), strict=True))
_FLAGS = ("strong", "tested_is_enough", "hints")
_KEYS = ("name", "claim", "wording", "assume", "marks", *_FLAGS)
_MOST_MARKS, _SMALLEST_SHARE = 1_000, Decimal("0.01")


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """`claim` is as it was typed. `marks` has only the parts that earn some, in their usual order.

    `assume` is what a submission may assume. `problem_files` has the text of each problem of the
    teacher's own, by the name of its file.
    """

    name: str
    claim: str
    ends: Claim | GeneralClaim
    marks: Mapping[Part, Decimal]
    wording: str = ""
    assume: tuple[str, ...] = ()
    strong: bool = False
    tested_is_enough: bool = True
    hints: bool = True
    problem_files: Mapping[str, str] = field(default_factory=dict)

    @property
    def source(self) -> GeneralProblem | None:
        """None if a bare claim leaves it open."""
        if isinstance(self.ends, GeneralClaim):
            return self.ends.start
        return None if self.ends.source is None else library.load(self.ends.source)

    @property
    def total(self) -> Decimal:
        return sum(self.marks.values(), Decimal(0))


def read_assignment(text: str, folder: str = "") -> Assignment:
    """From the text of its file. The path of a problem in its claim starts at `folder`."""
    document = parse_toml(text)
    marks = document.get("marks")
    for key in marks.keys() & set(_KEYS) if isinstance(marks, dict) else ():
        raise InputError(
            f"{quote(key)} stands under [marks], so TOML gives it to that table. Move it to the "
            f"top of the file. The parts are {', '.join(Part)}."
        )
    top = checked_table(document, _KEYS, ("name", "claim"))
    check_name(top["name"])
    if not isinstance(wording := top.get("wording", ""), str):
        raise InputError(f"wording is {quote(wording)}. Give text in quotes.")
    flags: dict[str, Any] = {key: checked_flag(key, top[key]) for key in _FLAGS if key in top}
    with located("claim"):
        bare = of_claim(top["claim"], folder, strong=flags.get("strong", False))
        if (source := bare.source) is None:
            raise InputError(f"it has no source. Write it like 'partition -> {bare.ends.target}'.")
    with located("[marks]"):
        marks = _marks(top["marks"], bare) if "marks" in top else bare.marks
    assume = _assumptions(top.get("assume", ()), source, bare)
    return replace(bare, name=top["name"], wording=wording, marks=marks, assume=assume, **flags)


def load_assignment(path: str) -> Assignment:
    with located(path):
        return read_assignment(read_text(path).content, os.path.dirname(path))


def is_assignment(text: str) -> bool:
    return "claim" in (key.strip().lower() for key in parse_toml(text))


def of_claim(claim: str, folder: str = "", *, strong: bool = False) -> Assignment:
    """The assignment that says nothing but its claim."""
    ends = read_any_claim(claim, folder)
    if isinstance(ends, BackwardClaim) or "|" in (ends.source or ""):
        raise InputError(
            f"{quote(claim)} starts from a scheduling problem, and no reduction file can. "
            "Put the problem that is known to be hard first."
        )
    if isinstance(ends, Claim) and ends.source not in (None, *library.NAMES):
        raise InputError(f"no reduction file can start from {ends.source}. Name one from 'list'.")
    if strong and ends.source in set(library.NAMES) - library.STRONGLY_HARD:
        raise InputError(
            f"{ends.source} is not strongly NP-hard, so no reduction from it shows strong "
            "hardness. Leave strong out, or start from another problem."
        )
    # A table of jobs has no maps.
    parts = [part for part in Part if part is not Part.MAPS or isinstance(ends, GeneralClaim)]
    words = next(arrows_in(claim), (claim.strip(),))
    paths = [os.path.join(folder, word) for word in words if word.endswith(".toml")]
    files = {os.path.basename(path): read_text(path).content for path in paths}
    if len(files) < len(set(paths)):
        raise InputError("the files of its two problems have the same name. Rename one.")
    marks = {part: _USUAL_MARKS[part] for part in parts}
    return Assignment(
        name=claim, claim=claim, ends=ends, marks=marks, strong=strong, problem_files=files
    )


def _marks(table: object, bare: Assignment) -> dict[Part, Decimal]:
    given = checked_table(table, list(map(str, Part)), ())
    for key, value in given.items():
        is_number = type(value) is int or (isinstance(value, Decimal) and value.is_finite())
        is_in_range = is_number and 0 <= value <= _MOST_MARKS
        if not is_in_range or Decimal(value).quantize(_SMALLEST_SHARE) != value:
            raise InputError(
                f"{key} is {quote(value)}. Give a number from 0 to {_MOST_MARKS:,}, without quotes "
                "and with at most two decimals."
            )
    marks = {part: Decimal(given[part]) for part in Part if given.get(part)}
    if not marks:
        raise InputError("nothing earns a mark. Add a line such as yes_to_yes = 2.")
    if marks.keys() - bare.marks.keys():
        raise InputError("a table of jobs has no maps, so they can earn nothing. Leave maps out.")
    return marks


def _assumptions(given: object, source: GeneralProblem, bare: Assignment) -> tuple[str, ...]:
    texts = assumed(given)
    if isinstance(bare.ends, Claim) and source.name in SOURCES:
        return checked_domain(source.name, "even", texts).assumptions
    items = ["h", "i"] if "items" in source.formula_names else []
    with located("assume"):
        for text in texts:
            check_condition(Expression(text, source.formula_names, items))
    return texts
