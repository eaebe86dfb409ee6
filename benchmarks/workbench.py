"""Time a cold start of the workbench: python -m benchmarks.workbench FOLDER, for a built site."""

import shutil
import sys
import threading
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from verifier.workbench.serving import ADDRESS, server_for

_RUNS = 3
_STAGES = {
    "first screen": ".cm-content",
    "verdict": "#review-outcome .badge",
    "its page": "#review-outcome article",
}


def measure(site: Path, address: str) -> str:
    """In a new browser with nothing cached, Review is pressed as soon as it is there."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, fetched, times = browser.new_page(), set[str](), list[str]()
        page.context.on("request", lambda request: fetched.add(request.url))
        started = time.monotonic()
        page.goto(address)
        for stage, selector in _STAGES.items():
            page.wait_for_selector(selector, timeout=0)
            if not times:
                page.click("#review")
            times.append(f"{stage} {time.monotonic() - started:.1f} s")
    names = (url.removeprefix(address) for url in fetched if url.startswith(address))
    size = sum((site / (name or "index.html")).stat().st_size for name in names)
    return f"{', '.join(times)}; {size / 1e6:.1f} MB"


if __name__ == "__main__":
    if len(sys.argv) != 2 or not (Path(sys.argv[1]) / "index.html").is_file():
        sys.exit("Give the folder of a built workbench.")
    folder = Path(sys.argv[1])
    with server_for(folder, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for _ in range(_RUNS):
            print(measure(folder, f"http://{ADDRESS}:{server.server_port}/"), flush=True)
