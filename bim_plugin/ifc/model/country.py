"""The country whose rules a model's address or coordinates suggest. In doubt it suggests none."""

import re
from collections.abc import Iterator
from math import asin, atan2, cos, cosh, degrees, hypot, sin, sinh
from typing import Literal, NamedTuple

import shapely

from bim_plugin.ifc.model.building import Building, Entity
from bim_plugin.ifc.model.places import places
from bim_plugin.ifc.model.words import plain
from shared_core.case.tables.site import RuleSetName

_NAMES: dict[RuleSetName, str] = {
    "de": r"de|deu|d|brd|(bundesrepublik )?deutschland|germany|allemagne|germania|duitsland",
    "fr": r"fr|fra|france|frankreich|francia|frankrijk",
    "ch": r"ch|che|schweiz|suisse|svizzera|svizra|switzerland",
    "england": r"england|angleterre",
}
_BRITAIN = r"uk|gb|gbr|united kingdom|great britain"
_LOW = r"nl|nld|(the )?netherlands|nederland|niederlande|holland|dk|dnk|denmark|danmark|danemark"
_LOWLANDS = ((3.2, 51.2, 6.2, 53.6), (6.2, 52.0, 7.2, 53.6), (7.0, 53.0, 14.3, 57.8))
"""From Flanders' coast to Jutland, where houses stand within a few metres of the sea's level."""
_UNSET = r"|<.*>|default|country|land|pays|undefined|unknown|n/a|-"
_INLAND: dict[RuleSetName, str] = {
    "de": "7.4 53.75, 8.5 54.65, 10 54.65, 11.3 54.45, 12.3 54.4, 13.5 54.7,"
    "14 53.8, 14.2 53.25, 13.9 52.85, 14.35 52.4, 14.5 51.6,"
    "14.75 51.3, 14.2 51.15, 13.8 50.87, 12.85 50.55, 12.1 50.45, 11.9 50.25, 12.3 49.7, 12.7 49.25,"
    "13.55 48.8, 13.2 48.45, 12.55 48.2, 12.7 47.85, 11.2 47.6, 9.8 47.72, 8.6 47.92, 7.7 47.75, 7.78 48.1,"
    "8.05 48.6, 8.4 49, 7.5 49.3, 6.85 49.35, 6.6 49.55, 6.65 49.85, 6.35 50.05, 6.55 50.35, 6.25 50.85, "
    "6.4 51.45, 6.3 51.72, 6.95 51.85, 7.25 52.3, 7.25 52.8, 7.4 53.2",
    "fr": "-5 48.7, -1.7 48.75, -1.9 49.75, 0 49.8, 1.5 50.9, 2.35 50.95, 2.5 50.65, 3.05 50.55, 3.95 50.15,"
    "4.1 49.82, 4.75 49.7, 5.4 49.38, 6.35 49.32, 6.65 49.03, 7.85 48.9, 7.6 48.5, 7.4 48.05, 7.35 47.65,"
    "6.8 47.55, 6.65 47.2, 5.9 46.6, 5.75 46.05, 6.6 46, 6.75 45.5, 6.4 45.1, 6.7 44.3, 7.3 43.95, 7.25 43.6,"
    "6.2 42.9, 3.1 42.6, 1.9 42.72, 0.7 42.98, -0.7 43.08, -1.55 43.45, -1.5 46, -4.8 47.8",
    "ch": "6.3 46.45, 6.6 46.75, 7.15 47.2, 7.65 47.38, 8.5 47.47, 9.3 47.5, 9.42 47.38, 9.35 47, 9.9 46.8,"
    "9.85 46.52, 9.1 46.62, 9 46.25, 8.6 46.35, 8.45 46.56, 7.9 46.25, 7.15 46.02, 6.95 46.48, 6.6 46.55",
    "england": "-5.8 49.9, -4.2 51.25, -2.85 51.4, -2.5 51.6, -2.5 51.9, -2.9 52.1, -2.85 52.7, -2.55 52.95,"
    "-2.8 53.25, -3.1 53.45, -3.7 54.55, -2.85 54.92, -2 55.35, -1.8 55.75, 0.3 53.6, 1.8 52.9,"
    "1.5 51.1, -1.3 50.5",
}
"""Longitude and latitude of outlines that keep well inside each land border."""
_TEMPLATES = (
    (-0.127, 51.503),
    (2.345, 48.858),
    (13.39, 52.515),
    (11.575, 48.138),
    (8.54, 47.375),
    (7.445, 46.948),
)
"""The middles of London, Paris, Berlin, Munich, Zurich and Bern, where a template may have left the site."""
_TEMPLATE_DEG = 0.03
_GRIDS: dict[RuleSetName, str] = {
    "ch": r"2056|21781",
    "fr": r"2154|39(4[2-9]|50)",
    "de": r"4647|5650|567[6-9]",
}
"""EPSG codes that are used in one country only."""


