"""The built site on a plain static host, under a path of its own, in Chromium."""

import os
import shutil
import subprocess
import sys
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import PATIENCE, Visitor
from tests.support import ROOT, program
from tests.verifier.views.conftest import QUIET
from verifier.workbench.serving import server_for

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """WORKBENCH may name a site that is built already."""
    folder = tmp_path_factory.mktemp("host") / "a course" / "week 7"
    folder.parent.mkdir()
    if built := os.environ.get("WORKBENCH"):
        return shutil.copytree(built, folder)
    program("npm")
    subprocess.run([sys.executable, "-m", "verifier", "workbench", folder], cwd=ROOT, check=True)
    return folder


@pytest.fixture(scope="session")
def address(site):
    with server_for(site.parent.parent, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/a%20course/week%207/"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def _regular(browser, address):
    return Visitor(browser, address).arrive()


@pytest.fixture(scope="session")
def first_files(_regular):
    """What was fetched up to the first verdict's page."""
    _regular.review()
    return _regular.fetched()


@pytest.fixture
def user(_regular, first_files):
    """The tests share one page, as Python takes seconds to start."""
    _regular.page.keyboard.press("Escape")
    _regular.page.select_option("#catalogue", "theorem3")
    _regular.page.select_option("#instances", "120")
    yield _regular
    _regular.check_conduct()


@pytest.fixture
def newcomer(browser, address):
    """Gives visitors who have nothing stored, and have not yet arrived."""
    made = []

    def make(**options):
        made.append(Visitor(browser, address, **options))
        return made[-1]

    yield make
    for each in made:
        each.context.close()
        each.check_conduct()
