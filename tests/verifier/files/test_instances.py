from fractions import Fraction

import pytest

from reductions import InputError
from verifier import read_instances
from verifier.files import text as text_files

ITEMS = [4, 5, 6, 4, 6, 5]


def rows(template, header=""):
    return header + "".join(
        template.format(k=k, size=size, letter="ABCDEF"[k - 1]) + "\n"
        for k, size in enumerate(ITEMS, 1)
    )


FORMS = [
    '{"items": [4, 5, 6, 4, 6, 5], "target": 15}',
    '{"h": [4, 5, 6, 4, 6, 5], "H": 15, "m": 2}',
    '{"H": [4, 5, 6, 4, 6, 5], "b": "15"}',
    '{"Sizes": ["4", 5.0, 6e0, 4, 6, 5], "BOUND": 15, "name": "x"}',
    '{"numbers": [4, 5, 6, 4, 6, 5], "target": null}',
    '{"type": "ThreePartition", "variant": {}, "data": {"sizes": [4,5,6,4,6,5], "bound": 15}}',
    '# a comment\n{\n  "items": [\n4, 5, 6,\n4, 6, 5\n]\n}\n',
    "[4, 5, 6, 4, 6, 5]",
    "[4 5 6 4 6 5]",
    "```json\n[4, 5, 6, 4, 6, 5]\n```\n",
    "size\n\N{FULLWIDTH DIGIT FOUR}\n5\n6\n4\n6\n5",
    "[4, 5, 6, 4, 6, 5,]",
    "{4, 5, 6, 4, 6, 5}",
    "{4,5,6}, {4,6,5}",
    "S = {4, 5, 6, 4, 6, 5}\nH = 15",
    "S = {4, 5, 6, 4, 6, 5}, H = 15",
    "target: 15\nitems: 4 5 6 4 6 5",
    "h = 4 5 6 4 6 5\nm = 2\nH = 15",
    "4 5 6 4 6 5",
    "4,5,6,4,6,5",
    "4;5;6;4;6;5;",
    "4\t5\t6\n4\t6\t5",
    "4, 5;6\t4 6,5",
    "4,5,6\n4,6,5",
    '"4","5","6","4","6","5"',
    "# one\n4 5 6 # two\n\n4 6 5\n",
    "My first instance\n4 5 6\n4 6 5",
    "Exercise 3, part b\n4 5 6 4 6 5",
    "3-PARTITION\n4 5 6 4 6 5",
    "problem: 3-partition\n4 5 6 4 6 5",
    "h1,h2,h3,h4,h5,h6\n4,5,6,4,6,5",
    "6\n4 5 6 4 6 5",
    "6 15\n4 5 6 4 6 5",
    rows("{size}"),
    rows("{size}", "size\n"),
    rows("{size}", "6\n"),
    rows("{size}", "6\n15\n"),
    rows("{size},,", "Homework,,\n,,\n"),
    rows("{k},{size}"),
    rows("{k} {size}"),
    rows("{k}. {size}"),
    rows("{k},{size}", "item,size\n"),
    rows("{k},{size}", ",0\n"),
    rows("{k}0\t{size}", "#\tsize\n"),
    rows("j{k},{size}") + "H,15\nGrand Total,30",
    rows("j{k}\t{size}") + "H\t15\nTotal\t30",
    "{4,5,6}\n{4,6,5}",
    rows("{k},{size}", ",size\n"),
    rows("{k};{size}", "sep=;\nNr;Größe\n"),
    rows("{k},{size}", "Sheet 1,\nid,Size (cm)\n") + "Total,30\n",
    rows("{size},job{k}"),
    rows("{letter},{size}"),
    rows("{letter}: {size}"),
    rows("Item {k}: {size}"),
    rows('"Box, {k}",{size}', "label,size\n"),
    rows("7{k}\t{size}\tred", "id\tsize\tcolour\n"),
    rows("{size},15", "size,target\n"),
    rows("| {letter} | {size} |", "| name | size |\n|---|---|\n"),
    rows("{size}", " 1\n t6_00\n 15.0 6 2\n"),
    rows("{size}", "t6_00\n15 6 2\n"),
    rows("{k} {size}", "6\n15\n"),
    "item,1,2,3,4,5,6\nsize,4,5,6,4,6,5",
    "Homework 3\nitem,A,B,C,D,E,F\nsizes,4,5,6,4,6,5\ntarget,15,,,,,",
    ",,Nr,1,2,3,4,5,6\n,,Größe,4,5,6,4,6,5",
    "i 1 2 3 4 5 6\nh_i 4 5 6 4 6 5",
    "0 1 2 3 4 5\n4 5 6 4 6 5",
    "| item | 1 | 2 | 3 | 4 | 5 | 6 |\n|--|--|\n| size | 4 | 5 | 6 | 4 | 6 | 5 |",
    "Size;4;5;6;4;6;5",
    "4 5\n6 4\n6 5",
    "size,count\n4,1\n5,1\n6,1\n9,0\n4,1\n6,1\n5,1",
]


