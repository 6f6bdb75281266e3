"""The screen says what holds: after a refusal, a reload, a new export and a restart."""

import json
import zipfile
from contextlib import contextmanager

import numpy as np
import pytest

from sample_models.draft import Draft
from sample_models.write_houses import stove_house
from tests.bim_plugin.design.designs import two_storeys
from tests.bim_plugin.jobs import SHEET, analyser_file, export, house, solid_house
from tests.bim_plugin.web.pages import (
    click_middle,
    downloaded,
    enter,
    field,
    pane,
    picture,
    reloaded,
    share_of,
    verdict_is,
)
from tests.bim_plugin.web.serving import served, watched

DRAUGHT, GAS = "appliance.nominal.draught_min_pa", "appliance.nominal.flue_gas_c"
TOP = "flue.chimney.2"


@contextmanager
def opened(browser, model, *options):
    with served(model, *options, "--lang", "en") as (_, address), watched(browser, address) as page:
        yield page


@pytest.fixture
def page(browser, tmp_path):
    with opened(browser, house(tmp_path), "--with", SHEET) as page:
        yield page


def listed(page, kind):
    return [" ".join(line.split()) for line in page.locator(f"[data-kind={kind}] li").all_inner_texts()]


def test_outputs_that_no_longer_match_are_marked_and_all_revisions_are_listed(page):
    pane(page, 3)
    downloaded(page, "[data-kind=report] button")
    downloaded(page, "[data-kind=handover] button")
    page.click("[data-kind=topics] button")
    page.wait_for_selector("[data-kind=topics] .note")
    pane(page, 1)
    enter(page, DRAUGHT, "27")
    verdict_is(page, "fail")
    pane(page, 3)
    assert listed(page, "report") == ["house.pdf no longer matches"]
    assert page.locator("[data-kind=report] a").count() == 0
    assert "Wood-stove-r1.pdf no longer matches" in listed(page, "handover")
    whole = downloaded(page, "[data-kind=handover] button")
    reloaded(page)
    revisions = ["Wood-stove-r2.pdf", "Wood-stove-r2.toml", "Wood-stove-r1.pdf", "Wood-stove-r1.toml"]
    names = ["fluecheck.bcf", "house.ifc", *revisions]
    assert listed(page, "handover")[1:7] == [n + " earlier revision" * ("-r1" in n) for n in names]
    assert zipfile.ZipFile(whole).namelist() == names
    page.keyboard.press("Control+z")
    page.wait_for_selector("[data-kind=report] a")


def test_a_refused_entry_bars_the_pass_until_it_is_taken_or_discarded(page):
    pane(page, 1)
    enter(page, DRAUGHT, "-900 mbar x")
    verdict_is(page, "incomplete")
    assert (page.title().split()[0], share_of(page, 1)) == ("Incomplete", 0)
    assert page.locator(f"{field(DRAUGHT)} + .unit").count() == 0
    pane(page, 3)
    page.click("[data-kind=report] button")
    page.wait_for_selector(".notice.error >> text=An entry was refused")
    page.click(".refused >> text=Discard")
    verdict_is(page, "pass")

    pane(page, 1)
    page.click('[id="step:flue"]'), page.click(field("flue.chimney")), page.click(field(TOP))
    modelled = page.get_attribute(field(f"{TOP}.rise_m"), "placeholder")
    enter(page, f"{TOP}.length_m", "1.5")
    enter(page, f"{TOP}.rise_m", "2.5")
    page.wait_for_selector(f"{field(f'{TOP}.rise_m')}[aria-invalid=true]")
    enter(page, f"{TOP}.length_m", "2.5")
    page.wait_for_selector(".fault", state="detached")
    assert page.input_value(field(f"{TOP}.rise_m")) == "2.5"
    enter(page, f"{TOP}.rise_m", ""), enter(page, f"{TOP}.length_m", "")
    page.wait_for_selector(f'{field(f"{TOP}.length_m")}[placeholder="{modelled}"]')
    assert page.get_attribute(field(f"{TOP}.rise_m"), "placeholder") == modelled


def test_a_doubt_stands_at_its_field_and_typing_outlasts_a_reload(page):
    pane(page, 1)
    enter(page, DRAUGHT, "1.2")
    page.wait_for_selector(".doubt >> text=1.2")
    page.fill(field(DRAUGHT), ""), enter(page, DRAUGHT, "1.2")
    page.wait_for_selector(".doubt", state="detached")
    verdict_is(page, "pass")
    page.fill(field(GAS), "31")
    reloaded(page)
    page.wait_for_selector(f"{field(GAS)}:focus")
    assert page.input_value(field(GAS)) == "31"


def test_the_keyboard_goes_on_after_a_cure(page):
    pane(page, 1)
    enter(page, DRAUGHT, "27")
    page.press(".cure button >> nth=0", "Enter")
    verdict_is(page, "pass")
    page.wait_for_selector(".findings :focus")


