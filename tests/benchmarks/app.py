"""From a keystroke to the new verdict on the screen, saving included, rendered in software."""

import itertools
import os
import tempfile

from tests.benchmarks.measure import Row, median_seconds
from tests.helpers import SAMPLES
from tests.mobile.driver import LANDSCAPE, Driver


def keystroke_seconds(case):
    app = Driver(SAMPLES / "cases" / f"{case}.toml", size=LANDSCAPE, paints=True)
    entry, digits = app.screen.page.rows["site.altitude_m"].entry, itertools.cycle("123456789")
    app.tap(entry)

    def press():
        before = app.result
        entry.select_all()
        entry.press(next(digits))
        app.frames(1)
        while app.result in (None, before):
            app.frames(1)
        app.frames(1)

    seconds = median_seconds(press, 20)
    app.close()
    return seconds


def measurements():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLUECHECK_DATA"] = folder
        for case in ("wood-stove", "tiled-stove", "condensing-boiler"):
            yield Row(f"App, keystroke to verdict: {case}", 1000 * keystroke_seconds(case), "ms", 50)
