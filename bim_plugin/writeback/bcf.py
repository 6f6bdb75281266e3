"""The checks that do not pass as BCF 2.1 topics, the version that authoring programs read most widely."""

import re
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

import bcf.v2.model as bcf_model
import numpy as np
from bcf.v2.bcfxml import BcfXml
from bcf.v2.topic import TopicHandler
from bcf.v2.visinfo import VisualizationInfoHandler, build_camera_from_vectors, build_components
from ifcopenshell.util.placement import get_local_placement

from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.model.units import length_scale
from bim_plugin.project import Checked
from bim_plugin.records import subjects
from bim_plugin.records.psets import NAMESPACE
from shared_core import Result, advise
from shared_core.base.files import replacing, require_other_file
from shared_core.case.paths import describe
from shared_core.results.result import Status
from shared_core.text import Language, say

_TOPIC_TYPES = {"fail": "Error", "incomplete": "Request"}
_NO_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_TOWARDS = np.array([-2.0, 2.0, -1.0]) / 3
_UP = np.array([-1.0, 1.0, 4.0]) / np.sqrt(18)
_LEAST_RADIUS_M = 1.0
_DISTANCE_IN_RADII = 2.4
"""A sphere fills a view of 60° from twice its radius."""


class _Topic(NamedTuple):
    key: str
    status: Status
    title: str
    lines: list[str]
    elements: list[str]


def write_bcf(
    building: Building, checked: Sequence[Checked], target: Path, language: Language = "en"
) -> None:
    """One topic for each check that fails or is incomplete. A topic has the same id in every run."""
    require_other_file(Path(target), building.paths)
    project = next(iter(building.by_type("IfcProject")), None)
    document = BcfXml.create_new(_xml_text(project.Name or "") if project else None)
    assert document.project
    document.project.project_id = _stable_id(project.GlobalId if project else "")
    names = subjects.identities([entry.extracted.modelled for entry in checked])
    for name, entry in zip(names, checked, strict=True):
        for topic in _topics(entry.result, language):
            _add(document, _stable_id(f"{name}/{topic.key}"), topic, building, entry, language)
    with replacing(Path(target)) as draft:
        document.save(draft)


def _topics(result: Result, language: Language) -> Iterator[_Topic]:
    cures = {advice.check.identity: advice.lines(language) for advice in advise(result)}
    keys = [describe(path, language) for path in result.missing]
    missing = [say("writeback.bcf.missing", language, keys=keys)] if keys else []
    for check in result.checks:
        key = "/".join((check.id, check.load or "", subjects.subject_name(result, check)))
        value, limit, margin = check.figures(language)
        figures = say("writeback.bcf.figures", language, value=value, limit=limit, margin=margin or "–")
        lines = [figures, *cures.get(check.identity, ())] if check.status == "fail" else missing
        if check.status != "pass":
            elements = subjects.elements_of(result, check)
            yield _Topic(key, check.status, check.title(language), [*lines, check.source(language)], elements)
    if missing and all(check.status != "incomplete" for check in result.checks):
        title = say("writeback.bcf.inputs", language)
        yield _Topic("missing", "incomplete", title, missing, result.installation.elements)


def _add(
    document: BcfXml, guid: str, topic: _Topic, building: Building, checked: Checked, language: Language
) -> None:
    status = say(f"result.status.{topic.status}", language)
    title = say("writeback.bcf.title", language, status=status, check=topic.title, name=checked.result.name)
    description = _xml_text("\n".join(topic.lines))
    # A new topic gets a random id, which its handler keeps as the folder's name; so only its markup is used.
    draft = TopicHandler.create_new(
        _xml_text(title), description, "fluecheck", _TOPIC_TYPES[topic.status], "Open"
    )
    draft.topic.guid = guid
    handler = document.topics[guid] = TopicHandler(cast(Any, Path(guid)))
    handler.markup = cast(bcf_model.Markup, draft.markup)
    handler.header = bcf_model.Header(
        file=[
            bcf_model.HeaderFile(filename=_xml_text(path.name), ifc_project=project.GlobalId)
            for file, path in zip(building.files, building.paths, strict=True)
            for project in file.by_type("IfcProject")[:1]
        ]
    )
    elements = [
        guid for guid in topic.elements if building.elements(guid)
    ] or checked.result.installation.elements
    view = bcf_model.VisualizationInfo(
        guid=_stable_id(f"{guid}/view"),
        components=build_components(*elements),
        perspective_camera=_camera(_corners(building, elements, checked)),
    )
    handler.add_visinfo_handler(VisualizationInfoHandler(view))


def _corners(building: Building, guids: Sequence[str], checked: Checked) -> list[Sequence[float]]:
    points: list[Sequence[float]] = list(checked.extracted.route)
    for guid in guids:
        for element in building.elements(guid):
            if element.ObjectPlacement and not points:
                points.append(
                    get_local_placement(element.ObjectPlacement)[:3, 3] * length_scale(element.file)
                )
    return points or [(0.0, 0.0, 0.0)]


def _camera(points: Sequence[Sequence[float]]) -> bcf_model.PerspectiveCamera:
    """From above the south-east, just far enough away to see all the points."""
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    radius = max(float(np.linalg.norm(high - low)) / 2, _LEAST_RADIUS_M)
    eye = (low + high) / 2 - _TOWARDS * radius * _DISTANCE_IN_RADII
    return build_camera_from_vectors(eye.tolist(), _TOWARDS.tolist(), _UP.tolist())


def _stable_id(name: str) -> str:
    return str(uuid.uuid5(NAMESPACE, name))


def _xml_text(text: str) -> str:
    return _NO_XML.sub(" ", text)
