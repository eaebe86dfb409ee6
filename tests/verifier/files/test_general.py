"""Files of formulas, graphs and sets: what is read, what is mended, and what is refused."""

import json
import pickle
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reductions import InputError, UndecidedError
from reductions.general import library
from reductions.general.problem import read_problem
from reductions.language import Map, Set
from tests.support import ROOT
from verifier import read_instances
from verifier.files.general.formats import writer


def own(**parts):
    rules = {"find": {"b": "range(2)"}, "rules": {"any": "b == 0"}}
    return read_problem({"name": "own", "given": parts, **rules})


@pytest.fixture
def read(file):
    def one(text, problem, **options):
        (instance,) = read_instances(file(text), problem, **options)
        return instance

    return one


def signed(instance):
    return [[x * sign for x, sign in clause] for clause in instance["clauses"]]


def pairs(instance):
    return sorted(sorted(edge, key=str) for edge in instance["E"])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("p cnf 3 2\n1 -2 0\n2 3 0\n", ""),
        ("c made by hand\np  cnf 3  2 \nc more\n 1 -2 0\n2 3 0\n%\n0\n\n", ""),
        ("p cnf 3 2\r\n1\r\n-2 0 2\r\n3\r\n0\r\n".encode("utf-16"), ""),
        ("p cnf 3 2\n1 \u22122 0\n+2\t3 0\n", ""),
        ("p cnf 3 2\n1 -2 0\n2 3 0\n0\n", "lone 0 in line 4 was read as the end"),
        ("p cnf 3 2\n1 -2 0\n2 3", "in line 3, has no 0"),
        ("p cnf 3 7\n1 -2 0\n2 3 0\n", "has 7 clauses, but the file has 2"),
        ("p cnf 2 2\n1 -2 0\n2 3 0\n", "has 2 variables"),
        ("1 -2 0\n2 3 0\n", "no p line"),
        ("p cnf 3 2\n1 -2 1 0\n2 3 0\n", "repeats was kept once: line 2"),
        ("p cnf 3 3\n1 -2 0\n3 1 -3 0\n2 3 0\n", "left out: line 3"),
        ('{"X": [1, 2, 3], "clauses": [[[1, 1], [2, -1]], [[2, 1], [3, 1]]]}', ""),
        ('{"X": [1, 2, 3], "clauses": [[1, -2], [2, 3]]}', "read as a literal"),
    ],
)
def test_one_formula_in_many_forms(read, text, note):
    instance = read(text, "SAT")
    assert (instance["X"], signed(instance)) == ({1, 2, 3}, [[1, -2], [2, 3]])
    assert [note in each for each in instance.notes] == [True] * bool(note)


def test_an_unused_variable_and_a_counted_empty_clause_stay(read):
    instance = read("p cnf 4 2\n1 0\n0\n", "sat")
    assert (instance["X"], signed(instance)) == ({1, 2, 3, 4}, [[1], []])
    assert instance.notes == ("The lone 0 in line 3 is an empty clause.",)


def test_the_clauses_of_a_users_problem_are_not_mended(read):
    problem = own(Y="set", clauses="clauses on Y", least="integer")
    instance = read("p cnf 2 2\n1 1 0\n2 -2 0\n", problem, k=2)
    assert (signed(instance), instance["least"]) == ([[1, 1], [2, -2]], 2)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("c a path\np edge 4 3\ne 1 2\nc more\ne 2 3\ne 3 4\n", ""),
        ("p tw 4 3\n1 2\n2 3\n3 4\n0\n", ""),
        ("p col 4 6\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n", "once: line 3 and 2 more"),
        ("p edge 4 9\ne 1 2\ne 2 3\ne 3 4\n", "has 9 edges, but the file has 3"),
        ("e 1 2\ne 2 3\ne 3 4\n", "taken to be 1 to 4"),
        ("p edge 4 3\nn 1 7\ne 1 2\ne 2 3\ne 3 4\n", "n lines, play no part"),
        ("p edge 4 3\ne 1 2 5\ne 2 3 5\ne 3 4 1\n", "weights of the edges play no part"),
        ("p sp 4 3\na 1 2\na 2 3\na 3 4\n", "arcs were read as edges"),
        ("1 2\n2 3\n3 4\n", ""),
        ("% a path\n1,2\n2, 3 # the middle\n\n3 4\n", ""),
        ('"1";"2";\n2.0;3.0;\n;;\n3;4;\n', ""),
        ("1 2 {}\n2 -- 3\n3\t4\n", ""),
        ("Source,Target\n1,2\n2,3\n3,4\n", "Line 1 was read as the heads"),
        ("u v\n1 2\n2 3\n3 4\n", "Line 1 was read as the heads"),
        ("# FromNodeId\tToNodeId\n4 3\n1 2\n2 3\n", ""),
        ("from to\n4 3\n1 2\n2 3\n", "heads"),
        ('{"V": [1, 2, 3, 4.0], "E": [[1, 2], [2, 3], [3, 4]], "name": "path"}', ""),
        ('{"V": [1, 2, 3, 4], "E": [[1, 2], [2, 1], [2, 3], [3, 4]]}', "{1, 2} counts once"),
    ],
)
def test_one_graph_in_many_forms(read, text, note):
    instance = read(text, "clique", k=2)
    assert (instance["V"], instance["k"]) == ({1, 2, 3, 4}, 2)
    assert pairs(instance) == [[1, 2], [2, 3], [3, 4]]
    assert [note in each for each in instance.notes] == [True] * bool(note)


