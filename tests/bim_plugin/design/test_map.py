"""The roof map. The sample's roof is 7.3 m high at y 4, and falls by 45°."""

from dataclasses import replace

import pytest

from bim_plugin.design import mapping, propose, roof_map
from bim_plugin.ifc.model.building import open_building
from shared_core import InputError, Installation, read_cases
from shared_core.engine.design.attachments import kept_maps, map_name, with_map
from shared_core.report.canvas.drawing import Text
from shared_core.report.figures import roof_map as figure
from tests.bim_plugin.design.designs import RIDGE, building, designed, house, overlays, plain_house
from tests.bim_plugin.ifc.roofs import houses
from tests.cli import run
from tests.helpers import SAMPLES


def mapped(values=None, draft=None, **options):
    return roof_map(building((draft or plain_house()).file), overlays(values), **{"step_m": 0.5, **options})


@pytest.fixture(scope="module")
def french():
    return mapped({"site.rules": "fr"})


def test_in_france_every_chimney_ends_forty_centimetres_over_the_ridge(french):
    assert len(french.cells) * 0.25 == pytest.approx(10.6 * 8.8, rel=0.07)
    for cell in french.cells:
        assert cell.roof_m == pytest.approx(RIDGE - abs(cell.y - 4), abs=0.01)
        assert cell.roof_m + cell.needed_m == pytest.approx(RIDGE + 0.4, abs=0.011)


def test_it_agrees_with_a_design_to_within_one_length():
    values = {"site.rules": "fr"}  # Its chimney stands on top of the stove, and so in that square.
    cell = next(cell for cell in mapped(values).cells if (cell.x, cell.y) == (4.25, 6.25))
    top = designed(at=(cell.x, cell.y, 0), values=values).route[-1][2]
    assert -0.01 <= top - (cell.roof_m + cell.needed_m) < 0.25


def test_what_it_interpolates_is_what_it_would_calculate(monkeypatch):
    quick = mapped({"site.rules": "england"})
    monkeypatch.setattr(mapping, "_STRIDE_M", 0)
    exact = mapped({"site.rules": "england"})
    assert [c.needed_m for c in quick.cells] == pytest.approx([c.needed_m for c in exact.cells], abs=0.011)


def test_from_the_loft_there_is_no_chimney_at_the_eaves():
    cells = mapped(floor_m=2.8, step_m=1).cells
    assert all(cell.needed_m is None for cell in cells if cell.y < 1)
    assert all(cell.needed_m for cell in cells if 3 < cell.y < 5)


def test_a_winged_roof_without_windows_has_a_height_everywhere():
    """Far from the ridge, as a flat roof 14 m wide: 7 m · tan 20° + 0.4 m over the ridge at 6 m."""
    shown = mapped({"site.rules": "de"}, houses.house(houses.ROOFS["winged"]), step_m=1)
    assert all(cell.needed_m for cell in shown.cells)
    cell = next(cell for cell in shown.cells if (cell.x, cell.y) == (2.5, 0.5))
    assert cell.roof_m + cell.needed_m == pytest.approx(8.9, abs=0.011)
    assert "shows no windows" in figure.note(shown, "en")


def test_where_a_dry_flue_would_be_too_long_it_shows_a_wet_one():
    draft = houses.house(houses.profile((0, 3), (8, 12), (16, 3)))
    shown = mapped({"site.rules": "de"}, draft, step_m=2)
    assert all(cell.needed_m for cell in shown.cells)
    assert all(cell.turns_wet for cell in shown.cells if cell.y < 2)
    assert "wet operation" in figure.note(shown, "en")
    assert not any(cell.turns_wet for cell in mapped(step_m=2).cells)


def test_it_asks_for_what_the_model_lacks():
    with pytest.raises(InputError, match="sea level"):
        mapped(draft=house(altitude=None))


@pytest.mark.parametrize(
    ("language", "words"), [("en", {"Ridge", "up to 1.5 m", "2 m"}), ("de", {"First", "bis 1,5 m"})]
)
def test_the_drawing_has_rooms_figures_a_legend_and_a_scale(french, language, words):
    texts = {shape.text for shape in figure.roof_map(french, language).shapes if isinstance(shape, Text)}
    assert words | {"Living room", "Hall"} <= texts
    assert {"0.7", "0,7"} & texts
    assert (len(french.ridges), len(french.windows)) == (1, 3)


def test_a_kept_map_is_left_out_if_it_is_damaged_or_for_other_rules(french):
    kept = with_map(Installation({"site": {"rules": "fr"}}), french)
    assert [shown.cells for shown in kept_maps(kept)] == [french.cells]
    assert not list(kept_maps(replace(kept, data={"site": {"rules": "de"}})))
    for content in (b"", b"{}", b"\xff", kept.attachments[map_name(kept)].replace(b"7.05", b"NaN")):
        assert not list(kept_maps(replace(kept, attachments={map_name(kept): content})))


def test_it_is_in_the_report_and_in_a_report_of_that_report(tmp_path):
    from pypdf import PdfReader

    model, flue, first, second = (
        SAMPLES / "house-no-flue.ifc",
        *(tmp_path / n for n in ("f.ifc", "1.pdf", "2.pdf")),
    )
    flue.write_bytes(propose(open_building([model]), at=(5, 4.6, 0)).ifc)
    assert (run("report", model, flue, "-o", first).status, run("report", first, "-o", second).status) == (
        0,
        0,
    )
    assert [shown.chimney for shown in kept_maps(read_cases(second)[0])] == [pytest.approx((5, 4.6))]
    assert any("Roof map" in page.extract_text() for page in PdfReader(second).pages[:4])
