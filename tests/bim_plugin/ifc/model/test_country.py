"""The rule set that an address or coordinates suggest."""

import pytest

from tests.bim_plugin.ifc.models import new, only, stove

KASSEL, LEEDS = ((51, 19, 0), (9, 30, 0)), ((53, 48, 0), (-1, -33, 0))


def suggested(country=None, place=None, grid=None, **address):
    draft = new(unit=None)
    stove(draft)
    file = draft.file
    draft.building.BuildingAddress = file.createIfcPostalAddress(Country=country, **address)
    draft.site.RefLatitude, draft.site.RefLongitude = place or (None, None)
    if grid:
        context = file.by_type("IfcGeometricRepresentationContext")[0]
        file.createIfcMapConversion(context, file.createIfcProjectedCRS(grid[0]), *grid[1:], 300.0)
    site = only(draft).data["site"]
    assert "rules" not in site
    return site.get("suggested_rules")


@pytest.mark.parametrize(
    ("model", "rules"),
    [
        ({"country": "Deutschland"}, "de"),
        ({"country": "CH"}, "ch"),
        ({"country": "France", "place": KASSEL}, "fr"),
        ({"AddressLines": ["Rue Haute 3, Sion, Suisse"]}, "ch"),
        ({"country": "UK", "Region": "England"}, "england"),
        ({"country": "United Kingdom", "place": LEEDS}, "england"),
        ({"country": "United Kingdom"}, None),
        ({"country": "Österreich", "place": KASSEL}, None),
        ({"country": "<Default>", "place": KASSEL}, "de"),
        ({"Region": "DE"}, None),
        ({"place": ((47, 13, 0), (-1, 33, 0))}, "fr"),  # Nantes
        ({"place": ((47, 3, 0), (8, 18, 0))}, "ch"),  # Lucerne
        ({"place": ((55, 57, 0), (-3, -11, 0))}, None),  # Edinburgh
        ({"place": ((48, 34, 0), (7, 49, 0))}, None),  # Kehl, across the Rhine from Strasbourg
        ({"place": ((42, 21, 30), (-71, -3, -35))}, None),  # Revit's Boston
        ({"place": ((51, 30, 23), (0, -7, -37))}, None),  # The middle of London
        ({"grid": ("EPSG:25832", 535_000.0, 5_685_000.0)}, "de"),  # Kassel
        ({"grid": ("EPSG:25833", 602_000.0, 5_340_000.0), "place": KASSEL}, None),  # Vienna
        ({"grid": ("EPSG:2056", 2_666_000.0, 1_211_000.0)}, "ch"),
    ],
)
def test_rules_are_suggested_and_never_set(model, rules):
    assert suggested(**model) == rules
