"""What a building's files state, with nothing assumed: `model` in the JSON of `extract`."""

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building, Entity, Progress
from bim_plugin.ifc.roofs.roofscape import Roofscape
from bim_plugin.ifc.to_case.altitude import altitudes
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.site import storeys
from shared_core.case.paths import Data
from shared_core.text import Message

_LAYER_KEYS = ("material", "thickness_mm", "conductivity_w_mk")


def summary(building: Building, progress: Progress | None = None) -> Data:
    scene = Scene(building)
    materials, walls, rows = Materials(scene), scene.all("IfcWall"), []
    for position, wall in enumerate(walls):
        if progress and position % 200 == 0:
            progress(Message("model.stage.walls"), position / len(walls))
        rows.append(_wall(materials, wall))
    stated, top = altitudes(scene), Roofscape(scene).top()
    return {
        "altitude_m": stated[0].metres if stated else None,
        "roof_top_m": None if top is None else round(top, 4),
        "storeys": storeys(scene),
        "walls": rows,
    }


def _wall(materials: Materials, wall: Entity) -> Data:
    build_up, (u_value, by_u) = materials.build_up(wall), materials.u_resistance(wall)
    return {
        "global_id": wall.GlobalId,
        "name": wall.Name,
        "thermal_resistance_m2k_w": build_up.resistance or by_u,
        "u_value_w_m2k": u_value,
        "layers": [
            {key: data.get(key) for key in _LAYER_KEYS}
            for data in (layer.as_data() for layer in build_up.layers)
        ],
    }
