"""The units of the case file as IFC measures. Each property names its unit, whatever the project's are."""

import math
import re
from typing import Any, NamedTuple

from bim_plugin.ifc.model.building import Entity, File
from bim_plugin.ifc.model.units import project_unit, si_factor
from shared_core.base.errors import refuse


class _Named(NamedTuple):
    """A unit of `factor` times the coherent SI unit. One with an `alias` is defined by that conversion."""

    measure: str
    kind: str
    name: str
    prefix: str | None = None
    factor: float = 1.0
    alias: str | None = None


class _Derived(NamedTuple):
    measure: str
    kind: str
    powers: dict[str, int]


_TEMPERATURE = ("IfcThermodynamicTemperatureMeasure", "THERMODYNAMICTEMPERATUREUNIT")
_UNITS: dict[str, _Named | _Derived] = {
    "m": _Named("IfcLengthMeasure", "LENGTHUNIT", "METRE"),
    "cm": _Named("IfcLengthMeasure", "LENGTHUNIT", "METRE", "CENTI", 1e-2),
    "mm": _Named("IfcLengthMeasure", "LENGTHUNIT", "METRE", "MILLI", 1e-3),
    "m²": _Named("IfcAreaMeasure", "AREAUNIT", "SQUARE_METRE"),
    "cm²": _Named("IfcAreaMeasure", "AREAUNIT", "SQUARE_METRE", "CENTI", 1e-4),
    "g": _Named("IfcMassMeasure", "MASSUNIT", "GRAM", None, 1e-3),
    "kg": _Named("IfcMassMeasure", "MASSUNIT", "GRAM", "KILO"),
    "s": _Named("IfcTimeMeasure", "TIMEUNIT", "SECOND"),
    "h": _Named("IfcTimeMeasure", "TIMEUNIT", "SECOND", None, 3600.0, "hour"),
    "rad": _Named("IfcPlaneAngleMeasure", "PLANEANGLEUNIT", "RADIAN"),
    "°": _Named("IfcPlaneAngleMeasure", "PLANEANGLEUNIT", "RADIAN", None, math.pi / 180, "degree"),
    "W": _Named("IfcPowerMeasure", "POWERUNIT", "WATT"),
    "kW": _Named("IfcPowerMeasure", "POWERUNIT", "WATT", "KILO", 1e3),
    "J": _Named("IfcEnergyMeasure", "ENERGYUNIT", "JOULE"),
    "Pa": _Named("IfcPressureMeasure", "PRESSUREUNIT", "PASCAL"),
    "K": _Named(*_TEMPERATURE, "KELVIN"),
    "°C": _Named(*_TEMPERATURE, "DEGREE_CELSIUS"),
    "g/s": _Derived("IfcMassFlowRateMeasure", "MASSFLOWRATEUNIT", {"g": 1, "s": -1}),
    "m/s": _Derived("IfcLinearVelocityMeasure", "LINEARVELOCITYUNIT", {"m": 1, "s": -1}),
    "kg/m³": _Derived("IfcMassDensityMeasure", "MASSDENSITYUNIT", {"kg": 1, "m": -3}),
    "W/m²": _Derived("IfcHeatFluxDensityMeasure", "HEATFLUXDENSITYUNIT", {"W": 1, "m": -2}),
    "m²·K/W": _Derived("IfcThermalResistanceMeasure", "THERMALRESISTANCEUNIT", {"m": 2, "K": 1, "W": -1}),
    "W/(m·K)": _Derived(
        "IfcThermalConductivityMeasure", "THERMALCONDUCTANCEUNIT", {"W": 1, "m": -1, "K": -1}
    ),
    "J/(kg·K)": _Derived(
        "IfcSpecificHeatCapacityMeasure", "SPECIFICHEATCAPACITYUNIT", {"J": 1, "kg": -1, "K": -1}
    ),
}
_RATIOS = ("%", "ppm", "mg/MJ")
_ZERO_CELSIUS_K = 273.15
_PLAIN_NUMBERS = ("IfcReal", "IfcInteger", "IfcNumericMeasure", "IfcCountMeasure")


