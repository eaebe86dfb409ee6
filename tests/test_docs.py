"""Run every command and snippet in the README and the manual."""

import re
import shlex
import shutil
import tomllib

import pytest

from reductions.general import problem, reduction
from tests.support import EXAMPLES, ROOT
from verifier import checker, load_reduction, read_instances, read_problem
from verifier.assignments.assignment import read_assignment

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def check_session(cli, session):
    """Each shown line has to be printed, in that order. A line of dots stands for any others."""
    for exchange in session.split("$ ")[1:]:
        command, *shown = exchange.splitlines()
        assert command.startswith("python -m verifier ")
        outcome = cli(*shlex.split(command)[3:])
        assert (outcome.err, outcome.status in ((0, 1, 3) if shown else (0,))) == ("", True), (
            command
        )
        printed = iter(outcome.out.splitlines())
        for line in shown:
            assert line == "..." or line in printed, (command, line)


def save(path, text):
    """A block that names a file creates it, or adds a line at its end."""
    path.write_text((path.read_text() if path.exists() else "") + text)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.stem
)
def test_the_page_does_what_it_says(page, cli, tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for language, name, text in BLOCK.findall(page.read_text()):
        path = tmp_path / (name or f"block-{hash(text)}")
        if language == "console":
            check_session(cli, text)
        elif language == "python":
            exec(text, {})
            capsys.readouterr()
        elif language == "toml" and ("[build]" in text or "[rules]" in text):
            save(path, text)
            read = reduction.read_reduction if "[build]" in text else problem.read_problem
            assert read(tomllib.loads(text)).name
        elif language == "toml" and "\nclaim = " in text:
            save(path, text)
            assert read_assignment(text).marks
        elif language == "toml":
            save(path, text)
            assert load_reduction(path).jobs
        elif language == "json" and '"format"' in text:
            assert checker.check_bytes(text.encode()).status == 0
        elif language == "json" and '"exact"' not in text:
            save(path, text)
            assert read_problem(path) if '"jobs"' in text else read_instances(path, "3-partition")
        elif language == "sh":
            targets = re.findall(r"^make (\w+)", text, re.MULTILINE)
            assert targets
            assert all(f"\n{target}:" in (ROOT / "Makefile").read_text() for target in targets)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert all(f"(docs/{page.name})" in PAGES[0].read_text() for page in PAGES[1:])


def test_the_readmes_table_of_commands_works(cli, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^\| [^|]+ \| `([^`]+)` \|$", PAGES[0].read_text(), re.MULTILINE)
    assert commands
    assert [cli(*command.split()).status for command in commands] == [0] * len(commands)


def test_the_tutorials_exercises_end_as_it_says(cli, file):
    page = (ROOT / "docs/tutorial.md").read_text()
    (table,) = (text for _, name, text in BLOCK.findall(page) if name == "two.toml")
    three = table.replace('"2"', '"3"')
    texts = table.replace('"?"', '"H + 1"'), three, f'{three}[[jobs]]\nname = "v"\np = "H"\n'
    first, second, third = (
        cli("review", file(text, "two.toml"), "--json", "--no-hints").json for text in texts
    )
    assert (first["status"], third["status"]) == ("refuted", "proved")
    assert second["diagnosis"]["inseparable"]


def test_the_readmes_reduction_is_refuted_with_an_earlier_release(cli, file):
    (table,) = (text for kind, _, text in BLOCK.findall(PAGES[0].read_text()) if kind == "toml")
    outcome = cli("review", file(table.replace('r = "H"', 'r = "H - 1"'), "mine.toml"), "--json")
    assert (outcome.json["status"], outcome.json["counterexample"]["smallest"]) == ("refuted", True)
