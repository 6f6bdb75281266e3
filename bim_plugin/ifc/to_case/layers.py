"""What an element is made of: its layers, their conductivities and its U-value."""

from dataclasses import dataclass

import ifcopenshell.util.element

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.model.units import unit_scale
from shared_core.case.paths import Data
from shared_core.methods.wall import resistance_from_u_value

_CONDUCTIVITY = (0.003, 500.0)
"""Outside this it is a placeholder, such as ArchiCAD's 0."""
_DENSITY = (1.0, 20_000.0)
_HEAT_CAPACITY = (100.0, 5000.0)
_THINNEST_M = 1e-5


@dataclass(frozen=True)
class Layer:
    material: str | None
    thickness_m: float | None
    conductivity: float | None = None
    density: float | None = None
    heat_capacity: float | None = None
    has_placeholder: bool = False

    def as_data(self) -> Data:
        thickness = None if self.thickness_m is None else round(1000 * self.thickness_m, 2)
        entries = {
            "material": self.material,
            "thickness_mm": thickness if thickness and thickness <= 3000 else None,
            "conductivity_w_mk": self.conductivity,
            "density_kg_m3": self.density,
            "heat_capacity_j_kgk": self.heat_capacity,
        }
        return {name: value for name, value in entries.items() if value is not None}


@dataclass(frozen=True)
class BuildUp:
    layers: tuple[Layer, ...] = ()
    is_layered: bool = False
    """False for one material or a list of them, which have no thicknesses of their own."""
    rising: bool | None = None
    """Whether the layers follow the element's own y axis; None if the model does not say."""

    @property
    def resistance(self) -> float | None:
        known = [
            layer.thickness_m / layer.conductivity
            for layer in self.layers
            if layer.thickness_m and layer.conductivity
        ]
        return sum(known) if known and len(known) == len(self.layers) else None


class Materials:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._layers: dict[tuple[int, int], Layer] = {}

    def build_up(self, element: Entity) -> BuildUp:
        """From the occurrence or its type, in whichever file says most."""
        return max(
            map(self._build_up, self.scene.twins(element)),
            key=lambda found: (found.is_layered, len(found.layers)),
        )

    def seen_from(self, wall: Entity, build_up: BuildUp, point: Array) -> list[Layer]:
        """The layers, beginning on this point's side. The build-up must know which way they run."""
        mesh, layers = self.scene.mesh(wall), list(build_up.layers)
        if mesh is None:
            return layers
        across = self.scene.locator(wall).matrix(wall)[:3, 1]
        depths = mesh.points @ across
        is_beyond = point @ across > (depths.min() + depths.max()) / 2
        return layers[::-1] if is_beyond == build_up.rising else layers

    def u_resistance(self, element: Entity) -> tuple[float | None, float | None]:
        """The U-value, and the resistance that it leaves.

        Exporters write it in SI, whatever their lengths.
        """
        u_value = self.scene.value(element, ("ThermalTransmittance",))
        if not isinstance(u_value, float) or u_value <= 0:
            return None, None
        return u_value, resistance_from_u_value(u_value)

    def _build_up(self, element: Entity) -> BuildUp:
        material = ifcopenshell.util.element.get_material(element, should_skip_usage=False)
        if material is None:
            return BuildUp()
        scale, rising = self.scene.locator(element).scale, None
        if material.is_a("IfcMaterialLayerSetUsage"):
            rising = material.DirectionSense == "POSITIVE" if material.LayerSetDirection == "AXIS2" else None
            material = material.ForLayerSet
        if material.is_a("IfcMaterialLayerSet") or material.is_a("IfcMaterialLayer"):
            entries = getattr(material, "MaterialLayers", None) or [material] * material.is_a(
                "IfcMaterialLayer"
            )
            sized = [(entry, (entry.LayerThickness or 0) * scale) for entry in entries]
            return BuildUp(
                tuple(self._layer(e.Material, t, element, e) for e, t in sized if t > _THINNEST_M),
                True,
                rising,
            )
        if material.is_a("IfcMaterialConstituentSet"):
            parts = material.MaterialConstituents or ()
            widths = self._widths(element, parts, scale)
            layers = tuple(
                self._layer(part.Material, width, element) for part, width in zip(parts, widths, strict=True)
            )
            return BuildUp(layers, all(widths))
        materials = ifcopenshell.util.element.get_materials(element)
        return BuildUp(tuple(self._layer(entry, None, element) for entry in materials if entry))

    def _widths(self, element: Entity, parts: tuple[Entity, ...], scale: float) -> list[float | None]:
        """
        From the quantities of the same name, as the Reference View has it, else as fractions of the whole.
        """
        named: dict[str, list[float]] = {}
        for link in element.IsDefinedBy or ():
            definition = getattr(link, "RelatingPropertyDefinition", None)
            for quantity in getattr(definition, "Quantities", None) or ():
                for part in getattr(quantity, "HasQuantities", None) or ():
                    if part.is_a("IfcQuantityLength"):
                        named.setdefault(quantity.Name, []).append(part.LengthValue * scale)
        whole = self.scene.value(element, ("Width",))
        widths: list[float | None] = []
        for part in parts:
            stated = named.get(part.Name) or named.get(part.Material.Name if part.Material else "")
            by_fraction = (
                part.Fraction * whole * scale if part.Fraction and isinstance(whole, float) else None
            )
            widths.append(stated.pop(0) if stated else by_fraction)
        return widths

    def _layer(
        self, material: Entity | None, thickness: float | None, element: Entity, entry: Entity | None = None
    ) -> Layer:
        if material is None:
            is_gap = entry is not None and entry.IsVentilated in (True, "UNKNOWN")
            return Layer("air_gap" if is_gap else getattr(entry, "Name", None), thickness)
        file = self.scene.locator(element).file
        key = id(file), material.id()
        if key not in self._layers:
            values = self._values(file, material)
            stated = values.get("ThermalConductivity")
            factor = unit_scale(file, "THERMALCONDUCTANCEUNIT")
            conductivity = _within(stated * factor if isinstance(stated, float) else None, _CONDUCTIVITY)
            density = (
                _within(values.get("MassDensity"), _DENSITY)
                if unit_scale(file, "MASSDENSITYUNIT") == 1
                else None
            )
            capacity = _within(values.get("SpecificHeatCapacity"), _HEAT_CAPACITY)
            name = (material.Name or "")[:200] or None
            self._layers[key] = Layer(
                name, None, conductivity, density, capacity, stated is not None and not conductivity
            )
        found = self._layers[key]
        return Layer(
            found.material,
            thickness,
            found.conductivity,
            found.density,
            found.heat_capacity,
            found.has_placeholder,
        )

    def _values(self, file: Entity, material: Entity) -> dict[str, object]:
        sets = [entry for entry in file.get_inverse(material) if entry.is_a("IfcMaterialProperties")]
        values: dict[str, object] = {}
        for entry in sorted(sets, key=lambda entry: entry.id()):
            listed = getattr(entry, "Properties", None) or getattr(entry, "ExtendedProperties", None) or ()
            values |= {
                p.Name: p.NominalValue.wrappedValue for p in listed if getattr(p, "NominalValue", None)
            }
            values |= {name: value for name, value in entry.get_info().items() if isinstance(value, float)}
        return values


def _within(value: object, bounds: tuple[float, float]) -> float | None:
    return (
        float(f"{value:.6g}") if isinstance(value, float | int) and bounds[0] <= value <= bounds[1] else None
    )
