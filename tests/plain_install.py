"""Install the package from a git URL and from a wheel, with no extras, and run every command."""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("reductions", "verifier")

# Each command with the exit status that it must have.
COMMANDS = [
    (0, "--version"),
    (0, "theorem3 3-partition-*.json"),
    (0, "theorem2 partition-no.json --certificate proof.json --report page.html"),
    (0, "check proof.json"),
    (0, "list"),
    (0, "verify 3-sat-to-clique formula.cnf --certificate clique.json --report clique.html"),
    (0, "check clique.json"),
    (0, "verify 3-sat-to-subset-sum+subset-sum-to-partition+theorem2 formula.cnf"),
    (1, "review general-wrong/no-middle-vertex.toml --jobs 2"),
    (3, "review general/clique-half-clique.toml --instances 8 --jobs 2"),
    (1, "review assignment --claim 1||sum_wU --csv claims.csv"),
    (0, "flow-shop-three partition-no.json --explain"),
    (0, "solve flow-shop.csv --objective makespan"),
    (0, "review template.toml --coq mine.v --report review.html"),
    (1, "review reductions/classic-wrong --jobs 2"),
    (0, "verify construction.py:REDUCTION partition-no.json --report chart.png"),
    (0, "solve table.csv --objective makespan --law increasing"),
    (0, "prove theorem2 --report handout.tex"),
    (0, "generate partition --exercises class --count 2"),
    (0, "hunt theorem2 construction.py:REDUCTION --jobs 2 --instances 20 --csv grades.csv"),
    (1, "hunt reductions/wrong/tiny-slack.toml --jobs 2"),
    (3, "hunt theorem2 --jobs 2 --instances 1000000 --time-limit 2"),
    (0, "generate homework/late-jobs.toml --exercises week"),
    (1, "review assignment --assignment week/assignment.toml --instances 8 --feedback pages"),
    (0, "solve project.csv --objective Cmax --machines 2 --resource crew 3 --agent B Cmax 6"),
    (0, "prove flow-shop-three --coq shop.v"),
    (0, "workbench site"),
    (0, "tables --jobs 2 --instances 1"),
    (3, "tables --jobs 2 --instances 10000 --time-limit 3"),
]


def run(*words, **options):
    done = subprocess.run(
        words, capture_output=True, text=True, timeout=900, check=False, **options
    )
    if done.returncode and "env" not in options:
        sys.exit(f"{words} failed.\n{done.stderr}")
    return done


def repository_in(folder):
    """A copy of what git tracks, as a build leaves files behind and would pick up stale ones."""
    for name in run("git", "ls-files", "-z", cwd=ROOT).stdout.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (["init"], ["add", "--all"], [*author, "commit", "--message", "Copy"]):
        run("git", *words, cwd=folder)
    return folder


def files_in(folder):
    paths = (path for package in PACKAGES for path in (folder / package).rglob("*"))
    files = (path for path in paths if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in files}


def require_complete(programs, source):
    ask = "import sysconfig; print(sysconfig.get_path('purelib'))"
    installed = files_in(Path(run(programs / "python", "-c", ask).stdout.strip()))
    if differing := {path for path, _ in installed.items() ^ files_in(source).items()}:
        sys.exit(f"The installed package differs in: {sorted(map(str, differing))}")


def try_commands(programs, commands, work):
    shutil.copytree(ROOT / "examples", work)
    (work / "table.csv").write_text("name,a,b,r\nx,1,0,0\ny,2,1,1\n")
    (work / "formula.cnf").write_text("p cnf 3 2\n1 -2 3 0\n-1 2 3 0\n")
    bare = {"PATH": str(programs), "HOME": str(work), "USERPROFILE": str(work)}
    bare["SYSTEMROOT"] = os.environ.get("SYSTEMROOT", "")
    for status, words in commands:
        print(words, flush=True)
        # Only the site needs other programs, and the settings of npm and pip.
        environment = {**os.environ, "PYTHONPATH": ""} if words.startswith("workbench") else bare
        outcome = run(programs / "reduction-verifier", *words.split(), cwd=work, env=environment)
        if outcome.returncode != status or "Traceback" in outcome.stderr:
            sys.exit(f"Status {outcome.returncode}, expected {status}.\n{outcome.stderr}")


def first_of_each_command():
    firsts = {}
    for status, words in COMMANDS:
        firsts.setdefault(words.split()[0], (status, words))
    return firsts


def main(folder):
    source = repository_in(folder / "source")
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    pip = (programs / "python", "-m", "pip")

    run(*pip, "install", "--no-compile", f"git+{source.as_uri()}")
    require_complete(programs, source)
    try_commands(programs, first_of_each_command().values(), folder / "from-git")

    run(*pip, "uninstall", "--yes", "reduction-verifier")
    run(*pip, "wheel", "--no-deps", "--wheel-dir", folder / "wheels", source)
    run(*pip, "install", "--no-compile", *folder.glob("wheels/*.whl"))
    require_complete(programs, source)
    try_commands(programs, COMMANDS, folder / "from-wheel")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
