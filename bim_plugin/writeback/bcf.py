"""What does not pass as BCF 2.1 topics, the version that authoring programs read most widely."""

import datetime
import hashlib
import io
import re
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import bcf.v2.model as bcf_model
from bcf.v2.visinfo import build_camera_from_vectors, build_components
from bcf.xml_parser import XmlParserSerializer
from xsdata.models.datatype import XmlDateTime

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import Checked
from bim_plugin.records import subjects
from bim_plugin.records.psets import NAMESPACE
from bim_plugin.writeback.snapshot import FIELD_OF_VIEW_DEG, Camera, Colour, captioned
from bim_plugin.writeback.viewpoint import view_of
from shared_core import Check, Result, advise
from shared_core.base.files import zip_entry
from shared_core.case.paths import value_at
from shared_core.case.question import Question
from shared_core.engine.checklist import item_of
from shared_core.results.result import Status, item_name
from shared_core.text import Language, say

_TOPIC_TYPES = {"fail": "Error", "incomplete": "Request"}
_COLOURS: dict[Status, Colour] = {"fail": (226, 54, 44), "incomplete": (245, 170, 30)}
_MARKUP, _VIEWPOINT, _SNAPSHOT = "markup.bcf", "viewpoint.bcfv", "snapshot.png"
_NO_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class _Topic(NamedTuple):
    key: str
    status: Status
    title: str
    lines: list[str]
    elements: list[str]


def bcf_bytes(building: Building, checked: Sequence[Checked], language: Language = "en") -> bytes:
    """A topic for each check that does not pass, and each question that no such check stands for.

    A topic has the same id in every run. Its viewpoint keeps one only while it shows the very same.
    """
    serialize, scene, stream = XmlParserSerializer().serialize, Scene(building), io.BytesIO()
    names = [subjects.identity(entry.extracted.subject) for entry in checked]
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            zip_entry("bcf.version", True),
            serialize(bcf_model.Version(version_id="2.1", detailed_version="2.1")),
        )
        archive.writestr(zip_entry("project.bcfp", True), serialize(_project(building)))
        for name, entry in zip(names, checked, strict=True):
            view = cache(partial(view_of, scene, entry))
            for topic in _topics(entry.result, language):
                guid = _stable_id(f"{name}/{topic.key}")
                elements = tuple(filter(building.elements, topic.elements)) or tuple(
                    entry.result.installation.elements
                )
                camera, image = view(elements, _COLOURS[topic.status])
                status = say(f"result.status.{topic.status}", language)
                title = say(
                    "writeback.bcf.title", language, status=status, check=topic.title, name=entry.result.name
                )
                snapshot = captioned(image, [title, topic.lines[0]] if topic.status == "fail" else [title])
                viewpoint = _viewpoint(guid, elements, camera, snapshot)
                markup = _markup(guid, title, topic, building, viewpoint.guid)
                archive.writestr(zip_entry(f"{guid}/", False), b"")
                archive.writestr(zip_entry(f"{guid}/{_MARKUP}", True), serialize(markup))
                archive.writestr(zip_entry(f"{guid}/{_VIEWPOINT}", True), serialize(viewpoint))
                archive.writestr(zip_entry(f"{guid}/{_SNAPSHOT}", False), snapshot)
    return stream.getvalue()


