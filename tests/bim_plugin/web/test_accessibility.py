"""Each screen against the rules of axe-core, whose `axe.min.js` FLUECHECK_AXE names."""

import os
from pathlib import Path

import pytest

from tests.bim_plugin.web.conftest import require
from tests.bim_plugin.web.pages import downloaded, enter, pane
from tests.bim_plugin.web.serving import served, watched

RUN = """axe.run().then(({ violations }) =>
  violations.map(({ id, nodes }) => [id, nodes.slice(0, 3).map(({ html }) => html.slice(0, 160))]))"""


@pytest.fixture
def axe():
    require(os.environ.get("FLUECHECK_AXE"), "FLUECHECK_AXE does not name axe-core's script")
    return Path(os.environ["FLUECHECK_AXE"]).read_text(encoding="utf-8")


def test_no_screen_breaks_a_rule(axe, browser, tmp_path):
    found = {}

    def look(name):
        if not page.evaluate("'axe' in window"):
            page.add_script_tag(content=axe)
        found.update({rule: (name, nodes) for rule, nodes in page.evaluate(RUN)})

    with (
        served("--lang", "en", FLUECHECK_DATA=tmp_path) as (_, address),
        watched(browser, address, ".begin") as page,
    ):
        look("start")
        page.click("text=Open the sample house")
        page.wait_for_selector("[data-drawn=true]")
        page.get_by_role("button", name="Elements").click()
        look("questions")
        pane(page, 3)
        downloaded(page, "[data-kind=handover] button")
        pane(page, 1)
        enter(page, "appliance.nominal.draught_min_pa", "27")
        page.wait_for_selector(".cure button")
        pane(page, 3)
        look("outputs")
        pane(page, 1)
        enter(page, "appliance.nominal.flue_gas_c", "hot")
        page.wait_for_selector(".refused")
        look("inputs")
        page.click('[id="step:flue"]')
        page.wait_for_selector("figure svg")
        look("drawings")
        pane(page, 2)
        page.click("text=Use the model's own")
        page.wait_for_selector("#proposal")
        look("design")
        page.click("header .start")
        page.wait_for_selector(".project")
        look("recent")
    assert not found, "\n".join(map(str, found.items()))
