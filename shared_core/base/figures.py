"""Figures as data sheets print them: with a unit, a sign, a range, or separators between the thousands."""

import math
import re
import unicodedata
from functools import cache
from typing import NamedTuple


class Unit(NamedTuple):
    """A figure in it is `(figure + offset) * factor` in the first unit of its kind."""

    symbol: str
    factor: float
    spellings: str
    """A pattern for it in lower case, without spaces, full stops, brackets or signs of multiplication."""
    offset: float = 0.0


_WATER = "(ws|wc|wg|w|h2o|ce|ca|wk|(of)?water(gauge|column)?|wassersäule)"
_INCH = "(\"|''|in|inch|inches|zoll)"
_SECOND, _HOUR = "(s|secs?|sek|seconds?|sekunden?)", "(h|hrs?|hours?|std|stunden?)"
_GRAM, _PER = "(g|gr|grams?|gramm|grammes?)", "(/|per|pro)"
_DEGREE = "(°|\u030a|o|deg|degrees?|grad)"
_KINDS = (
    (
        Unit("Pa", 1, "pa|pascals?|n/m2"),
        Unit("mbar", 100, "mbars?|mb|millibars?|hpa"),
        Unit("mm H₂O", 9.80665, f"mm{_WATER}"),
        Unit("in WC", 249.0889, f"{_INCH}{_WATER}|iwc"),
        Unit("cm H₂O", 98.0665, f"cm{_WATER}"),
        Unit("daPa", 10, "dapa"),
        Unit("kPa", 1000, "kpa"),
        Unit("bar", 1e5, "bar"),
    ),
    (
        Unit("mm", 1, "mm|millimet(er|re)s?"),
        Unit("cm", 10, "cm|[cz]entimet(er|re)s?"),
        Unit("m", 1000, "m|met(er|re)s?|m(ü|ue)(nn|nhn|m)|masl"),
        Unit("in", 25.4, _INCH),
        Unit("ft", 304.8, "'|ft|foot|feet"),
        Unit("dm", 100, "dm"),
        Unit("km", 1e6, "km"),
        Unit("µm", 0.001, "[μu]m"),
    ),
    (
        Unit("g/s", 1, f"{_GRAM}{_PER}{_SECOND}|gs-1"),
        Unit("kg/h", 1 / 3.6, f"kg{_PER}{_HOUR}|kgh-1"),
        Unit("kg/s", 1000, f"kg{_PER}{_SECOND}|kgs-1"),
        Unit("kg/min", 1000 / 60, f"kg{_PER}min"),
        Unit("g/min", 1 / 60, f"{_GRAM}{_PER}min"),
        Unit("g/h", 1 / 3600, f"{_GRAM}{_PER}{_HOUR}"),
        Unit("lb/h", 453.59237 / 3600, f"lbs?{_PER}{_HOUR}"),
    ),
    (
        Unit("°C", 1, f"{_DEGREE}?(c|celsius)|{_DEGREE}"),
        Unit("K", 1, "°?k|kelvin", -273.15),
        Unit("°F", 1 / 1.8, f"{_DEGREE}?(f|fahrenheit)", -32),
    ),
    (Unit("K", 1, f"k|kelvin|{_DEGREE}?c"), Unit("°F", 1 / 1.8, f"{_DEGREE}?f")),
    (
        Unit("kW", 1, "kw|kilowatts?"),
        Unit("W", 0.001, "w|watts?"),
        Unit("Btu/h", 0.00029307107, f"btu({_PER}?{_HOUR})?"),
        Unit("kcal/h", 0.001163, f"kcal{_PER}{_HOUR}"),
        Unit("MJ/h", 1 / 3.6, f"mj{_PER}{_HOUR}"),
        Unit("MW", 1000, "mw"),
    ),
    (Unit("%", 1, "(vol-?)?%(vol|v/v|rh|rf)?|percent|prozent"), Unit("ppm", 1e-4, "ppmv?")),
    (Unit("°", 1, _DEGREE), Unit("rad", 180 / math.pi, "rad")),
    (
        Unit("cm²", 1, "cm2|qcm"),
        Unit("mm²", 0.01, "mm2"),
        Unit("m²", 1e4, "m2|qm"),
        Unit("in²", 6.4516, "in2|sqin"),
        Unit("dm²", 100, "dm2"),
    ),
    (Unit("kg", 1, "kg"), Unit("g", 0.001, _GRAM), Unit("lb", 0.45359237, "lbs?")),
    (
        Unit("h", 1, _HOUR),
        Unit("min", 1 / 60, "mins?|minute[sn]?"),
        Unit("s", 1 / 3600, _SECOND),
        Unit("d", 24, "d|days?|tage?"),
    ),
    (Unit("m/s", 1, "m/s"), Unit("km/h", 1 / 3.6, "km/h"), Unit("ft/s", 0.3048, "ft/s")),
    (Unit("m²·K/W", 1, "(m2k|km2)/w"), Unit("ft²·°F·h/Btu", 0.1761102, "(h?ft2°?fh?)/btu")),
    (
        Unit("W/(m·K)", 1, "w/(m/?k|km|m°c)"),
        Unit("mW/(m·K)", 0.001, "mw/m/?k"),
        Unit("kcal/(m·h·K)", 1.163, "kcal/(mh|hm)(k|°c)"),
        Unit("Btu/(h·ft·°F)", 1.730735, "btu/hr?ft°?f"),
        Unit("Btu·in/(h·ft²·°F)", 0.1442279, "btuin/hr?ft2°?f"),
    ),
    (
        Unit("J/(kg·K)", 1, "(j|ws)/kg/?k"),
        Unit("kJ/(kg·K)", 1000, "kj/kg/?k|j/g/?k"),
        Unit("Wh/(kg·K)", 3600, "wh/kg/?k"),
    ),
    (
        Unit("kg/m³", 1, "kg/m3"),
        Unit("kg/dm³", 1000, "kg/dm3|kg/l|g/cm3|t/m3"),
        Unit("lb/ft³", 16.018463, "lbs?/ft3|pcf"),
    ),
    (Unit("mg/MJ", 1, "mg/mj|g/gj"), Unit("mg/kWh", 1 / 3.6, "mg/kwh"), Unit("g/MJ", 1000, "g/mj")),
    (Unit("kWh/m³", 1, "kwh/n?m3"), Unit("MJ/m³", 1 / 3.6, "mj/n?m3"), Unit("kJ/m³", 1 / 3600, "kj/n?m3")),
    (Unit("m³", 1, "m3|cbm"), Unit("ft³", 0.028316847, "ft3|cuft")),
    (Unit("m³/h", 1, f"m3{_PER}{_HOUR}"), Unit("l/s", 3.6, f"l{_PER}{_SECOND}")),
    (Unit("Pa·s/kg", 1, "pas/kg"),),
    (Unit("Pa·s²/kg²", 1, "pas2/kg2"),),
)

