"""Instances in JSON and JSON Lines."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from reductions.numbers.rationals import to_fraction
from reductions.sources.source import Source, positive_items
from reductions.support.errors import InputError, located, quote
from reductions.support.limits import MAX_DIGITS
from verifier.files.grids.heads import means
from verifier.files.items.given import (
    KIND_KEYS,
    Entry,
    Instance,
    check_count,
    check_kind,
    has_values,
    implies_target,
    stated_number,
)
from verifier.files.items.labels import ITEM_KEYS, TARGET_ROLES, list_role, number_role, settle_w
from verifier.files.json_values import BrokenJson

QUIET_KEYS = ("variant", "answer", "name", "id", "title", "comment", "description", "note", "why")
_ROLES = (
    TARGET_ROLES
    | dict.fromkeys(ITEM_KEYS, "items")
    | dict.fromkeys(KIND_KEYS, "type")
    | {"m": "m", "n": "n"}
)


def json_entries(values: list[tuple[int, Any]], source: type[Source]) -> Iterator[Entry]:
    for line, value in values:
        place = f"line {line}" if len(values) > 1 else ""
        if place and isinstance(value, BrokenJson) and value.line == line:
            yield place, partial(_instance, InputError(value.within_line), source)
        elif _are_records(value, source):
            yield place, partial(_instance, {"items": value}, source)
        elif isinstance(value, list) and value and all(isinstance(v, list | dict) for v in value):
            for number, member in enumerate(value, 1):
                inner = f"{place}, instance {number}" if place else f"instance {number}"
                yield inner, partial(_instance, member, source)
        else:
            yield place, partial(_instance, value, source)


def _instance(value: Any, source: type[Source]) -> Instance:
    if isinstance(value, InputError):
        raise value
    if not isinstance(value, dict):
        return Instance(positive_items(value, MAX_DIGITS))
    fields, unknown = _fields(value, source)
    if "type" in fields:
        check_kind(fields["type"], source)
    notes = settle_w(fields)
    if "values" in fields and "items" not in fields and not has_values(source):
        fields["items"] = fields.pop("values")
    if _are_records(fields.get("items"), source) and "values" not in fields:
        fields["items"], fields["values"], more = _columns(fields["items"])
        unknown += more
    if "items" not in fields:
        raise InputError('there are no items. Add them as "items": [4, 5, 6].')
    items = positive_items(fields["items"], MAX_DIGITS)
    for key in ("m", "n"):
        if key in fields:
            with located(key):
                count = to_fraction(fields[key])
            check_count(key, count, source, len(items))
    target, goal = (stated_number(role, fields.get(role)) for role in ("target", "goal"))
    values = positive_items(fields["values"], MAX_DIGITS, "value") if "values" in fields else None
    if counts := [key for key in unknown if means(key, "count") and not implies_target(source)]:
        raise InputError(
            f"{quote(counts[0])} may say how often items occur. Repeat them in the list instead."
        )
    lists = [key for key in unknown if isinstance(value.get(key), list)]
    if lists and has_values(source) and items == tuple(range(1, len(items) + 1)):
        raise InputError(
            f"the items are 1, 2, 3 and so on, so {quote(lists[0])} may be their sizes. "
            'Keep one of the two lists, as "sizes".'
        )
    if unknown:
        notes.append(f"Keys that were not used: {', '.join(map(quote, unknown[:5]))}.")
    return Instance(items, target, tuple(notes), values=values, goal=goal)


def _are_records(value: Any, source: type[Source]) -> bool:
    """Whether this lists items as {"weight": 3, "value": 4}, and does not list instances."""
    if not (has_values(source) and isinstance(value, list) and value):
        return False
    return all(
        isinstance(member, dict) and not any(isinstance(x, list | dict) for x in member.values())
        for member in value
    )


def _columns(records: list[dict[str, Any]]) -> tuple[list[Any], list[Any], list[str]]:
    """The sizes, the values, and the keys that give neither."""
    columns: dict[str, list[Any]] = {"load": [], "profit": []}
    for number, record in enumerate(records, 1):
        for meaning, column in columns.items():
            column += (value for key, value in record.items() if means(key, meaning))
            if len(column) != number:
                raise InputError(
                    f'item {number} needs one size and one value, as in {{"size": 3, "value": 4}}.'
                )
    keys = dict.fromkeys(key for record in records for key in record)
    unused = [key for key in keys if not means(key, *columns, "label", "item", "remark")]
    return columns["load"], columns["profit"], unused


def _fields(table: dict[str, Any], source: type[Source]) -> tuple[dict[str, Any], list[str]]:
    """The values by their roles, and the keys that have none."""
    pairs: list[tuple[str, Any]] = []
    for key, value in table.items():
        is_wrapper = key.strip().lower() == "data" and isinstance(value, dict)
        pairs += value.items() if is_wrapper else [(key, value)]
    fields: dict[str, Any] = {}
    keys: dict[str, str] = {}
    unknown = []
    for key, value in pairs:
        role = _role(key, value, source)
        if role is None:
            unknown += [] if key.strip().lower() in QUIET_KEYS else [key]
        elif role in fields:
            raise InputError(
                f"{quote(keys[role])} and {quote(key)} both give the {role}. Keep one."
            )
        else:
            fields[role], keys[role] = value, key
    return fields, unknown


def _role(key: str, value: Any, source: type[Source]) -> str | None:
    word = key.strip().lower()
    if word == "h":
        # The paper has both h and H, so the value tells which is meant.
        return "items" if isinstance(value, list) else "target"
    if word in _ROLES or word in QUIET_KEYS:
        return _ROLES.get(word)
    # Letters such as w and W, or v and V, differ in the same way.
    roles = [list_role(key.strip(), source), number_role(word, source)]
    if role := next(filter(None, roles if isinstance(value, list) else roles[::-1]), None):
        return role
    from difflib import get_close_matches

    known = [*_ROLES, "weights", "values", "profits", "goal"] if has_values(source) else [*_ROLES]
    if nearest := get_close_matches(word[:100], known, n=1, cutoff=0.78):
        raise InputError(f"the key {quote(key)} is not known. Did you mean {nearest[0]!r}?")
    return None
