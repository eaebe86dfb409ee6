"""The names of the library's problems, and their other spellings."""

import re
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent / "library"
NAMES = tuple(sorted(path.stem for path in FOLDER.glob("*.toml")))

_RESPELLINGS = {
    "colouring": "coloring|colou?rability",
    "hamiltonian": "hamilton(?!ian)|^ham(?!ilton)",
    "cycle": "circuit",
    "travelling": "traveling",
    "salesman": "salesperson",
    "sat": "(cnf)?satisfiability|cnfsat",
    "3": "three",
    "nae": "notallequal",
    "vertex": "node",
    "cover": "covering",
    "": "problem$|^undirected|^graph|^max(imum)?(?=clique|indep)|^min(imum)?(?=vertex|set|dom)",
}
_OTHER_NAMES = {
    "travelling-salesman": "tsp",
    "3-dimensional-matching": "3dm 3dmatching",
    "numerical-3-dimensional-matching": "n3dm numerical3dm numerical3dmatching",
    "numerical-matching-with-target-sums": "nmts numericalmatchingtargetsums",
    "even-odd-partition": "eop oddevenpartition",
    "equal-cardinality-partition": "ecp equalsizepartition equalcountpartition balancedpartition",
    "independent-set": "is stableset indset",
    "vertex-cover": "vc",
    "colouring": "chromaticnumber kcolouring",
    "clique-cover": "partitionintocliques",
    "3-colouring": "3col 3color 3colour",
    "3-sat": "3cnf",
    "nae-3-sat": "naesat 3naesat",
    "hamiltonian-cycle": "hc",
    "directed-hamiltonian-cycle": "dhc",
    "feedback-vertex-set": "fvs",
    "feedback-arc-set": "fas",
    "max-cut": "maximumcut simplemaxcut",
    "integer-programming": "01integerprogramming zerooneintegerprogramming zoe",
}


def _letters(text: str) -> str:
    text = "".join(filter(str.isalnum, text[:100])).lower()
    for ours, theirs in _RESPELLINGS.items():
        text = re.sub(theirs, ours, text)
    return text


@cache
def _spellings() -> dict[str, str]:
    return {
        _letters(x): name for name in NAMES for x in (name, *_OTHER_NAMES.get(name, "").split())
    }


def spelled(text: str) -> str | None:
    """The library's name for "3SAT", "Vertex Cover" and the like."""
    return _spellings().get(_letters(text))
