"""Every case of each release, and the one way to run it, for the recorder and the test alike."""

import json
import shutil
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent


class Release(NamedTuple):
    """Its modules are named and not imported, as an earlier release lacks what they import."""

    python: str
    commands: str
    record: Path
    kept: Path

    @property
    def cases(self):
        modules = {"python": self.python, "command": self.commands}
        return {
            f"{kind}: {name}": case
            for kind, module in modules.items()
            for name, case in import_module(f"tests.release.{module}").CASES.items()
        }

    @property
    def kept_files(self):
        return import_module(f"tests.release.{self.commands}").KEPT_FILES


RELEASES = {
    "e104ad2": Release(
        "python_cases", "command_cases", FOLDER / "recorded.jsonl", FOLDER / "inputs/kept"
    ),
    "42da27f": Release(
        "second_python",
        "second_commands",
        FOLDER / "second_recorded.jsonl",
        FOLDER / "inputs/second/kept",
    ),
    "7462150": Release(
        "third_python",
        "third_commands",
        FOLDER / "third_recorded.jsonl",
        FOLDER / "inputs/third/kept",
    ),
}


def observe(case, scratch):
    shutil.copytree(FOLDER / "inputs", scratch, dirs_exist_ok=True)
    with chdir(scratch):
        return json.loads(json.dumps(case()))
