"""Run every command and snippet in the README and the manual."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from reductions.general import problem, reduction
from tests.manual import (
    PAGES,
    README,
    VERIFIER,
    Block,
    Command,
    blocks,
    commands,
    contents,
    options,
)
from tests.support import EXAMPLES, ROOT, program
from verifier import __version__, checker, load_reduction, prove, read_instances, read_problem
from verifier.assignments.assignment import read_assignment
from verifier.cli.main import _COMMANDS

# The first pattern that a command matches says which test runs it. All others run with their page.
KINDS = {
    "make": r"^make ",
    "setting up": r"^(python -m pip|source|sudo) ",
    "pytest": r"^python -m pytest",
    "coq": r"^coqc | --coq ",
    "workbench": r"workbench site",
    "tables": rf"^{VERIFIER} tables",
}
BIN = Path(sys.executable).parent
ENVIRONMENT = os.environ | {
    "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
    "PYTHONPATH": str(ROOT),
}


def kind_of(command):
    return next((kind for kind, mark in KINDS.items() if re.search(mark, command.line)), None)


def shown(kind):
    """The commands of this kind in all pages, each once."""
    found = [command for page in PAGES for command in commands(page) if kind_of(command) == kind]
    assert found
    return list(dict.fromkeys(found))


def read(path):
    return (ROOT / path).read_text()


def shell(line, cwd=None):
    done = subprocess.run(
        [program("bash"), "-c", line],
        cwd=cwd,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        check=False,
    )
    return done.returncode, done.stdout, done.stderr


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A working folder with the files that the manual's commands name."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "verifier").mkdir()
    shutil.copy(checker.__file__, tmp_path / "verifier")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(cli, clone):
    """Each shown line has to be printed, in that order. A line of dots stands for any others."""

    def run_command(command):
        if ours := re.fullmatch(rf"({VERIFIER}|reduction-verifier) (.*)", command.line):
            outcome = cli(*shlex.split(ours[2]))
            status, out, err = outcome.status, outcome.out, outcome.err
        else:
            status, out, err = shell(command.line)
        # Only a command whose output is shown may refute, be undecided, or refuse its input.
        assert status in ((0, 1, 2, 3) if command.shown else (0,)), (command.line, out, err)
        assert err.splitlines() == (list(command.shown) if status == 2 else []), command.line
        printed = iter((out + err).splitlines())
        for line in command.shown:
            assert line == "..." or line in printed, (command.line, line)
        return out

    return run_command


def save(block):
    """A block that names a file creates it, or adds to its end. An example is only compared."""
    path = Path(block.name or f"block-{hash(block)}")
    if path.is_relative_to("examples"):
        assert path.read_text() == block.text
    else:
        path.write_text((path.read_text() if path.exists() else "") + block.text)
    return path


def try_out(block):
    language, text, path = block.language, block.text, save(block)
    if language == "python":
        exec(text, {})
    elif language == "toml" and "[build]" in text:
        assert reduction.read_reduction(tomllib.loads(text)).name
    elif language == "toml" and "[rules]" in text:
        assert problem.read_problem(tomllib.loads(text)).name
    elif language == "toml" and "\nclaim = " in text:
        assert read_assignment(text).marks
    elif language == "toml":
        assert load_reduction(path).jobs
    elif language == "json" and '"format"' in text:
        assert checker.check_bytes(text.encode()).status == 0
    elif language == "json" and '"exact"' not in text:
        assert read_problem(path) if '"jobs"' in text else read_instances(path, "3-partition")
    elif language == "script":
        run_autograder(text)


def run_autograder(script):
    """Gradescope's script, with a folder of ours in the place of /autograder."""
    for folder in ("submission", "source", "results"):
        Path("autograder", folder).mkdir(parents=True)
    shutil.copy("examples/assignment/honest.toml", "autograder/submission")
    shutil.copy("week-7.toml", "autograder/source")
    assert shell(script.replace(" /autograder", " autograder"))[0] == 0
    assert re.search(r'"score": 10\b', Path("autograder/results/results.json").read_text())


