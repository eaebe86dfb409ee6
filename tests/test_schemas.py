import json
import tomllib
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator, ValidationError

from tests.support import CORRECT, EXAMPLES, LOOSE, ROOT, WRONG

CERTIFICATES = sorted((ROOT / "tests/verifier/certificates/version-1").iterdir())
NO, PROBLEM = EXAMPLES / "3-partition-no.json", EXAMPLES / "problem.json"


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


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("verify", ("theorem5", NO, EXAMPLES / "partition-yes.json", "--explain")),
        ("verify", ("verify", LOOSE, EXAMPLES / "partition-no.json", "--time-limit", 0)),
        ("solve", ("solve", PROBLEM)),
        ("solve", ("solve", PROBLEM, "--threshold", 4, "--method", "L1")),
        ("check", ("check", *CERTIFICATES, NO)),
        ("prove", ("prove", "theorem2", LOOSE)),
        ("hunt", ("hunt", LOOSE, "theorem2", "--instances", 1, "--jobs", 1)),
        ("tables", ("tables", "--instances", 1, "--jobs", 1)),
        ("error", ("solve", NO)),
    ],
)
def test_real_output(cli, kind, words):
    output, lines = schema("output"), cli(*words, "--json").lines
    exact = Draft202012Validator(closed({"$ref": f"#/$defs/{kind}", "$defs": output["$defs"]}))
    assert lines
    for line in lines:
        exact.validate(line)
        Draft202012Validator(output).validate(line)
    with pytest.raises(ValidationError):
        Draft202012Validator(output).validate({"verdict": "agree"})


@pytest.mark.parametrize(
    ("name", "paths"),
    [
        ("instance", sorted(EXAMPLES.glob("*partition*.json"))),
        ("problem", [PROBLEM]),
        ("reduction", [*CORRECT, *WRONG, EXAMPLES / "template.toml"]),
        ("certificate", CERTIFICATES),
        ("campaign", [ROOT / "tests/verifier/campaign-version-1.json"]),
    ],
)
def test_real_files(name, paths):
    validator = Draft202012Validator(schema(name))
    for path in paths:
        validator.validate((tomllib if path.suffix == ".toml" else json).loads(path.read_text()))
    assert not validator.is_valid({"name": "x"})


def test_each_schema_stands_alone_with_the_same_definitions(cli):
    for outer, inner in (
        ("output", "problem"),
        ("certificate", "problem"),
        ("certificate", "reduction"),
    ):
        own = {
            key: value for key, value in schema(inner).items() if key not in ("$schema", "title")
        }
        assert schema(outer)["$defs"][inner] == own
    Draft202012Validator(schema("instance")).validate(cli("generate", "partition").json)
