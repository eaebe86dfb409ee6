"""Other people's machines: their processes, settings, caches and shells."""

import csv
import os
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, LOOSE, ROOT
from verifier import report, verify
from verifier.views.spreadsheet import to_csv
from verifier.workers import spread
from verifier.workers.processes import WorkersLost

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def python(*words, **variables):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **variables}
    command = [sys.executable, *map(str, words)]
    outcome = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    return outcome.stdout.strip()


def test_a_worker_that_dies_is_replaced_once(tmp_path):
    def dies_at_first(mark):
        if not mark.exists():
            mark.touch()
            os._exit(1)
        return mark.name

    marks = [tmp_path / name for name in "abc"]
    assert sorted(name for _, name in spread(dies_at_first, marks, 2, None)) == ["a", "b", "c"]
    with pytest.raises(WorkersLost, match="killed or crashed"):
        list(spread(os._exit, [1, 1], 2, None))


def test_an_error_in_a_worker_is_raised_here():
    with pytest.raises(ValueError, match="invalid literal"):
        list(spread(int, ["1", "x"], 2, None))


def test_where_no_worker_can_start_the_work_is_done_here(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    assert dict(spread(abs, [-1, -2], 2, None)) == {-1: 1, -2: 2}


@posix_only
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_workers_end_with_their_parent(number):
    code = """
import os, signal, time
from verifier.workers import spread
# A process that a shell put in the background starts with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
list(spread(lambda _: (os.write(2, b"busy\\n"), time.sleep(300)), [1, 2], 2, None))
"""
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, stderr=subprocess.PIPE) as parent:
        assert [parent.stderr.readline() for _ in range(2)] == [b"busy\n"] * 2
        parent.send_signal(number)
        # The workers hold this pipe too, so it ends only when they have.
        parent.communicate(timeout=120)
    assert parent.returncode == -number


def test_a_hunt_inside_a_pool_with_no_pgrep_and_no_psutil(file):
    code = """
import multiprocessing, sys
sys.modules["psutil"] = None
import verifier

def grade(name):
    return verifier.hunt(name, jobs=2, instances=10).status.value

if __name__ == "__main__":
    with multiprocessing.Pool(1) as pool:
        print(*pool.map(grade, ["theorem2"]))
"""
    assert python(file(code, "grader.py"), PATH="") == "survived"


@pytest.mark.slow
@pytest.mark.parametrize(("backend", "kept"), [("no such backend", "None"), ("svg", "svg")])
def test_a_chart_ignores_the_users_settings_and_keeps_them(file, tmp_path, backend, kept):
    code = """
import os, sys, verifier
verifier.report(verifier.verify("theorem2", [1, 1]), sys.argv[1])
import matplotlib
settings = matplotlib.rcParams
print(settings["text.usetex"], settings._get("backend") == "svg" and "svg" or None)
print(os.environ["MPLBACKEND"])
"""
    settings = file("text.usetex: True\ntext.color: white\nsavefig.bbox: tight\nfont.size: 30")
    theirs, plain = tmp_path / "theirs.png", tmp_path / "plain.png"
    printed = python("-c", code, theirs, MPLBACKEND=backend, MATPLOTLIBRC=str(settings))
    report(verify("theorem2", [1, 1]), plain)
    assert printed == f"True {kept}\n{backend}"
    assert theirs.read_bytes() == plain.read_bytes()


def test_a_settings_file_that_matplotlib_cannot_read(file, tmp_path):
    words = ["theorem2", EXAMPLES / "partition-no.json", "--report", tmp_path / "r.png"]
    environment = {**os.environ, "MATPLOTLIBRC": str(file(b"# caf\xe9"))}
    outcome = subprocess.run(
        [sys.executable, "-m", "verifier", *words], cwd=ROOT, env=environment, capture_output=True
    )
    assert (outcome.returncode, b"Save it as UTF-8" in outcome.stderr) == (2, True)


def test_a_damaged_cache_of_compiled_code_heals(file, tmp_path):
    from verifier.solvers.optimising.fast.floats import compiled

    path = file("def double(x):\n    return 2 * x\n", "tiny.py")

    def load():
        names = {"__name__": "tests"}
        exec(compile(path.read_text(), path, "exec"), names)
        function = compiled("i8(i8)")(names["double"])
        assert function(21) == 42
        return function.stats

    folder = load().cache_path
    for ending, damage in [
        (".nbi", lambda data: b""),
        (".nbc", lambda data: data[:100]),
        (".nbc", lambda data: data[:200] + bytes(200) + data[400:]),
        (".crc", lambda data: b"\xff"),
    ]:
        (damaged,) = (each for each in os.scandir(folder) if each.name.endswith(ending))
        with open(damaged, "r+b") as stream:
            data = damage(stream.read())
            stream.seek(0)
            stream.truncate(stream.write(data))
        assert [len(load().cache_hits) for _ in range(2)] == [0, 1]


def test_patterns_are_expanded_for_every_command(cli, file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("class [2]")
    for name in ("b", "a"):
        shutil.copy(LOOSE, f"class [2]/{name}.toml")
        file("1 1", f"{name}.txt")
    shutil.copy(EXAMPLES / "construction.py", "mine.py")
    expected = [os.path.join("class [2]", name) for name in ("a.toml", "b.toml")]
    for command in ("hunt", "prove"):
        assert [line["input"] for line in cli(command, "class [2]/*", "--json").lines] == expected
    outcome = cli("verify", "m*.py:REDUCTION", "[ab].txt", "--json")
    assert [line["input"] for line in outcome.lines] == ["a.txt", "b.txt"]
    assert len(cli("check", "?.txt", "--json").lines) == 2
    assert "fits 2 files, but one is needed" in cli("solve", "*.txt").err
    assert "*.none: the file cannot be read" in cli("theorem2", "*.none").err
    file("2", "[ab].txt")
    assert cli("theorem2", "[ab].txt", "--json").json["input"] == "[ab].txt"


def test_only_a_table_that_is_not_ascii_has_a_byte_order_mark():
    name = "Zo\N{LATIN SMALL LETTER E WITH DIAERESIS}"
    assert to_csv(["student"], [[name]]).encode() == b"\xef\xbb\xbfstudent\r\nZo\xc3\xab\r\n"
    plain = to_csv(["student"], [["Zoe"]])
    assert list(csv.DictReader(plain.splitlines())) == [{"student": "Zoe"}]
