"""Without matplotlib, the same code draws the same charts as SVG."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support import EXAMPLES, ROOT

SVG = "{http://www.w3.org/2000/svg}"
SCRIPT = """
import json, sys
{block}
from reductions import Job, Problem, UndecidedError
from verifier import read_problem, solve, verify
from verifier.api.report import render
project = read_problem({project!r}, objective="makespan", machines=2, resources={{"crew": 3}})
pieces = [Job("long", 6, d=9), Job("urgent", 2, r=2, d=4)]
results = {{
    "enforcers": verify("theorem3", [4, 4, 4, 4, 4, 6]),
    "shop": verify("flow-shop-three", [1, 2, 3, 4]),
    "project": solve(project),
    "pieces": solve(Problem(pieces, "max-lateness", preemptive=True)),
    "graph": verify("clique-to-independent-set", {{"V": [1, 2, 3], "E": [[1, 2]], "k": 2}}),
    "bars": solve(Problem([Job("<b>&", 3), Job("y", 1)], "makespan"), sequence=["<b>&", "y"]),
}}
drawn = {{name: render(result, "svg").decode() for name, result in results.items()}}
drawn["page"] = render(verify("theorem5", [1, 2, 3, 4]), "html")
try:
    render(results["bars"], "png")
except UndecidedError as error:
    drawn["png"] = str(error)
print(json.dumps(drawn))
"""


def drawn(block):
    script = SCRIPT.format(block=block, project=str(EXAMPLES / "project.csv"))
    return json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT))


@pytest.fixture(scope="module")
def plain():
    return drawn('sys.modules["matplotlib"] = None')


def words(svg):
    texts = ElementTree.fromstring(svg).iter(f"{SVG}text")
    return sorted(filter(None, ("".join(each.itertext()) for each in texts)))


def test_the_words_are_those_that_matplotlib_writes(plain):
    usual = drawn("")
    for name in ("enforcers", "shop", "project", "pieces", "graph", "bars"):
        assert words(plain[name]) == words(usual[name]), name
    assert "<b>&" in words(plain["bars"])
    assert plain["page"].count("data:image/svg") == usual["page"].count("data:image/svg") > 4


def test_bars_and_ticks_stand_at_their_times(plain):
    picture = ElementTree.fromstring(plain["bars"])
    ticks = {x.text: float(x.get("x")) for x in picture.iter(f"{SVG}text")}
    *_, first, second = (
        sorted({float(point.split(",")[0]) for point in each.get("points").split()})
        for each in picture.iter(f"{SVG}polygon")
    )
    assert (first, second) == ([ticks["0.0"], ticks["3.0"]], [ticks["3.0"], ticks["4.0"]])
    assert ticks["3.0"] - ticks["0.0"] == pytest.approx(3 * (ticks["4.0"] - ticks["3.0"]), abs=0.1)


def test_another_kind_of_picture_is_refused(plain):
    assert "needs the package matplotlib" in plain["png"]