def read(file, content, source="3-partition", **choices):
    (instance,) = read_instances(file(content), source, **choices)
    return instance


@pytest.mark.parametrize("content", FORMS)
def test_every_form_reads_the_same(file, content):
    instance = read(file, content)
    assert list(instance.items) == ITEMS
    assert instance.target == (15 if "15" in content else None)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250", "cp437"],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "content", [rows("{k};{size}", "Nr;Größe\n"), '{"name": "é",\n"h": [4,5,6,4,6,5]}']
)
def test_encodings_and_line_ends(file, encoding, line_end, content):
    assert list(read(file, content.replace("\n", line_end).encode(encoding)).items) == ITEMS


@pytest.mark.parametrize(
    ("content", "items", "note"),
    [
        ("36,6;26,8;36,6", ["36.6", "26.8", "36.6"], "decimal marks"),
        ("size\n36,6\n27\n36,4", ["36.6", "27", "36.4"], "decimal marks"),
        ('a,"1,5"\nb,"2,5"', ["1.5", "2.5"], "decimal marks"),
        ("1.234,5;2", ["1234.5", "2"], "decimal marks"),
        ("1,000,000 2,500", ["1000000", "2500"], "thousands marks"),
        ("1,000\n950\n2,050", ["1000", "950", "2050"], "thousands marks"),
        ("1,000.5\n2,000", ["1000.5", "2000"], "thousands marks"),
        ("100,200,300", ["100", "200", "300"], "separators"),
        ("300,350,350\n260,370,370", ["300", "350", "350", "260", "370", "370"], "separators"),
        ("size\n1,5\n2,5\n3,5\n4,5\n5,5", ["1.5", "2.5", "3.5", "4.5", "5.5"], "decimal marks"),
        ("{1,2,3}\n{2,5,7}", ["1", "2", "3", "2", "5", "7"], "as one instance"),
        ("name,size\n#1,4\nc,9\nd,9", ["9", "9"], "1 line like '#1,4' went unread"),
        ('"#1",4\nc,9', ["4", "9"], "column 2"),
        ("3,5", ["3", "5"], None),
        ("1.5,2.5", ["1.5", "2.5"], None),
        ("1'000 2\N{NARROW NO-BREAK SPACE}000", ["1000", "2000"], None),
        ("1/3 2/3", ["1/3", "2/3"], None),
        ("6\n5\n3\n1\n1\n2\n2\n1", ["3", "1", "1", "2", "2", "1"], "second as the target"),
        ("3\n1 2 3", ["1", "2", "3"], "as the count"),
        ("4\n5\n6\n4\n6\n5", ["4", "5", "6", "4", "6", "5"], "read as an item"),
        ('{"items": [1, 1], "colour": 2}', ["1", "1"], "not used: 'colour'"),
    ],
)
def test_a_file_that_settles_its_reading_says_so(file, content, items, note):
    instance = read(file, content, "partition")
    assert list(instance.items) == list(map(Fraction, items))
    assert note in " ".join(instance.notes) if note else not instance.notes


