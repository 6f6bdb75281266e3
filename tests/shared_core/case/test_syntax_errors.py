"""Each slip in a case file gets its own remedy, and answers are saved beside what a file holds."""

import tomllib
import tracemalloc

import pytest

from shared_core import InputError, validate
from shared_core.case.files.read import parse
from shared_core.case.files.toml_editing import with_values
from shared_core.case.paths import leaves


def refusal(text):
    with pytest.raises(InputError) as caught:
        validate(parse(text.encode()).data)
    assert caught.value.text("de")
    return caught.value


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("[site]\ncoastal = true\n[site]\naltitude_m = 1", "Line 3: the table site is already given"),
        ("site = { coastal = true }\n[site]\naltitude_m = 1", "Line 2: the table site is already given"),
        ("[flue.chimney]\nrise_m = 1\n[flue.chimney]\nrise_m = 2", "[[flue.chimney]]"),
        ("[site]\naltitude_m = 1\naltitude_m = 2\n", "Line 3 gives a key or table twice"),
        ("[site]\ncoastal = True", "write true, in small letters"),
        ("site = { coastal = Nein, altitude_m = 1 }", "write false, in small letters"),
        ('{"site": {"coastal": False}}', "write false, in small letters"),
        ("[site]\naltitude_m = ?  # Altitude, m\n", "Line 2 has no value yet"),
        ("[site]\naltitude_m =\ncoastal = true", "Line 2 has no value yet"),
        ('[appliance]\nfuel = "?"', "still a question mark"),
        ("[appliance]\nfuel = wood", 'Write "wood"'),
        ("[appliance.nominal]\ndraught_min_pa = 0,12 mbar", 'Write "0,12 mbar"'),
        ("[appliance.nominal]\ndraught_min_pa = 10-14", 'Write "10-14"'),
        ('[appliance]\noutlet_diameter_mm = 6"', 'Write "6 in"'),
        ('[appliance]\noutlet_diameter_mm = "6""', 'Write "6 in"'),
        ("[appliance]\noutlet_diameter_mm = 6", "If that is in in, write 150"),
        ("[appliance.nominal]\ndraught_max_pa = -25", "write 25"),
        ("[appliance]\nfuel = „wood“", "word processor's quotes"),
        ('name = "Stove\nformat = 1', "closing quote"),
        ('name = "C:\\Jobs"', "backslash"),
        ("[site]\naltitude_m = 12,5", "Write 12.5"),
        ("[site]\naltitude_m = 1,800", "Write 1800 or 1.800"),
        ("[site]\naltitude_m = .5", "as 0.5"),
        ("[site]\naltitude_m: 5", "Write = in its place"),
        ("[site]\nwind pressure = 5", "Keys have no spaces"),
        ("[site]\naltitude_m = 5 // high", "begins with #"),
        ("[site\naltitude_m = 5", "is not closed"),
        ("site = { altitude_m = 5 coastal = true }", "a comma between its keys"),
        ("site = {\naltitude_m = 5 }", "stands on one line"),
        ('elements = ["a" "b"]', "lacks a comma"),
        ("[appliance]\nflue_gas_c = 300", "Move it under [appliance.nominal], [appliance.part_load]."),
        ("[flue]\naltitude_m = 300", "Move it under [site]."),
        ("altitude_m = 300", "Move it under [site]."),
        ("[flue]\nrise_m = 3", "[[flue.chimney]]"),
        ("format =\u00a01", "special space"),
        ("```toml\nformat = 1\n```", "copied example"),
        ('{"format": 1,\n}', "no comma after the last"),
        ("[site]\nformat = 1", "above the first heading"),
        ("[[flue.chimney]]\nlength_mm = 300", 'Use length_m and give the unit with the value, like "12 mm"'),
        ("[site]\naltitude = 300", "Did you mean altitude_m?"),
    ],
)
def test_a_slip_gets_its_remedy(text, remedy):
    assert remedy in refusal(text).text()


def test_on_a_screen_a_fault_names_labels():
    error = refusal('[[flue.chimney]]\ndiameter_mm = 150\nwidth_mm = 140\n[appliance]\nfuel = "wod"')
    assert "_" not in error.in_words()
    assert all(words in error.in_words() for words in ("Chimney 1", "Wood pellets"))


DEEP = ".".join(["a"] * 20_000)


@pytest.mark.parametrize(
    "text",
    [
        f"{DEEP} = 1",
        f"[{DEEP}]",
        f"[[{DEEP}]]",
        f"x = {{ {DEEP} = 1 }}",
        DEEP.replace("a", ' "a#" ') + "= 1",
        'x = """\\\n"""\n' + DEEP.replace("a", "'a'") + "= 1",
        "x = " + "[" * 20_000,
        "x = " + "{ a = " * 20_000,
        '{"a":' * 20_000 + "1" + "}" * 20_000,
    ],
    ids=range(9),
)
def test_deep_nesting_is_refused_in_little_memory(text):
    tracemalloc.start()
    try:
        assert refusal(text).problems[0].key == "input.too_deep"
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


def test_dots_in_texts_comments_and_lists_are_no_keys():
    data = parse(f'name = "{DEEP[:999]}"  # {DEEP}\nx = {[0.5] * 99}\ny = """\n{DEEP}"""'.encode()).data
    assert set(data) == {"name", "x", "y"}


def test_a_flood_of_faults_gives_a_short_list():
    assert len(refusal("\n".join(f"{'k' * 300}{n} = 1" for n in range(3000))).text()) < 20_000


@pytest.mark.parametrize(
    "start",
    [
        "# mine\n[site]\ncoastal = true\n[[flue.chimney]]\nwidth_mm = 140\n",
        "# mine\nsite.coastal = true\nflue.chimney.0.width_mm = 140\n",
        "# mine\nsite = { coastal = true }\nflue = { chimney = [{ width_mm = 140 }] }\n",
    ],
)
def test_answers_join_what_the_file_holds(start):
    answers = {
        "flue.chimney.0.diameter_mm": "15 cm",
        "flue.chimney.0.layers": [{"material": "steel"}],
        "site.altitude_m": 400,
        "flue.outlet.neighbours": [],
        "name": "Stove",
    }
    text = with_values(start, answers)
    expected = {"site.coastal": True, "flue.chimney.0.layers.0.material": "steel", **answers}
    del expected["flue.chimney.0.layers"]
    assert dict(leaves(tomllib.loads(text))) == expected
    assert "# mine" in text


def test_a_value_is_set_changed_and_taken_out():
    text = with_values("", {"site.altitude_m": 400, "flue.chimney.2.zone": "outdoor"})
    text = with_values(text, {"site.altitude_m": 500, "flue.chimney.2.zone": None})
    with pytest.raises(InputError, match="no number"):
        with_values(text, {"site.altitude_m": "high"})
    assert tomllib.loads(text) == {"format": 1, "site": {"altitude_m": 500}}
