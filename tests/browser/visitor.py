"""What a user does on the page."""

import base64
import json
import zlib
from pathlib import Path

from playwright.sync_api import expect

# In milliseconds. It only ends a test that would otherwise hang.
PATIENCE = 600_000
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector(".cm-content").dispatchEvent(event);
}"""


def link_to(**work):
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(work).encode()))
    return f"#work={packed.decode().rstrip('=')}"


class Visitor:
    def __init__(self, browser, address, *, has_python=True, **options):
        self.address, self.context = address, browser.new_context(**options)
        self.context.set_default_timeout(PATIENCE)
        self._requests, self._errors = [], []
        self.context.on("request", lambda request: self._requests.append(request))
        self.context.on("weberror", lambda error: self._errors.append(error.error))
        if not has_python:
            self.context.route("**/worker.js", self._never_start)
        self.page = self.context.new_page()

    @staticmethod
    def _never_start(route):
        route.fulfill(body="", content_type="text/javascript")

    def arrive(self, ending=""):
        self.page.goto(self.address + ending)
        return self

    def check_conduct(self):
        """No script failed, nothing was sent, and nothing came from elsewhere."""
        ours = (self.address, "blob:", "data:")
        strange = [x for x in self._requests if x.method != "GET" or not x.url.startswith(ours)]
        assert (self._errors, strange) == ([], [])

    def fetched(self):
        return {
            x.url.removeprefix(self.address) for x in self._requests if x.url.startswith("http")
        }

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def write(self, table):
        self.page.locator(".cm-content").click()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.insert_text(table)

    def table(self):
        return self.download("Download")

    def drop(self, name, content):
        self.page.evaluate(DROP, [name, list(content)])

    def open(self, path: Path):
        with self.page.expect_file_chooser() as chooser:
            self.press("Open")
        chooser.value.set_files(path)

    def download(self, label):
        with self.page.expect_download() as saving:
            self.press(label)
        return Path(saving.value.path()).read_text(encoding="utf-8")

    def outcome(self, tab):
        """Its panel, once the page is drawn."""
        panel = self.page.locator(f"#{tab}-outcome")
        expect(panel.locator("article, .fault")).to_be_visible()
        assert panel.locator(".fault").all_inner_texts() == []
        return panel

    def review(self):
        self.press("Review")
        return self.outcome("review")
