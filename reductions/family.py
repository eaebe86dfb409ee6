"""One row of a reduction's table."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from reductions.numbers.formulas import Formula, Scope
from reductions.numbers.formulas.parse import FUNCTIONS, PLACES, STEP_NAMES, Misspelt, words_of
from reductions.numbers.rationals import whole_text
from reductions.scheduling.job import DEFAULTS, KEYS, TIME_NAMES, check_time_keys, route_pairs
from reductions.support.errors import InputError, check_name, located, quote, shorten
from reductions.table_formulas import is_more_than_arithmetic, parse_in_table

# The keys whose values need not be numbers.
COLLECTED = ("route", "after", "kind", "uses")


@dataclass(frozen=True, kw_only=True)
class JobFamily:
    """One row of a reduction's table. It has the keys of a Job, as formulas.

    `each="item"` makes a job for every item, named 1, 2, ... after an optional `name`; `name`
    with `count` makes v1, v2, ...; `name` alone makes one job. `each="u, v in E"` makes a job for
    every element of a collection. `agent` is a plain name.
    """

    a: str | None = None
    b: str = "0"
    r: str = "0"
    d: str | None = None
    w: str = "1"
    each: str | None = None
    name: str | None = None
    count: str | None = None
    p: str | None = None
    deadline: str | None = None
    on: str | None = None
    route: Sequence[Mapping[str, Any] | tuple[Any, Any]] | str | None = None
    repeat: str = "1"
    after: str | None = field(default=None, repr=False)
    kind: str | None = field(default=None, repr=False)
    uses: str | None = field(default=None, repr=False)
    cost: str | None = field(default=None, repr=False)
    agent: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        is_loop = isinstance(self.each, str) and re.search(r"\bin\b|\N{ELEMENT OF}", self.each)
        if self.each not in (None, "item") and not is_loop:
            raise InputError(
                f'each is {quote(self.each)}. Write each = "item", or a loop such as '
                'each = "u in V", or leave it out.'
            )
        if self.each and self.count is not None:
            raise InputError(
                f'each = "{shorten(self.each)}" already says how many jobs there are. Remove count.'
            )
        if self.each is None and self.name is None:
            raise InputError('the jobs have no name. Add a name, or each = "item".')
        if self.name is not None:
            check_name(self.name)
        if self.agent is not None:
            with located("agent"):
                check_name(self.agent)
        object.__setattr__(self, "uses", as_map(self.uses))
        for key in ("on", "repeat", "kind", "cost"):
            object.__setattr__(self, key, as_formula(getattr(self, key)))
        if not isinstance(self.route, str | None):
            with located("route"):
                pairs = tuple((as_formula(on), as_formula(p)) for on, p in route_pairs(self.route))
            object.__setattr__(self, "route", pairs)
        check_time_keys(self.a, "b" in self.given, self.p, self.on, self.route)
        # Only the reduction knows its source and its named formulas, so any such name passes here.
        words = set().union(*(words_of(str(text)) for _, text in self.texts))
        free = sorted(words - {*FUNCTIONS, *PLACES, "log"} | {"v", "W", "k"} & words)
        # The right spelling of mH depends on those names too, so the reduction gives it.
        # And only the reduction can tell which of them are collections.
        is_plain = not self.loop and not {*COLLECTED, "cost"}.intersection(dict(self.texts))
        if is_plain and not any(is_more_than_arithmetic(str(text)) for _, text in self.texts):
            with suppress(Misspelt):
                self.formulas(Scope(("m", "H", *free), ("h", "i")))

    @property
    def loop(self) -> str | None:
        return None if self.each == "item" else self.each

    @property
    def steps(self) -> list[tuple[Any, Any]]:
        """The `on` and the `p` of each step of a route that is written out."""
        return [] if isinstance(self.route, str | None) else route_pairs(self.route)

    @property
    def given(self) -> list[str]:
        """The keys of a job that it does not leave at their defaults."""
        texts = {key: str(x).strip() for key in KEYS if (x := getattr(self, key)) is not None}
        return [key for key in texts if key not in DEFAULTS or texts[key] != str(DEFAULTS[key])]

    @property
    def texts(self) -> list[tuple[str, Any]]:
        """Each formula with its key. Those of a route have keys such as "step 2, p"."""
        others = ("agent", "route") if self.steps else ("agent",)
        own = [(key, getattr(self, key)) for key in ("count", *KEYS) if key not in others]
        for number, (on, p) in enumerate(self.steps, 1):
            own += [(f"step {number}, on", on), (f"step {number}, p", "" if p is None else p)]
        return [(key, text) for key, text in own if text is not None or key in DEFAULTS]

    def variables(self, scope: Scope) -> tuple[str, ...]:
        return _loop(self.loop, scope)[1] if self.loop else ()

    def formulas(self, scope: Scope) -> dict[str, Formula]:
        if self.each == "item" and not scope.item_names:
            raise InputError(
                'each is "item", but the source has no list of items. Write a loop over one of '
                f'its parts, such as each = "u in {(*scope.given, "V")[0]}".'
            )
        index = ("i",) if self.loop or self.count is not None else ()
        own = scope.plus(*(scope.item_names if self.each == "item" else index))
        own = own._replace(bound=self.variables(scope))
        time = own.plus(*TIME_NAMES)._replace(of_step=STEP_NAMES)
        scopes = {"count": scope, "p": time, "cost": own.plus("C")}
        found = {"each": _loop(self.loop, scope)[0]} if self.loop else {}
        if "C" in (*dict(scope.named), *scope.given, *own.bound) and "C" in words_of(
            str(self.cost)
        ):
            raise InputError(
                "cost: C is the job's completion, but here it also names something else. "
                "Give that another name."
            )
        for key, text in self.texts:
            word = key.rpartition(" ")[2]
            is_any = word in (*COLLECTED, "on")
            found[key] = parsed(key, text, scopes.get(word, own), is_any=is_any)
        return found


@lru_cache(maxsize=256)
def _loop(text: str, scope: Scope) -> tuple[Formula, tuple[str, ...]]:
    from reductions.language.in_tables import lowered_loop

    with located("each"):
        return lowered_loop(text, scope)


def as_map(value: Any) -> Any:
    """A table of TOML, such as { crew = "h" }, as the formula of a map."""
    if not isinstance(value, Mapping):
        return value
    if odd := [key for key in value if not isinstance(key, str) or set(key) & set("'\n")]:
        raise InputError(f"the name {quote(odd[0])} is no plain text. Choose another.")
    entries = (f"'{key}': ({as_formula(amount)})" for key, amount in value.items())
    return f"{{{', '.join(entries)}}}"


def as_formula(value: Any) -> Any:
    return whole_text(value) if type(value) is int else value


def parsed(key: str, text: object, scope: Scope, *, is_any: bool = False) -> Formula:
    with located(key):
        if not isinstance(text, str):
            like = """, such as "['x', ('vertex', u)]\"""" if key == "after" else ""
            raise InputError(f"{quote(text)} is not a formula. Write it as text, in quotes{like}.")
        return parse_in_table(text, scope, is_any=is_any)
