import gc
import io
import json
import signal
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from reductions import Partition, ThreePartition
from verifier.cli import interrupts
from verifier.cli.main import main
from verifier.problems.numbers.supply import small_instances

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("slow")


def pytest_collection_finish():
    """With this many libraries loaded, looking for garbage would take a tenth of the time."""
    gc.freeze()
    gc.set_threshold(50_000)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def json(self):
        (line,) = self.lines
        return line

    @property
    def words(self):
        """The output without its line breaks and padding."""
        return " ".join(self.out.split())


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command in this process."""

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(str(stdin).encode())))
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def brief_hunts(monkeypatch):
    """A hunt begins with some dozens of small instances, and not hundreds. Both answers occur."""
    monkeypatch.setattr(Partition, "small_total", 8)
    monkeypatch.setattr(ThreePartition, "small_total", 26)
    small_instances.cache_clear()
    yield
    small_instances.cache_clear()


@pytest.fixture(autouse=True)
def own_signals(monkeypatch):
    """Some tests run the program in this process, where it takes over Ctrl-C for good."""
    handler = signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(sys, "unraisablehook", sys.unraisablehook)
    monkeypatch.setattr(interrupts, "_pressed_at", None)
    yield
    signal.signal(signal.SIGINT, handler)
