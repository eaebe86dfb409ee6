"""The classic reductions. Each is a file beside this one, just as a user would write it."""

from functools import cache
from pathlib import Path

from reductions.reduction import Reduction, as_built_in
from reductions.table_file import parse_reduction

_FOLDER = Path(__file__).parent

NAMES = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))


@cache
def load(name: str) -> Reduction:
    return as_built_in(parse_reduction(_text(name)))


def titled(title: str) -> list[Reduction]:
    """Those that may have this `name`. The others are not read."""
    return [load(name) for name in NAMES if f'name = "{title}"' in _text(name)]


def origin(name: str) -> str:
    return _text(name).partition("# Origin: ")[2].partition("\n")[0]


def _text(name: str) -> str:
    return (_FOLDER / f"{name}.toml").read_text(encoding="utf-8")