@pytest.mark.parametrize(
    "page",
    # Marking a class starts a process for each submission.
    [pytest.param(x, marks=pytest.mark.slow if x.stem == "teaching" else ()) for x in PAGES],
    ids=lambda page: page.stem,
)
def test_the_page_does_what_it_says(page, run, capsys):
    for piece in contents(page):
        if isinstance(piece, Block):
            try_out(piece)
            capsys.readouterr()
        elif kind_of(piece) is None:
            run(piece)


@pytest.mark.slow
def test_the_commands_with_coq(run):
    program("coqc")
    for command in shown("coq"):
        assert "checked by Coq" in " ".join(run(command).split()) or "--coq" not in command.line


@pytest.mark.slow
def test_the_commands_with_tables(run):
    """With one instance a row, as the run that is quoted takes many minutes."""
    for command in shown("tables"):
        run(Command(f"{command.line} --instances 1", command.shown))


@pytest.mark.slow
def test_the_commands_with_the_workbench(clone):
    program("npm")
    program("chromium")
    build, *others = sorted((command.line for command in shown("workbench")), key=len)
    assert shell(build)[0] == 0
    for line in others:
        assert is_served(line) if "--serve" in line else shell(line)[0] == 0


def is_served(line):
    """On a free port, and until Ctrl-C."""
    words = shlex.split(f"{line} --port 0")
    with subprocess.Popen(words, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True) as server:
        try:
            (address,) = re.findall(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())
            with build_opener(ProxyHandler({})).open(address) as response:
                page = response.read()
        finally:
            server.send_signal(signal.SIGINT)
    return server.returncode == 0 and b"Reduction workbench" in page


@pytest.mark.slow
def test_the_commands_with_pytest():
    """On one file, as this test is among those that they would run."""
    for command in shown("pytest"):
        assert shell(f"{command.line} tests/test_assembly.py", cwd=ROOT)[0] == 0


def targets_of_ci():
    rules = dict(re.findall(r"^([\w-]+):(.*)", read("Makefile"), re.MULTILINE))
    targets = " ".join(re.findall(r"^make (.*)", read(".ci/run"), re.MULTILINE)).split()
    for target in targets:
        targets += rules.get(target, "").split()
    return targets


def test_ci_runs_each_target_of_make_but_the_two_below():
    targets = {command.line.split()[1] for command in shown("make")}
    assert targets - set(targets_of_ci()) == {"checker", "benchmark"}


def make(words, folder):
    """With this Python, and without installing anything."""
    program("make")
    shutil.copy(ROOT / "Makefile", folder)
    status, out, err = shell(f"make {words} BIN={shlex.quote(str(BIN))} --old-file .venv/.peers")
    assert status == 0, err
    return out


def test_make_checker_writes_the_checker(clone):
    shutil.copytree(ROOT / "checker", clone / "checker")
    (clone / "verifier/checker.py").unlink()
    make("checker", clone)
    assert (clone / "verifier/checker.py").read_text() == read("verifier/checker.py")


def test_make_benchmark_reaches_the_benchmarks(clone):
    """They take over an hour, so they are only asked for their options."""
    assert "--falkenauer" in make("benchmark ARGS=--help", clone)


# Each way to set up that the manual shows, with a file that CI runs and its words for the same.
INSTALL, WHEEL = "tests/plain_install.py", f"reduction_verifier-{__version__}-py3-none-any.whl"
SETTING_UP = {
    "python -m pip install .": ("Makefile", "pip install --quiet --editable .\n"),
    'python -m pip install -e ".[dev]"': ("Makefile", 'pip install --quiet --editable ".[$*]"'),
    "python -m pip wheel --no-deps .": (INSTALL, '*pip, "wheel", "--no-deps"'),
    f"python -m pip install {WHEEL}": (INSTALL, '.whl"'),
    "python -m pip install git+URL": (INSTALL, 'f"git+{'),
    "source .venv/bin/activate": ("Makefile", "-m venv .venv"),
    "sudo apt-get install coq libcoq-interval": (".ci/run", "coq libcoq-interval"),
}


