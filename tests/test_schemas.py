import json
import tomllib
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator, ValidationError

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS
from reductions.sources import SOURCES
from tests.support import CLASSIC_WRONG, EXAMPLES, LOOSE, ROOT

CERTIFICATES = sorted((ROOT / "tests/verifier/certificates").glob("version-*/**/*.json"))
NO, PROBLEM = EXAMPLES / "3-partition-no.json", EXAMPLES / "problem.json"
PROBLEMS = [PROBLEM, EXAMPLES / "job-shop.json"]
INSTANCES = sorted({*EXAMPLES.glob("*.json")} - {*PROBLEMS})
TOML_FILES = sorted([*EXAMPLES.rglob("*.toml"), *(ROOT / "reductions").rglob("*.toml")])
GENERAL_PROBLEMS = [path for path in TOML_FILES if path.parent.name in ("library", "problems")]
GENERAL = [path for path in TOML_FILES if "\n[build]\n" in path.read_text()]
ASSIGNMENTS = sorted(EXAMPLES.glob("homework/*.toml"))
REDUCTIONS = sorted({*TOML_FILES} - {*GENERAL_PROBLEMS, *GENERAL, *ASSIGNMENTS})


def schema(name):
    loaded = json.loads(files("verifier").joinpath(f"schemas/{name}.json").read_text())
    Draft202012Validator.check_schema(loaded)
    return loaded


def closed(value):
    """The schema with no room for fields that it does not list, so that none goes undescribed."""
    if isinstance(value, dict):
        shut = {"additionalProperties": False} if "properties" in value else {}
        return {**shut, **{key: closed(inner) for key, inner in value.items()}}
    return list(map(closed, value)) if isinstance(value, list) else value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("verify", ("theorem5", NO, EXAMPLES / "partition-yes.json", "--explain")),
        ("verify", ("verify", LOOSE, EXAMPLES / "partition-no.json", "--time-limit", 0)),
        ("verify", ("verify", "knapsack-completion", EXAMPLES / "knapsack.json")),
        ("verify", ("verify", "within-intervals", EXAMPLES / "partition-no.json")),
        ("solve", ("solve", PROBLEM)),
        ("solve", ("solve", PROBLEMS[1], "--open", "--waiting")),
        ("list", ("list",)),
        ("list-catalogue", ("list", "--catalogue")),
        ("list-problems", ("list", "--problems")),
        ("list-chain", ("list", "--to", "theorem2")),
        ("list-chain", ("list", "--to", "sat", "--from", "knapsack")),
        ("hunt", ("hunt", CLASSIC_WRONG[1], "--instances", 1, "--jobs", 1)),
        ("solve", ("solve", PROBLEM, "--threshold", 4, "--method", "L1")),
        ("check", ("check", *CERTIFICATES, NO)),
        ("prove", ("prove", "theorem2", LOOSE)),
        ("hunt", ("hunt", LOOSE, "theorem2", "--instances", 1, "--jobs", 1)),
        ("review", ("review", LOOSE, "theorem2", "--instances", 1)),
        ("tables", ("tables", "--instances", 1, "--jobs", 1)),
        ("error", ("solve", NO)),
    ],
)
def test_real_output(cli, kind, words):
    check_lines(kind, cli(*words, "--json").lines)


def check_lines(kind, lines):
    output = schema("output")
    exact = Draft202012Validator(closed({"$ref": f"#/$defs/{kind}", "$defs": output["$defs"]}))
    assert lines
    for line in lines:
        exact.validate(line)
        Draft202012Validator(output).validate(line)
    with pytest.raises(ValidationError):
        Draft202012Validator(output).validate({"verdict": "agree"})


def test_the_output_of_every_built_in(cli):
    lines = []
    for name in BASIC:
        source = SOURCES[BUILT_INS[name].source]
        stated = json.dumps(source.from_numbers(source.example).stated)
        lines.append(cli("verify", name, "-", "--json", "--time-limit", 1, stdin=stated).json)
    check_lines("verify", lines)


@pytest.mark.parametrize(("status", "limit"), [("infeasible", 60), ("unknown", 0)])
def test_a_solution_without_a_schedule(cli, status, limit):
    table = "p,deadline\n" + "2,5\n" * 5
    options = "--objective", "Cmax", "--machines", 2, "--time-limit", limit, "--json"
    line = cli("solve", "-", *options, stdin=table).json
    assert (line["status"], line["schedule"]) == (status, None)
    check_lines("solve", [line])


def test_a_counterexample_with_values(cli, file):
    text = (ROOT / "reductions/classic/knapsack-completion.toml").read_text()
    path = file(text.replace('threshold = "', 'threshold = "0 * 1 - 1 + 0 * '), "wrong.toml")
    line = cli("hunt", path, "--instances", 1, "--jobs", 1, "--json").json
    assert {"values", "goal"} <= line["counterexample"].keys()
    check_lines("hunt", [line])


@pytest.mark.parametrize(
    "job",
    [{}, {"a": 1, "p": 1}, {"route": []}, {"route": [{"on": 1}]}, {"route": [{"p": 1}], "on": 1}],
)
def test_a_job_has_its_time_in_one_way(job):
    top = {"objective": "makespan"}
    for name, rest in (
        ("problem", {}),
        ("reduction", {"name": "x", "source": "knapsack", "threshold": 1}),
    ):
        validator = Draft202012Validator(schema(name))
        assert validator.is_valid({**top, **rest, "jobs": [{"p": 1}]})
        assert not validator.is_valid({**top, **rest, "jobs": [job]})


@pytest.mark.parametrize(
    ("name", "paths"),
    [
        ("instance", INSTANCES),
        ("problem", PROBLEMS),
        ("reduction", REDUCTIONS),
        ("general-reduction", GENERAL),
        ("general-problem", GENERAL_PROBLEMS),
        ("assignment", ASSIGNMENTS),
        ("certificate", CERTIFICATES),
        ("campaign", [ROOT / "tests/verifier/campaign-version-1.json"]),
    ],
)
def test_real_files(name, paths):
    validator = Draft202012Validator(schema(name))
    for path in paths:
        validator.validate((tomllib if path.suffix == ".toml" else json).loads(path.read_text()))
    assert not validator.is_valid({"name": "x"})


def test_the_output_embeds_the_schema_of_a_problem():
    own = {key: x for key, x in schema("problem").items() if key not in ("$schema", "title")}
    assert schema("output")["$defs"]["problem"] == own


@pytest.mark.parametrize("source", SOURCES)
def test_generated_instances(cli, source):
    Draft202012Validator(schema("instance")).validate(cli("generate", source).json)
