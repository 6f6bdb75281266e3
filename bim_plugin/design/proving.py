"""Proving a design: it is fitted out and written, and its file is read and checked like any other."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from bim_plugin.design import sentences
from bim_plugin.design.air_duct import AirDuct
from bim_plugin.design.fittings import Fitter
from bim_plugin.design.lasting import PROPOSED_VALUES
from bim_plugin.design.layout import Layout
from bim_plugin.design.proposal import FILE_NAME, Proposal
from bim_plugin.design.routes.base import Routing
from bim_plugin.design.takeover import is_one_room
from bim_plugin.design.writing import Flue, store_inputs, write_flue
from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.geometry.scene import Extended
from bim_plugin.installations import check_loaded, load
from shared_core import Installation
from shared_core.case.merge import merge
from shared_core.case.outlet import OUTLET
from shared_core.case.paths import Data, overlay_of, value_at
from shared_core.engine.design.search import Design
from shared_core.text import Language, Message

_CONCENTRIC = {"air_supply.kind": "balanced", "air_supply.arrangement": "concentric"}
_OVER_ITS_FOOT_M = 0.15
"""The floor that it stands on needs no opening."""


def proved(
    routing: Routing, found: Design, duct: AirDuct | None, of_the_stove: Mapping[str, Any], language: Language
) -> Proposal:
    brief, stand, layout = routing.brief, routing.stand, cast(Layout, found.way)
    stays = brief.stood is not None and is_one_room(routing.house.rooms, brief.stood, stand.place.tolist())
    typed = brief.typed | (brief.of_its_room if stays else {})
    flue = _fitted(routing, found, duct, merge(brief.data, overlay_of(typed))[0] if stays else brief.data)
    written = write_flue(flue, language)
    both = Extended(layout.scene, written.file, FILE_NAME.name)
    picks = [Installation({"appliance": {"element": stand.element.GlobalId}})] if stand.element else []
    leading = [Installation({"leading_file": name}) for name in [brief.typed.get("leading_file")] if name]
    loaded = next(e for e in load(both, [*leading, *picks]) if written.chimney in e.installation.elements)
    read = loaded.installation.data
    ours = {
        **of_the_stove,
        **found.build.inputs(),
        **flue.kit.values,
        **_of_the_shaft(read, layout, {"gap": layout.build.gap}),
    }
    if found.build.chimney.jacket_m:
        ours |= {path: value for path, value in _CONCENTRIC.items() if path not in typed}
    ours |= {"air_supply.damper": True} if duct and "air_supply.damper" not in typed else {}
    chosen = {path: value for path, value in ours.items() if typed.get(path) != value}
    values = (
        typed
        | _hazards(read, layout, found.top_m)
        | _of_the_shaft(read, layout, brief.typed_shaft if layout.route == "liner" else {})
    )
    values |= {
        p: v for p, v in brief.by_position.items() if value_at(read, ".".join(p.split(".")[:2])) is not None
    }
    values |= chosen | {PROPOSED_VALUES: [f"{path}={value}" for path, value in chosen.items()]}
    loaded = replace(loaded, installation=loaded.installation.overlaid(Installation(overlay_of(values))))
    proof = check_loaded(replace(loaded, stored_results=()))
    result = proof.result
    works = found.works and not found.is_windy and result.verdict != "fail"
    if works:
        store_inputs(written, loaded, language)
        said = list(sentences.proposed(flue, found, result))
        if brief.of_its_room and not stays:
            said.append(Message("design.other_room", keys=tuple(brief.of_its_room)))
    elif result.verdict == "fail":
        said = [
            Message("design.not_here" if found.works else "design.nothing_works"),
            *sentences.in_the_way(result),
        ]
    elif found.works:
        said = [Message("design.windy", path="site.rules")]
    elif found.in_the_way:
        result, said = found.result, [Message("design.nothing_works"), *sentences.in_the_way(found.result)]
    else:
        said = [Message("design.open")]
    return Proposal(
        result.verdict if works or not found.works else "fail",
        said,
        result,
        loaded.route,
        written.solids,
        written.file if works else None,
        flue.replaces,
        [obstacle.element.GlobalId for obstacle in layout.avoided] if works else sentences.culprits(result),
        proof=proof,
        building=both,
    )


def _fitted(routing: Routing, found: Design, duct: AirDuct | None, said: Data) -> Flue:
    brief, stand, layout = routing.brief, routing.stand, cast(Layout, found.way)
    foot = layout.at(layout.foot_m + _OVER_ITS_FOOT_M * layout.is_entered_from_the_side)
    body = Prism.upright(foot, layout.at(found.top_m), layout.plan)
    is_liner = layout.route == "liner"
    openings = [] if is_liner else routing.house.obstacles.openings(body, layout.hole, found.build.distance_m)
    kit = Fitter(said, routing.market.demands, routing.standing, stand, found, layout).fitted(openings)
    kept = {part.GlobalId for e in routing.kept for part in (e, *layout.scene.parts(e))}
    openings += [*layout.passages, *(duct.openings if duct else ())]
    return Flue(
        brief, stand, layout, found.top_m, openings, kit, duct, [g for g in brief.replaces if g not in kept]
    )


def _of_the_shaft(read: Data, layout: Layout, values: Data) -> dict[str, Any]:
    """For each section that stands in it."""
    sections = enumerate(value_at(read, "flue.chimney") or ()) if layout.shaft else ()
    return {
        f"flue.chimney.{n}.shaft.{k}": v for n, one in sections if "shaft" in one for k, v in values.items()
    }


def _hazards(read: Data, layout: Layout, top_m: float) -> dict[str, Any]:
    """After those of the model."""
    values: dict[str, Any] = {}
    for name, entries in layout.hazards.at(layout.at(top_m)).items():
        path = f"{OUTLET}.{name}"
        if (modelled := value_at(read, path)) is None:
            values[path] = entries
        else:
            values |= {f"{path}.{n}": entry for n, entry in enumerate(entries, len(modelled))}
    return values
