"""A file's units, as factors to SI."""

import ifcopenshell.util.unit

from bim_plugin.ifc.model.building import Entity, File, by_type


def length_scale(file: File) -> float:
    """Metres in one length unit of the file."""
    return unit_scale(file, "LENGTHUNIT")


def unit_scale(file: File, unit_type: str) -> float:
    """SI units in one of the file's units of this type, such as POWERUNIT; 1 if it declares none."""
    unit = project_unit(file, unit_type)
    return 1.0 if unit is None else si_factor(unit)


def project_unit(file: File, unit_type: str) -> Entity | None:
    for project in by_type(file, "IfcProject"):
        for unit in project.UnitsInContext.Units if project.UnitsInContext else ():
            if getattr(unit, "UnitType", None) == unit_type:
                return unit
    return None


def si_factor(unit: Entity, depth: int = 0) -> float:
    """SI units in one of this unit. Offsets, as of degrees Celsius, are not part of it."""
    if depth > 8:
        return float("nan")
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * si_factor(factor.UnitComponent, depth + 1)
    if unit.is_a("IfcDerivedUnit"):
        product = 1.0
        for part in unit.Elements:
            product *= si_factor(part.Unit, depth + 1) ** part.Exponent
        return product
    if not unit.is_a("IfcSIUnit"):
        return 1.0
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    prefix = float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)) ** power
    return prefix / 1000 if unit.Name == "GRAM" else prefix


def kelvin(value: float, unit: Entity) -> float:
    """A temperature in this unit. IFC2X3 has no offsets, so a scale is known by its name."""
    name, factor = str(getattr(unit, "Name", "")).upper(), si_factor(unit)
    if "FAHRENHEIT" in name or name in ("°F", "F", "DEGF"):
        return (value + 459.67) * 5 / 9
    return value * factor + (273.15 if "CELSIUS" in name else 0)