def measure_type(symbol: str) -> str:
    return _UNITS[symbol].measure if symbol in _UNITS else "IfcReal"


class Units:
    """The unit entities of one file, reused where it has them. The project's units stay as they are."""

    def __init__(self, file: File) -> None:
        self._file = file
        self._known: dict[str, Entity] = {}

    def __getitem__(self, symbol: str) -> Entity | None:
        if symbol not in self._known:
            self._known[symbol] = self._make(symbol)
        return self._known[symbol]

    def _make(self, symbol: str) -> Entity | None:
        file, unit = self._file, _UNITS.get(symbol)
        if isinstance(unit, _Derived):
            elements = [file.createIfcDerivedUnitElement(self[n], power) for n, power in unit.powers.items()]
            return file.createIfcDerivedUnit(elements, unit.kind)
        if unit and unit.alias:
            factor = file.createIfcMeasureWithUnit(
                file.create_entity(unit.measure, unit.factor), self._si(unit.kind, None, unit.name)
            )
            return file.createIfcConversionBasedUnit(
                self._dimensions(unit.kind), unit.kind, unit.alias, factor
            )
        if unit:
            return self._si(unit.kind, unit.prefix, unit.name)
        if symbol in _RATIOS:
            return file.createIfcContextDependentUnit(self._dimensions(None), "USERDEFINED", symbol)
        return None

    def _si(self, kind: str, prefix: str | None, name: str) -> Entity:
        for unit in self._file.by_type("IfcSIUnit"):
            if (unit.UnitType, unit.Prefix, unit.Name) == (kind, prefix, name):
                return unit
        return self._file.create_entity("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=name)

    def _dimensions(self, kind: str | None) -> Entity:
        return self._file.createIfcDimensionalExponents(0, 0, int(kind == "TIMEUNIT"), 0, 0, 0, 0)


def in_unit(file: File, measure: Entity, unit: Entity | None, symbol: str, path: str) -> Any:
    """The measure's value in the unit `symbol`. Without a `unit`, IFC says that it is in the project's."""
    value, wanted = measure.wrappedValue, _UNITS.get(symbol)
    if type(value) not in (int, float):
        return value
    if symbol == "%" and unit is None and measure.is_a().endswith("RatioMeasure"):
        return _rounded(value * 100)
    if wanted is None or (unit is None and measure.is_a() in _PLAIN_NUMBERS):
        return value
    other_quantity = getattr(unit, "UnitType", None) != wanted.kind if unit else _is_other(measure, wanted)
    if other_quantity:
        raise refuse("writeback.wrong_unit", path, unit=symbol)
    unit = unit or project_unit(file, wanted.kind)
    name = str(getattr(unit, "Name", "")).upper()
    if symbol == "°C" and name != "DEGREE_CELSIUS":
        # By name, since exporters disagree on the sign of Fahrenheit's offset or omit it.
        kelvin = (value + 459.67) / 1.8 if "FAHRENHEIT" in name else value * (si_factor(unit) if unit else 1)
        return _rounded(kelvin - _ZERO_CELSIUS_K)
    factor = (si_factor(unit) if unit else 1.0) / _factor(wanted)
    return value if math.isclose(factor, 1) else _rounded(value * factor)


def _is_other(measure: Entity, wanted: _Named | _Derived) -> bool:
    return re.sub("Positive|NonNegative", "", measure.is_a()) != wanted.measure


def _rounded(value: float) -> float:
    return float(f"{value:.12g}")


def _factor(unit: _Named | _Derived) -> float:
    if isinstance(unit, _Named):
        return unit.factor
    return math.prod(_factor(_UNITS[name]) ** power for name, power in unit.powers.items())
