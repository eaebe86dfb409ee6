"""The catalogue as tables that a user can edit."""

from pathlib import Path

from reductions import classic
from reductions.catalogue import THEOREMS, origin
from reductions.general import catalogue as general
from verifier.files.json_values import Json
from verifier.files.reductions.loading import load_reduction
from verifier.files.writing.documents import reduction_file
from verifier.files.writing.toml import toml_text

FIRST = "theorem3"
_NAMING = ("each", "name", "count")
_GROUPS = {
    "The paper": tuple(THEOREMS),
    "To scheduling": classic.NAMES,
    "Between other problems": general.NAMES,
}


def catalogue() -> list[dict[str, str]]:
    return [
        {"group": group, "name": name, "title": load_reduction(name).name, "table": table_of(name)}
        for group, names in _GROUPS.items()
        for name in names
    ]


def table_of(name: str) -> str:
    if name not in THEOREMS:
        folder = (classic if name in classic.NAMES else general).__path__[0]
        return Path(folder, f"{name}.toml").read_text(encoding="utf-8")
    theorem = THEOREMS[name]
    # The file of a built-in leaves its claim out.
    top: Json = {"name": theorem.name, "source": theorem.source, "target": theorem.target}
    top |= {"strong": True} if theorem.strong else {}
    stated = reduction_file(theorem)
    jobs = [{key: row[key] for key in _NAMING if key in row} | row for row in stated["jobs"]]
    return f"# Origin: {origin(name)}\n\n{toml_text(top | stated | {'jobs': jobs})}"
