"""Feed damaged files to the commands: python -m tests.fuzz SEED COUNT [general]

Each input has to end in a result or a refusal, under a cap on memory and on time.
"""

import faulthandler
import io
import random
import re
import resource
import sys
import tempfile
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from tests.support import CLASSIC_WRONG, CORRECT, EXAMPLES, ROOT
from tests.verifier.files.test_instances import FORMS
from tests.verifier.files.test_selections import KNAPSACKS, SUBSETS
from tests.verifier.files.test_shops import FLOW_SHOPS, JOB_SHOPS, TIMES
from verifier.cli.main import main

MEMORY_BYTES = 3 * 2**30
SECONDS_AN_INPUT = 60
NUMBERS = [
    "0",
    "-1",
    "1e999",
    "1e-999",
    "1e99999999999",
    "9" * 5000,
    "1/0",
    "0.5",
    "1,000",
    "NaN",
    "2^2^2^2^2^2",
    "10^5000",
    "2^-10^9",
    "sqrt(2)",
    "ln(3)",
    "H",
    "m",
    "i",
    "sum(h)",
    "prod(h)",
    "t",
    "k",
    "5 - t",
    "1/(k - 1)",
    "if(t <= 5, 9, 1)",
    "mod(t, 0)",
    "M0",
    "100000",
    "100001",
    "(H - 5)^-1",
    "floor(exp(99))",
    "H^H",
    "true",
    "null",
    "[]",
    "{}",
    '""',
]
MARKS = [
    *"\"'[]{}(),;:=#^*/-+. \t\n\r\0\\|e\u2212\ufeff\u00b2\u0663",
    "\\ud800",
    "[[jobs]]",
    "\n[let]\n",
    *(f"\n{key} = 2\n" for key in ("machines", "on", "repeat", "deadline", "p", "goal", "W")),
    *(f'"{key}": 2, ' for key in ("machines", "on", "repeat", "route", "open", "values", "goal")),
    "(" * 300,
    "\n\n",
]
LIMIT = ("--time-limit", "0.3")
INSTANCE = str(EXAMPLES / "partition-no.json"), str(EXAMPLES / "3-partition-no.json")

CATALOGUE, LIBRARY = (ROOT / "reductions/general" / name for name in ("catalogue", "library"))
WORDS = [*"VESkuvxcpen", "set", "len", "sum", "min", "all", "range", "in", "for", "if", "not", "of"]
WORDS += ["{V}", "(1, 2)", "'a'", "[]", "True", "1/2", "integer", "order", "list", "map", "pairs"]
FORMULAS = [
    "c two clauses\np cnf 4 2\n1 -2 3 0\n-1 2 4 0\n%\n0\n",
    '{"X": [1, 2, 3], "clauses": [[1, -2, 3], [-1, 2, 3]]}',
    '[{"X": ["a", 2, [3]], "clauses": [[["a", 1], [2, -1], [[3], 1]]]}]',
]
GRAPHS = [
    "c k = 2\np edge 4 3\nn 1 5\ne 1 2\ne 2 3\ne 3 4\n",
    "c k = 1\np sp 3 4\na 1 2\na 2 1\na 2 3\na 3 2\n",
    "# k = 2\nfrom,to\n1,2\n2,3\n4\n",
    "% k: 1\na -> b\nb -> c {}\n",
    '{"V": [1, 2, "c", [4]], "E": [[1, 2], [2, "c"]], "k": 1}',
]
ON_GRAPHS = [
    "vertex-cover-to-clique",
    "colouring-to-clique-cover",
    "hamiltonian-cycle-to-hamiltonian-path",
]
ON_GRAPHS += ["directed-hamiltonian-cycle-to-directed-hamiltonian-path"]
WEIGHTED = [
    "# k = 5\nsource;target;weight\n1;2;4\n2;3;2\n",
    "c k = 5\np edge 3 2\ne 1 2 4\ne 2 3 2\n",
    '{"V": [1, 2, 3], "E": [[1, 2], [2, 3]], "weight": [[[1, 2], 4], [[2, 3], 2]], "k": 5}',
]
PARTS_OF_A_GRAPH = 'V = "set"\nE = "edges on V"\nk = "integer"'
SAME = 'name = "same"\nsource = "{0}"\ntarget = "{0}"\n[build]\nV = "V"\nE = "E"\nk = "k"\n'
BESIDE = {
    "out.cnf": FORMULAS[0],
    "out.col": GRAPHS[0],
    "out-cut.toml": SAME.format("weighted-max-cut") + 'weight = "weight"',
    "out-own.toml": SAME.format("input.toml"),
}


def texts(paths):
    return [Path(path).read_text() for path in paths]