@pytest.mark.parametrize(
    ("text", "vertices", "edges", "note"),
    [
        ("c d\nd e\ne p\np q\n", "cdepq", ["cd", "de", "ep", "pq"], ""),
        ("u v\nv w\n", "uvw", ["uv", "vw"], ""),
        ("# from to\nu v\na b\n", "abuv", ["ab", "uv"], ""),
        ("a b\nc d\n", "abcd", ["ab", "cd"], "Line 1 was read as an edge"),
        ("a b\nb c\nz\n", "abcz", ["ab", "bc"], "as a vertex: line 3"),
        ("Le Mans,A\nA,B", ["Le Mans", "A", "B"], [["A", "Le Mans"], "AB"], ""),
        ("1 2\n2 9\n9 1\n", [1, 2, 9], [[1, 2], [1, 9], [2, 9]], "skips are no vertices"),
        ("p edge 3 1\ne 0 1\n", [0, 1, 2], [[0, 1]], "0 to 2"),
        ('{"V": [1, "1"], "E": [[1, "1"]]}', [1, "1"], [[1, "1"]], ""),
    ],
)
def test_the_names_of_vertices(read, text, vertices, edges, note):
    instance = read(text, "3-colouring")
    assert (instance["V"], instance["E"]) == (set(vertices), set(map(frozenset, edges)))
    assert [note in each for each in instance.notes] == [True] * bool(note)


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("p arc 2 2\na 2 1\na 2 2\n", {(2, 1), (2, 2)}),
        ("p edge 2 2\ne 1 2\ne 2 1\n", {(1, 2), (2, 1)}),
        ("x -> y\ny -> z\n", {("x", "y"), ("y", "z")}),
        ("target,source\n1,2\n", {(2, 1)}),
    ],
)
def test_arcs_keep_their_direction(read, text, arcs):
    assert read(text, "directed-hamiltonian-path")["A"] == arcs


def test_weights_go_to_the_parts_whose_types_have_them(read):
    tour = read("# k = 9\nx y 2\ny z 3\nx z 4\n", "tsp")
    assert tour["distance"] == {Set("xy"): 2, Set("yz"): 3, Set("xz"): 4}
    assert (tour["k"], tour.notes) == (9, ("k = 9 was read from the comment in line 1.",))
    problem = own(N="set", L="edges on N", cost="map from N to naturals")
    instance = read("p edge 2 1\nn 1 5\nn 2 7\ne 1 2\n", problem)
    assert instance == {"N": {1, 2}, "L": {Set([1, 2])}, "cost": {1: 5, 2: 7}}
    assert writer(problem, "x.col")(instance) == "p edge 2 1\nn 1 5\nn 2 7\ne 1 2\n"


GRAPH = '{"V": [1, 2], "E": [[1, 2]]'


