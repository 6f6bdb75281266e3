"""Opens the workspace whose address is being written to the given file, and waits for the house's verdict."""

import re
import shutil
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

deadline = time.monotonic() + 60
while not (address := re.search(r"http://127\.0\.0\.1:\S+", Path(sys.argv[1]).read_text())):
    assert time.monotonic() < deadline, "No address was printed"
    time.sleep(0.1)
with sync_playwright() as playwright:
    flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"]
    page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags).new_page(
        locale="en"
    )
    lacking = []
    page.on("response", lambda response: response.status >= 400 and lacking.append(response.url))
    page.goto(address[0])
    page.get_by_text("Draught (nominal load)").first.wait_for(timeout=60_000)
    assert not lacking, lacking
