"""Reductions between general problems, and chains of them, as a user meets them."""

import json
import shlex
from itertools import product

import pytest

from reductions import InputError
from reductions.general import library
from tests.support import EXAMPLES
from tests.test_schemas import check_lines
from verifier import hunt, review, verify
from verifier.problems.general.problem import General

RIGHT, WRONG = EXAMPLES / "general", EXAMPLES / "general-wrong"
TO_COVER = RIGHT / "independent-set-vertex-cover.toml"
QUICK = {"jobs": 1, "instances": 6, "max_size": 4}
ALL_EIGHT = [[[x, s] for x, s in enumerate(signs, 1)] for signs in product((1, -1), repeat=3)]
PATH = {"V": [1, 2, 3], "E": [[1, 2], [2, 3]], "k": 2}


@pytest.fixture
def reduction(file):
    def written(source, target, build, rest="", top=""):
        head = f'name = "mine"\nsource = "{source}"\ntarget = "{target}"\n{top}\n[build]\n'
        lines = "".join(f'{name} = "{text}"\n' for name, text in build.items())
        return file(f"{head}{lines}\n{rest}", "mine.toml")

    return written


@pytest.fixture
def few_small(monkeypatch):
    monkeypatch.setattr("verifier.problems.general.supply._MOST_SMALL", 100)


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("path", sorted(RIGHT.glob("*.toml")), ids=lambda path: path.stem)
def test_a_right_one_passes_and_stays_unsettled(path, few_small, brief_hunts):
    result = review(path, **QUICK)
    assert (result.status, result.hunt.status, result.hardness) == ("unsettled", "survived", None)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("forward-takes-every-true-literal", "forward-map-fails"),
        ("isolated-vertices", "yes-became-no"),
        ("no-middle-vertex", "no-became-yes"),
        ("no-triangles", "no-became-yes"),
    ],
)
def test_a_wrong_one_is_refuted_and_its_instance_shows_it_again(cli, file, name, kind):
    path = WRONG / f"{name}.toml"
    outcome = cli("review", path, "--json", "--jobs", 1, "--instances", 4, "--max-size", 3)
    check_lines("review", outcome.lines)
    found = outcome.lines[0]["counterexample"]
    assert (outcome.status, found["kind"]) == (1, kind)
    assert ("construction itself has passed" in outcome.out) == kind.endswith("fails")
    again = cli("verify", path, file(json.dumps(found["instance"]), "found.json"), "--json")
    check_lines("verify-general", again.lines)
    assert (again.status, again.lines[0]["failure"]) == (1, kind)
    if name == "no-triangles":
        assert sorted(found["instance"]["clauses"]) == sorted(ALL_EIGHT)
        assert again.lines[0]["confirmed"]["source"] is True


def test_the_first_line_says_what_passed_and_the_size_is_named(cli):
    outcome = cli("review", TO_COVER, "--instances", 0, "--jobs", 1)
    # The sum of 2^C(n, 2) * (n + 1) for n up to 4.
    graphs = list(General(library.load("clique")).supply().small)
    assert len(graphs) == 2 + 6 + 32 + 320
    assert outcome.out.startswith("Passed all tests, on ")
    assert "every one with up to 4 vertices" in words(outcome.out)
    assert ("Polynomial, of degree 1" in outcome.out, outcome.status) == (True, 3)


def test_both_answers_come_with_their_solutions_by_name(cli, file):
    (line,) = cli("verify", TO_COVER, file(json.dumps(PATH), "path.json"), "--json").lines
    assert (line["source"]["solution"], line["target"]["solution"]) == ({"S": [1, 3]}, {"S": [2]})
    stopped = cli("verify", TO_COVER, file(json.dumps(PATH), "p.json"), "--json", "--time-limit", 0)
    assert (stopped.lines[0]["target"]["answer"], stopped.status) == ("undecided", 3)
    result = verify(TO_COVER, PATH | {"k": 3}, independent=True)
    assert (result.confirmed.source, result.confirmed.scheduling) == (True, True)
    assert "The plain solver also found no solution of vertex-cover." in result.notes


