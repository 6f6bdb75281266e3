import csv
import io

import pytest

from shared_core import InputError, Installation, check, read_cases
from shared_core.project import picking
from shared_core.project.actions import Enter, Set
from shared_core.project.catalogue_files import entries_in, read_into, written
from shared_core.project.firm import FILE_NAME, Firm, FirmFile
from tests.helpers import changed, sample
from tests.shared_core.project.jobs import case_of, opened

STOVE = {"fuel": "wood", "nominal": {"output_kw": 6.5, "mass_flow_g_s": 5.8, "draught_min_pa": "10-14"}}
PIPE = {
    "material": "welded_steel",
    "designation": "T450 N1 D V2 G60",
    "layers": [
        {"material": "stainless_steel", "thickness_mm": 0.6},
        {"material": "mineral_wool", "thickness_mm": 32},
    ],
}
NAMES = ["=1+1", "-Vario", "@home", "007", "3/4", "1E5", "Mai 5", "'t Vuur", 'A; "B", C', "WAHR", "Öfchen"]


@pytest.mark.parametrize("language", ["en", "de"])
def test_a_table_comes_back_as_it_was_and_no_cell_is_a_formula_or_a_date(language):
    firm = Firm(products=dict.fromkeys(NAMES, STOVE), constructions={"DW 32": PIPE})
    content = written(firm, "csv", language)
    found = entries_in(content, "a.csv").entries
    with_unit = STOVE | {"nominal": STOVE["nominal"] | {"draught_min_pa": "10-14 Pa"}}
    assert found == {"products": dict.fromkeys(NAMES, with_unit), "constructions": {"DW 32": PIPE}}
    rows = list(
        csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=";" if language == "de" else ",")
    )
    assert [row[1] for row in rows[1:-1] if not row[1].startswith("'")] == ['A; "B", C', "Öfchen"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "Name;Wärmeleistung [kW];Notwendiger Förderdruck [mbar];CO?-Gehalt;;\r\n"
            "Körner 6;6,5;0,12;9;;\r\n;;;;;\r\n",
            "cp1252",
        ),
        ('name,nominal.output_kw,draught_min_pa,co2_percent\n"Körner 6","6,5",12 Pa,9 %\n', "utf-8-sig"),
        ("NAME\tHeat output (kW)\tdraught_min_pa\tCO2 content\nKörner 6\t6.5\t12\t9\n", "utf-16"),
        ("sep=;\n\nName;output_kw;draught_min_pa;co2_percent\rKörner 6 ;6.5;12;9", "utf-8"),
    ],
)
def test_a_table_is_read_as_spreadsheets_save_it(text, encoding):
    entry = entries_in(text.encode(encoding), "own.csv").entries["products"]["Körner 6"]
    nominal = Installation({"appliance": entry}).case.appliance.nominal
    assert (nominal.output_kw, nominal.draught_min_pa, nominal.co2_percent) == (6.5, 12, 9)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Name;draught_min_pa\nA;12\nB;14. Okt\n", "Row 3: “Least draught” is"),
        ("Name,output_kw\nA,6,5\n", "Row 2: A cell stands in a column that has no heading"),
        ("Name;Price\nA;900\n", "Row 2: “A” has no value"),
        ("Name;Output;Heat output\nA;6;3\n", "Two columns say"),
        ("Name;Output\nA;1.200\n", "either of: 1.2, 1200"),
        ("Name;Fuel\nA;Erdgas\n", "none of: .*Natural gas H"),
        ('Name;Output\n"A;6\nB;7\n', "quotation mark"),
        ("Name;output_kw\nA;6\na;7\n", "Row 3: “a” is in an earlier row"),
        ("Thing;output_kw\nA;6\n", "one of them “Name”"),
        ("PK\x03\x04", "Save it as CSV"),
    ],
)
def test_a_faulty_table_says_where_and_adds_nothing(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        read_into(FirmFile(tmp_path), text.encode(), "own.csv")
    assert FirmFile(tmp_path).load() == Firm()


def test_a_second_import_replaces_by_name(tmp_path):
    file = FirmFile(tmp_path)
    read_into(file, b"Name;output_kw\nVario 6;6\n", "a.csv")
    assert read_into(file, b"Name;output_kw\nvario 6;7\nB;8\n", "b.csv").args == {"added": 1, "replaced": 1}
    assert file.load().products["vario 6"] == {"nominal": {"output_kw": 7}}


def test_the_overlay_serves_a_case_that_names_an_entry(tmp_path):
    (path := tmp_path / "own.toml").write_bytes(written(Firm(constructions={"DW 32": PIPE}), "toml", "en"))
    case = Installation(
        changed(
            sample("wood-stove"), {"flue.section_defaults": {"construction": "DW 32", "diameter_mm": 150}}
        )
    )
    assert check(case.overlaid(read_cases(path)[0])).filled.flue.chimney[0].layers[1].thickness_mm == 32
    assert entries_in(path.read_bytes(), path.name).entries["constructions"] == {"DW 32": PIPE}


def test_a_sheet_in_the_trades_words_is_read_and_says_what_it_left(tmp_path):
    text = (
        "Unsere Öfen\n\n"
        "Bezeichnung;Preis;Brennstoff;Nennwärmeleistung in kW;Förderdruck;Abgastemperatur (Teillast)\n"
        "'Alpen' 6;900;Holz;6;-;180\nSumme;900;;6\n"
    )
    assert read_into(FirmFile(tmp_path), text.encode(), "a.csv").text().endswith("Not read: Preis, Summe.")
    entry = {"fuel": "wood", "nominal": {"output_kw": 6}, "part_load": {"flue_gas_c": 180}}
    assert FirmFile(tmp_path).load().products == {"'Alpen' 6": entry}


def picked(case, shelf, entry):
    project = opened(case)
    project.apply(Set(values=picking.taken(shelf, "Own 3.2", entry, case_of(project))))
    return project


def test_a_system_brings_its_label_and_takes_it_along_when_it_goes():
    case = changed(
        sample("wood-stove"), {"flue.designation": "T600 N1 D V2 G50", "flue.combustible_distance_mm": 80}
    )
    project = picked(case, "constructions", PIPE)
    flue = case_of(project)["flue"]
    # Its wall is 32.6 mm thick, where the twin-wall pipe's was 26.
    assert (flue["designation"], flue["combustible_distance_mm"]) == (
        PIPE["designation"],
        pytest.approx(73.4),
    )
    assert picking.to_keep("constructions", project.view.installations[0]) == PIPE | {"diameter_mm": 150}
    project.apply(Enter(path="flue.section_defaults.construction", text="masonry"))
    assert "designation" not in case_of(project)["flue"]


def test_a_liner_goes_into_the_old_chimney():
    masonry = {"construction": "masonry", "width_mm": 120, "depth_mm": 120}
    liner = {
        "diameter_mm": 150,
        "material": "welded_steel",
        "thermal_resistance_m2k_w": 0,
        "wall_thickness_mm": 1,
    }
    project = picked(
        changed(sample("wood-stove"), {"flue.section_defaults": masonry}), "constructions", liner
    )
    section = project.view.result().filled.flue.chimney[0]
    assert (section.diameter_mm, section.shaft.as_data().items() >= masonry.items()) == (150, True)
    assert project.view.result().verdict != "pass"


def test_a_boiler_without_figures_for_its_lowest_output_is_asked_for_them():
    case = sample("condensing-boiler")
    result = picked(case, "products", {"nominal": case["appliance"]["nominal"]}).view.result()
    assert result.case.appliance.condensing and result.missing[0].startswith("appliance.part_load.")


def test_a_damaged_file_is_named_and_left_as_it_is(tmp_path):
    (tmp_path / FILE_NAME).write_text('{"name": "Ofenb')
    with pytest.raises(InputError, match=FILE_NAME):
        FirmFile(tmp_path).change(lambda firm: firm.changed(name="New"))
    assert (tmp_path / FILE_NAME).read_text() == '{"name": "Ofenb'