class Suggestion(NamedTuple):
    name: RuleSetName
    by: Literal["address", "coordinates"]
    element: Entity | None


def rule_set(building: Building) -> Suggestion | None:
    """An address wins over coordinates, which templates preset. An address in any other country ends it."""
    in_britain = False
    for place in places(building.files, "IfcBuilding", "IfcSite"):
        address = getattr(place, "BuildingAddress", None) or getattr(place, "SiteAddress", None)
        if address is None:
            continue
        country = plain(address.Country).strip(" .")
        last_line = plain((address.AddressLines or ("",))[-1]).rpartition(",")[2].strip(" .")
        is_unset, is_british = re.fullmatch(_UNSET, country), re.fullmatch(_BRITAIN, country)
        spelt_out = [text for text in (plain(address.Region).strip(), last_line) if len(text) > 3]
        for text in spelt_out if is_unset or is_british else [country]:
            if name := _matching(_NAMES, text):
                return Suggestion(name, "address", place)
        if not (is_unset or is_british):
            return None
        in_britain = in_britain or bool(is_british)
    found = dict(_by_coordinates(building))
    if len(found) != 1:
        return None
    name, element = found.popitem()
    return (
        Suggestion(name, "coordinates", element) if name and (name == "england" or not in_britain) else None
    )


def is_lowland(building: Building) -> bool:
    """Whether the address or the site's coordinates lie where hardly any ground is higher than 100 m."""
    for place in places(building.files, "IfcBuilding", "IfcSite"):
        address = getattr(place, "BuildingAddress", None) or getattr(place, "SiteAddress", None)
        if address and not re.fullmatch(_UNSET, country := plain(address.Country).strip(" .")):
            if re.fullmatch(_LOW, country):
                return True
            if not re.fullmatch(_NAMES["de"], country):
                return False
    sites = (site for site in places(building.files, "IfcSite") if site.RefLongitude and site.RefLatitude)
    points = ((_degrees(site.RefLongitude), _degrees(site.RefLatitude)) for site in sites)
    return any(x0 < x < x1 and y0 < y < y1 for x, y in points for x0, y0, x1, y1 in _LOWLANDS)


def _matching(patterns: dict[RuleSetName, str], text: str) -> RuleSetName | None:
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, text)), None)


def _by_coordinates(building: Building) -> Iterator[tuple[RuleSetName | None, Entity | None]]:
    """A map conversion is always somebody's work, so it wins over the site's latitude and longitude."""
    is_mapped = False
    for conversion in building.by_type("IfcMapConversion"):
        code = "".join(
            re.findall(r"EPSG\D{0,3}(\d+)", str(getattr(conversion.TargetCRS, "Name", "")).upper())[:1]
        )
        east, north = conversion.Eastings or 0, conversion.Northings or 0
        if east and (name := _matching(_GRIDS, code)):
            is_mapped = True
            yield name, None
        elif re.fullmatch(r"(258|326)(29|3[0-3])", code) and 1e5 < east < 1e6 and 0 < north < 9e6:
            is_mapped = True
            yield country_at(*_from_utm(int(code[-2:]), east, north)), None
    for site in () if is_mapped else places(building.files, "IfcSite"):
        if site.RefLongitude and site.RefLatitude:
            longitude, latitude = _degrees(site.RefLongitude), _degrees(site.RefLatitude)
            if all(hypot(longitude - x, latitude - y) > _TEMPLATE_DEG for x, y in _TEMPLATES):
                yield country_at(longitude, latitude), site


def country_at(longitude: float, latitude: float) -> RuleSetName | None:
    """
    >>> country_at(9.99, 53.55), country_at(7.59, 47.56), country_at(-3.18, 51.48)  # Hamburg, Basel, Cardiff
    ('de', None, None)
    """
    for name, text in _INLAND.items():
        outline = shapely.Polygon([tuple(map(float, corner.split())) for corner in text.split(",")])
        if shapely.contains_xy(outline, longitude, latitude):
            return name
    return None


def _degrees(parts: tuple[int, ...]) -> float:
    """Some exporters give the sign to the first part only."""
    size = sum(abs(part) / per for part, per in zip(parts, (1, 60, 3600, 3.6e9), strict=False))
    return -size if min(parts) < 0 else size


def _from_utm(zone: int, east: float, north: float) -> tuple[float, float]:
    """Longitude and latitude, to about a kilometre: a sphere's projection with the true meridian arc."""
    arc = north / 0.9996 / 6_367_449
    foot, across = arc + 0.0025188 * sin(2 * arc), (east - 500_000) / 0.9996 / 6_390_000
    return 6 * zone - 183 + degrees(atan2(sinh(across), cos(foot))), degrees(asin(sin(foot) / cosh(across)))