def test_an_odd_wheel_is_reached(reduction):
    """This says NO only where there is a clique of four, and no smaller graph shows that wrong."""
    has_four = "any(all({x, y} in E for x in s for y in s if x < y) for s in fours)"
    loops = "for a in V for b in V if a < b for c in V if b < c for d in V if c < d"
    let = f'fours = "[(a, b, c, d) {loops}]"'
    build = {"V": "{1}", "E": "{}", "k": f"2 if {has_four} else 1"}
    path = reduction("3-colouring", "clique", build, f"[let]\n{let}")
    found = hunt(path, jobs=1, instances=4).counterexample
    degrees = [sum(v in e for e in found.instance["E"]) for v in found.instance["V"]]
    assert (found.kind, sorted(degrees)) == ("no-became-yes", [3, 3, 3, 3, 3, 5])


def test_a_graph_with_a_path_and_no_cycle_is_reached(reduction):
    assume = 'assume = ["len(V) >= 6", "all(sum(v in e for e in E) >= 2 for v in V)"]'
    path = reduction("hamiltonian-cycle", "hamiltonian-path", {"V": "V", "E": "E"}, top=assume)
    assert hunt(path, jobs=1, instances=40).counterexample.kind == "no-became-yes"


def test_a_fault_of_large_instances_is_shrunk_and_kept(reduction, tmp_path, few_small):
    build = {"V": "V", "E": "E", "k": "len(V) - k - (len(E) >= 7)"}
    path = reduction("independent-set", "vertex-cover", build)
    for limit in (None, 5):
        result = hunt(path, jobs=1, instances=20, campaign=tmp_path / "c.json", time_limit=limit)
        assert len(result.counterexample.instance["E"]) == 7


def test_a_backward_map_has_to_work_for_every_solution(reduction, few_small):
    """With a vertex to spare, a cover need not leave it out."""
    build = {"V": "V | {0}", "E": "E", "k": "k"}
    path = reduction("vertex-cover", "vertex-cover", build, '[backward]\nS = "S"')
    found = hunt(path, **QUICK).counterexample
    assert (found.kind, "0, which is not in V" in found.detail) == ("backward-map-fails", True)


def test_a_fault_of_the_construction_comes_before_that_of_a_map(reduction, few_small):
    build = {"V": "V", "E": "E", "k": "len(V) - k + (len(V) == 3)"}
    path = reduction("independent-set", "vertex-cover", build, '[forward]\nS = "S[0]"')
    assert hunt(path, **QUICK).counterexample.kind == "no-became-yes"


@pytest.mark.parametrize(
    ("build", "target", "message"),
    [
        ({"V": "V", "E": "E | {{1, 9}}", "k": "k"}, "clique", "9, which is not in V"),
        ({"X": "range(4)", "clauses": "[[(x, 1) for x in range(4)]]"}, "3-sat", "three_variables"),
        ({"V": "V", "E": "E", "k": "1/(k - k)"}, "clique", "divides the number 1 by 0"),
    ],
)
def test_what_is_no_instance_refutes(reduction, build, target, message, few_small):
    found = hunt(reduction("clique", target, build), **QUICK).counterexample
    assert (found.kind, message in found.detail) == ("invalid-construction", True)


def test_a_student_whose_only_fault_is_one_vertex_is_told_so(reduction, few_small):
    build = {"V": "V | {0}", "E": "E | {{0, v} for v in V}"}
    result = review(reduction("hamiltonian-path", "hamiltonian-cycle", build), **QUICK)
    assert "Every failure that was found has one vertex" in result.notes[0]
    other = review(WRONG / "isolated-vertices.toml", **QUICK)
    assert "with one vertex. It also fails on V = {1, 2, 3}" in other.notes[0]


def test_a_pseudo_polynomial_build_claims_no_hardness(cli, reduction, brief_hunts):
    build = {"items": "items", "H": "len(range(H))"}
    path = reduction("subset-sum", "subset-sum", build)
    options = "--instances", 1, "--max-target", 99, "--max-size", 3, "--jobs", 1
    assert "Only pseudo-polynomial" in cli("review", path, *options).out
    (line,) = cli("review", path, *options, "--json").lines
    assert (line["growth"]["kind"], line["hardness"]) == ("pseudo-polynomial", None)


