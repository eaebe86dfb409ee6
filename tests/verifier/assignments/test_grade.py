"""Each expected finding follows from a short argument, given beside the table."""

import pytest

from reductions import BUILT_INS
from reductions.general import catalogue
from reductions.support.effort import time_limit
from tests.support import EXAMPLES
from verifier.api import grade as grading
from verifier.api.grade import grade
from verifier.assignments.assignment import of_claim, read_assignment
from verifier.assignments.assumptions import with_allowed_assumptions
from verifier.assignments.size import of_size
from verifier.assignments.submission import read_submission
from verifier.files.writing.toml import reduction_text
from verifier.results import Counterexample, Failure

pytestmark = pytest.mark.usefixtures("brief_hunts")

LATE_JOBS = 'name = "Week 7"\nclaim = "partition -> 1 || sum wU"\n'
COVER = 'name = "Week 8"\nclaim = "independent-set -> vertex-cover"\n'
HONEST = (EXAMPLES / "assignment/honest.toml").read_text()
COMPLEMENT = (EXAMPLES / "general/independent-set-vertex-cover.toml").read_text()


def graded(assignment, text):
    return grade(read_assignment(f"hints = false\n{assignment}"), text, instances=2, max_size=4)


def letters(result):
    """Proved, Tested, Refuted, Unsettled or Not examined, for each part in the usual order."""
    return "".join(mark.finding.standing[0].upper() for mark in result.marks)


def with_threshold(formula, top=""):
    return HONEST.replace('threshold = "H"', f'threshold = "{formula}"\n{top}')


@pytest.mark.parametrize(
    ("text", "expected", "score"),
    [
        (HONEST, "PPPPP", 10),
        # The late jobs weigh at least H, and exactly H for a YES.
        (with_threshold("H + 1"), "TPTRP", 8),
        (with_threshold("H - 1"), "TPRTP", 8),
        (with_threshold("H + 1 if m < 3 else H - 1"), "TPRRP", 6),
        ((EXAMPLES / "assignment/release-time.toml").read_text(), "PRPPP", 7),
        # On two machines nothing need be late for a YES, and [2] costs 2.
        (with_threshold("2", 'machines = "2"'), "TRTRP", 5),
        (with_threshold("?"), "RNNNN", 0),
        ("name = ", "RNNNN", 0),
        (HONEST.replace('"partition"', '"subset-sum"'), "NRNNN", 0),
        (COMPLEMENT, "NRNNN", 0),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) == 5 else "",
)
def test_each_part_of_a_table_has_its_own_finding(text, expected, score):
    result = graded(LATE_JOBS, text)
    assert (letters(result), result.score, result.open) == (expected, score, 0)


def test_where_nothing_valid_is_built_no_direction_is_called_right_or_wrong():
    result = graded(LATE_JOBS, with_threshold("H*(m - 1)/(m - 1)"))
    assert (letters(result)[0], letters(result)[2:4], result.open) == ("R", "UU", 4)


def test_a_wrong_direction_is_found_behind_an_invalid_instance():
    assert letters(graded(LATE_JOBS, with_threshold("H - (m - 1)/(m - 1)")))[2:4] == "RU"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", "TTTTPT"),
        # A larger cover is easier to find, and a smaller one harder.
        ('"len(V) - k"', '"len(V) - k + 1"', "TTTRPR"),
        ('"len(V) - k"', '"len(V) - k - 1"', "TTRTPR"),
        ('[forward]\nS = "V - S"', '[forward]\nS = "S"', "TTTTPR"),
        ('[backward]\nS = "V - S"', "", "TTTTPR"),
        ('"vertex-cover"', '"clique"', "NRNNNN"),
        ('"vertex-cover"', '"../other.toml"', "RNNNNN"),
    ],
)
def test_each_part_of_a_general_reduction_has_its_own_finding(old, new, expected):
    assert old in COMPLEMENT
    assert letters(graded(COVER, COMPLEMENT.replace(old, new))) == expected


def test_a_table_is_no_answer_to_a_general_claim():
    assert letters(graded(COVER, HONEST)) == "NRNNNN"


def test_a_problem_of_ones_own_is_not_the_librarys(tmp_path):
    own = (EXAMPLES / "general/problems/half-clique.toml").read_text()
    (tmp_path / "own.toml").write_text(own.replace('"half-clique"', '"clique"'))
    claim = of_claim("own.toml -> vertex-cover", str(tmp_path))
    assert letters(grade(claim, COMPLEMENT.replace('"independent-set"', '"clique"'))) == "NRNNNN"


def test_if_tested_is_not_enough_the_teacher_decides():
    result = graded(LATE_JOBS + "tested_is_enough = false", with_threshold("H + 1"))
    assert [(x.earned, x.is_open) for x in result.marks[2:4]] == [(0, True), (0, False)]
    assert (result.score, result.open) == (6, 2)


@pytest.mark.slow
def test_an_assumption_counts_only_if_it_is_granted_or_harmless():
    # This is right for two items, and turns every other YES into a NO.
    text = with_threshold("H if m <= 2 else H - 1", 'assume = "m<=2"')
    assert letters(graded(LATE_JOBS, text))[2] == "U"
    assert letters(graded(LATE_JOBS + 'assume = "m <= 2"', text))[2] in "PT"
    harmless = with_threshold("H if m >= 2 else 2*H", 'assume = "m >= 2"')
    assert graded(LATE_JOBS, harmless).score == 10