@pytest.mark.parametrize(
    ("problem", "text", "message"),
    [
        ("sat", "p cnf 1000000000000 1\n1 0\n", "line 1: this makes 1000000000000 variables"),
        ("sat", "p cnf 2 1\n1 99999999999 0\n", "line 2: this makes 99999999999 variables"),
        ("sat", f"p cnf 2 1\n{'1' * 5000} 0\n", "line 2: .* over 4,000 digits"),
        ("sat", "p cnf 2\n1 0\n", "line 1: 'p cnf 2' does not have two counts"),
        ("sat", "p wcnf 2 1\n5 1 2 0\n", "line 1: .* no weights"),
        ("sat", "p cnf 2 1\n1 0\np cnf 2 1\n2 0\n", "line 3: .* one formula in a file"),
        ("sat", "p cnf 2 2\n1 0\n% note\n2 0\n", "line 4: '2 0' comes after the %"),
        ("sat", "p cnf 2 1\n1 x2 0\n", "line 2: 'x2' is no literal"),
        ("sat", "p cnf 2 3\n1 0\n2 -1", "line 3: .* may be cut off"),
        ("sat", "p cnf 2 2\n1 0\n0\n2 0\n", "line 3: a lone 0 is an empty clause"),
        ("sat", "p cnf 3 2\n1 2\n-1 3 0\n", "line 2 has no 0 at its end"),
        ("sat", "c nothing\n", "there are no clauses"),
        ("sat", " \n", "the file is empty"),
        ("sat", "p edge 2 1\ne 1 2\n", "is a DIMACS graph. For sat, give DIMACS CNF, or JSON"),
        ("3-sat", "p cnf 3 2\n1 2 3 0\n1 2 2 0\n", "line 3: the clause '1 2' has 2 variables"),
        ("3col", "p cnf 2 1\n1 2 0\n", "the file is DIMACS CNF"),
        ("3col", "p edge 1000000000000 0\n", "line 1: this makes 1000000000000 vertices"),
        ("3col", "p edge 2 1\ne 1 3\n", "line 2: the vertex 3 is not among the 2"),
        ("3col", "p edge 2 1\ne 0 2\n", "line 2: the vertex 2 is not among the 2"),
        ("3col", "p edge 2 1\ne 2 2\n", "line 2: the edge joins 2 to itself"),
        ("3col", "p edge 2 1\ne 1 2\np edge 2 0\n", "line 3: 'p edge 2 0' is no line"),
        ("3col", "p edge 2 1\ne 1\n", "line 2: 'e 1' is no line"),
        ("3col", "3 2\n1 2\n2 3\n", "line 1: '3 2' may be the counts"),
        ("3col", "2 3\n1 2\n1 3\n", "line 1: '2 3' may be the counts"),
        ("3col", "3 7\n1 2\n2 3\n", "line 1: '3 7' may be the counts"),
        ("3col", "3\n1 2\n", "line 1: '3' may be a count or a title"),
        ("3col", "My graph\n1 2\n", "line 1: 'My graph' may be a title"),
        ("3col", "u v\na b\n", "line 1: 'u v' may be the heads"),
        ("3col", "1 2\n2 3\nk 2\n", "line 3: 'k 2' is the only line with a word"),
        ("3col", "1 2\n2 3 4\n", "line 2: '2 3 4' has 3 entries"),
        ("3col", "a,b\nLe Mans\n", "line 2: 'Le Mans' may be one name or an edge"),
        ("3col", "(1, 2)\n(2, 3)\n", r"line 1: '\(1' is no name"),
        ("3col", "from to\n1-2\n", "line 2: '1-2' is no name"),
        pytest.param("3col", f"1 {'x' * 200_000}\n", "line 1 is too long", id="long"),
        ("3col", "1,2\n#REF!,3\n", "line 2: '#REF!' stands for a missing value"),
        ("3col", "1,2\n2,NaN\n3,NaN", "line 2: 'NaN' stands for a missing value"),
        ("3col", "# nothing\n", "there are no edges"),
        ("dhc", "p edge 2 1\ne 1 2\n", "line 2: 'e 1 2' is an edge, but .* has arcs"),
        ("tsp", "1 2\n", "line 1: travelling-salesman needs the distance"),
        ("tsp", "a b 5\nb a 6\n", "line 2: .* 6 here, and 5 above"),
        ("clique", "1 2\n", "clique needs k, and the file has none. Give --k"),
        ("clique", "# k = 1\n# k = 2\n1 2\n", "line 2: k is 2 here, and 1 above"),
        ("steiner-tree", "1 2 3\n", "not JSON. .* keys V, E, weight, terminals, k"),
        ("3col", GRAPH, "line 1, column 28: this is not valid JSON"),
        ("3col", GRAPH + ', "k": 1}', "has no part 'k'"),
        ("3col", GRAPH + ', "type": "clique"}', "marked as 'clique'"),
        ("3col", '{"V": [true], "E": []}', "V: it has true"),
        ("3col", '{"V": [NaN], "E": []}', "V: 'NaN' is not a number"),
        ("3col", '{"V": {"a": 1}, "E": []}', "V: it is a table"),
        ("3col", '{"V": [1], "E": [[1, "1"]]}', "'1', which is not in V"),
        ("3col", f'{{"V": {"[" * 150}{"]" * 150}, "E": []}}', "nested over 100 deep"),
        ("3col", "[[1, 2]]", 'a list is no instance of 3-colouring. Write {"V"'),
        ("bin-packing", '{"H": 1, "target": 1}', "gives H a second time"),
    ],
)
def test_what_is_refused(read, problem, text, message):
    with pytest.raises(InputError, match=message):
        read(text, problem)


