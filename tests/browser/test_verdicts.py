"""The browser says of each example what the command line says."""

import json
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support import EXAMPLES, ROOT

# By the length of the hunt. Nothing refutes the second kind, so a usual hunt would take minutes.
TABLES = {
    "120": [*sorted(EXAMPLES.glob("reductions/*/*.toml")), EXAMPLES / "template.toml"],
    "10": sorted([*EXAMPLES.glob("general*/*.toml"), *EXAMPLES.glob("assignment/*.toml")]),
}


def lines_of(process):
    """Gives the line about a file, as soon as it is there."""
    seen = {}

    def line_for(path):
        while str(path) not in seen:
            line = json.loads(process.stdout.readline())
            seen[line.pop("input")] = line
        return seen[str(path)]

    return line_for


@pytest.fixture(scope="module")
def command_line():
    """It works on the other core meanwhile."""
    words = [sys.executable, "-m", "verifier", "review", "--json", "--no-hints", "--jobs", "1"]
    processes = {
        instances: subprocess.Popen(
            [*words, "--instances", instances, *paths], cwd=ROOT, stdout=subprocess.PIPE
        )
        for instances, paths in TABLES.items()
    }
    yield {instances: lines_of(process) for instances, process in processes.items()}
    for process in processes.values():
        process.kill()
        process.communicate()


@pytest.mark.parametrize(
    ("instances", "path"),
    [
        pytest.param(instances, path, id=f"{path.parent.name}/{path.stem}")
        for instances, paths in TABLES.items()
        for path in paths
    ],
)
def test_the_review_is_the_same(command_line, user, instances, path):
    if "problems/" in (table := path.read_text()):
        user.open(EXAMPLES / "general/problems/half-clique.toml")
        expect(user.page.locator("#notice")).to_contain_text("defines a problem")
    user.page.select_option("#instances", instances)
    user.write(table)
    status = user.review().locator(".badge").inner_text().lower()
    said, expected = json.loads(user.download("JSON")), command_line[instances](path)
    assert (status, said) == (expected["status"], expected)
