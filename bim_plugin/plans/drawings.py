"""A proposed flue's plans and section, and its result with all that a report shows of it."""

import numpy as np

from bim_plugin.design.mapping import map_of
from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.roofs.roofscape import Roofscape
from bim_plugin.installations import Checked
from bim_plugin.plans.flue import Flue, flue_of, is_proposed
from bim_plugin.plans.frame import building_angle
from bim_plugin.plans.lists import schedules_of
from bim_plugin.plans.plan import plans
from bim_plugin.plans.section import section, section_angle
from bim_plugin.plans.storeys import storeys_of
from shared_core import Result
from shared_core.engine.design.attachments import with_map, with_plans
from shared_core.results.schedules import Plans

_HOUSE_M, _NEAR_M = 20.0, 6.0


def with_drawings(building: Building, checked: Checked) -> Result:
    """A proposed flue's result with its roof map and plans, as a report shows and keeps it.

    Any other stays as it is.
    """
    if not is_proposed(checked):
        return checked.result
    scene, installation = Scene(building), checked.result.installation
    roofscape = Roofscape(scene)
    if roof_map := map_of(scene, roofscape, checked):
        installation = with_map(installation, roof_map)
    if flue := flue_of(scene, checked):
        installation = with_plans(installation, plans_of(flue, roofscape))
    return checked.result.model_copy(update={"installation": installation})


def plans_of(flue: Flue, roofscape: Roofscape | None = None) -> Plans:
    foot, top = (np.array((*flue.axis, z)) for z in (flue.floor_m + 0.5, flue.outlet_m))
    walls = [box for _, box in flue.scene.near(Box(foot, top).grown(_HOUSE_M, 0, 0), "IfcWall")]
    angle = building_angle([wall for wall in walls if wall.distance_to(foot) < _NEAR_M] or walls)
    spot = (roofscape or Roofscape(flue.scene)).at(*flue.axis)
    storeys, schedules, along = storeys_of(flue), schedules_of(flue), section_angle(flue, spot, angle)
    views = [
        *plans(flue, storeys, schedules.openings, walls, angle, along),
        section(flue, storeys, schedules.openings, spot, along),
    ]
    return Plans(views, schedules)
