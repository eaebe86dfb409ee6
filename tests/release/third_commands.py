"""What the commands of release 7462150 added. Each case runs in a copy of inputs/.

Every JSON field is a promise. The values that are promised too are those in `_PINNED`.
"""

import json
from functools import partial

from tests.release.command_cases import COMMANDS, options, reported, run, table

KEPT_FILES = {
    "formula-yes.json": "verify third/3-sat-independent-set.toml third/yes.cnf --certificate",
    "formula-no.json": "verify third/3-sat-independent-set.toml third/no.cnf --certificate",
    "own-problem.json": "verify third/clique-half-clique.toml third/square.col --k 3 --certificate",
    "clique-no.json": "verify third/clique-late-jobs.toml third/square.col --k 3 --certificate",
    "agents.json": "verify third/two-agents-open-shop.toml partition-no.json --certificate",
    "claim.json": "two-machines partition-no.json --certificate",
    "resources.json": "solve third/resources.json --certificate",
    "campaign.json": "hunt third/isolated-vertices.toml --jobs 1 --campaign",
}
_PINNED = {"verdict", "answer", "status", "valid", "kind", "optimum", "exact", "hardness"}
_PINNED |= {"membership", "score", "out_of", "failure"}
_BRIEF = "--instances 1 --max-size 3 --jobs 1"


def promised(value, key=""):
    if isinstance(value, dict) and key not in ("solution", "counterexample", "paragraphs"):
        return {name: promised(inner, name) for name, inner in value.items()}
    if isinstance(value, dict):
        return {"kind": value.get("kind")}
    return value if key in _PINNED else "any"


def json_output(line):
    status, out, _ = run(f"{line} --json")
    return {"status": status, "lines": [promised(json.loads(row)) for row in out.splitlines()]}


def marks(line):
    status, _, _ = run(f"{line} {_BRIEF} --csv grades.csv")
    grades = table("grades.csv")
    rows = [{key: row[key] for key in row if key != "detail"} for row in grades["rows"]]
    return {"status": status, "columns": grades["columns"], "rows": rows}


_JSON_LINES = [
    *(line.removesuffix(" --certificate") for line in list(KEPT_FILES.values())[:-1]),
    *(f"check third/kept/{name}" for name in KEPT_FILES if name != "campaign.json"),
    "verify third/clique-late-jobs.toml third/kite.txt --k 3",
    "verify third/path-set-ups.toml third/path.json",
    "verify third/target-sums-no-wait.toml third/sums.json",
    "verify third/three-machines-resource.toml 3-partition-yes.json",
    "verify third/job-shop-preemptive.toml partition-yes.json",
    "verify 3-sat-to-subset-sum+subset-sum-to-partition third/yes.cnf",
    "two-machines partition-yes.json --claim 'partition -> 1 || Cmax'",
    *(f"solve third/{name}.json" for name in ("earliness", "preemptive", "agents")),
    "solve third/project.csv --objective Cmax --machines 2 --resource crew 3 --agent B Cmax 6",
    "hunt third/isolated-vertices.toml --jobs 1 --campaign third/kept/campaign.json",
    "review third/one-end-only.toml --no-hints --jobs 1",
    "prove flow-shop-three",
    "list --from 3-sat --to clique",
]
_ASSIGNMENTS = [
    "review third/class --assignment third/assignment.toml --no-hints",
    "review third/graph-class --assignment third/graph-assignment.toml",
]
_REPORT = "verify third/3-sat-independent-set.toml third/yes.cnf --report r.tex"

CASES = {
    **{f"{line} --json": partial(json_output, line) for line in _JSON_LINES},
    **{line: partial(marks, line) for line in _ASSIGNMENTS},
    **{
        f"{name} --help": partial(options, name)
        for name in (*COMMANDS, "review", "list", "workbench")
    },
    _REPORT: partial(reported, _REPORT, "r.tex"),
}
