"""Restores while someone types, a clock at 1970, and the pictures that phones really take."""

import io
import time
import zipfile

import pytest
from PIL import Image

from mobile.jobs import backup, exchange
from mobile.jobs.first_visit import of_kind
from mobile.jobs.photos import prepared
from mobile.jobs.store import NewJob, Store, StoredJob
from shared_core import InputError
from shared_core.project.actions import AddPhoto, Set, Sign
from shared_core.project.firm import Firm, FirmFile
from shared_core.project.project import Project
from shared_core.project.site_work import records
from shared_core.report import pdf
from tests.mobile.driver import STOVE


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "here")
    yield store
    store.close()


def opened(store, job=None):
    return Project(StoredJob(store, store.add([job or exchange.read_jobs(STOVE).jobs[0]])[0]), on_site=True)


def saved(image, kind):
    image.save(stream := io.BytesIO(), kind)
    return stream.getvalue()


def test_typing_goes_on_during_a_restore_which_shows_nothing_before_its_end(store, tmp_path, monkeypatch):
    other = Store(tmp_path / "there")
    other.add(NewJob(of_kind("relining", "en")) for _ in range(90))
    other.close()
    file, project, listed = backup.backup_file(tmp_path / "there").content, opened(store), []
    store.connection.execute("PRAGMA busy_timeout = 0")

    def meanwhile(findings):
        project.apply(Set(values={"site.altitude_m": len(listed)}))
        listed.append(len(store.jobs()))
        return True

    monkeypatch.setattr(backup, "is_usable", meanwhile)
    assert backup.restore(file, tmp_path / "here") == (90, 0)
    assert (set(listed), len(store.jobs())) == ({1}, 91)
    assert project.reload().installations[0].data["site"]["altitude_m"] == 89


def test_a_late_fault_leaves_none_of_the_earlier_jobs(store):
    def jobs():
        yield from (NewJob(of_kind("empty", "en")) for _ in range(50))
        raise InputError

    with pytest.raises(InputError):
        store.add(jobs())
    assert store.connection.execute("SELECT count(*) FROM jobs").fetchone() == (0,)


def test_a_backup_brings_what_the_firm_lacks(store, tmp_path):
    opened(store)
    FirmFile(tmp_path / "here").change(
        lambda _: Firm(name="Old", address="Lane 1", products={"A": {"fuel": "wood"}})
    )
    there = FirmFile(tmp_path / "there")
    there.change(lambda _: Firm(name="New", products={"B": {"fuel": "lpg"}}))
    backup.restore(backup.backup_file(tmp_path / "here").content, tmp_path / "there")
    firm = there.load()
    assert (firm.name, firm.address, sorted(firm.products)) == ("New", "Lane 1", ["A", "B"])


def test_export_backup_and_report_work_with_the_clock_at_1970(store, tmp_path, monkeypatch):
    project = opened(store)
    project.apply(
        AddPhoto(
            **dict(zip(("name", "content"), prepared(saved(Image.new("RGB", (9, 9)), "PNG")), strict=True))
        )
    )
    localtime = time.localtime
    monkeypatch.setattr(time, "time", lambda: 90_000.0)
    monkeypatch.setattr(time, "localtime", lambda *_: localtime(90_000))
    for file in (
        io.BytesIO(exchange.inspection_file(project.view).content),
        backup.backup_file(tmp_path / "here").content,
    ):
        assert {entry.date_time[0] for entry in zipfile.ZipFile(file).infolist()} == {1980}
    assert exchange.printed(project.view, "short", "en", Firm()).content.startswith(b"%PDF")


def test_a_photo_of_108_megapixels_is_taken():
    content = prepared(saved(Image.new("L", (12_000, 9_000), 90), "JPEG"))[1]
    assert Image.open(io.BytesIO(content)).size == (1600, 1200)


def test_a_png_of_16_bits_keeps_its_grey():
    content = prepared(saved(Image.new("I;16", (40, 30), 0x4000), "PNG"))[1]
    assert Image.open(io.BytesIO(content)).getpixel((5, 5)) == (64, 64, 64)


def test_a_report_with_reduced_photos_opens_with_its_signature(store, tmp_path, monkeypatch):
    project = opened(store)
    name, content = prepared(saved(Image.effect_noise((1600, 1200), 60), "PNG"))
    project.apply(AddPhoto(name=name, content=content))
    project.apply(Sign(role="installer", strokes=[[0, 0, 1, 1]]))
    monkeypatch.setattr(pdf, "MAIL_BYTES", 1_000_000)
    (tmp_path / "mail.pdf").write_bytes(exchange.printed(project.view, "report", "en", Firm()).content)
    again = opened(store, exchange.read_jobs(tmp_path / "mail.pdf").jobs[0])
    assert 0 < len(again.job.files[name]) < len(content)
    assert records(again.view)[0]["photos"] == records(project.view)[0]["photos"]
