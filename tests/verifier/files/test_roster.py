import pytest

from reductions import InputError
from verifier.files.roster import read_roster


@pytest.mark.parametrize(
    "content",
    [
        "Ann Lee\nBo Chen\n",
        "Name\nAnn Lee\n\nBo Chen",
        "Students:\nAnn Lee\nBo Chen",
        "Class list\nstudent_id,Student Name,email\n1,Ann Lee,a\n2,Bo Chen,b\n,,",
        "Algorithms, spring\nLast Name;First Name\nLee;Ann\nChen;Bo",
        '"Name"\n"Ann Lee"\n"Bo Chen"',
        'Name,Remarks\nAnn Lee,"ill\nin May"\nBo Chen,',
        "| Name |\n|---|\n| Ann Lee |\n| Bo Chen |",
        "sep=;\nAnn Lee\nBo Chen",
    ],
)
def test_a_header_is_no_student(file, content):
    assert read_roster(file(content))[0] == ["Ann Lee", "Bo Chen"]


@pytest.mark.parametrize("header", ["", "name\n"])
def test_a_comma_in_a_list_of_names_splits_nothing(file, header):
    assert read_roster(file(f"{header}Lee, Ann\nChen, Bo"))[0] == ["Lee, Ann", "Chen, Bo"]


def test_an_assumed_encoding_has_a_note(file):
    names, notes = read_roster(file("Zoë".encode("cp1252")))
    assert names == ["Zoë"]
    assert "not in UTF-8" in notes[0]


@pytest.mark.parametrize("row", ["1,", "1,Lee, Ann"])
def test_a_row_that_does_not_fit_the_header(file, row):
    with pytest.raises(InputError, match="line 2: .* no name under 'name'"):
        read_roster(file(f"id,name\n{row}"))


@pytest.mark.parametrize("is_named", [True, False])
def test_a_key_is_never_overwritten(cli, tmp_path, is_named):
    key = tmp_path / "week-key.csv"
    key.write_text("earlier answers")
    option = ["--key", key] if is_named else []
    outcome = cli("generate", "partition", "--exercises", tmp_path / "week", *option)
    assert (outcome.status, key.read_text()) == (2, "earlier answers")
    assert list(tmp_path.iterdir()) == [key]


def test_a_student_may_be_named_as_a_head_is(file):
    assert read_roster(file("First name;Surname\nBo;Last\nAnn;Lee"))[0] == ["Bo Last", "Ann Lee"]