def test_a_rule_without_a_value_is_bad_input_and_refutes_nothing(cli, file, reduction):
    rules = '[given]\nV = "set"\n[find]\nS = "subset of V"\n[rules]\nodd = "min(S) > 0"'
    file(f'name = "odd"\n{rules}', "odd.toml")
    outcome = cli("review", reduction("clique", "odd.toml", {"V": "V"}), "--jobs", 1)
    assert (outcome.status, "a rule has no value" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (PATH | {"k": 4}, "assumes 0 <= k <= len"),
        ({"V": [], "E": [], "k": 0}, "V is not empty"),
        ([1, 2], "Give a mapping with V, E, k"),
        (PATH | {"k": None}, "k: "),
    ],
)
def test_an_instance_that_is_no_source_is_refused(instance, message):
    with pytest.raises(InputError, match=message):
        verify(TO_COVER, instance)


@pytest.mark.parametrize(
    ("claim", "feature"),
    [
        ("Independent Set -> vertex cover", None),
        ("vertex-cover", None),
        ("vertex-cover -> independent-set", "direction"),
        ("clique -> vertex-cover", "source"),
        ("independent-set -> clique", "target"),
        ("independent-set -> 1 || sum wU", "target"),
        (f"independent-set -> {RIGHT / 'problems/half-clique.toml'}", "target"),
    ],
)
def test_it_is_held_to_a_claim(claim, feature):
    fault = verify(TO_COVER, PATH, claim=claim).claim.fault
    assert (fault and fault.feature) == feature


def test_a_doctored_problem_does_not_meet_a_claim_under_its_name(file, reduction):
    original = RIGHT / "problems/half-clique.toml"
    file(original.read_text().replace("2*len(S)", "9*len(S)"), "half-clique.toml")
    path, claim = reduction("clique", "half-clique.toml", {"V": "V", "E": "E"}), str(original)
    assert "another definition" in verify(path, PATH, claim=claim).claim.fault.text
    assert verify(RIGHT / "clique-half-clique.toml", PATH, claim=claim).failure is None


@pytest.mark.parametrize("count", [7, 8])
def test_a_chain_leads_from_a_formula_to_theorem_2_and_back(cli, file, count):
    formula = file(json.dumps({"X": [1, 2, 3], "clauses": ALL_EIGHT[:count]}), "formula.json")
    chain = "3-sat-to-subset-sum + subset-sum-to-partition + theorem2"
    outcome = cli("verify", chain, formula, "--json")
    check_lines("verify-general", outcome.lines)
    (line,), answer = outcome.lines, "yes" if count == 7 else "no"
    assert [link["verdict"] for link in line["links"]] == ["agree"] * 3
    assert (line["source"]["answer"], line["target"]["answer"]) == (answer, answer)
    if count == 7:
        # Only the clause with all three negated is missing, so all three are true.
        assert (line["backward"], line["source"]["solution"]) == (True, {"T": [1, 2, 3]})
    outside = verify(chain, json.loads(formula.read_text()), claim="3-sat -> 1 || Cmax")
    assert outside.failure == "outside-the-claim"


def test_two_faults_that_cancel_do_not_pass_as_a_chain(cli, file, few_small):
    text = TO_COVER.read_text().partition("[forward]")[0]
    first = file(text.replace("len(V) - k", "len(V) - k + 1"), "first.toml")
    back = text.replace('"independent-set"', '"x"').replace('"vertex-cover"', '"independent-set"')
    second = file(back.replace('"x"', '"vertex-cover"').replace("- k", "- k + 1"), "second.toml")
    chain = f"{first} + {second}"
    result = verify(chain, PATH | {"k": 3})
    assert (result.verdict, result.failure) == ("agree", "no-became-yes")
    outcome = cli("review", chain, "--jobs", 1, "--instances", 2, "--max-size", 3)
    assert (outcome.status, "This is link 1 of the chain" in outcome.out) == (1, True)
    assert outcome.out.rstrip().endswith(f"verify {shlex.quote(str(first))} -")