def targets():
    """Seeds, and the commands that read them. FILE stands for the damaged file."""
    certificates = texts(sorted(ROOT.glob("tests/verifier/certificates/version-*/**/*.json")))
    table = ("--objective", "max-lateness", "--law", "decreasing")
    classics = texts([*sorted((ROOT / "reductions/classic").glob("*.toml")), *CLASSIC_WRONG])
    others = [str(EXAMPLES / f"{name}.json") for name in ("subset-sum", "knapsack")]
    shop = ("solve", "FILE", "--objective", "Cmax", *LIMIT)
    return [
        (FORMS, [("theorem1", "FILE", *LIMIT), ("theorem4", "FILE", "--json", *LIMIT)]),
        (
            texts([EXAMPLES / "problem.json"]),
            [("solve", "FILE", *LIMIT), ("solve", "FILE", "--json", "--law", "increasing", *LIMIT)],
        ),
        (
            [*texts([EXAMPLES / "jobs.csv"]), "Job,1,2\np_j,4,2\nDue Date,8,12\nRemarks,rush,\n"],
            [
                ("solve", "FILE", *table, *LIMIT),
                ("solve", "FILE", *table, "--report", "OUT.tex", "--certificate", "OUT", *LIMIT),
            ],
        ),
        (
            texts(CORRECT),
            [
                ("verify", "FILE", *INSTANCE, "--json", "--certificate", "OUT", *LIMIT),
                ("verify", "FILE", *INSTANCE, "--explain", *LIMIT),
                ("prove", "FILE", *LIMIT),
            ],
        ),
        (
            SUBSETS,
            [
                ("verify", name, "FILE", *LIMIT)
                for name in ("release-lateness-subset-sum", "linear-lateness")
            ],
        ),
        (
            KNAPSACKS,
            [
                ("verify", "knapsack-completion", "FILE", *more, *LIMIT)
                for more in ((), ("--goal", "9", "--column", "2"))
            ],
        ),
        (
            [*FLOW_SHOPS, *JOB_SHOPS, *TIMES, *texts([EXAMPLES / "job-shop.json"])],
            [
                (*shop, "--certificate", "OUT"),
                (*shop, "--open", "--json"),
                (*shop, "--waiting", "--machines", "3", "--report", "OUT.txt"),
            ],
        ),
        (
            classics,
            [
                ("verify", "FILE", *INSTANCE, *others, "--json", "--certificate", "OUT", *LIMIT),
                ("verify", "FILE", *INSTANCE, *others, "--explain", *LIMIT),
                ("review", "FILE", "--jobs", "1", "--report", "OUT.tex", *LIMIT),
            ],
        ),
        (
            texts([ROOT / "tests/verifier/campaign-version-1.json"]),
            [("hunt", "theorem2", "--jobs", "1", "--campaign", "FILE", *LIMIT)],
        ),
        (certificates, [("check", "FILE")]),
    ]


def general_targets():
    """The same for reductions between any two problems. Other files lie beside FILE."""
    reductions = [
        x
        for x in texts(sorted(CATALOGUE.glob("*.toml")))
        if 'source = "3-sat"' in x or 'source = "vertex-cover"' in x
    ]
    graphs = [("verify", name, "FILE", "--json", *LIMIT) for name in ON_GRAPHS]
    return [
        (FORMULAS, [("verify", name, "FILE", *LIMIT) for name in ("sat-to-3-sat", "3-sat-to-sat")]),
        (GRAPHS, graphs),
        (WEIGHTED, [("verify", "OUT-cut.toml", "FILE", *LIMIT)]),
        (
            [x for x in reductions if 'source = "3-sat"' in x],
            [("verify", "FILE", "OUT.cnf", "--problem", "OUT.json", *LIMIT)],
        ),
        (
            [x for x in reductions if 'source = "3-sat"' not in x],
            [("verify", "FILE", "OUT.col", *more, *LIMIT) for more in ((), ("--explain",))],
        ),
        (
            [x for x in texts(sorted(LIBRARY.glob("*.toml"))) if PARTS_OF_A_GRAPH in x],
            [("verify", "OUT-own.toml", "OUT.col", "--certificate", "OUT", *LIMIT)],
        ),
    ]


def damage(text, generator, words=()):
    for _ in range(generator.choice([1, 1, 2, 4])):
        start = generator.randint(0, len(text))
        end, choice = start + generator.choice([0, 1, 1, 5, 40]), generator.random()
        numbers = list(re.finditer(r"\d+(\.\d+)?|\bH\b", text))
        if words and choice < 0.35 and (own := list(re.finditer(r"\w+", text))):
            (start, end), new = generator.choice(own).span(), generator.choice(words)
        elif choice < 0.55 and numbers:
            (start, end), new = generator.choice(numbers).span(), generator.choice(NUMBERS)
        else:
            new = generator.choice([generator.choice(MARKS), "", text[start:end] * 2])
        text = text[:start] + new + text[end:]
    data = text.encode(generator.choice(["utf-8"] * 12 + ["utf-16", "cp1252"]), "replace")
    return data[: generator.randint(0, len(data))] if generator.random() < 0.03 else data


def fuzz(first_seed, count, is_general):
    statuses, kinds = Counter(), general_targets() if is_general else targets()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.toml")
        for name, text in BESIDE.items():
            Path(folder, name).write_text(text)
        for seed in range(first_seed, first_seed + count):
            generator = random.Random(seed)
            seeds, commands = generator.choice(kinds)
            path.write_bytes(damage(generator.choice(seeds), generator, WORDS * is_general))
            words = [
                w.replace("FILE", str(path)).replace("OUT", f"{folder}/out")
                for w in generator.choice(commands)
            ]
            faulthandler.dump_traceback_later(SECONDS_AN_INPUT, exit=True, file=sys.__stderr__)
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as errors:
                status = main(words)
            if status == 70 or "ran out of memory" in errors.getvalue():
                status = 70
                print(f"seed {seed}: {words[0]}: {errors.getvalue()[-330:]}", flush=True)
            statuses[int(status)] += 1
    faulthandler.cancel_dump_traceback_later()
    return statuses


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    outcome = fuzz(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:] == ["general"])
    print(dict(sorted(outcome.items())))
    sys.exit(70 in outcome)