def test_a_reload_keeps_the_installation_and_a_new_export_the_undo(browser, tmp_path):
    draft = stove_house(Draft("Two", altitude=300))
    draft.made_of(
        draft.prism("IfcSpaceHeater", "Wood stove", [(8, 1), (8.5, 1), (8.5, 1.5), (8, 1.5)], 0, 1), "Steel"
    )
    with opened(browser, model := export(draft, tmp_path / "house.ifc"), "--with", SHEET) as page:
        names = [text.rpartition(":")[0] for text in page.locator(".chooser option").all_inner_texts()]
        assert sorted(names) == ["Wood stove (Hall)", "Wood stove (Living room)"]
        pane(page, 1)
        enter(page, GAS, "301")
        page.wait_for_selector("header button:enabled >> text=Undo")
        page.select_option(".chooser select", "1")
        page.wait_for_selector(f".verdict .name >> text={names[1]}")
        reloaded(page)
        assert page.inner_text(".verdict .name") == names[1]
        for count, altitude in enumerate((500, 700), 1):
            draft.file.by_type("IfcSite")[0].RefElevation = 1000.0 * altitude
            export(draft, model)
            page.wait_for_selector(f".notice.info:nth-child({count})")
        page.keyboard.press("Control+z")
        page.wait_for_selector("text=Undo again")
        assert (page.inner_text(".verdict .name"), page.input_value(field(GAS))) == (names[0], "301")
        page.keyboard.press("Control+z")
        page.wait_for_selector("header button:enabled >> text=Redo")
        assert page.input_value(field(GAS)) == "320"


def test_a_mark_is_taken_back_after_a_restart(browser, tmp_path):
    def pick(page):
        page.wait_for_selector(".hint:not(.busy)")
        page.get_by_role("button", name="Elements").click()
        options = page.locator(".picked optgroup option").all_inner_texts()
        assert len(set(options)) == len(options) > 10
        page.select_option(".picked select", page.get_attribute("option:has-text('Pillar')", "value"))

    model = export(solid_house("Pillar"), tmp_path / "house.ifc")
    with opened(browser, model) as page:
        pick(page)
        page.get_by_role("button", name="This is a flue").click()
        page.click(".question button >> nth=0")
        page.wait_for_selector("text=Preliminary")
    with opened(browser, model) as page:
        pick(page)
        page.get_by_role("button", name="Take this mark back").click()
        verdict_is(page, "none")
    assert list(tmp_path.iterdir()) == [model]


def test_notices_last_as_long_as_they_are_true(page, tmp_path):
    pane(page, 3)
    model, whole = tmp_path / "house.ifc", (tmp_path / "house.ifc").read_bytes()
    model.write_bytes(b"No model")
    page.wait_for_selector(".notice.error")
    page.click("[data-kind=report] button")
    page.wait_for_selector("text=cannot be read at present")
    model.write_bytes(whole)
    page.wait_for_selector(".notice.error", state="detached")
    (other := tmp_path / "package.json").write_text(
        json.dumps(dict.fromkeys(("name", "main", "tags", "bin"), "x"))
    )
    page.set_input_files(".drop input", [other, analyser_file(tmp_path / "reading.tjf", 64)])
    page.wait_for_selector("text=reading.tjf has been taken")
    (line,) = page.locator(".notice.error li").all_inner_texts()
    assert line.startswith("package.json: This is no inspection")


def test_the_floor_shows_doors_a_click_lands_under_the_pointer_and_the_design_outlasts_a_reload(
    browser, tmp_path
):
    with opened(browser, export(two_storeys(), tmp_path / "house.ifc")) as page:
        page.wait_for_selector(".hint:not(.busy)")
        pane(page, 2)
        page.wait_for_selector(".places button[aria-pressed]")
        page.get_by_role("button", name="Floor", exact=True).click()
        page.wait_for_selector(".legend", state="detached")
        assert share_of(page, 0) > 0.0005, "The door"
        click_middle(page, 110, -60)
        verdict_is(page, "pass")
        pixels = picture(page)
        is_green, (row, column) = (
            pixels[..., 1] > pixels[..., ::2].max(axis=2) + 30,
            np.array(pixels.shape[:2]) // 2,
        )
        assert is_green[row - 66 : row - 54, column + 104 : column + 116].mean() > 0.6, (
            "The stove is 25 pixels wide"
        )
        at = page.input_value('[id="place:x"]')
        reloaded(page)
        assert page.input_value('[id="place:x"]') == at
        page.get_by_role("button", name="Save as IFC").dblclick()
        page.wait_for_selector("text=The flue is saved")
        assert page.locator(".notice.error").count() == 0


def test_a_copy_of_a_tab_goes_its_own_way_and_a_page_says_when_its_server_is_gone(browser, tmp_path):
    with (
        served(house(tmp_path), "--with", SHEET, "--lang", "en") as (process, address),
        browser.new_context() as context,
    ):
        page = context.new_page()
        page.goto(address)
        pane(page, 1)
        with context.expect_page() as opening:
            page.evaluate("void open(location.href)")
        pane(opening.value, 3)
        assert page.inner_text(".side [aria-selected=true]") == "Inputs"
        process.kill()
        page.bring_to_front()
        page.wait_for_selector("text=The workspace does not answer")


def test_a_longer_section_leaves_the_models_levels_in_the_drawing(page):
    """The sample's loft lies at 2.8 m, and its ridge at 7.3 m."""
    pane(page, 1)
    page.click('[id="step:flue"]'), page.click(field("flue.chimney")), page.click(field("flue.chimney.1"))
    enter(page, "flue.chimney.1.length_m", "5.25")
    page.wait_for_selector("figure >> text=5.25")
    drawn = " ".join(page.text_content("figure").split())
    assert "+7.30 Ridge" in drawn and "+2.80 Loft" in drawn
