"""The words that the editor offers, read from the schemas and from the two formula languages."""

import json
from importlib.resources import files
from typing import Any

from reductions.general import library
from reductions.language.functions import FUNCTIONS
from reductions.numbers.formulas.parse import FUNCTIONS as ARITHMETIC
from reductions.numbers.formulas.parse import STEP_NAMES
from reductions.sources import SOURCES
from verifier.views.words.proof import KEY_NOUNS

_MEANINGS = {
    **KEY_NOUNS,
    "p": "processing time",
    "on": "machine",
    "each": "a job for each of these",
    "count": "so many jobs",
    "threshold": "the most that a YES may cost",
    "target": "the problem that is claimed to be hard",
}
_OF_ITEMS = {"m": "count of items, or of triples", "H": "the target sum", "h": "the job's item"}
_OF_JOBS = {"i": "the job's index", "t": "the step's start", "k": "the step's position"}


def vocabulary() -> dict[str, Any]:
    table, general = (_schema(name) for name in ("reduction", "general-reduction"))
    family = table["jobs"]["items"]["properties"]
    top = {key: rule for key, rule in (general | table).items() if not _is_heading(key, general)}
    choices = {key: rule["enum"] for key, rule in top.items() if "enum" in rule}
    return {
        "headings": ["[[jobs]]", *(f"[{key}]" for key in general if _is_heading(key, general))],
        "keys": {"": _keys(top), "jobs": _keys(family)},
        "flags": [key for key, rule in top.items() if rule.get("type") == "boolean"],
        "choices": choices | {"source": library.NAMES, "target": library.NAMES},
        "functions": sorted({*ARITHMETIC, *FUNCTIONS}),
        "ofJobs": _OF_JOBS | dict.fromkeys(sorted({*STEP_NAMES, "C"}), ""),
        "problems": {name: _problem(name) for name in library.NAMES},
    }


def _schema(name: str) -> dict[str, Any]:
    text = (files("verifier") / "schemas" / f"{name}.json").read_text(encoding="utf-8")
    return dict(json.loads(text)["properties"])


def _is_heading(key: str, general: dict[str, Any]) -> bool:
    return key == "jobs" or "$ref" in general.get(key, ())


def _keys(rules: dict[str, Any]) -> dict[str, str]:
    return {key: _MEANINGS.get(key, "") for key in rules}


def _problem(name: str) -> dict[str, dict[str, str]]:
    problem = library.load(name)
    given, find = problem.document["given"], problem.document["find"]
    names = dict.fromkeys(problem.formula_names, "") | given
    return {"given": given, "find": find, "names": names | (_OF_ITEMS if name in SOURCES else {})}
