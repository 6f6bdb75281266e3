"""The report speaks to someone who holds paper: it asks nothing, and tells nobody what to type."""

import re

import pytest

from bim_plugin import read_models
from shared_core import check, read_overlays, text
from shared_core.report.pdf import _pages
from shared_core.text import LANGUAGES, Message
from tests.helpers import SAMPLES as FOLDER
from tests.helpers import changed, checked
from tests.shared_core.report.cases import GAS, KINDS, SAMPLES, STOVE, pages_of, text_of
from tests.shared_core.text.test_catalogue import PAGES, SOURCE, page

_OBJECT = (
    r"(it|them|any|its|that (?=[“{])|[“{…]|the (openings|real|maker's|whole|data|model|input|value|output,))"
)
INSTRUCTIONS = {
    "en": re.compile(
        r"\?|(^|[.,:;] |\bor |\band )"
        rf"(give|enter|list|type|confirm|correct|model|check|switch on|export) {_OBJECT}"
        r"|confirm or correct|to check it|fluecheck [a-z]|ask again|\s--\w|</?(hint|paper)>",
        re.IGNORECASE,
    ),
    "de": re.compile(
        r"\?|(?<!Geräts )\b(angeben|eingeben|eintragen|berichtigen|einschalten"
        r"|modellieren|exportieren|anfragen|[Bb]itte)\b"
        r"|Tragen Sie|Geben Sie|Prüfen, ob|fluecheck [a-z]|\s--\w|</?(hint|paper)>"
    ),
}
FOR_SCREENS = ("app.", "web.", "forms.", "cli.", "hosts.", "input.", "firm.", "project.")
DOUBTFUL = {
    "no altitude": changed(STOVE, {"site": None, "flue.outlet": None}),
    "half a sheet": changed(STOVE, {"appliance.nominal.mass_flow_g_s": None, "flue.designation": None}),
    "kg/h": changed(STOVE, {"appliance.nominal.mass_flow_g_s": 23.4, "flue.outlet.neighbours": None}),
    "masonry": changed(STOVE, {"flue.section_defaults.construction": "masonry", "site.rules": "england"}),
    "near timber": changed(STOVE, {"flue.designation": "T400 G50 special", "site.suggested_rules": "de"}),
    "readings": changed(STOVE, {"site.rules": "de", "measured": {"draught_pa": -14, "flue_gas_c": 20}}),
    "icing": changed(GAS, {"flue.condensation_heat": None, "measured.air_c": None, "site.rules": "fr"}),
}


def instructions(pages, language):
    """A question mark by itself stands for an incomplete verdict, or in a drawing for a lacking size."""
    words = re.sub(r"(?<=\s)\?", "", " ".join(map(text_of, pages)))
    return [words[max(0, m.start() - 50) : m.end() + 30] for m in INSTRUCTIONS[language].finditer(words)]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_patterns_find_the_hints_of_the_other_faces(language):
    hints = [
        Message("result.switch_on", "site.rules"),
        Message("result.estimates", keys=["site.altitude_m"]),
        Message("flue.assumed.no_neighbours", "flue.outlet.neighbours"),
        Message("result.nothing_found"),
        Message("flue.ask.not_sealed"),
    ]
    assert all(INSTRUCTIONS[language].search(hint.text(language)) for hint in hints)


def test_the_other_faces_keep_the_hint():
    message = Message("flue.assumed.as_wood", "site.altitude_m", table="B.3", value=8)
    assert message.text().endswith("8 is assumed as for logs. Give the maker's figure.")
    assert message.statement().endswith("8 is assumed as for logs.")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", [*SAMPLES, *KINDS])
def test_no_report_of_a_sample_instructs(name, language):
    assert instructions(pages_of(name, language), language) == []


@pytest.mark.parametrize("name", [*DOUBTFUL, "model", "model with its sheet"])
def test_no_report_of_a_doubtful_case_instructs(name, shared_work):
    if name in DOUBTFUL:
        result = checked(DOUBTFUL[name])
    else:
        overlays = read_overlays(FOLDER / "house.overlay.toml") if "sheet" in name else []
        (result,) = map(check, read_models([FOLDER / "house.ifc"], overlays))
    for language in LANGUAGES:
        assert instructions(_pages(result, language), language) == []


def test_an_incomplete_report_says_what_is_not_known():
    first, second, *_ = map(text_of, _pages(checked(STOVE, {"site.altitude_m": None}), "en"))
    assert all(re.search("Not known: “[^”]*Altitude above sea level”", words) for words in (first, second))


def warned():
    """The keys that a method or the model's reader warns or skips with, by name."""
    keys = re.findall(r"(?:warn|assume|skip|leave)\(([^()]*)", SOURCE)
    return sorted(
        {key for call in keys for key in re.findall(r'"([a-z_]+\.[\w.]+)"', call) if text.is_known(key)}
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_warning_or_doubt_of_the_catalogue_instructs_on_paper(language):
    questions = [key for name in PAGES for key, texts in page(name).items() if "?" in texts["en"]]
    assert len(warned()) > 80
    templates = {key: text._template(key, language, True) for key in (*warned(), *questions)}
    shown = {key: words for key, words in templates.items() if not key.startswith(FOR_SCREENS)}
    assert {key: words for key, words in shown.items() if INSTRUCTIONS[language].search(words)} == {}
    assert [key for key in warned() if not templates[key]] == []