def test_the_size_may_not_rest_on_an_assumption_that_is_not_granted():
    # It counts up to H, which takes exponential time unless H has a bound.
    text = with_threshold("H + sum(0 for x in range(H))", 'assume = "H <= 10^9"')
    assert letters(graded(LATE_JOBS, text))[4] == "U"
    assert letters(graded(LATE_JOBS + 'assume = "H <= 10^9"', text))[4] == "P"


@pytest.mark.parametrize(("assumed", "is_kept"), [("len(V) >= 3", True), ("len(X) >= 3", False)])
def test_a_named_formula_cannot_pass_for_the_vertices(assumed, is_kept):
    assignment = read_assignment(COVER)
    text = f'assume = "{assumed}"\n{COMPLEMENT}\n[let]\nX = "range(6 - len(V))"'
    allowed = with_allowed_assumptions(read_submission(text, assignment), assignment)
    assert bool(allowed.assumptions) == is_kept


def test_an_assumption_that_is_not_needed_costs_nothing():
    assert letters(graded(LATE_JOBS, with_threshold("H", 'assume = "m <= 2"'))) == "PPPPP"


@pytest.mark.slow
@pytest.mark.parametrize(("assumed", "standing"), [("len(V) >= 2", "T"), ("len(V) != 1", "U")])
def test_a_general_reduction_may_leave_out_tiny_graphs(assumed, standing):
    text = COMPLEMENT.replace('"len(V) - k"', '"len(V) - k if len(V) > 1 else -1"')
    assert letters(graded(COVER, f'assume = "{assumed}"\n{text}'))[2] == standing


@pytest.mark.parametrize(
    "text",
    [
        with_threshold("H", 'assume = "m < 0"'),
        HONEST + '[[jobs]]\nname = "v"\ncount = "10^9"\np = "1"\nd = "0"\nw = "m - 1"',
    ],
    ids=["no instance", "too many jobs"],
)
def test_what_cannot_be_tried_earns_nothing_and_is_not_refuted(text):
    assert letters(graded(LATE_JOBS, text))[2:4] == "UU"


def test_a_limit_leaves_all_open():
    with time_limit(0):
        result = graded(COVER, COMPLEMENT)
    assert (result.score <= 2, result.score + result.open) == (True, 12)


def test_a_file_past_a_limit_is_not_called_wrong():
    lets = "".join(f'x{k} = "1"\n' for k in range(2_000))
    assert letters(graded(COVER, f"{COMPLEMENT}\n[let]\n{lets}")) == "UUUUUU"


def test_a_counterexample_to_what_is_proved_is_an_internal_error(monkeypatch):
    real = grading.review

    def with_false_alarm(*arguments, **options):
        result = real(*arguments, **options)
        found = Counterexample((2,), Failure.NO_BECAME_YES, "", False, None, [2])
        return grading.replace(result, hunt=grading.replace(result.hunt, counterexample=found))

    monkeypatch.setattr(grading, "review", with_false_alarm)
    with pytest.raises(RuntimeError, match="was proved"):
        graded(LATE_JOBS, HONEST)


@pytest.mark.parametrize(
    ("source", "job", "strong", "is_shown"),
    [
        ("partition", 'count = "m^2"\np = "2^m"', False, True),
        ("partition", 'count = "H"\np = "1"', False, False),
        ("partition", 'count = "sum(h)"\np = "1"', False, False),
        ("partition", 'repeat = "H"\np = "1"', False, False),
        ("partition", 'count = "2^m"\np = "1"', False, False),
        ("partition", 'p = "2^H"', False, False),
        ("partition", 'p = "sqrt(H)"', False, False),
        ("partition", 'each = "x in items"\np = "sqrt(x)"', False, False),
        ("partition", 'each = "x in range(m)"\np = "x"', False, True),
        ("partition", 'each = "x in range(H)"\np = "x"', False, False),
        ("partition", 'each = "x in range(2^m)"\np = "x"', False, False),
        ("partition", 'p = "machine*H"', False, True),
        ("knapsack", 'p = "sum(v)"', False, True),
        ("knapsack", 'p = "machine*sum(v)"', False, False),
        ("3-partition", 'count = "H"\np = "H^2"', True, True),
        ("3-partition", 'p = "2^m"', True, False),
        ("clique", 'each = "x in V"\np = "2^k"', False, True),
        ("clique", 'each = "x in V"\np = "2^k"', True, False),
    ],
)
def test_the_size(source, job, strong, is_shown):
    top = f'name = "x"\nsource = "{source}"\nobjective = "makespan"\nthreshold = "1"\n'
    table = read_submission(f'{top}[[jobs]]\nname = "v"\n{job}', of_claim("1 || Cmax"))
    assert of_size(table, None, strong=strong).standing == ("proved" if is_shown else "unsettled")


def test_each_built_in_can_be_written_as_a_file():
    for reduction in (*BUILT_INS.values(), *map(catalogue.load, catalogue.NAMES)):
        read = read_submission(reduction_text(reduction), of_claim("1 || Cmax"))
        assert (read.name, read.source) == (reduction.name, reduction.source)