@pytest.mark.parametrize(
    ("content", "choice", "readings"),
    [
        ("1,000", "comma", {"thousands": [1000], "decimal": [1]}),
        (
            "1,500 2,500",
            "comma",
            {"thousands": [1500, 2500], "decimal": [1.5, 2.5], "separator": [1, 500, 2, 500]},
        ),
        ("3,5\n6,5", "comma", {"decimal": [3.5, 6.5], "separator": [3, 5, 6, 5]}),
        ("1.500;2.500", "comma", {"decimal": [1500, 2500], "thousands": [1.5, 2.5]}),
        (
            "1,250\n2,500\n3,750",
            "comma",
            {"thousands": [1250, 2500, 3750], "separator": [250, 500, 750]},
        ),
        ("1 200; 2 500", "layout", {"list": [1, 200, 2, 500]}),
        ("size\n1 200\n2 500\n3 700", "layout", {"list": [1, 200, 2, 500, 3, 700]}),
        ("2\t5\n1\t4\n3\t9", "column", {"2": [5, 4, 9]}),
        ("3\n1\n2\n3", "layout", {"list": [3, 1, 2, 3], "count": [1, 2, 3]}),
        ("2\n9\n4\n5", "layout", {"list": [2, 9, 4, 5]}),
        ("x,y\n4,7\n5,8", "column", {"x": [4, 5], "Y": [7, 8], "2": [7, 8]}),
        ("size,n\n4,1\n5,2\n6,2", "column", {"size": [4, 5, 6]}),
        ("7 2\n4 4", "layout", {"list": [7, 2, 4, 4], "pairs": [7, 7, 4, 4, 4, 4]}),
        ("1,2,3\n4,5,7", "layout", {"list": [1, 2, 3, 4, 5, 7], "transposed": [4, 5, 7]}),
        ("9\n1 2 3\n4 5 3", "layout", {"list": [9, 1, 2, 3, 4, 5, 3]}),
        ("9\n1 2 3 4 5 3", "layout", {"list": [9, 1, 2, 3, 4, 5, 3]}),
        ("9 3 1\n2\n3\n4", "layout", {"list": [9, 3, 1, 2, 3, 4]}),
        ("1 7 2\n2 4 4\n3 5 3", "column", {"2": [7, 4, 5]}),
    ],
)
def test_two_readings_are_refused_until_one_is_chosen(file, content, choice, readings):
    with pytest.raises(InputError, match=f"--{choice}"):
        read(file, content, "partition")
    for value, items in readings.items():
        assert list(read(file, content, "partition", **{choice: value}).items) == items


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no items"),
        ("# nothing\n", "no items"),
        ("size\n", "no items"),
        ("hello", "line 1: 'hello' is not a number"),
        ("[]", "no items"),
        ("{}", "no items"),
        ('{"target": 15}', "no items"),
        ('{"items": 5}', "Give a list"),
        ("[4, 5, -6]", "item 3: -6 is not a positive"),
        ("[4, true, 6]", "item 2: true is not a number"),
        ("[4, NaN, 6]", "item 2: 'NaN'"),
        ("[4, [5], 6]", "item 2: a list"),
        ("4 5 6\n4 x 5", "line 2: 'x' is not a number"),
        ("4 x 6\n4 6 5", "line 1: 'x' is not a number"),
        ("4x\n5\n6\n4", "line 1: '4x'"),
        ("NaN\n5\n6\n4", "line 1: 'NaN'"),
        ("4\nfive\n6\n4", "line 2: 'five'"),
        ("4\n5\n6\nend", "line 4: 'end'"),
        ("4\n#N/A\n6\n5", "line 2: '#N/A' is a spreadsheet's error"),
        ("a,4\nb,\nc,6", "line 2: the size is missing"),
        ("1 050 2 050 3 050", "end of a longer number"),
        ("id,size\na,\nb,5\nc,6\nd,4", "line 2: the size is missing"),
        ("Nr;Gr\na;?\nb;5\nc;6\nd;4", "line 2: '\\?' is not a number"),
        ("a,n/a\nb,5\nc,6\nd,4", "line 1: 'n/a'"),
        ("size\nabout 4\n5\n6\n4", "line 2: "),
        ("a,4\nb,5\n,9", "line 3: this row seems to sum up"),
        ("a,4\nb,6\nAverage,5", "line 3: this row seems to sum up"),
        ("size,count\n7,2.5\n4,4", "line 2: the count is '2.5'"),
        ("size,count\n7,\n4,3", "line 2: the count is ''"),
        ("size,count\n7,999999999999", "more than 100,000 items"),
        ("2\n15\n7 99999\n4 4", "more than 100,000 items"),
        ("size,count,demand\n7,3,3", "2 columns could say how often"),
        ("2\n16\n7 2\n4 4", "likeliest reading fails: .* target 16"),
        ("3\n15\n7 2\n4 4", "announces 3 rows, but the file has 2"),
        ("13\n90\n" + "7\n" * 13, "confirm this reading with --layout list"),
        ("item,1,2,3\nsize,4,,6", "column 3: the size is missing"),
        ("cost,size\n4,x\n9,y\n6,z", "line 2: 'x' is not a number"),
        ("4,,5,6", "line 1: cell 2 is empty"),
        ("4 5 6 4", "multiple of three"),
        ("[4, 5, 6, 4, 6, 5", "never closed"),
        (
            '{"items": [4, 5, 6], "target": 16}',
            "add up to 15, but 1 triple with target 16 needs 16",
        ),
        ('{"items": [4, 5, 6], "target": 0}', "the target: 0 is not a positive"),
        ('{"items": [4, 5, 6], "m": 2}', "m is 2, but there are 3 items"),
        ('{"items": [4, 5, 6], "items": [1, 1, 1]}', "'items' appears twice"),
        ('{"items": [4, 5, 6], "Sizes": [4, 5, 6]}', "'items' and 'Sizes' both give the items"),
        ('{"items": [4, 5, 6], "traget": 15}', "Did you mean 'target'"),
        ('{"type": "Partition", "data": {"sizes": [4, 5, 6]}}', "marked as 'Partition'"),
        ('{"type": "Knapsack", "items": [4, 5, 6]}', "marked as 'Knapsack'"),
        ("PARTITION\n4 5 6", "marked as 'PARTITION'"),
        ('{"items": [4, 5, 6],}', "line 1, column 2[01]: this is not valid JSON"),
        ("{'items': [4, 5, 6]}", "not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("H = 15\nH = 15\n4 5 6", "lines 1 and 2 both give the target"),
        ("size,target\n4,15\n5,16\n6,15", "targets 15 and 16 differ"),
        ("a,4\nb,5\nc,6\nTotal,16", "total is given as 16"),
        ("3\n16\n4\n5\n6", "with target 16"),
        ("1\nt\n15 6 2\n4\n5\n6", "t: line 3 announces '6' items, but 3 follow"),
        ("2\nt\n15 3 1\n4\n5\n6", "announces 2 instances, but the file has 1"),
        ("1 1 " + "1" * 1001, "more than 1,000 digits"),
        ("[1, 1, 1e999999999]", "more than 1,000 digits"),
        ("1\n" * 300_000, "more than 100,000 items"),
        ("1 " * 900_000, "more than 100,000 items"),
        (b"PK\x03\x04abc", "not a text file"),
        (b"\x01\x02\x03 4 5 6", "not a text file"),
        (b"\xff\xfe4\x00 ", "not valid utf-16"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_refusals_name_the_place_and_the_cause(file, content, message):
    with pytest.raises(InputError, match=f"input.txt.*{message}"):
        read(file, content)


@pytest.mark.parametrize(
    ("content", "places"),
    [
        ('[1, 1, 1]\n\n{"items": [2, 2, 2]}\n', ["line 1", "line 3"]),
        ("[[1, 1, 1], [2, 2, 2]]", ["instance 1", "instance 2"]),
        ("2\n a \n3 3 1\n1\n1\n1\n b \n6 3 1\n2\n2\n2", ["a", "b"]),
    ],
)
def test_files_of_many_instances(file, content, places):
    instances = read_instances(file(content), "3-partition")
    assert [instance.items for instance in instances] == [(1, 1, 1), (2, 2, 2)]
    assert [instance.place.rpartition(", ")[2] for instance in instances] == places


@pytest.mark.parametrize("source", ["partition", "3-partition"])
@pytest.mark.parametrize(
    "content",
    [
        "2\n15\n7\t2\n4\t4\n",
        "2\n15\n7,2\n4,4",
        "2 15\n7 2\n4 4",
        "6\n15\n7;2\n4;4",
        "H = 15\n7 2\n4 4",
        "size,count\n7,2\n4,4",
        "size (cm),multiplicity\n7,2\n4,4",
        "Demand;Length (mm)\n2;7\n4;4",
        "qty width\n2 7\n4 4",
        "name,itemSize,Quantity\nA,7,2\nB,4,4",
        "size,7,4\ncount,2,4",
    ],
)
def test_sizes_with_counts(file, content, source):
    instance = read(file, content, source)
    assert list(instance.items) == [7, 7, 4, 4, 4, 4]
    assert "how often" in " ".join(instance.notes)


@pytest.mark.parametrize("content", ["7 2\n4 4", "2\n7 2\n4 4", "15\n7 2\n4 4", "2\n15\n2 7\n4 4"])
def test_the_count_of_triples_settles_bare_pairs(file, content):
    assert list(read(file, content).items) == [7, 7, 4, 4, 4, 4]


@pytest.mark.parametrize("delimiter", ",;\t ")
def test_a_row_labelled_h_is_an_item_like_the_rest(file, delimiter):
    lines = ["name size price", "f 11 3", "g 12 3", "h 13 3", "i 14 3"]
    content = "\n".join(lines).replace(" ", delimiter)
    assert list(read(file, content, "partition").items) == [11, 12, 13, 14]


def test_a_named_column_is_taken_alone(file):
    instance = read(file, "size,count\n4,7\n5,8", "partition", column="size")
    assert list(instance.items) == [4, 5]
    assert read(file, "1,7\n2,7\n3,6", "partition", column="2").items == (7, 7, 6)
    assert "The numbers in column 'count' were not used." in instance.notes


@pytest.mark.slow
def test_the_most_items(file):
    assert len(read(file, "7\n" * 100_000, "partition").items) == 100_000
    with pytest.raises(InputError, match="more than 100,000"):
        read(file, "7\n" * 100_001, "partition")


def test_files_that_cannot_be_read(file, tmp_path, monkeypatch):
    for path in (tmp_path / "missing", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_instances(path, "partition")
    for choices, message in (
        ({"encoding": "klingon"}, "not a known encoding"),
        ({"layout": "lsit"}, "Did you mean 'list'"),
        ({"layout": "count"}, "announces 4 items"),
        ({"column": "q"}, "no single column 'q'"),
    ):
        with pytest.raises(InputError, match=message):
            read(file, "4 5 6", **choices)
    monkeypatch.setattr(text_files, "MAX_FILE_BYTES", 4)
    with pytest.raises(InputError, match="passes the limit"):
        read(file, "4 5 6")


def test_a_spaced_number_beside_a_label_is_named_as_the_fault(cli):
    outcome = cli("theorem3", "-", stdin="item,size\nJ1,1 400\nJ2,1 500\nJ3,1 600\n")
    assert (outcome.status, "line 2: '1 400' is not one number" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("broken", "place"),
    [('{"items": [1 1]}', "a, line 2: "), ('{"items": [1,\n1 1]}', "a, line 2: line 3, ")],
)
def test_the_line_of_broken_json_is_named_once(broken, place, file):
    with pytest.raises(InputError, match=f"{place}column"):
        read_instances(file(f"[1, 1]\n{broken}\n", "a"), "partition")
