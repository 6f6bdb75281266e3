"""A section's cross-section and wall, with its layers held against its geometry."""

from dataclasses import replace

from bim_plugin.ifc.geometry.ends import Shape
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.routing.finding import Found, label
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.layers import Layer, Materials, disagree
from bim_plugin.ifc.to_case.notes import Notes
from shared_core.materials.estimates import estimate

_LINERS = ("welded_steel", "folded_sheet", "corrugated_metal", "aluminium", "plastic", "ceramic")
_LEAST_GAP_M = 0.01
_FLUSH_M = 0.001
_LEAST_DRAWN_M = 0.02
"""A wall that is drawn thinner than this may be only a symbol."""


class DuctWriter:
    def __init__(self, found: Found, materials: Materials, notes: Notes) -> None:
        self.found, self.materials, self.notes = found, materials, notes
        self.is_balanced = False
        self._doubted: set[str] = set()

    def write(self, leg: Leg, path: str, piece: Leg | None = None, is_lagged: bool = False) -> None:
        bore = min(
            filter(None, (leg.bore, leg.bore_at_b)), key=lambda shape: shape.width * shape.depth, default=None
        )
        self._write_size(bore, leg, path)
        jacket, stack = (self._around(piece, other) for other in (leg.jacket, leg.stack))
        if jacket and piece and self._is_shaft(leg, jacket):
            self._write_shaft(jacket, f"{path}.shaft", self._carries_air(leg, jacket), is_lagged)
            jacket = None
        elif jacket and jacket.bore and piece and self._carries_air(leg, jacket):
            self.is_balanced = True
            self.write(jacket, f"{path}.air_duct")
            jacket = None
        if stack and leg.jacket and self._is_shaft(leg.jacket, stack):
            self._write_shaft(stack, f"{path}.shaft", False, False)
        self._write_wall(leg, jacket, path)

    def _around(self, piece: Leg | None, outer: Leg | None) -> Leg | None:
        """None for a stack that ends below this piece."""
        if (
            outer
            and outer.outline
            and piece
            and (piece.a[2] + piece.b[2]) / 2 > _top(self.materials, outer) + 0.01
        ):
            return None
        return outer

    def _is_shaft(self, leg: Leg, jacket: Leg) -> bool:
        """A stack is one, unless it is built against its liner and so is only a part of that one's wall."""
        if not (jacket.outline and jacket.bore and leg.bore):
            return False
        wall = leg.thickness or sum(layer.thickness_m or 0 for layer in self._layers(leg)[0])
        return abs((jacket.bore.depth - leg.bore.depth) / 2 - wall) > _FLUSH_M

    def _write_shaft(self, stack: Leg, path: str, carries_air: bool, is_lagged: bool) -> None:
        """Its gap is taken to be closed, unless a name tells its use or the liner is drawn insulated."""
        assert stack.element is not None
        self.notes.put(f"{path}.element", stack.element.GlobalId, stack.element, "name")
        self.write(stack, path)
        if carries_air:
            self.is_balanced = True
            self.notes.put(f"{path}.gap", "air_supply", stack.element, "concentric")
        elif words.VENTILATED.search(name := label(stack.element)) and not words.DENIED.search(name):
            self.notes.put(f"{path}.gap", "ventilated", stack.element, "name")
        else:
            gap = "insulated" if is_lagged else "closed"
            self.notes.put(f"{path}.gap", gap, stack.element, "geometry", assumed=True)

    def _write_size(self, bore: Shape | None, leg: Leg, path: str) -> None:
        if bore is None:
            return
        sizes = (
            {"diameter_mm": bore.width} if bore.is_round else {"width_mm": bore.width, "depth_mm": bore.depth}
        )
        for name, size in sizes.items():
            self.notes.put(
                f"{path}.{name}", 1000 * size, leg.element, leg.bore_from, assumed=leg.bore_from == "solid"
            )

    def _carries_air(self, leg: Leg, jacket: Leg) -> bool:
        assert jacket.element is not None and leg.element is not None
        guids = jacket.element.GlobalId, leg.element.GlobalId
        jacket_label = label(jacket.element)
        texts = jacket_label, label(leg.element), *(self.found.systems.get(guid, "") for guid in guids)
        is_for_air = guids[0] in self.found.air or (
            words.AIR_WAY.search(jacket_label) and not words.USED_AIR.search(jacket_label)
        )
        return bool(is_for_air) or any(words.CONCENTRIC.search(text) for text in texts)

    def _write_wall(self, leg: Leg, jacket: Leg | None, path: str) -> None:
        """Layers are certain only if the model lists them, each with its conductivity."""
        layers, is_stated = self._layers(leg)
        if layers and (surface := _surface(layers[0])):
            self.notes.put(f"{path}.material", surface, leg.element, "material", assumed=True)
        layers, is_stated = self._fitted(leg, layers, is_stated, path)
        thickness = leg.thickness
        if jacket and jacket.bore and jacket.thickness and leg.bore:
            outer, outer_stated = self._fitted(jacket, *self._layers(jacket), path)
            gap = (jacket.bore.depth - leg.bore.depth) / 2 - sum(layer.thickness_m or 0 for layer in layers)
            between = [Layer("air_gap", gap)] if gap >= _LEAST_GAP_M else []
            layers, is_stated = (
                [*layers, *between, *outer] if layers and outer else [],
                is_stated and outer_stated and not between,
            )
            thickness = (jacket.bore.depth - leg.bore.depth) / 2 + jacket.thickness
        usable = all(
            layer.thickness_m
            and (
                layer.conductivity
                or layer.material == "air_gap"
                or estimate(layer.material or "")
                or is_stated
            )
            for layer in layers
        )
        if layers and usable:
            certain = is_stated and all(layer.conductivity for layer in layers)
            how = "layers" if is_stated else "wall_geometry"
            self.notes.put(
                f"{path}.layers", [layer.as_data() for layer in layers], leg.element, how, assumed=not certain
            )
        elif thickness:
            self.notes.put(
                f"{path}.wall_thickness_mm", 1000 * thickness, leg.element, "wall_geometry", assumed=True
            )

    def _fitted(self, leg: Leg, layers: list[Layer], is_stated: bool, path: str) -> tuple[list[Layer], bool]:
        """Where layers and geometry disagree, the thinner wall, which cools the gas more, or else none."""
        stated = sum(layer.thickness_m or 0 for layer in layers)
        if leg.element is None or not (is_stated and leg.thickness and disagree(stated, leg.thickness)):
            return layers, is_stated
        if stated < leg.thickness:
            if stated > leg.thickness / 2:  # A block is often thicker on one side.
                return layers, is_stated
            key = "model.layers_thinner"
        elif len(layers) == 1 and leg.thickness >= _LEAST_DRAWN_M:
            key, layers = "model.layer_thicker", [replace(layers[0], thickness_m=leg.thickness)]
        else:
            key, layers = "model.layers_thicker", []
        if leg.element.GlobalId not in self._doubted:
            self._doubted.add(leg.element.GlobalId)
            sizes = {"layers": 1000 * stated, "drawn": 1000 * leg.thickness}
            self.notes.warn(key, f"{path}.layers", name=name_of(leg.element), **sizes)
        return layers, False

    def _layers(self, leg: Leg) -> tuple[list[Layer], bool]:
        """Inside first."""
        build_up = self.materials.build_up(leg.element)
        layers = list(build_up.layers)
        if not build_up.is_layered:
            return [replace(layers[0], thickness_m=leg.thickness)] if len(layers) == 1 else [], False
        if leg.element is not None and leg.element.is_a("IfcWall") and build_up.rising is not None:
            return self.materials.seen_from(leg.element, build_up, (leg.a + leg.b) / 2), True
        is_reversed = layers and _surface(layers[-1]) in _LINERS and _surface(layers[0]) not in _LINERS
        return layers[::-1] if is_reversed else layers, True


def _top(materials: Materials, stack: Leg) -> float:
    box = materials.scene.box(stack.element)
    return float(box.high[2] if box else stack.b[2])


def _surface(layer: Layer) -> str | None:
    name = words.plain(layer.material)
    return next((surface for pattern, surface in words.SURFACES if pattern.search(name)), None)
