"""`fluecheck open` in Chromium, which draws in software here and shares the cores with the server."""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from tests.benchmarks.measure import Row
from tests.benchmarks.models import SHARED, write_town
from tests.bim_plugin.web.serving import LAPTOP, browser, program, served
from tests.helpers import SAMPLES

_RUNS, _ANSWERS = 3, 15
_TIME_AN_ANSWER = """async (text) => {
  const field = document.getElementById("field:appliance.nominal.flue_gas_c");
  const [checks, changes] = [document.querySelector(".checks"), { subtree: true, childList: true }];
  const shown = new Promise((done) => new MutationObserver(done).observe(checks, changes));
  field.value = text;
  field.dispatchEvent(new Event("input"));
  const start = performance.now();
  field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  await shown;
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""
"""From the Enter key to the first frame with the new margins."""


def opening(running, model, *options):
    """Seconds from the command to the address, the verdict and the house, in a browser that is running."""
    with running.new_page(viewport=LAPTOP) as page:
        page.set_default_timeout(120_000)
        start, times = time.perf_counter(), []
        with served(model, *options) as (_, address):
            times.append(time.perf_counter() - start)
            page.goto(address, wait_until="commit")
            for selector in (".verdict", "[data-drawn=true]"):
                page.wait_for_function("selector => document.querySelector(selector)", arg=selector)
                page.evaluate("new Promise(requestAnimationFrame)")
                times.append(time.perf_counter() - start)
    return times


def answering(running, model, *options):
    with served(model, *options, "--lang", "en") as (_, address), running.new_page(viewport=LAPTOP) as page:
        page.set_default_timeout(120_000)
        page.goto(address)
        page.wait_for_selector(".hint:not(.busy)")
        page.get_by_role("tab", name="Inputs").click()
        page.wait_for_selector(".form")
        times = []
        for number in range(_ANSWERS):
            times.append(page.evaluate(_TIME_AN_ANSWER, str(300 + 3 * number)))
            page.wait_for_timeout(300)
    return statistics.median(times)


def measurements():
    if not program():
        print("| The workspace is not measured: there is no chromium | | | |")
        return
    sheet = "--with", SAMPLES / "house.overlay.toml"
    with tempfile.TemporaryDirectory() as name, browser() as running:
        source = SHARED / "archicad-fzk.ifc" if SHARED.exists() else SAMPLES / "house.ifc"
        model = shutil.copyfile(source, Path(name, source.name))
        address, _, house = map(
            statistics.median, zip(*(opening(running, model) for _ in range(_RUNS)), strict=True)
        )
        yield Row("Workspace: command to address", address, "s", 1)
        yield Row(f"Workspace: command to verdict and house on screen, {source.stem}", house, "s", 5)
        sample = shutil.copyfile(SAMPLES / "house.ifc", Path(name, "sample.ifc"))
        yield Row("Workspace: answer to new verdict on screen", answering(running, sample, *sheet), "ms", 150)
        write_town(town := Path(name, "town.ifc"), 100)
        _, verdict, house = opening(running, town, *sheet)
        yield Row("Workspace: command to verdict on screen, 100 MB", verdict, "s")
        yield Row("Workspace: from there to the house on screen, 100 MB", house - verdict, "s")
