"""The pane of inputs and the firm, in a real browser."""

import pypdf
from PIL import Image

from shared_core.project.firm import FirmFile
from tests.bim_plugin.jobs import SHEET, house
from tests.bim_plugin.web.serving import served
from tests.bim_plugin.web.test_browser import watched

TABLE = (
    "Name;Brennstoff;Wärmeleistung;Abgasmassenstrom;Abgastemperatur;Notwendiger Förderdruck\n"
    "<b>Öfchen;wood;6;5,5;290;11\n"
)


def test_the_firm_its_stove_a_variant_and_the_answers(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("FLUECHECK_DATA", str(tmp_path / "own"))
    (tmp_path / "own.csv").write_bytes(TABLE.encode("cp1252"))
    Image.new("RGBA", (90, 30), "red").save(tmp_path / "logo.png")
    with served(house(tmp_path), "--with", SHEET) as (_, address), watched(browser, address) as page:
        page.click("role=tab[name='Outputs']")
        page.locator("#firm textarea").first.fill("Stoves on the Square")
        page.keyboard.press("Tab")
        for position, name in enumerate(("logo.png", "own.csv")):
            page.locator("#firm input[type=file]").nth(position).set_input_files(tmp_path / name)
        page.wait_for_selector("#firm img")
        page.wait_for_selector("text=Entries added: 1")
        with page.expect_download() as download:
            page.click("[data-kind=short] button")
        first, _ = pypdf.PdfReader(download.value.path()).pages
        assert "Stoves on the Square" in first.extract_text() and first.images

        page.click("role=tab[name='Inputs']")
        page.click(".shelf summary")
        page.fill(".shelf input[type=search]", "ofch")
        page.click(".shelf .found button[aria-label*='<b>Öfchen']")
        page.wait_for_function(
            "document.getElementById('field:appliance.nominal.flue_gas_c').value === '290'"
        )

        page.click('[id="step:variants"]')
        page.click("#variants .choices button >> nth=0")
        page.wait_for_selector("#variants table")
        name = page.locator(".variant b").nth(1).inner_text()
        page.click(".variant button")
        page.wait_for_function(
            "(name) => ![undefined, name].includes(document.querySelectorAll('.variant b')[1]?.innerText)",
            arg=name,
        )

        page.click('[id="step:answers"]')
        page.click("[aria-label='Take back: Appliance › Nominal load › Flue gas temperature']")
        page.wait_for_selector('[id="field:appliance.nominal.flue_gas_c"]', state="detached")
    assert [*FirmFile(tmp_path / "own").load().products] == ["<b>Öfchen"]
