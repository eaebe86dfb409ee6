"""What holds for every text, whatever its shape."""

import random
import re
import shlex

import pytest

from reductions import InputError
from verifier import read_instances

OPTIONS = re.compile(r'(?:--\w+ (?:"[^"]*"|[\w-]+) )+\(([\d,]+) items?:')
HEADS = ["size", "count", "x", "n", "id", "weight", "Long (cm)", "two words", "2"]


def drawn_text(generator):
    width, height = generator.randint(1, 4), generator.randint(1, 4)
    numbers = ["1", "2", "3", "4", "6", "7", "15", "500"]
    rows = [generator.choices(numbers, k=width) for _ in range(height)]
    if generator.random() < 0.3:
        rows = [[str(k), *row] for k, row in enumerate(rows, 1)]
    if generator.random() < 0.4:
        rows.insert(0, generator.choices(HEADS, k=len(rows[0])))
    if generator.random() < 0.3:
        rows = list(zip(*rows, strict=True))
    lead = generator.choice([[], [], [], [[str(height)]], [[str(height)], ["15"]]])
    delimiter = generator.choice(",; \t")
    return "\n".join(delimiter.join(row) for row in [*lead, *rows])


@pytest.mark.slow
@pytest.mark.parametrize("source", ["partition", "3-partition"])
def test_every_advised_option_works(file, source):
    generator, advised = random.Random(source), 0
    for _ in range(500):
        path = file(content := drawn_text(generator))
        try:
            read_instances(path, source)
        except InputError as error:
            message = str(error)
        else:
            continue
        assert "--" not in OPTIONS.sub("", message), content
        for match in OPTIONS.finditer(message):
            words = shlex.split(match[0].rpartition("(")[0])
            choices = {name[2:]: value for name, value in zip(words[::2], words[1::2], strict=True)}
            (instance,) = read_instances(path, source, **choices)
            assert f"{len(instance.items):,}" == match[1], (content, choices)
            advised += 1
    assert advised > 100


def test_rows_are_never_flattened_without_a_word(file):
    generator = random.Random(1)
    for _ in range(300):
        width = generator.randint(2, 5)
        head = [generator.randint(1, width - 1) for _ in range(generator.randint(0, 2))]
        widths = head + [width] * generator.randint(2, 4)
        rows = [[generator.randint(1, 9) for _ in range(each)] for each in widths]
        path = file("\n".join(" ".join(map(str, row)) for row in rows))
        try:
            (instance,) = read_instances(path, "partition")
        except InputError:
            continue
        assert instance.notes, rows
        assert not head or list(instance.items) != [n for row in rows for n in row], rows


def test_cutting_stock_files_give_their_items_back(file):
    generator = random.Random(2)
    for _ in range(100):
        items = []
        for _ in range(generator.randint(1, 12)):
            first, second = generator.randint(30, 36), generator.randint(30, 36)
            items += [first, second, 100 - first - second]
        sizes = sorted(set(items), reverse=True)
        rows = "".join(f"{size}\t{items.count(size)}\r\n" for size in sizes)
        (instance,) = read_instances(file(f"{len(sizes)}\r\n100\r\n{rows}"), "3-partition")
        assert (sorted(instance.items), instance.target) == (sorted(items), 100)