@pytest.mark.parametrize(
    ("problem", "text", "options", "message"),
    [
        ("clique", GRAPH + ', "k": 1}', {"k": 2}, "gives k as 1, but --k is 2"),
        ("clique", GRAPH + "}", {"k": 1.5}, "k: it is 1.5"),
        ("3col", GRAPH + "}", {"k": 2}, "3-colouring has no k"),
        ("3col", GRAPH + "}", {"column": "2"}, "--column is for a list of numbers"),
        ("partition", "1 1", {"k": 2}, "PARTITION has no k"),
        (library.load("partition"), "1 1", {"k": 2}, "partition has no k"),
        ("cliqe", "1 2", {}, "Did you mean 'clique'"),
    ],
)
def test_options_never_replace_what_a_file_says(read, problem, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, problem, **options)


def test_a_file_may_pass_the_limit_on_parts(read, monkeypatch):
    for module, text in (("lines", "1 0\n" * 9), ("cnf", "1 2 3 4 0")):
        with monkeypatch.context() as patch:
            patch.setattr(f"verifier.files.general.{module}.MAX_PARTS", 4)
            with pytest.raises(InputError, match="parts, which is the limit"):
                read(text, "sat")


@pytest.mark.parametrize("form", ["[{},\n{}]", "{}\n{}\n"])
def test_several_instances_have_their_places(file, form):
    path = file(form.format(GRAPH + ', "k": 1}', GRAPH + ', "k": 2}'))
    _, second = both = read_instances(path, "clique")
    assert [each["k"] for each in both] == [1, 2]
    assert second.place.endswith((", instance 2", ", line 2"))
    assert pickle.loads(pickle.dumps(second)).place == second.place


def test_a_users_problem_file_names_the_parts(read, file):
    text = 'name = "p"\n[given]\nN = "set"\nR = "arcs on N"\n[find]\nx = "N"\n[rules]\nr = "x == x"'
    assert read("a b\n", file(text, "p.toml")) == {"N": {"a", "b"}, "R": {("a", "b")}}


@pytest.mark.parametrize(
    ("name", "text", "options", "expected"),
    [
        ("partition", "size\n3\n1\n2\n", {}, {"items": (3, 1, 2)}),
        ("partition", "[1.5, 0.5, 2]", {}, {"items": (3, 1, 4)}),
        ("subset-sum", "3, 5, 9", {"target": 8}, {"items": (3, 5, 9), "H": 8}),
        ("3-partition", '{"items": [4, 5, 6], "target": 15}', {}, {"items": (4, 5, 6)}),
        (
            "knapsack",
            "weight,value\n3,4\n5,6\n",
            {"target": 5, "goal": 6},
            {"items": (3, 5), "values": (4, 6), "H": 5, "W": 6},
        ),
        ("bin-packing", '{"items": [2]}', {"target": 3, "k": 1}, {"items": (2,), "H": 3, "k": 1}),
    ],
)
def test_files_of_items_serve_the_general_number_problems(read, name, text, options, expected):
    instance = read(text, library.load(name), **options)
    assert instance == expected
    assert any("multiplied by 2" in note for note in instance.notes) == ("1.5" in text)


def test_the_written_forms():
    problem = library.load("clique")
    instance = problem.instance({"V": ("b", ("a", 1), "z"), "E": (("b", ("a", 1)),), "k": -1})
    names = "{0} k = -1\n{0} vertex 1 is 'b'\n{0} vertex 2 is 'z'\n{0} vertex 3 is ('a', 1)\n"
    assert writer(problem, "g.col")(instance) == names.format("c") + "p edge 3 1\ne 1 3\n"
    assert writer(problem, "g.txt")(instance) == names.format("#") + "# from to\n1 3\n2\n"
    expected = {"V": ["b", "z", ["a", 1]], "E": [["b", ["a", 1]]], "k": -1}
    assert json.loads(writer(problem, "g.JSON")(instance)) == expected
    with pytest.raises(InputError, match="g.cnf: this is no kind of file for clique. End"):
        writer(problem, "g.cnf")