def topic_count(content: bytes) -> int:
    """Of a BCF file."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return sum(name.endswith(f"/{_MARKUP}") for name in archive.namelist())


def _topics(result: Result, language: Language) -> Iterator[_Topic]:
    cures = {advice.check.identity: advice.lines(language) for advice in advise(result)}
    open_questions = [question.text.text(language) for question in result.questions]
    for check in result.checks:
        key = "/".join((check.id, check.load or "", subjects.subject_name(result, check)))
        value, limit, margin = check.figures(language)
        figures = say("writeback.bcf.figures", language, value=value, limit=limit, margin=margin or "–")
        lines = [figures, *cures.get(check.identity, ())] if check.status == "fail" else open_questions
        if check.status != "pass":
            elements = [*subjects.elements_of(result, check), *_too_near(result, check)]
            item = say("checklist.in_item", language, item=item_name(item_of(check.id)))
            lines = [*lines, item, check.source(language)]
            yield _Topic(key, check.status, check.title(language), lines, elements)
    has_gaps = any(check.status == "incomplete" for check in result.checks)
    about_the_model = {question.path for question in result.installation.questions}
    for question in result.questions:
        if not has_gaps or question.path in about_the_model:
            yield _question_topic(result, question, language)


def _too_near(result: Result, check: Check) -> list[str]:
    """The combustible parts to which a failing distance was measured."""
    if check.status != "fail" or check.unit != "mm":
        return []
    return [
        source.element
        for path, source in result.sources.items()
        if source.element
        and "combustible" in path
        and value_at(result.installation.data, path) == check.value
    ]


def _question_topic(result: Result, question: Question, language: Language) -> _Topic:
    text = question.text.text(language)
    lines = [text]
    if question.example is not None:
        lines.append(say("cli.example", language, example=question.in_words(question.example, language)))
    # Its elements are found as those of a check on the same part of the case.
    table, _, name = question.path.rpartition(".")
    about = Check(id=question.path, subject=table, status="incomplete", clause="")
    key = f"question/{subjects.subject_name(result, about)}/{name}"
    return _Topic(key, "incomplete", text, lines, subjects.elements_of(result, about))


def _project(building: Building) -> bcf_model.ProjectExtension:
    project = next(iter(building.by_type("IfcProject")), None)
    name, guid = (project.Name or "", project.GlobalId) if project else ("", "")
    return bcf_model.ProjectExtension(
        project=bcf_model.Project(name=_xml_text(name), project_id=_stable_id(guid)), extension_schema=""
    )


def _markup(guid: str, title: str, topic: _Topic, building: Building, view_guid: str) -> bcf_model.Markup:
    now = datetime.datetime.now().astimezone().replace(microsecond=0)
    files = [
        bcf_model.HeaderFile(filename=_xml_text(path.name), ifc_project=project.GlobalId)
        for file, path in zip(building.files, building.paths, strict=True)
        for project in file.by_type("IfcProject")[:1]
    ]
    return bcf_model.Markup(
        header=bcf_model.Header(file=files),
        topic=bcf_model.Topic(
            guid=guid,
            topic_type=_TOPIC_TYPES[topic.status],
            topic_status="Open",
            title=_xml_text(title),
            creation_date=XmlDateTime.from_datetime(now),
            creation_author="fluecheck",
            description=_xml_text("\n".join(topic.lines)),
        ),
        viewpoints=[bcf_model.ViewPoint(guid=view_guid, viewpoint=_VIEWPOINT, snapshot=_SNAPSHOT)],
    )


def _viewpoint(
    guid: str, elements: Sequence[str], camera: Camera, snapshot: bytes
) -> bcf_model.VisualizationInfo:
    """Its id follows from all that it shows, since a program that knows the id does not read it again."""
    vectors: list[Any] = [vector.tolist() for vector in (camera.eye, camera.direction, camera.up)]
    perspective = build_camera_from_vectors(*vectors)
    perspective.field_of_view = FIELD_OF_VIEW_DEG
    viewpoint = bcf_model.VisualizationInfo(
        guid=guid, components=build_components(*elements), perspective_camera=perspective
    )
    shown = XmlParserSerializer().serialize(viewpoint).encode() + snapshot
    viewpoint.guid = _stable_id(f"{guid}/view/{hashlib.sha256(shown).hexdigest()}")
    return viewpoint


def _stable_id(name: str) -> str:
    return str(uuid.uuid5(NAMESPACE, name))


def _xml_text(text: str) -> str:
    return _NO_XML.sub(" ", text)
