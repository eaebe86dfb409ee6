import random
import re
import tomllib
from decimal import Decimal

import pytest

from reductions import InputError
from tests.support import EXAMPLES
from verifier import load_reduction
from verifier.assignments.assignment import read_assignment
from verifier.assignments.starter import starter, students_copy

LATE_JOBS = 'name = "Week 7"\nclaim = "partition -> 1 || sum wU"\n'


def with_claim(claim):
    return f'name = "Week 7"\nclaim = "{claim}"\n'


def test_what_is_left_out_has_its_default():
    read = read_assignment(LATE_JOBS)
    assert (read.tested_is_enough, read.hints, read.strong, read.total) == (True, True, False, 10)
    assert "maps" not in read.marks
    assert read_assignment(with_claim("3SAT -> clique")).marks["maps"] == 2


def test_only_the_listed_parts_earn_marks():
    text = LATE_JOBS + "hints = false\n[marks]\nno_to_no = 2.5\nwell_formed = 1\nmaps = 0"
    read = read_assignment(text)
    assert list(read.marks.items()) == [("well_formed", 1), ("no_to_no", Decimal("2.5"))]
    assert not read.hints


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('name = "x"', "'claim' is missing"),
        (LATE_JOBS + "hint = false", "Did you mean 'hints'"),
        (LATE_JOBS + 'hints = "no"', "hints is 'no'"),
        (LATE_JOBS + "wording = 3", "wording is 3"),
        (LATE_JOBS + "strong = true", "not strongly NP-hard"),
        (LATE_JOBS + 'assume = "q > 1"', "assume"),
        (LATE_JOBS + "marks = 3", "Give a table"),
        (LATE_JOBS + "[marks]\nhints = false", "stands under"),
        (LATE_JOBS + "[marks]\nmaps = 1", "has no maps"),
        (LATE_JOBS + "[marks]\nno_to_no = 0", "nothing earns"),
        *(
            (f"{LATE_JOBS}[marks]\nno_to_no = {value}", "from 0 to 1,000")
            for value in ("-1", "1e99", "nan", "true", '"2"', "0.001")
        ),
        (with_claim("1 || sum wU"), "no source"),
        (with_claim("1 || sum wU -> partition"), "starts from a scheduling problem"),
        (with_claim("circuit-sat -> 1 || sum wU"), "can start from circuit-sat"),
        (with_claim("clique -> absent.toml"), "no file"),
        (with_claim("clique -> vertex-cover") + 'assume = "m > 1"', "assume"),
    ],
)
def test_a_slip_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read_assignment(text)


def test_two_problem_files_need_two_names(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        text = (EXAMPLES / "general/problems/half-clique.toml").read_text()
        (tmp_path / folder / "p.toml").write_text(text)
    with pytest.raises(InputError, match="same name"):
        read_assignment(with_claim("a/p.toml -> b/p.toml"), str(tmp_path))


def test_a_problem_of_the_teachers_is_found_beside_the_assignment():
    text = with_claim("clique -> problems/half-clique.toml")
    read = read_assignment(text, str(EXAMPLES / "general"))
    assert tomllib.loads(starter(read)) == {
        "name": "My reduction",
        "source": "clique",
        "target": "half-clique.toml",
        "build": {"V": "", "E": ""},
        "forward": {"S": ""},
        "backward": {"S": ""},
    }


@pytest.mark.parametrize(
    "claim",
    [
        "partition -> 1 || sum wU",
        "3-partition -> 1 | r | Lmax",
        "partition -> F3 || Cmax",
        "partition -> O3 || Cmax",
        "partition -> 1 || sum (E + T)",
        "partition -> 1 || sum C : Cmax",
        "knapsack -> R | pmtn | sum T",
        "3-sat -> subset-sum",
    ],
)
def test_a_starter_lacks_only_its_formulas(claim, file):
    text = starter(read_assignment(with_claim(claim)))
    with pytest.raises(InputError, match="in '': found the end"):
        load_reduction(file(text, "mine.toml"))
    assert load_reduction(file(text.replace('""', '"1"'), "mine.toml")).source == claim.split()[0]


def test_a_damaged_file_is_refused_or_gives_a_copy_that_says_the_same():
    dice, read = random.Random(0), 0
    rest = 'wording = "Why?"\nhints = false\n[marks]\nno_to_no = 2.5\nwell_formed = 1\n'
    texts = [
        f'{with_claim("3-partition -> P2 | r_j; prec | sum w_jC_j")}assume = "m >= 2"\n{rest}',
        f'{with_claim("clique <=p vertex-cover")}assume = ["k >= 1"]\nstrong = true\n{rest}',
    ]
    odd = ["nan", "1e999", "9" * 5_000, "[[]]", "{a = 1}", "1979-05-27", "\\u0000", "\0", "x.toml"]
    for _ in range(1_000):
        pieces = re.findall(r"\w+|\W", dice.choice(texts))
        place = dice.randrange(len(pieces))
        pieces[place : place + dice.randrange(3)] = [dice.choice([*pieces, *odd * 5])]
        try:
            own = read_assignment("".join(pieces))
        except InputError:
            continue
        read += 1
        copy = read_assignment(students_copy(own))
        assert (copy.ends, copy.marks, starter(copy)) == (own.ends, own.marks, starter(own))
    assert read > 50
