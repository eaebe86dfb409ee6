"""The Python side of the site: each part as a folder, and then as one archive."""

import re
import shutil
import zipfile
from pathlib import Path

import reductions
import verifier
from verifier.workbench.packages import PARTS, PRODUCT

# Tests, sources in C, type stubs, code for another platform, and the second copy of z3.
_UNUSED = re.compile(
    r"/(tests|benchmarks|include|bin)/|\.(pyi|pxd|pyx|c|h|a)$|linux-gnu\.so$|libz3\.so\.\d"
)


def unpack_parts(wheels: Path, folder: Path) -> None:
    for name, part in PARTS.items():
        for requirement in part.wheels:
            start = requirement.replace("-", "_").replace("==", "-")
            (path,) = (x for x in wheels.iterdir() if x.name.lower().startswith(f"{start}-"))
            with zipfile.ZipFile(path) as wheel:
                wheel.extractall(
                    folder / name, (x for x in wheel.namelist() if not _UNUSED.search(x))
                )
    for package in (reductions, verifier):
        shutil.copytree(
            package.__path__[0],
            folder / PRODUCT / package.__name__,
            ignore=shutil.ignore_patterns("__pycache__", "page"),
        )


def pack(folder: Path, path: Path) -> None:
    """Without dates, so that the same files give the same bytes."""
    with zipfile.ZipFile(path, "w") as archive:
        for file in sorted(each for each in folder.rglob("*") if each.is_file()):
            entry = zipfile.ZipInfo(file.relative_to(folder).as_posix())
            archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)
