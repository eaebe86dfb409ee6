import datetime
import io
import zipfile
from fractions import Fraction

import pytest
from openpyxl import Workbook

from reductions import InputError, Job, UndecidedError
from verifier import read_instances, read_problem
from verifier.files.grids import workbook as workbooks
from verifier.files.roster import read_roster

ITEMS = [4, 5, 6, 4, 6, 5]
JOBS = [["Job", "Processing Time", "Due Date"], ["#1", 4, 8], ["b; c", 2.5, 12]]


def workbook(*, hidden=(), **sheets):
    book, data = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def edited(data, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return result.getvalue()


def across(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def with_margins(rows):
    return [["Week 3 homework"], [], *([None, None, *row] for row in rows)]


@pytest.mark.parametrize("framed", [list, with_margins])
@pytest.mark.parametrize(
    "rows",
    [
        [ITEMS],
        across([ITEMS]),
        [ITEMS[:3], ITEMS[3:]],
        [["item", 1, 2, 3, 4, 5, 6], ["Size (cm)", *ITEMS]],
        across([["#", 1, 2, 3, 4, 5, 6], ["Item size", *map(str, ITEMS)]]),
        [["target", 15], *across([["size", *ITEMS]])],
        [[6], [15], *([size, 1] for size in ITEMS)],
    ],
)
def test_instances(file, rows, framed):
    (instance,) = read_instances(file(workbook(one=framed(rows))), "3-partition")
    assert list(instance.items) == ITEMS


@pytest.mark.parametrize("framed", [list, with_margins])
@pytest.mark.parametrize("rows", [JOBS, across(JOBS)])
def test_jobs(file, rows, framed):
    path = file(workbook(about=[["Processing time", "is in minutes"]], jobs=framed(rows)))
    jobs = read_problem(path, objective="Lmax").jobs
    assert jobs == (Job("#1", 4, d=8), Job("b; c", "5/2", d=12))


def test_numbers_are_what_the_cells_show(file):
    path = file(workbook(one=[[36.6, 0.1 + 0.7, 1.234, 1e-7, "1" * 20]]))
    expected = ["183/5", "4/5", "1234/1000", "1/10000000", "1" * 20]
    for comma in (None, "decimal"):
        (instance,) = read_instances(path, "partition", comma=comma)
        assert list(instance.items) == list(map(Fraction, expected))


def test_a_formula_gives_its_saved_value_and_a_wrong_range_cuts_nothing(file):
    data = edited(workbook(one=[[4], ["=A1+1"]]), b"</f>", b"</f><v>5</v>")
    (instance,) = read_instances(file(edited(data, b'ref="A1:A2"', b'ref="A1:A1"')), "partition")
    assert instance.items == (4, 5)


def test_each_sheet_is_an_instance(file):
    data = workbook(a=[[1, 1]], about=[["Hello"]], b=[[2, 2]], c=[["=1+2"]], hidden=["c"])
    first, second = read_instances(file(data), "partition")
    assert (first.items, second.items) == ((1, 1), (2, 2))
    assert second.place.endswith("sheet 'b'")
    assert "'about' has no numbers" in first.notes[0]
    assert read_instances(file(data), "partition", sheet="B")[0].items == (2, 2)
    with pytest.raises(InputError, match="no single sheet 'z'"):
        read_instances(file(data), "partition", sheet="z")


def test_two_sheets_of_jobs_are_a_question(cli, file):
    words = ("solve", file(workbook(one=JOBS, two=[["p"], [7]])), "--objective", "Cmax", "--json")
    assert "--sheet one or --sheet two" in cli(*words).json["error"]
    assert cli(*words, "--sheet", "two").json["value"]["exact"] == "7"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[4], [5], ["=A1+2"]], "sheet 'one', cell A3: the formula has no saved value"),
        ([[4], [datetime.date(2026, 5, 6)], [6]], "line 2: '2026-05-06' is not a number"),
        ([[4], [datetime.time(8, 30)], [6]], "line 2: '08:30:00' is not a number"),
        ([[4], [True], [6]], "line 2: 'True' is not a number"),
        ([[4], ["#DIV/0!"], [6]], "spreadsheet's error"),
        ([[4.5], ["2,5"], [6]], "line 2: '2,5' is not a number"),
        ([[4, None, 6], [1, 2, 3]], "cell 2 is empty"),
        ([[4], [10**17]], "cell A2: .* more than 15 digits"),
        ([], "sheets of the workbook are empty"),
    ],
)
def test_cells_that_are_refused(file, rows, message):
    with pytest.raises(InputError, match=message):
        read_instances(file(workbook(one=rows)), "partition")


def test_a_date_is_no_due_date(file):
    with pytest.raises(InputError, match="looks like a date"):
        read_problem(
            file(workbook(a=[["p", "d"], [1, datetime.date(2026, 5, 6)]])), objective="Lmax"
        )


def test_files_that_are_refused(file, monkeypatch):
    data = workbook(one=[ITEMS])
    for content, message in (
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls file"),
        (data[:-200], "Save it as .xlsx"),
        (edited(data, b"</sheetData>", b"<"), "Save it as .xlsx"),
    ):
        with pytest.raises(InputError, match=message):
            read_instances(file(content), "partition")
    for limit, message in (("MAX_CELLS", "more than 5 cells"), ("MAX_UNPACKED_BYTES", "unpacked")):
        monkeypatch.setattr(workbooks, limit, 5)
        with pytest.raises(InputError, match=message):
            read_instances(file(data), "partition")


