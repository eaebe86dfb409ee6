"""Build the site. It appears whole, or not at all."""

import gzip
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from reductions import InputError
from verifier import __version__
from verifier.views.reports.writers import html
from verifier.workbench import archives, programs
from verifier.workbench.inside import requests
from verifier.workbench.packages import FROM_NPM, PARTS
from verifier.workbench.starting_points import FIRST, catalogue, table_of
from verifier.workbench.vocabulary import vocabulary

_PAGE = Path(__file__).with_name("page")


def build(folder: Path, announce: Callable[[str], object]) -> None:
    target = Path(os.path.realpath(folder))
    if target.exists() and not (target.is_dir() and not any(target.iterdir())):
        raise InputError(f"{folder}: it exists already. Remove it, or name a new folder.")
    if not target.parent.is_dir():
        raise InputError(f"{folder}: the folder above it does not exist. Make that first.")
    programs.check_node()
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        (draft / "assets").mkdir(parents=True)
        with tempfile.TemporaryDirectory() as scratch:
            _fill(draft, Path(scratch), announce)
        if target.exists():
            target.rmdir()
        draft.rename(target)
    except OSError as error:
        raise InputError(
            f"{folder}: it could not be made ({error}). Mend that, or choose another place."
        ) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _fill(site: Path, scratch: Path, announce: Callable[[str], object]) -> None:
    assets = site / "assets"
    announce("Fetching packages")
    programs.install_from_npm(scratch)
    programs.download_wheels(scratch / "wheels")
    page = shutil.copytree(_PAGE, scratch / "page")
    announce("Compiling the Python code")
    _python(scratch, assets)
    announce("Bundling the page")
    modules = {name: part.modules for name, part in PARTS.items()}
    known = {"catalogue": catalogue(), "first": FIRST, "vocabulary": vocabulary(), "parts": modules}
    (page / "known.json").write_text(json.dumps(known))
    shutil.copy(Path(html.__file__).with_name("templates") / "report.css", page / "styles")
    programs.run("Bundling the page", "node", page / "tools" / "bundle.js", assets)
    (site / "licences.txt").write_text(_licences(scratch), encoding="utf-8")
    # A browser can then never mix the files of two versions.
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(assets.iterdir())))).hexdigest()
    assets = assets.rename(site / f"assets-{digest[:10]}")
    first = requests.construction({"table": table_of(FIRST)})["page"]
    templates = Environment(
        loader=FileSystemLoader(page), autoescape=True, undefined=StrictUndefined
    )
    index = templates.get_template("index.html").render(
        assets=assets.name,
        version=__version__,
        construction=Markup(first[first.index("<article") :]),
    )
    (site / "index.html").write_text(index, encoding="utf-8")


def _python(scratch: Path, assets: Path) -> None:
    pyodide, parts = scratch / "node_modules" / "pyodide", scratch / "parts"
    archives.unpack_parts(scratch / "wheels", parts)
    shutil.unpack_archive(pyodide / "python_stdlib.zip", parts / "python")
    programs.run("Compiling the Python code", "node", scratch / "page/tools/precompile.js", parts)
    for folder in parts.iterdir():
        archives.pack(folder, assets / f"{folder.name}.zip")
    # Not every host compresses it. One that saw the ending .gz might do so twice.
    runtime = gzip.compress((pyodide / "pyodide.asm.wasm").read_bytes(), 6, mtime=0)
    (assets / "runtime.bin").write_bytes(runtime)


def _licences(scratch: Path) -> str:
    texts = ["The archive of each Python package has its licence, in its .dist-info folder."]
    for name, version in FROM_NPM.items():
        folder = scratch / "node_modules" / name
        stated = json.loads((folder / "package.json").read_text(encoding="utf-8"))["license"]
        texts.append(f"== {name} {version}: {stated}")
        texts += [path.read_text(encoding="utf-8") for path in sorted(folder.glob("LICENSE*"))]
    return "\n\n".join(texts)
