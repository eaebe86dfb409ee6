"""Run npm, pip and Node, as the user has set them up."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from reductions import InputError
from verifier.workbench.packages import (
    FROM_NPM,
    OLDEST_NODE,
    OTHER_PLATFORMS,
    PARTS,
    PLATFORM,
    PYTHON,
)

_LAST_LINES = 12


def check_node() -> None:
    remedy = f"Install Node.js {OLDEST_NODE} or later, with npm. Only the building needs it."
    for name in ("node", "npm"):
        if shutil.which(name) is None:
            raise InputError(f"building the workbench needs {name}, which was not found. {remedy}")
    try:
        said = run("Starting Node.js", "node", "--version").strip()
    except (InputError, OSError):
        said = ""
    if (version := re.match(r"v(\d{1,4})\.\d+\.\d+", said)) is None:
        raise InputError(f"{shutil.which('node')} does not run as Node.js does. {remedy}")
    if int(version[1]) < OLDEST_NODE:
        raise InputError(f"Node.js has the version {version[0]}, which is too old. {remedy}")


def install_from_npm(folder: Path) -> None:
    stated = {"private": True, "type": "module", "dependencies": FROM_NPM}
    (folder / "package.json").write_text(json.dumps(stated))
    quiet = "--ignore-scripts", "--no-audit", "--no-fund", "--no-package-lock"
    run("Fetching packages with npm", "npm", "install", "--prefix", folder, *quiet)


def download_wheels(folder: Path) -> None:
    pip = sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:"
    wheels = [wheel for part in PARTS.values() for wheel in part.wheels]
    for platform in (PLATFORM, *OTHER_PLATFORMS.values()):
        own = (each for each in wheels if OTHER_PLATFORMS.get(each, PLATFORM) == platform)
        target = f"--python-version={PYTHON}", f"--platform={platform}"
        run("Fetching packages with pip", *pip, *target, "--dest", folder, *own)


def run(activity: str, program: str, *words: str | Path) -> str:
    outcome = subprocess.run(
        [shutil.which(program) or program, *words],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if outcome.returncode:
        said = (outcome.stderr.strip() or outcome.stdout).splitlines()[-_LAST_LINES:]
        raise InputError(
            f"{activity} failed, so nothing was written. Mend what it names, and try again:"
            + "".join(f"\n  {line[:300]}" for line in said)
        )
    return outcome.stdout