@pytest.mark.parametrize("line", [command.line for command in shown("setting up")])
def test_ci_sets_up_in_each_way_that_is_shown(line):
    path, words = SETTING_UP[line]
    assert words in read(path)
    assert {"demo", "test", "test-install"} <= set(targets_of_ci())


def test_commands_are_found_wherever_they_stand(file):
    page = file(
        "Run `prove\ntheorem1`, but not `list of T` or `review`.\n| `make x` |\n"
        "```sh\nnew-program x   # why\n```\n```text\ncoqc x.v\n```\n"
        "```console\n$ python x\nAgain:\n  echo 1\n```\n"
    )
    lines = [f"{VERIFIER} prove theorem1", "make x", "new-program x", "coqc x.v", "python x"]
    assert [command.line for command in commands(page)] == [*lines, "echo 1"]


@pytest.mark.parametrize(
    "command",
    [
        Command(f"{VERIFIER} list --no-such-option"),
        Command(f"{VERIFIER} list --no-such-option", ("...",)),
        Command(f"{VERIFIER} list --to clique", ("another line",)),
        Command("no-such-program"),
    ],
    ids=["fails", "hides its error", "prints something else", "is missing"],
)
def test_a_stale_command_is_noticed(command, run):
    with pytest.raises(AssertionError):
        run(command)


def section(title):
    return re.search(rf"^## {title}\n(.*?)^## ", read("docs/commands.md"), re.M | re.S)[1]


@pytest.mark.parametrize("command", _COMMANDS)
def test_a_commands_section_has_its_options_and_no_others(command, cli):
    real, own = options(cli(command, "--help").out), section(command)
    shared = section("What all commands share") + (section("hunt") if command == "review" else "")
    assert real - options(own + shared) == set()
    assert options(" ".join(re.findall(r"^\| (`--.*?`) \|", own, re.MULTILINE))) - real == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_option_that_is_named_exists(page, cli):
    helps = "".join(cli(*words, "--help").out for words in [(), *zip(_COMMANDS)])
    others = read("benchmarks/__main__.py") + " ".join(SETTING_UP)
    assert options(page.read_text()) - options(helps + others) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert all(f"(docs/{page.name})" in README.read_text() for page in PAGES[1:])


@pytest.mark.slow
def test_the_catalogue_gives_each_shop_the_hardness_that_is_proved():
    row = r"^\| \[([\w-]+-shop-[\w-]+)\].* \| Proved(.*) \|$"
    shops = dict(re.findall(row, read("docs/catalogue.md"), re.MULTILINE))
    words = {"np-hard": "; NP-hard", "strongly-np-hard": "; strongly NP-hard"}
    assert len(shops) == 5
    assert shops == {name: words[prove(name).hardness] for name in shops}


def test_the_tutorials_exercises_end_as_it_says(cli, file):
    (table,) = (x.text for x in blocks(ROOT / "docs/tutorial.md") if x.name == "two.toml")
    three = table.replace('"2"', '"3"')
    texts = table.replace('"?"', '"H + 1"'), three, f'{three}[[jobs]]\nname = "v"\np = "H"\n'
    first, second, third = (
        cli("review", file(text, "two.toml"), "--json", "--no-hints").json for text in texts
    )
    assert (first["status"], third["status"]) == ("refuted", "proved")
    assert second["diagnosis"]["inseparable"]


def test_the_readmes_reduction_is_refuted_with_an_earlier_release(cli, file):
    (table,) = (x.text for x in blocks(README) if x.language == "toml")
    outcome = cli("review", file(table.replace('r = "H"', 'r = "H - 1"'), "mine.toml"), "--json")
    assert (outcome.json["status"], outcome.json["counterexample"]["smallest"]) == ("refuted", True)
