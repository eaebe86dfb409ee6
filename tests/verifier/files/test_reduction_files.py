import pytest

from reductions import BUILT_INS, InputError
from tests.support import EXAMPLES
from verifier import load_reduction
from verifier.files.reductions.loading import load_with_notes

THEOREM_3 = (EXAMPLES / "reductions/correct/theorem3.toml").read_text()


def test_a_note_on_the_code_page_says_which_file_it_means(file):
    path = file(f"# caf\xe9\n{THEOREM_3}".encode("cp1252"), "r.toml")
    (note,) = load_with_notes(path)[1]
    assert note.startswith("The reduction file is not UTF-8")
    assert load_with_notes(path, "cp1252")[1] == ()


def test_numbers_words_and_windows_files(file):
    text = THEOREM_3.replace('a = "1"', "a = 1").replace("\nd =", "\ndue =").replace("\n", "\r\n")
    assert load_reduction(file(text.encode("utf-16"), "r.toml")) == BUILT_INS["theorem3"]
    assert load_reduction(file(text.replace("a = 1", "a = 0.1"), "r.toml")).jobs[1].a == "0.1"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[[jobs]]", "[jobs]", "in double brackets"),
        ('a = "1"', 'a = "2H"', r'Write it as "2\*H"'),
        ('a = "h"', 'a = "h_1"', "Use one of: m, H, h, i, ln"),
        ('a = "h"', 'a = "n"', "Use one of: m, H"),
        ("threshold", "treshold", "Did you mean 'threshold'"),
        ('threshold = "0"', "", "'threshold' is missing"),
        ('"0"', "true", "threshold: true is not a formula"),
        ('"0"', "nan", "threshold: in 'NaN'"),
        ('"0"', '"i"', "threshold: .* 'i' at character 1 has no meaning"),
        ('"0"', "1" * 5000, "Put it in quotes"),
        ('"0"', "[" * 5000, "nested too deeply"),
        ('"0"', '"0', "not valid TOML.*line 7"),
        ('"0"', '"0"' + "\n" * 2**20, "may have 1,048,576 characters"),
        ('"Theorem 3"', "3", "the name is 3"),
        ("3-partition", "4-partition", "not a known source"),
        ("max-lateness", "lateness", "Did you mean 'max-lateness'"),
        ('a = "1"', "", r"\[\[jobs\]\] 2: 'a' is missing"),
        ('a = "1"', 'a = "h"', r"\[\[jobs\]\] 2: a: .*'h'"),
        ('a = "1"', 'a = "1"\nrate = "1"', "'rate' and 'b' both give b"),
        ('a = "1"', 'a = "1"\nrelese = "1"', "Did you mean 'release'"),
        ('d = "i*H + i/2"', "", r"\[\[jobs\]\] 2 has no d"),
        ('count = "m"', "", "'i' at character 4 has no meaning"),
        ('name = "v"', "", "no name"),
        ('name = "v"', 'name = ""', "name that is text"),
        ('"item"', '"items"', 'Write each = "item"'),
        ('"item"', '"item"\ncount = "m"', "Remove count"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes(file, old, new, message):
    with pytest.raises(InputError, match=f"r.toml: .*{message}"):
        load_reduction(file(THEOREM_3.replace(old, new), "r.toml"))


@pytest.mark.parametrize(
    ("jobs", "message"), [("3", "Start each family"), ("[]", "no jobs"), ("[1]", "Give a table")]
)
def test_jobs_of_the_wrong_shape(file, jobs, message):
    with pytest.raises(InputError, match=message):
        load_reduction(file(THEOREM_3.partition("[[")[0] + f"jobs = {jobs}", "r.toml"))


TOP = {
    "name": '"r"',
    "source": '"partition"',
    "objective": '"makespan"',
    "Threshold": '"H"',
    "law": '"increasing"',
    "base": "3",
    "machines": "2",
    "open": "true",
    "waiting": "true",
    "totals": '"any"',
    "assume": '["H > 1"]',
}


@pytest.mark.parametrize("key", TOP)
@pytest.mark.parametrize(
    ("ending", "table"), [("", r"\[\[jobs\]\] 1"), ('[let]\nBase = "2"\n', r"\[let\]")]
)
def test_a_key_of_the_reduction_below_a_table(file, key, ending, table):
    line = f"{key} = {TOP[key]}\n"
    head = "".join(f"{other} = {value}\n" for other, value in TOP.items() if other != key)
    tables = f'[[jobs]]\neach = "item"\np = "h"\n{ending}'
    assert load_reduction(file(head + line + tables, "r.toml")).machines == "2"
    with pytest.raises(InputError, match=f"'{key}' stands under {table}, so TOML gives it to"):
        load_reduction(file(head + tables + line, "r.toml"))


@pytest.mark.parametrize(
    ("ending", "message"),
    [('name = "r"', "goes at the top of the file"), ("", "'name' is missing. Add it at the top")],
)
def test_the_name_of_the_reduction_is_not_that_of_a_job(file, ending, message):
    text = THEOREM_3.replace('name = "Theorem 3"', "") + ending
    with pytest.raises(InputError, match=message):
        load_reduction(file(text, "r.toml"))


def test_a_python_file(file):
    path = file("from reductions import BUILT_INS\nMINE = BUILT_INS['theorem2']", "r.py")
    assert load_reduction(f"{path}:MINE") == BUILT_INS["theorem2"]
    for spelling, message in (
        (f"{path}:MIEN", "Did you mean 'MINE'"),
        (str(path), "say which object"),
        ("nowhere.py:X", "no file"),
        (f"{file('1/0', 'broken.py')}:X", "raised ZeroDivisionError"),
        ("theorem_3", "Did you mean 'theorem3'"),
    ):
        with pytest.raises(InputError, match=message):
            load_reduction(spelling)
