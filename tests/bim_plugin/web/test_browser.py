"""The workspace in a real browser, used as an architect would."""

import shutil

import pytest

from bim_plugin.ifc.model.building import open_building
from bim_plugin.installations import check_building
from shared_core import check, read_cases
from tests.bim_plugin.design.designs import two_storeys
from tests.bim_plugin.jobs import (
    SHEET,
    analyser_file,
    bare_house,
    export,
    from_command_line,
    house,
    solid_house,
)
from tests.bim_plugin.web.pages import answer_by_clicks, click_middle, share_of
from tests.bim_plugin.web.serving import served, watched
from tests.helpers import SAMPLES

MARKUP = '<img src=x onerror="window.hurt=1"> ${alert(1)} {{ 7 * 7 }} `</script>'
IN_ONE_GO = """(texts) => {
  for (const [name, text] of Object.entries(texts)) {
    const field = document.getElementById(`field:appliance.nominal.${name}`);
    field.value = text;
    for (const type of ["input", "blur"]) field.dispatchEvent(new Event(type));
  }
}"""
"""No answer of the server's can arrive in between."""


def test_from_a_solid_chimney_to_a_report_by_clicks_alone(browser, tmp_path):
    model = export(solid_house(), tmp_path / "house.ifc")
    with served(model, "--lang", "en") as (process, address), watched(browser, address) as page:
        assert (page.inner_text("#verdict"), "token" in page.url) == ("Incomplete", False)
        assert share_of(page, 1) == 0
        answer_by_clicks(page)
        assert page.inner_text(".verdict h2").split() == ["Fail", "Preliminary"], "Bare brick stays too cold"
        page.locator(".cure button").first.click()
        page.wait_for_selector(".verdict.pass")
        assert share_of(page, 1) > 0.003
        page.click("button.check >> nth=0")
        page.wait_for_selector(".figures")
        assert share_of(page, 2) > 0.003 > share_of(page, 1)
        page.get_by_role("tab", name="Outputs").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="Create: Report").click()
        assert check(read_cases(download.value.path())[0]).verdict == "pass"
    assert process.returncode != 0, "It was killed"
    assert from_command_line(model, tmp_path / "house.answers.toml")[0]["verdict"] == "pass"


def test_picking_typing_two_tabs_a_dropped_file_and_names_as_text(browser, tmp_path):
    model = export(solid_house(MARKUP), tmp_path / "house.ifc")
    with served(model, "--lang", "en") as (_, address), watched(browser, address) as page:
        page.wait_for_selector(".hint:not(.busy)")
        click_middle(page, 13)
        assert page.inner_text(".picked b") == MARKUP
        page.get_by_role("button", name="This is a flue").click()
        assert page.inner_text(".verdict .name") == MARKUP

        other = page.context.new_page()
        other.goto(page.url.replace("=en", "=de"))
        other.wait_for_selector("text=Unvollständig")
        bore = '[id="question:flue.section_defaults.diameter_mm"]'
        other.fill(bore, "16")
        page.bring_to_front()
        page.get_by_role("button", name="Log stove").press("Enter")
        page.wait_for_function("document.activeElement.id === 'question:flue.section_defaults.construction'")
        page.focus(bore)
        page.keyboard.type("wide\n")
        page.wait_for_selector(f"{bore}[aria-invalid=true]")
        other.wait_for_selector('[data-path="appliance.typical"]', state="detached")
        assert other.input_value(bore) == "16", "What is being typed stays"
        other.press(bore, "End")
        other.keyboard.type(" cm\n")
        page.wait_for_selector(bore, state="detached")
        other.close()
        page.keyboard.press("Control+z")
        page.wait_for_selector(bore)

        page.get_by_role("tab", name="Outputs").click()
        page.set_input_files("input[type=file]", analyser_file(tmp_path / "reading.tjf", 640))
        page.wait_for_selector("text=640 ppm")
        page.get_by_role("tab", name="Drawings").click()
        page.wait_for_selector("figure svg")
        assert page.evaluate("window.hurt") is None


