import io
import xml.etree.ElementTree as ET
import zipfile
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

from bim_plugin.ifc.model.building import open_building
from bim_plugin.installations import check_building, check_loaded
from bim_plugin.writeback import bcf
from bim_plugin.writeback.bcf import bcf_bytes
from shared_core import read_overlays
from shared_core.case.question import Question
from shared_core.text import Message
from tests.cli import run
from tests.helpers import SAMPLES


def checked(name):
    building = open_building([SAMPLES / f"{name}.ifc"])
    return building, check_building(building, read_overlays(SAMPLES / f"{name}.overlay.toml"))


def topics(archive):
    return [name for name in archive.namelist() if name.endswith("/")]


@pytest.fixture(scope="module")
def failing():
    building, found = checked("house-ifc4x3")
    return zipfile.ZipFile(io.BytesIO(bcf_bytes(building, found))), found[0].extracted.route


def test_each_topic_has_a_directory_entry_and_the_three_files_of_the_specification(failing):
    archive, _ = failing
    files = "", "markup.bcf", "viewpoint.bcfv", "snapshot.png"
    assert topics(archive)
    assert archive.namelist()[2:] == [topic + name for topic in topics(archive) for name in files]
    views = ET.fromstring(archive.read(topics(archive)[0] + "markup.bcf")).find("Viewpoints")
    assert (views.findtext("Viewpoint"), views.findtext("Snapshot")) == files[2:]


def test_the_snapshot_is_red_where_the_viewpoints_camera_sees_the_flue(failing):
    archive, route = failing
    topic = topics(archive)[0]
    camera = ET.fromstring(archive.read(topic + "viewpoint.bcfv")).find("PerspectiveCamera")
    eye, ahead, up = (np.array([float(axis.text) for axis in vector]) for vector in camera[:3])
    pixels = np.array(Image.open(archive.open(topic + "snapshot.png"))).astype(int)
    height, width, _ = pixels.shape
    focal = width / 2 / np.tan(np.radians(float(camera.findtext("FieldOfView")) / 2))
    for point in (np.array(route[:-1]) + route[1:]) / 2 - eye:
        x, y = np.array((point @ np.cross(ahead, up), -point @ up)) / (point @ ahead) * focal
        red, green, _ = pixels[int(height / 2 + y), int(width / 2 + x)]
        assert red > 2 * green
    is_building = (pixels[..., 2] > pixels[..., 0]) & (pixels[..., 0] > 150)
    assert is_building.mean() > 0.2


def test_a_question_gets_a_topic_though_every_check_passes():
    building, (entry,) = checked("house")
    question = Question("site.altitude_m", Message("result.switch_on", path="site.altitude_m"), 420)
    asking = replace(entry.extracted, installation=replace(entry.result.installation, questions=[question]))
    archive = zipfile.ZipFile(io.BytesIO(bcf_bytes(building, [check_loaded(asking)])))
    (topic,) = topics(archive)
    markup = ET.fromstring(archive.read(topic + "markup.bcf")).find("Topic")
    assert (markup.get("TopicType"), "Altitude" in markup.findtext("Title")) == ("Request", True)
    assert markup.findtext("Description").endswith("For example: 420 m")


def viewpoints(content):
    """By topic: the viewpoint's id, and all that it shows."""
    archive, found = zipfile.ZipFile(io.BytesIO(content)), {}
    for topic in topics(archive):
        guid = ET.fromstring(archive.read(topic + "markup.bcf")).find("Viewpoints").get("Guid")
        view = archive.read(topic + "viewpoint.bcfv")
        assert ET.fromstring(view).get("Guid") == guid
        found[topic] = guid, (view.replace(guid.encode(), b""), archive.read(topic + "snapshot.png"))
    return found


@pytest.mark.parametrize("change", ["nothing", "picture", "camera", "selection"])
def test_a_viewpoint_keeps_its_id_only_while_it_shows_the_same(change, monkeypatch):
    building, found = checked("house-ifc4x3")
    view_of, components = bcf.view_of, bcf.build_components
    before = viewpoints(bcf_bytes(building, found))

    def from_further_up(*arguments):
        camera, image = view_of(*arguments)
        return SimpleNamespace(
            eye=camera.eye + np.array((0, 0, 1)), direction=camera.direction, up=camera.up
        ), image

    if change == "camera":
        monkeypatch.setattr(bcf, "view_of", from_further_up)
    if change == "selection":
        monkeypatch.setattr(bcf, "build_components", lambda *guids: components(*guids, "0" * 22))
    after = viewpoints(bcf_bytes(building, found, "de" if change == "picture" else "en"))
    assert before and before.keys() == after.keys()
    for topic, (guid, shown) in after.items():
        assert (guid == before[topic][0]) == (shown == before[topic][1]) == (change == "nothing")


@pytest.mark.parametrize(("name", "is_empty"), [("house", True), ("house-ifc4x3", False)])
def test_the_command_line_says_when_there_is_no_topic(name, is_empty, tmp_path):
    inputs = SAMPLES / f"{name}.ifc", "--with", SAMPLES / f"{name}.overlay.toml"
    done = run("annotate", *inputs, "-o", tmp_path / "out.ifc", "--bcf", tmp_path / "out.bcf")
    assert ("The BCF file is empty" in done.out) == is_empty
    count = bcf.topic_count((tmp_path / "out.bcf").read_bytes())
    assert count == len(topics(zipfile.ZipFile(tmp_path / "out.bcf"))) and (count == 0) == is_empty