@pytest.mark.slow
def test_tags_of_two_links_do_not_meet(few_small):
    chain = "vertex-cover-to-clique + clique-to-independent-set + independent-set-to-vertex-cover"
    result = review(f"{chain} + vertex-cover-to-dominating-set", **QUICK)
    assert (result.hunt.status, sum("alone passed" in note for note in result.notes)) == (
        "survived",
        4,
    )


@pytest.mark.parametrize(
    ("chain", "message"),
    [
        ("3-sat-to-clique + theorem2", "link 1 leads to clique, but link 2 starts from partition"),
        ("theorem2 + 3-sat-to-clique", "Make it the last link"),
        ("3-sat-to-clique + ", "lacks a link"),
        ("3-sat-to-clique + nothing", "no built-in reduction and no file"),
        (" + ".join(["vertex-cover-to-clique"] * 21), "may have 20 links"),
    ],
)
def test_links_that_do_not_fit_are_refused(chain, message):
    with pytest.raises(InputError, match=message):
        verify(chain, PATH)


def test_a_link_that_assumes_more_than_it_gets_refutes_the_chain(reduction, few_small):
    build = {"V": "V", "E": "E", "k": "k"}
    second = reduction("vertex-cover", "vertex-cover", build, top='assume = "k >= 1"')
    found = hunt(f"{TO_COVER} + {second}", **QUICK).counterexample
    assert (found.kind, "it assumes 'k >= 1'" in found.detail) == ("invalid-construction", True)


@pytest.mark.slow
def test_a_users_conditions_are_met_by_the_instances_of_a_hunt(file, reduction):
    degree = 'degree = "all(sum(v in e for e in E) <= 3 for v in V)"'
    text = (RIGHT / "problems/half-clique.toml").read_text() + f"\n[conditions]\n{degree}\n"
    file(text, "sparse.toml")
    path = reduction("sparse.toml", "clique", {"V": "V", "E": "E", "k": "ceil(len(V)/2)"})
    tried = hunt(path, jobs=1, instances=12).tried
    assert (tried.largest_size >= 6, tried.no > 0, tried.undecided) == (True, True, 0)


def test_a_folder_may_hold_the_problems_of_its_reductions(cli, file, few_small):
    original = (RIGHT / "clique-half-clique.toml").read_text()
    file((RIGHT / "problems/half-clique.toml").read_text(), "half-clique.toml")
    path = file(original.replace("problems/", ""), "mine.toml")
    outcome = cli("review", path.parent, "--instances", 1, "--max-size", 3, "--jobs", 1)
    assert (outcome.status, len(outcome.out.splitlines())) == (3, 1)
    assert "problems, not reductions" in outcome.err
    assert "defines a problem" in cli("review", path.parent / "half-clique.toml").err


def test_a_link_is_told_when_it_gets_what_a_textbook_would_not_give_it(reduction):
    second = reduction("set-cover", "set-cover", {"U": "U", "sets": "sets", "k": "k"})
    result = verify(f"{RIGHT / 'vertex-cover-set-cover.toml'} + {second}", PATH | {"E": []})
    assert result.failure is None
    assert any("Link 2: A reduction may assume that U is not empty" in x for x in result.notes)


@pytest.mark.parametrize("kept", [4, 7])
def test_each_literal_of_a_long_clause_matters(reduction, kept, few_small):
    path = reduction("sat", "sat", {"X": "X", "clauses": f"[c[:{kept}] for c in clauses]"})
    found = hunt(path, jobs=1, instances=20).counterexample
    assert (found.kind, max(map(len, found.instance["clauses"]))) == ("yes-became-no", kept + 1)


@pytest.mark.parametrize(("new", "is_new"), [("0", False), ("len(V) + 1", False), ("(0, 0)", True)])
def test_a_new_name_that_may_be_taken_gets_a_note(reduction, new, is_new, few_small):
    build = {"V": f"V | {{{new}}}", "E": f"E | {{{{{new}, v}} for v in V}}", "k": "k + 1"}
    result = hunt(reduction("clique", "clique", build), **QUICK)
    assert (result.status, "With other names it fails" in " ".join(result.notes)) == (
        "survived",
        not is_new,
    )
