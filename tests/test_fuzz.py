import ast
import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
def test_damaged_files_end_in_a_result_or_a_refusal():
    command = [sys.executable, "-m", "tests.fuzz", "0", "800"]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    statuses = ast.literal_eval(outcome.stdout)
    assert min(statuses[0], statuses[2]) > 50
