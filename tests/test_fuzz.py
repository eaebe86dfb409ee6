import ast
import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize("words", [("800",), ("450", "general")], ids=["scheduling", "general"])
def test_damaged_files_end_in_a_result_or_a_refusal(words):
    command = [sys.executable, "-m", "tests.fuzz", "0", *words]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    statuses = ast.literal_eval(outcome.stdout)
    assert min(statuses[0], statuses[2]) > 50
