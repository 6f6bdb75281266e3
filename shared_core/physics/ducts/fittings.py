"""The sum of a section's loss coefficients, from its named fittings and the change of section before it."""

from collections.abc import Sequence

from shared_core.case.tables.section import Duct, Fitting, Section
from shared_core.physics.ducts.bore import Bore
from shared_core.physics.equations import table_b8
from shared_core.results.sheet import Sheet

TURNS = frozenset({"elbow", "bend", "segment_bend", "tee"})
OUTLETS = frozenset({"open_end", "rain_cap", "wind_cap", "terminal_outlet"})
_TRANSITIONS = frozenset({"tee", "narrowing", "rounded_narrowing", "widening", "cone"})
_SAME_AREA = 0.02
_WYE_DEG = 60.0


def read_zeta(
    duct: Duct, bore: Bore, area_before: float | None, straight: float, path: str, sheet: Sheet
) -> float:
    """Σζ at this duct's velocity, with `straight` metres following its fittings.

    A change of section counts as a sudden one unless a fitting accounts for it. A stated ζ is taken to hold
    that loss, and so counts for no less.
    """
    ratio = bore.area / area_before if area_before else 1.0
    total = duct.zeta or 0.0
    fittings = duct.fittings or ()
    turns = sum(fitting.count or 1 for fitting in fittings if fitting.kind in TURNS)
    far = turns < 2 and straight >= table_b8.FAR_DIAMETERS * bore.diameter
    for position, fitting in enumerate(fittings):
        place = f"{path}.fittings.{position}"
        sheet.depart("flue.departure.table_b8")
        total += (fitting.count or 1) * _zeta(fitting, bore, ratio, far, place, sheet)
    change = change_of_section(duct, ratio)
    if change > (duct.zeta or 0.0):
        sheet.standard(f"{path}.zeta", None, change, "EN 13384-1, B.8 (6, 7)")
        total += change - (duct.zeta or 0.0)
    return total


def change_of_section(duct: Duct, ratio: float) -> float:
    """ζ of a sudden change to `ratio` times the area, unless one of the duct's fittings accounts for it."""
    if abs(ratio - 1) <= _SAME_AREA or any(fitting.kind in _TRANSITIONS for fitting in duct.fittings or ()):
        return 0.0
    return _sudden(ratio)


def turn_deg(fitting: Fitting) -> float:
    """By how much it can turn the gas."""
    if fitting.kind in TURNS:
        return (fitting.count or 1) * (90.0 if fitting.angle_deg is None else fitting.angle_deg)
    return _WYE_DEG if fitting.kind in ("wye", "wye_sharp") else 0.0


def straight_after(sections: Sequence[Section], position: int) -> float:
    """The length from the start of this section to the next fitting that is no outlet."""
    length = sections[position].length_m or 0
    for section in sections[position + 1 :]:
        if any(fitting.kind not in OUTLETS for fitting in section.fittings or ()):
            break
        length += section.length_m or 0
    return length


def _sudden(ratio: float) -> float:
    return table_b8.narrowing(ratio) if ratio < 1 else table_b8.widening(1 / ratio) * ratio**2


def _zeta(fitting: Fitting, bore: Bore, ratio: float, far: bool, path: str, sheet: Sheet) -> float:
    def angle() -> float:
        if fitting.angle_deg is None:
            return sheet.assume(f"{path}.angle_deg", 90.0, "flue.assumed.unfavourable")
        return fitting.angle_deg

    def in_diameters(name: str, given: float | None, least: float) -> float:
        millimetres = bore.diameter * 1000
        if given is None:
            given = sheet.assume(f"{path}.{name}", least * millimetres, "flue.assumed.unfavourable")
        if given < 0.99 * least * millimetres:
            sheet.warn("flue.below_table_b8", f"{path}.{name}", least=least * millimetres)
        return given / millimetres

    match sheet.need(f"{path}.kind", fitting.kind):
        case None:
            return 0.0
        case "elbow":
            return table_b8.elbow(angle(), far)
        case "bend":
            radius = in_diameters("radius_mm", fitting.radius_mm, table_b8.RADIUS_RATIOS[0])
            if radius < 0.99 * table_b8.RADIUS_RATIOS[0]:
                return table_b8.elbow(angle(), far)
            return table_b8.bend(angle(), radius, far)
        case "segment_bend":
            segments = fitting.segments or sheet.assume(f"{path}.segments", 2, "flue.assumed.unfavourable")
            given = fitting.radius_mm and fitting.radius_mm / 1000 / bore.diameter
            return table_b8.segment_bend(angle(), segments, given)
        case "tee":
            entry = table_b8.junction_branch(1, min(1, 1 / ratio), min(angle(), 90))
            turn_back = table_b8.elbow(max(0, angle() - 90), far)
            return max(0, entry) + turn_back + table_b8.narrowing(ratio)
        case "tee_straight":
            return table_b8.junction_through(0, 1, 90)
        case "cone" if ratio < 1:
            return table_b8.cone(ratio, angle())
        case "rounded_narrowing" if ratio < 1:
            return 0.0
        case "cone" | "rounded_narrowing" | "narrowing" | "widening":
            return _sudden(ratio)
        case "rain_cap":
            return table_b8.rain_cap(in_diameters("gap_mm", fitting.gap_mm, table_b8.CAP_RATIOS[0]))
        case kind:
            return table_b8.FIXED[kind]
