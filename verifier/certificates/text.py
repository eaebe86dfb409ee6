"""The text of a certificate, which is checked before anyone sees it."""

import json
from collections.abc import Mapping
from typing import Any

from reductions.support.effort import spend
from verifier import checker
from verifier.files.json_values import Json

# Lists with a line for each entry.
_LISTS = ("jobs", "states", "schedule", "forks", "prices")


def plain(stated: Mapping[str, Any]) -> Json:
    """As the checker will read it. A decimal stands for the formula that it spells."""
    return dict(json.loads(json.dumps(stated, default=str)))


def checked_text(version: int, digits: int, parts: Json) -> str:
    """Raises Rejected unless the checker accepts it."""
    text = _layout({"format": checker.FORMAT, "version": version, "digits": digits, **parts}) + "\n"
    spend(0)
    status, reason, _ = checker.check_bytes(text.encode())
    if status:
        raise checker.Rejected(reason, status)
    return text


def _layout(value: object, depth: int = 0, key: str = "") -> str:
    """JSON with a line for each key near the top, and for each job, state and lemma."""
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, list) and key == "lemmas":
        return json.dumps(value, separators=(",", ":")).replace("],[", "],\n[")
    if isinstance(value, dict) and value and key not in (*_LISTS, "instance", "solution"):
        parts = [
            f"{json.dumps(name)}: {_layout(inner, depth + 1, name)}"
            for name, inner in value.items()
        ]
        return f"{{{indent}{f',{indent}'.join(parts)}{indent[:-1]}}}"
    if isinstance(value, list) and value and key in _LISTS:
        return f"[{indent}{f',{indent}'.join(map(json.dumps, value))}{indent[:-1]}]"
    return json.dumps(value)
