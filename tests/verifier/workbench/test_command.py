"""Building and serving, with stand-ins for Node.js. tests/browser builds the real site."""

import re
import shutil
import signal
import socket
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")


@pytest.fixture
def programs(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("programs")
    monkeypatch.setenv("PATH", str(folder))

    def put(**scripts):
        for name, script in scripts.items():
            (folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / name).chmod(0o755)

    return put


@pytest.fixture
def built(tmp_path):
    (tmp_path / "assets-0").mkdir()
    (tmp_path / "assets-0/runtime.bin").touch()
    (tmp_path / "index.html").write_text("the page")
    return tmp_path


@pytest.mark.parametrize(
    ("scripts", "message"),
    [
        ({}, "needs node, which was not found"),
        ({"node": "echo v20.1.0"}, "needs npm, which was not found"),
        ({"node": "echo v18.19.0", "npm": ""}, "v18.19.0, which is too old"),
        ({"node": "echo v20.1.0", "npm": "echo no network >&2; exit 1"}, "again:\n  no network"),
    ],
)
def test_a_build_that_fails_leaves_nothing(cli, programs, tmp_path, scripts, message):
    programs(**scripts)
    outcome = cli("workbench", tmp_path / "site")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.err


@pytest.mark.parametrize(
    "script", [None, "echo v18.19.0", "echo v8.0.0", "echo none is chosen; exit 1", "echo", ""]
)
def test_a_node_that_does_not_serve_is_refused_with_the_remedy(cli, programs, tmp_path, script):
    programs(npm="", **{} if script is None else {"node": script})
    if script == "":
        # As one that was built for another kind of machine.
        Path(shutil.which("node")).write_bytes(b"\x7fELF")
    outcome = cli("workbench", tmp_path / "site")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert "Install Node.js 20 or later" in " ".join(outcome.err.split())


@pytest.mark.parametrize("options", [[], ["--serve"]])
def test_a_folder_with_other_files_is_neither_replaced_nor_served(cli, tmp_path, options):
    (tmp_path / "index.html").write_text("mine")
    outcome = cli("workbench", tmp_path, *options)
    assert (outcome.status, (tmp_path / "index.html").read_text()) == (2, "mine")
    assert "it exists already" in outcome.err


def test_a_place_that_cannot_be_written(cli, programs, tmp_path, monkeypatch):
    assert "the folder above it does not exist" in cli("workbench", tmp_path / "a/b").err
    programs(node="echo v20.1.0", npm="")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    assert "it could not be made" in cli("workbench", tmp_path / "site").err
    assert list(tmp_path.iterdir()) == []


def test_a_port_that_is_taken(cli, built):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("workbench", built, "--serve", "--port", taken.getsockname()[1])
    assert outcome.status == 2
    assert "Give another with --port" in outcome.err


def test_a_built_site_is_served_to_this_machine_without_node(programs, built):
    words = [sys.executable, "-m", "verifier", "workbench", built, "--serve", "--port", "0"]
    with subprocess.Popen(words, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert direct.open(address).read() == b"the page"
            server.send_signal(signal.SIGINT)
            assert server.wait() == 0
        finally:
            server.kill()
