"""The properties of elements and materials, with each one's own unit taken into account.

Numbers leave in the project's unit of their kind, with two exceptions. A temperature whose scale is stated,
other than by the project's kelvin or Celsius, is in kelvin. A U-value is in W/(m²·K).
"""

from math import isfinite, nan
from typing import Any

import ifcopenshell.util.element

from bim_plugin.ifc.model.building import Entity, File
from bim_plugin.ifc.model.units import kelvin, project_unit, si_factor, unit_scale

_FAULTS = (RuntimeError, TypeError, ValueError, IndexError, AttributeError, ArithmeticError)
_TEMPERATURE, _U_VALUE = "THERMODYNAMICTEMPERATUREUNIT", "THERMALTRANSMITTANCEUNIT"
_BTU_U_VALUE = (5.6, 5.75)
"""Exporters build the project's U-value unit from its lengths but write SI. Only this one is meant."""
_FIGURES = ("DefinedValues", "UpperBoundValue", "LowerBoundValue", "SetPointValue")


class Properties:
    """Of one file, without the sets that fluecheck wrote."""

    def __init__(self, file: File) -> None:
        self.file = file
        self._sets: dict[int, dict[str, dict[str, Any]]] = {}
        self._values: dict[int, dict[str, Any]] = {}
        self._units: dict[str, Entity | None] = {}

    def of(self, element: Entity) -> dict[str, dict[str, Any]]:
        """By set and name; the element's own win over its type's."""
        if element.id() not in self._sets:
            found: dict[str, dict[str, Any]] = {}
            try:
                for definition in _definitions(element):
                    if not (name := definition[2] or "").startswith("FlueCheck_"):
                        found[name] = found.get(name, {}) | self._set(definition)
            except _FAULTS:
                pass
            self._sets[element.id()] = found
        return self._sets[element.id()]

    def _set(self, definition: Entity) -> dict[str, Any]:
        if definition.id() not in self._values:
            values = dict(ifcopenshell.util.element.get_property_definition(definition) or {})
            entries = getattr(definition, "HasProperties", None) or getattr(definition, "Quantities", None)
            for entry in entries or ():
                if entry[0] in values:
                    values[entry[0]] = self._converted(values[entry[0]], entry)
            self._values[definition.id()] = values
        return self._values[definition.id()]

    def _converted(self, value: Any, entry: Entity) -> Any:
        if isinstance(value, list | tuple):
            return [self._converted(item, entry) for item in value]
        if isinstance(value, dict):
            return value | {name: self._converted(value[name], entry) for name in _FIGURES if value.get(name)}
        number = getattr(value, "wrappedValue", value)
        if type(number) not in (int, float):
            return value
        unit, name = stated_unit(entry), str(entry[0])
        if unit is None:
            if name == "ThermalTransmittance" and (usual := self._unit(_U_VALUE)):
                factor = si_factor(usual)
                return number * factor if _BTU_U_VALUE[0] < factor < _BTU_U_VALUE[1] else value
            usual = self._unit(_TEMPERATURE) if "Temperature" in name else None
            return kelvin(number, usual) if usual and not usual.is_a("IfcSIUnit") else value
        kind = getattr(unit, "UnitType", None)
        if kind == _TEMPERATURE:
            return kelvin(number, unit)
        scale = unit_scale(self.file, kind) if kind not in (None, _U_VALUE, "USERDEFINED") else 1.0
        converted = number * stated_factor(unit) / scale
        return converted if isfinite(converted) else None

    def _unit(self, kind: str) -> Entity | None:
        if kind not in self._units:
            self._units[kind] = project_unit(self.file, kind)
        return self._units[kind]


def stated_unit(entry: Entity) -> Entity | None:
    """Of a property or a quantity."""
    if entry.is_a("IfcPropertyEnumeratedValue"):
        return entry.EnumerationReference and entry.EnumerationReference.Unit
    return getattr(entry, "DefinedUnit" if entry.is_a("IfcPropertyTableValue") else "Unit", None)


def stated_factor(unit: Entity) -> float:
    """To SI. Not a number if the unit is only a name, so that no figure is taken for what it is not."""
    if unit.is_a("IfcContextDependentUnit"):
        return 0.01 if str(unit.Name).strip().lower() in ("%", "percent", "prozent") else nan
    return si_factor(unit)


def _definitions(element: Entity) -> list[Entity]:
    typed = element if element.is_a("IfcTypeObject") else ifcopenshell.util.element.get_type(element)
    found = list((typed and typed.HasPropertySets) or ())
    for link in getattr(element, "IsDefinedBy", None) or ():
        if link.is_a("IfcRelDefinesByProperties") and (definition := link[5]):
            several = (
                definition if isinstance(definition, tuple) else getattr(definition, "wrappedValue", None)
            )
            found += several or [definition]
    return found
