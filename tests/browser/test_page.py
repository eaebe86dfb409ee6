"""What the page does before Python has started."""

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import link_to


@pytest.fixture
def early(newcomer):
    return newcomer(has_python=False).arrive()


def test_the_first_screen_is_theorem_3(early):
    expect(early.page.locator(".cm-content")).to_contain_text('name = "Theorem 3"')
    expect(early.page.locator("#construction h1")).to_have_text("Theorem 3")
    expect(early.page.locator("#construction mfrac").first).to_be_visible()
    expect(early.page.locator("#activity")).to_have_text("Loading Python")


@pytest.mark.parametrize(
    ("before", "typed", "completed"),
    [
        ("", "thres", 'threshold = ""'),
        ("", 'objective = "max-l', 'objective = "max-lateness"'),
        ("[[jobs]]\n", "deadl", 'deadline = ""'),
        ('source = "3-sat"\n[build]\n', 'k = "2*clau', 'k = "2*clauses"'),
        ('[let]\nSpare = "1"\n[[jobs]]\n', 'p = "Spa', 'p = "Spare"'),
        ('target = "clique"\n[build]\n', "E", 'E = ""'),
        ("", "[[j", "[[jobs]]"),
    ],
)
def test_keys_and_names_are_completed(early, before, typed, completed):
    early.write(f"\n{before}")
    early.page.keyboard.type(typed)
    early.page.locator(".cm-tooltip-autocomplete [aria-selected]").click()
    assert early.table() == f"\n{before}{completed}"


def test_work_survives_a_reload_the_catalogue_and_a_link(early, newcomer):
    page, mine = early.page, 'name = "Mine \N{GREEK SMALL LETTER ALPHA}"\n'
    early.write(mine)
    page.reload()
    assert early.table() == mine
    early.press("Share")
    friend = newcomer(has_python=False)
    friend.page.goto(page.get_by_label("The link").input_value())
    expect(friend.page.locator(".cm-content")).to_contain_text("Mine")
    assert friend.table() == mine
    friend.write("edited")
    friend.page.reload()
    assert friend.table() == "edited"
    page.select_option("#catalogue", "two-machines")
    assert "machines" in early.table()
    page.reload()
    page.select_option("#catalogue", label="Mine \N{GREEK SMALL LETTER ALPHA}")
    assert early.table() == mine


@pytest.mark.parametrize(
    ("link", "fault"),
    [
        (link_to(table="name = 'Cut short'")[:-9], "is damaged"),
        (link_to(table=["no text"]), "is damaged"),
        (link_to(table="#" * 2**21), "holds more than 1 MiB"),
    ],
    ids=["cut", "list", "large"],
)
def test_a_bad_link_loses_nothing(early, link, fault):
    early.write("mine")
    early.arrive(link)
    expect(early.page.locator("#notice")).to_contain_text(fault)
    assert early.table() == "mine"


def test_a_large_file_is_refused(early, tmp_path):
    (path := tmp_path / "large.txt").write_bytes(bytes(32 * 2**20 + 1))
    early.open(path)
    expect(early.page.locator("#notice")).to_contain_text("larger than the 32 MiB")


def test_a_browser_that_keeps_nothing_says_so(early):
    early.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error(); }; }")
    early.write("mine")
    expect(early.page.locator("#notice")).to_contain_text("will not keep your work")


def test_the_keyboard_is_enough(early):
    page, keys = early.page, early.page.keyboard
    page.locator(".cm-content").focus()
    keys.press("Tab")
    expect(page.locator("#review")).to_be_focused()
    keys.press("Tab")
    keys.press("Tab")
    keys.press("ArrowLeft")
    expect(page.locator("#certificate-panel")).to_be_visible()
    keys.press("Control+Enter")
    expect(page.locator("#review-panel")).to_contain_text("Working on it")
    keys.press("Escape")
    expect(page.locator("#review-panel")).to_contain_text("undecided")


def test_it_fits_a_phone_in_light_and_dark(newcomer):
    size = {"width": 360, "height": 700}
    user = newcomer(has_python=False, viewport=size, is_mobile=True, color_scheme="dark").arrive()
    page, body = user.page, user.page.locator("body")
    expect(page.locator("#review")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == size["width"]
    expect(body).to_have_css("background-color", "rgb(19, 21, 23)")
    user.press("Dark theme")
    page.reload()
    expect(body).to_have_css("background-color", "rgb(247, 245, 240)")