def test_a_written_formula_reads_back(read):
    problem = library.load("sat")
    instance = problem.instance({"X": ("p", "q", "r"), "clauses": ((("q", -1), ("p", 1)), ())})
    back = read(writer(problem, "f.cnf")(instance), problem)
    assert (back["X"], signed(back)) == ({1, 2, 3}, [[-2, 1], []])


def test_json_keeps_a_set_apart_from_a_tuple_and_from_an_edge(read):
    problem, both = library.load("weighted-max-cut"), Set([1, 2])
    weights = Map([(both, 5), (Set([both, (1, 2)]), 7)])
    parts = {"V": (1, 2, both, (1, 2), "{1, 2}"), "E": tuple(weights), "weight": weights, "k": 0}
    back = read(writer(problem, "g.json")(problem.instance(parts)), problem)
    assert back["V"] == {1, 2, "{1, 2}", "{1, 2}'", "(1, 2)"}
    assert back["weight"] == {both: 5, Set(["{1, 2}'", "(1, 2)"]): 7}


@pytest.mark.parametrize(
    ("domain", "parts"),
    [("{{1, 2}, (1, 2)}", (Set([1, 2]), (1, 2))), ("{({1}, 2)}", ((Set([1]), 2),))],
)
def test_what_json_cannot_hold_is_not_written(domain, parts):
    problem = own(P=f"subset of {domain}")
    with pytest.raises(UndecidedError, match="JSON cannot"):
        writer(problem, "p.json")(problem.instance({"P": parts}))


@pytest.mark.parametrize("ending", [".col", ".edges", ".csv", ".json"])
@pytest.mark.parametrize("name", ["clique", "feedback-vertex-set"])
def test_any_graph_reads_back(read, name, ending):
    problem = library.load(name)

    @settings(max_examples=40)
    @given(st.integers(0, 5), st.sets(st.tuples(st.integers(1, 5), st.integers(1, 5))))
    def check(count, drawn):
        edges = tuple((u, v) for u, v in drawn if u != v and max(u, v) <= count)
        parts = tuple(range(1, count + 1)), edges, count - 1
        instance = problem.instance(dict(zip(dict(problem.given), parts, strict=True)))
        assert read(writer(problem, f"g{ending}")(instance), problem) == instance

    check()


def test_a_textbook_run_loads_none_of_this(file):
    code = (
        "import sys; from verifier.cli.main import main; main(['theorem3', sys.argv[1]]); "
        "print([name for name in sys.modules if name.startswith(('reductions.general', "
        "'verifier.files.general', 'verifier.views.reports.general', 'networkx'))])"
    )
    words = [sys.executable, "-c", code, file("4 5 6 4 5 6")]
    run = subprocess.run(words, capture_output=True, text=True, cwd=ROOT, check=True)
    assert run.stdout.endswith("\n[]\n")


@pytest.mark.parametrize(
    ("text", "problem", "message"),
    [
        ('{"V": [1, 2], "E": [[1, 1, 2]], "k": 1}', "clique", r"E: it has \(1, 1, 2\). Give 2"),
        ('{"U": ["a", "b"], "sets": [{"a": 1, "b": 0}]}', "exact-cover", "sets: it is a table"),
        ('{"x": [1, {"a": 0}]}', own(x="(integer, set)"), "x: it is a table"),
    ],
)
def test_a_list_in_json_is_taken_as_it_stands(read, text, problem, message):
    with pytest.raises(InputError, match=message):
        read(text, problem)


@pytest.mark.parametrize("text", ["p tw 3 2\n1 2\n2 3\n", "1 -- 2\n2 - 3\n"])
def test_an_edge_that_is_read_as_an_arc_gets_a_note(read, text):
    instance = read(text, "directed-hamiltonian-path")
    assert instance["A"] == {(1, 2), (2, 3)}
    assert ["read as one arc" in note and "1 more" in note for note in instance.notes] == [True]
    assert not read(text, "hamiltonian-path").notes


def test_a_weight_that_may_be_in_thousands_gets_a_note(read):
    instance = read("a;b;2.000\nb;c;35\n", "weighted-max-cut", k=1)
    assert list(instance["weight"].values()) == [2, 35]
    assert "2.000 was read as a decimal point" in instance.notes[0]