_LONGEST = 100
_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?"
_LEAD = r"(?:(?:ca|approx|min|max|mind)\.? ?|[~≈≥≤<>ø⌀]=? ?|dn ?)?"
_FIGURE = (
    rf"{_LEAD}(?P<first>[+-]? ?{_DIGITS}) ?"
    rf"(?:(?P<early>[^\d]*?(?:h2o)?) ?(?P<link>-|to|bis|\.\.\.?|±|\+/?-) ?(?P<second>[+-]? ?{_DIGITS}) ?)?"
    r"(?P<unit>(?:[^\d.,].*)?)"
)


class Figure(NamedTuple):
    """What a text says, in the wanted unit. `low` and `high` differ for a range."""

    low: float
    high: float
    unit: str | None = None
    """The symbol of the unit that the text names."""
    otherwise: "Figure | None" = None
    """What it says if its comma or point parts the thousands, where it may do either."""


def units_like(symbol: str) -> tuple[Unit, ...]:
    """The units of this one's kind, the common ones first. Kelvin is the unit of a difference."""
    kinds = sorted(_KINDS, key=lambda kind: kind[0].symbol != symbol)
    return next((kind for kind in kinds if any(unit.symbol == symbol for unit in kind)), ())


@cache
def _unit(spelling: str, wanted: str) -> Unit | None:
    bare = re.sub(r"[\s.()\[\]·⋅*^]", "", spelling)
    return next((unit for unit in units_like(wanted) if re.fullmatch(unit.spellings, bare)), None)


def converted(value: float, given: Unit, wanted: str) -> float:
    target = next(unit for unit in units_like(wanted) if unit.symbol == wanted)
    return (
        value if given is target else float(f"{(value + given.offset) * given.factor / target.factor:.10g}")
    )


def read_figure(text: str, wanted: str) -> Figure | None:
    """None if the text is no figure, or has a unit of another kind than `wanted`.

    >>> read_figure("0,10-0,14 mbar", "Pa")
    Figure(low=10.0, high=14.0, unit='mbar', otherwise=None)
    >>> read_figure("1,800", "m").otherwise.low
    1800.0
    """
    plain = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    plain = re.sub("[”“„]|′′|’’", '"', re.sub("[−–—‐]", "-", plain)).replace("′", "'").replace("⁄", "/")
    plain = re.sub(r"(?<=\d)\.\.\.?", " to ", plain).replace("  ", " ")
    match = re.fullmatch(_FIGURE, plain) if len(plain) <= _LONGEST else None
    if match is None:
        return None
    spellings = [match["early"] or match["unit"], match["unit"] or match["early"]]
    units = [_unit(spelling, wanted) for spelling in spellings if spelling]
    readings = [_readings(digits) for digits in (match["first"], match["second"] or match["first"])]
    if None in units or not all(readings):
        return None

    def figure(choice: int) -> Figure:
        ends = [values[choice] for values in readings]
        if match["link"] in ("±", "+-", "+/-"):
            ends = [float(f"{ends[0] + sign * ends[1]:.10g}") for sign in (-1, 1)]
        elif match["link"] == "-" and ends[0] < 0 < ends[1] and wanted == "Pa":
            ends[1] = -ends[1]  # In "-10-14 Pa" the sign is that of both.
        if units:
            ends = [converted(end, unit, wanted) for end, unit in zip(ends, units, strict=True) if unit]
        return Figure(min(ends), max(ends), units[-1].symbol if units and units[-1] else None)

    if len(set(units)) > 1 and match["link"] in ("±", "+-", "+/-"):
        return None
    decimal, thousands = figure(0), figure(-1)
    return decimal if decimal == thousands else decimal._replace(otherwise=thousands)


def _readings(digits: str) -> tuple[float, ...]:
    """With a decimal sign, then with a separator of thousands; one value where only one of them can be."""
    digits = re.sub("[ '’]", "", digits)
    if re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", digits):
        decimal = float(digits.replace(",", "."))
        either = re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", digits)
        return (decimal, float(re.sub("[.,]", "", digits))) if either else (decimal,)
    grouped = re.fullmatch(r"([+-]?[1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    return (float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"),) if grouped else ()