def test_a_double_click_or_a_held_enter_acts_once_and_quick_work_is_all_taken(browser, tmp_path):
    if browser.browser_type.name == "firefox":
        pytest.skip("Playwright cannot tell Firefox that a click is the second of two")
    model = export(solid_house(), tmp_path / "house.ifc")
    with served(model, "--lang", "en") as (_, address), watched(browser, address) as page:
        undo, first = page.get_by_role("button", name="Undo"), '[data-path="appliance.typical"]'

        def slow_double_click(button, selector):
            """The page has changed before the second click, which is aimed at what has come."""
            page.locator(button).first.click()
            page.wait_for_selector(selector, state="detached")
            page.locator(button).first.hover()
            page.mouse.down(click_count=2), page.mouse.up(click_count=2)

        def undo_once(selector):
            undo.click()
            page.wait_for_selector(selector)
            assert undo.is_disabled(), "There was only one step"

        slow_double_click(".question .example, .question .choices button", first)
        undo_once(first)
        page.locator(f"{first} button").first.focus()
        page.keyboard.down("Enter")
        page.wait_for_selector(first, state="detached")
        page.locator(".question .example, .question .choices button").first.focus()
        page.keyboard.down("Enter"), page.keyboard.up("Enter")
        undo_once(first)

    with (
        served(house(tmp_path), "--with", SHEET, "--lang", "en") as (_, address),
        watched(browser, address) as page,
    ):
        undo, top = page.get_by_role("button", name="Undo"), '[id="field:flue.chimney.2"]'
        page.get_by_role("tab", name="Inputs").click()
        page.click('[id="step:flue"]'), page.click('[id="field:flue.chimney"]')
        page.wait_for_selector(top)
        slow_double_click(".is-entry .quiet", top)
        undo_once(top)

        page.click('[id="step:appliance"]')
        page.wait_for_selector('[id="field:appliance.nominal.co2_percent"]')
        page.evaluate(IN_ONE_GO, {"flue_gas_c": "301", "co2_percent": "9", "mass_flow_g_s": "8"})
        page.wait_for_function("document.querySelector('header button').title.includes('ass flow')")
        page.evaluate(
            "for (const _ of 'zz') dispatchEvent(new KeyboardEvent('keydown', {key: 'z', ctrlKey: true}))"
        )
        page.wait_for_function("document.querySelector('header button').title.includes('emperature')")
        assert page.locator(".notice, .fault").count() == 0


def test_designing_a_flue_for_a_house_that_has_none(browser, tmp_path):
    model = export(bare_house(), tmp_path / "house.ifc")
    before = model.read_bytes()
    with served(model, "--lang", "de") as (_, address), watched(browser, address) as page:
        page.get_by_role("button", name="Abgasanlage entwerfen").click()
        page.get_by_label("Typische Feuerstätte").select_option(index=1)
        page.wait_for_selector(".legend")
        page.wait_for_selector(".progress", state="detached")
        assert share_of(page, 0) > 0.01, "The roof map"
        page.get_by_role("button", name="Grundriss").click()
        page.wait_for_selector(".legend", state="detached")
        click_middle(page, 60, -20)
        page.wait_for_selector(".verdict.pass")
        assert share_of(page, 1) > 0.0003, "The proposed flue, from above"
        page.get_by_role("button", name="Als IFC speichern").click()
        page.wait_for_selector("text=Das Ergebnis braucht keine weiteren Antworten")
    (checked,) = check_building(open_building([model, tmp_path / "house.flue.ifc"]))
    assert (checked.result.verdict, checked.result.preliminary, model.read_bytes()) == ("pass", True, before)


def test_the_best_places_are_shown_and_a_click_takes_one(browser, tmp_path):
    model = export(two_storeys(), tmp_path / "house.ifc")
    with served(model, "--lang", "en") as (_, address), watched(browser, address) as page:
        page.get_by_role("button", name="Design a flue").click()
        page.locator(".places button[aria-pressed]").first.click()
        page.wait_for_selector('.places button[aria-pressed="true"]')
        page.wait_for_selector(".verdict.pass")
        page.locator(".pair input").first.fill("8.5")
        page.locator(".pair input").last.fill("6.9")
        page.get_by_role("button", name="Save as IFC").click()
        page.wait_for_selector("text=The flue is saved")
    (checked,) = check_building(open_building([model, tmp_path / "house.flue.ifc"]))
    assert checked.extracted.route[0][:2] == pytest.approx((8.5, 6.9))


def test_a_wall_is_picked_and_sized_by_clicks(browser, tmp_path):
    model = export(bare_house(), tmp_path / "house.ifc")
    with served(model, "--lang", "en") as (_, address), watched(browser, address) as page:
        page.wait_for_selector(".hint:not(.busy)")
        page.get_by_role("tab", name="Questions").click()
        page.get_by_role("button", name="Elements").click()
        page.select_option(".picked select", page.get_attribute("option:has-text('South wall')", "value"))
        page.get_by_role("button", name="Size the protection of this wall").click()
        page.wait_for_selector('[data-path="walls.0.hot_face_coefficients"]')
        answer_by_clicks(page)
        assert page.inner_text(".verdict .name") == "South wall"
        assert page.inner_text("#verdict") != "Incomplete"


def test_the_checklist_is_completed_after_the_verdict(browser, tmp_path):
    model = shutil.copy(SAMPLES / "house.ifc", tmp_path / "house.ifc")
    options = ("--with", SAMPLES / "house.overlay.toml", "--lang", "en")
    with served(model, *options) as (_, address), watched(browser, address) as page:
        page.wait_for_selector("#extent >> text=5 of 14 items checked")
        page.click('#further [data-path="site.rules"] >> text=Germany')
        page.click('#further [data-path="room.extractor"] >> text=without a guard')
        page.wait_for_selector("#verdict >> text=Fail")
        page.click('[id="item:extractors"] .cure >> nth=0 >> text=Apply')
        page.wait_for_selector('[id="item:extractors"] h4.pass')
        assert page.inner_text("#verdict") == "Pass"
