"""Generic weights, for the loads that a proposal puts on its building."""

from math import pi

from shared_core import materials
from shared_core.case.fill import generic_constructions
from shared_core.case.tables.section import Duct
from shared_core.engine.design.builds import SHAFT, Build, Pipe

_APPLIANCES_KG = {"stove": 200.0, "solid_boiler": 600.0, "boiler": 100.0}
"""Our own figures, from the heavy end of what is sold without a store of stone."""
_TILED_KG_M3 = 1200.0
"""Of its whole body: fireclay of 2000 kg/m³ around firebox and runs, which are two fifths of it."""


def appliance_kg(is_boiler: bool, burns_solid: bool, tiled_m3: float | None) -> float:
    if tiled_m3:
        return _TILED_KG_M3 * tiled_m3
    return _APPLIANCES_KG[("solid_boiler" if burns_solid else "boiler") if is_boiler else "stove"]


def pipe_kg_m(pipe: Pipe) -> float | None:
    """None where a layer's density is not known. The last layer of a block is square outside."""
    ducts: list[tuple[Duct, float]] = [(pipe.section, pipe.bore_mm / 1000)]
    if pipe.section.air_duct and pipe.jacket_m:
        ducts.append((pipe.section.air_duct, pipe.jacket_m[0]))
    weight = 0.0
    for duct, inner in ducts:
        for position, layer in enumerate(duct.layers or (), 1):
            listed, outer = materials.listed(layer), inner + (layer.thickness_mm or 0) / 500
            density = layer.density_kg_m3 or (listed and listed.density_kg_m3)
            if not density and layer.material != materials.AIR_GAP:
                return None
            is_square = pipe.is_block and position == len(duct.layers or ())
            weight += (density or 0) * (outer**2 * (1 if is_square else pi / 4) - inner**2 * pi / 4)
            inner = outer
    return weight or None


def shaft_kg_m(build: Build) -> float:
    (layer,) = generic_constructions()[SHAFT].layers or []
    listed = materials.listed(layer)
    assert listed
    return listed.density_kg_m3 * (build.width_m**2 - build.shaft_m[0] ** 2)