def test_a_roster(file):
    rows = with_margins([["ID", "Surname", "First name"], [17, "Lee", "Ann"]])
    assert read_roster(file(workbook(one=rows)))[0] == ["Ann Lee"]
    assert read_roster(file(workbook(one=[["Ann", "Lee"], ["Bo"]])))[0] == ["Ann Lee", "Bo"]


DUE = b'fullCalcOnLoad="1"'


def with_formula(formula, saved, calculation, *, has_chain=False):
    """Jobs whose first due date is a formula, as one writer or another saves it."""
    data = workbook(one=[["p", "d"], [3, formula], [4, 8]])
    data = edited(data, b"</f><v />", b"</f>" + saved)
    if saved == b"<v></v>":
        data = edited(data, b'<c r="B2"', b'<c t="str" r="B2"')
    data = io.BytesIO(edited(data, DUE, calculation))
    if has_chain:
        with zipfile.ZipFile(data, "a") as archive:
            archive.writestr("xl/calcChain.xml", "<calcChain/>")
    return data.getvalue()


@pytest.mark.parametrize(
    "formula", ["=A2*2", "=SUM(A2:A3)-1", "=ROUND(A2*2,0)", "=IF(A2<>3,1,6)", "=one!A2*2"]
)
@pytest.mark.parametrize(
    ("saved", "calculation"),
    [
        (b"<v>0</v>", DUE),
        (b"<v>1</v>", DUE),
        (b"<v>1</v>", b'calcMode="manual" calcOnSave="0"'),
        (b"<v>0</v>", b""),
        (b"<v></v>", b""),
        (b"", b""),
    ],
)
def test_a_dummy_value_is_refused(file, formula, saved, calculation):
    path = file(with_formula(formula, saved, calculation))
    with pytest.raises(InputError, match="cell B2: the formula .* recalculate"):
        read_problem(path, objective="Lmax")
    with pytest.raises(InputError, match="cell B2: the formula"):
        read_instances(path, "partition", column="d")


@pytest.mark.parametrize(
    ("formula", "value", "calculation", "has_chain"),
    [
        ("=ROUND(A2*2,0)", "6", b"", False),
        ("=ROUND(A2/9,0)", "0", b"", True),
        ("=ROUND(A2/9,0)", "0", b"", False),
        ("=IF(A2+1=A3,0,5)", "0", b"", False),
        ("=ROUND(-A2/2,0)+ROUNDUP(A2/9,1)+INT(AVERAGE(A2:A3))", "1.4", DUE, False),
        ("=$A$2-3", "0", b"", False),
        ("=MAX(A2:A3, 1)/-10", "-0.4", DUE, False),
    ],
)
def test_a_computed_value_is_read(file, formula, value, calculation, has_chain):
    data = with_formula(formula, f"<v>{value}</v>".encode(), calculation, has_chain=has_chain)
    assert read_problem(file(data), objective="Lmax").jobs[0].d == Fraction(value)


TIMES, ROUTES = [[3, 6], [5, 2], [4, 7]], [[2, 1], [1, 2], [2, 1]]


def labelled(rows, heads=(None, "O1", "O2"), names=("1", "2", "3")):
    return [list(heads), *([name, *row] for name, row in zip(names, rows, strict=True))]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Times": labelled(TIMES), "Machines": labelled(ROUTES)},
        {"Machines Sequence": labelled(ROUTES), "Processing Time": labelled(TIMES)},
        {"Times": [[0, 1], *TIMES], "Machines": [[0, 1], *ROUTES]},
        {"Sheet1": TIMES, "Sheet2": ROUTES, "About": [["By hand"]]},
        {"p": TIMES, "Routing": [[f"M{on - 1}" for on in row] for row in ROUTES]},
        {"a": labelled(TIMES, ("Job", 1, 2), (1, 2, 3)), "b": labelled(ROUTES, ("Job", 1, 2))},
        {"Times": labelled([[6, 3], [5, 2], [7, 4]], ("job", "M1", "M2")), "Order": ROUTES},
    ],
)
def test_a_job_shop_on_two_sheets(file, sheets):
    jobs = read_problem(file(workbook(**sheets)), objective="Cmax").jobs
    assert [job.route for job in jobs] == [((2, 3), (1, 6)), ((1, 5), (2, 2)), ((2, 4), (1, 7))]


@pytest.mark.parametrize(
    ("machines", "message"),
    [
        (labelled(ROUTES, (None, "O2", "O1")), "steps out of order"),
        (ROUTES[:2], "differ in their jobs"),
        (labelled(ROUTES, names="321"), "differ in their jobs"),
        ([[2, 1, 3], *ROUTES[1:]], "differ in the steps of job '1'"),
        (labelled(ROUTES, ("job", "M1", "M2")), "machines or places in a route"),
    ],
)
def test_two_sheets_that_do_not_match(file, machines, message):
    with pytest.raises(InputError, match=message):
        read_problem(file(workbook(Times=labelled(TIMES), Machines=machines)), objective="Cmax")


def test_a_time_limit_is_not_taken_for_damage(file, monkeypatch):
    def stop(data):
        raise UndecidedError("the time limit was reached")

    monkeypatch.setattr(workbooks, "_members", stop)
    with pytest.raises(UndecidedError):
        read_problem(file(workbook(one=JOBS)), objective="Cmax")
