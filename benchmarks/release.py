"""NO instances of the paper's theorems, beside an earlier release of this program."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.measure import Settings, halves, heading, row, timed, triples
from reductions.sources import Source

_ROOT = Path(__file__).parent.parent
_MAKERS: dict[str, tuple[tuple[int, ...], Callable[[bool, random.Random], Source]]] = {
    "2 triples": ((1, 3), partial(triples, 2, 1000)),
    "12 triples": ((1, 3), partial(triples, 12, 1000)),
    "16 items to 10^5": ((2, 4, 5), partial(halves, 16, 10**5)),
    "30 items of 30 bits": ((2, 4, 5), partial(halves, 30, 2**30)),
    "40 items of 40 bits": ((2, 4, 5), partial(halves, 40, 2**40)),
    "200 items to 10^5": ((2, 4, 5), partial(halves, 200, 10**5)),
}
# The first instance only loads what the others need.
_TIMER = """
import json, sys, time
from verifier import verify
seconds = []
for items in json.loads(sys.argv[2]):
    start = time.process_time()
    assert verify(sys.argv[1], items, independent=True).scheduling.answer == "no"
    seconds.append(time.process_time() - start)
print(sum(seconds[1:]) / len(seconds[1:]))
"""


def _python(checkout: Path, *words: str) -> str:
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    command = [sys.executable, *words]
    return subprocess.check_output(command, cwd=checkout, env=environment, text=True)


def _seconds(checkout: Path, name: str, lists: list[list[int]], path: Path) -> tuple[float, float]:
    command = timed(_python, checkout, "-m", "verifier", name, str(path))[0]
    return float(_python(checkout, "-c", _TIMER, name, json.dumps(lists))), command


def beside_release(settings: Settings) -> None:
    if settings.release is None:
        print("\nThe earlier release is skipped: --release names its checkout.")
        return
    generator, checkouts = random.Random(0), (_ROOT, settings.release.resolve())
    heading("Instance", "`verify`, ms", "Then, ms", "Ratio", "Command, s", "Then, s", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        for label, (theorems, maker) in _MAKERS.items():
            lists = [list(maker(False, generator).items) for _ in range(1 + settings.instances)]
            path.write_text(json.dumps(lists[0]))
            # By turns, so that a busy moment slows both alike.
            turns = [
                [_seconds(checkout, f"theorem{k}", lists, path) for checkout in checkouts]
                for k in theorems * 3
            ]
            ours, then = (
                [statistics.fmean(times) for times in zip(*side, strict=True)]
                for side in zip(*turns, strict=True)
            )
            calls = 1000 * ours[0], 1000 * then[0], ours[0] / then[0]
            row(label, *calls, ours[1], then[1], ours[1] / then[1])
