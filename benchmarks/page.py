"""How long the HTML page of a saved result takes to open, search and filter in headless Chromium.

python benchmarks/page.py RESULT.json [--repeats 5]
"""

import argparse
import shutil
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import rosterx

# The second frame begins only once the first has been painted.
PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def steps(page: Page, address: str, member: str) -> dict[str, Callable[[], object]]:
    return {
        "open": lambda: page.goto(address),
        "find the last member": lambda: page.fill("#search", member),
        "clear the search": lambda: page.fill("#search", ""),
        "sort by distance": lambda: page.select_option("#order", "workload"),
        "filter by pool": lambda: page.select_option("#pool", index=1),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("result", type=Path)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if chromium is None:
        sys.exit("Chromium is not on the PATH.")

    began = time.perf_counter()
    result = rosterx.read_result(arguments.result)
    print(f"{result.instance}, read and checked in {time.perf_counter() - began:.2f} s")
    seconds = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        file = Path(folder, "roster.html")
        began = time.perf_counter()
        result.save(file)
        print(f"Page of {file.stat().st_size / 1e6:.2f} MB, written in {time.perf_counter() - began:.2f} s")
        browser = playwright.chromium.launch(executable_path=chromium)
        for _ in range(arguments.repeats):
            page = browser.new_page(viewport={"width": 1440, "height": 900}, offline=True)
            for name, step in steps(page, file.as_uri(), result.instance.crew[-1].id).items():
                began = time.perf_counter()
                step()
                page.evaluate(PAINTED)
                seconds[name].append(time.perf_counter() - began)
                if not page.locator("tr.line").count():
                    sys.exit(f"The page shows nobody after '{name}'.")
            page.close()
        print(f"Chromium {browser.version}, seconds until painted, {arguments.repeats} fresh pages")
    print(f"{'':22}{'median':>8}{'worst':>8}")
    for name, times in seconds.items():
        print(f"{name:22}{statistics.median(times):8.2f}{max(times):8.2f}")


if __name__ == "__main__":
    main()
