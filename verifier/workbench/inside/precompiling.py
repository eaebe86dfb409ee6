"""The step of the build that runs in Pyodide, as bytecode suits only one version of Python."""

import compileall
import json
import py_compile
import sys
from importlib.util import cache_from_source
from pathlib import Path

from verifier.workbench.inside.answering import answer
from verifier.workbench.packages import PRODUCT
from verifier.workbench.starting_points import FIRST, table_of


def precompile(parts: Path) -> None:
    """`parts` has a folder for each part, and the standard library as python/."""
    request = {"kind": "review", "work": {"table": table_of(FIRST)}, "instances": 1, "hints": False}
    if error := json.loads(answer(json.dumps(request), len, bool)).get("error"):
        raise RuntimeError(error)
    compileall.compile_dir(parts / PRODUCT / "verifier", quiet=1)
    for module in list(sys.modules.values()):
        _, _, within = (getattr(module, "__file__", None) or "").partition(".zip/")
        if within.endswith(".py"):
            py_compile.compile(str(parts / "python" / within), dfile=within, doraise=True)
    for source in list(parts.rglob("*.py")):
        if (compiled := Path(cache_from_source(str(source)))).exists():
            # The rest of the header is a date, which would make each build differ.
            code = compiled.read_bytes()
            source.with_suffix(".pyc").write_bytes(code[:4] + bytes(12) + code[16:])
            source.unlink()
            compiled.unlink()
