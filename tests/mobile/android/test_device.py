import sys
import zipfile

import pytest

from tests.helpers import SAMPLES
from tests.mobile.android.fakes import CANCELLED, CUTOUT, OK, SYSTEM_BARS, Android, in_ui_thread
from tests.mobile.driver import STOVE
from tests.mobile.jobs.stored import photo


@pytest.fixture
def android(tmp_path, monkeypatch):
    system = Android(tmp_path / "providers")
    for name, module in system.modules().items():
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr("mobile.app.platform", "android")
    monkeypatch.setattr("kivy.core.window.platform", "android")
    yield system
    for name in [name for name in sys.modules if name.startswith("mobile.android")]:
        del sys.modules[name]


def open_file(app, android, name, content):
    app.tap("Open file")
    android.answer(OK, android.resolver.document(name, content))
    app.settle()


def at_the_camera(start):
    app = start(STOVE)
    app.tap("Record")
    app.tap("Take a photo")
    return app


def test_an_imported_document_keeps_its_name(android, start):
    app = start()
    model = (SAMPLES / "house.ifc").read_bytes()
    for name, content in (("Haus Müller.IFC", model), ("house.ifczip", b"PK"), (None, model)):
        open_file(app, android, name, content)
        assert app.shows(f"{name or 'import'}\nThe app cannot read building models")
        app.back()
    open_file(app, android, "../Küche.toml", b"[site]\naltitude_m = 300")
    assert app.editor.value("name") == "Küche"


def test_the_app_keeps_clear_of_the_system_bars_from_api_35(android, start):
    android.api = 34
    start()
    assert android.content.listener is None
    android.api = 35
    start()
    assert android.content.padding == (0, 48, 0, 96)
    android.content.insets = {SYSTEM_BARS: (0, 48, 96, 0), CUTOUT: (70, 0, 0, 0)}
    in_ui_thread(android.content.requestApplyInsets)
    assert android.content.padding == (70, 48, 96, 0)


def test_back_leaves_the_job_and_then_the_app(android, start):
    app = start(STOVE)
    app.back()
    assert app.shows("New job") and android.is_in_front
    app.back()
    assert not android.is_in_front


def test_a_photo_reaches_its_job_once_and_a_cancelled_one_leaves_no_entry(android, start):
    app = at_the_camera(start)
    android.shoot(photo())
    android.answer(CANCELLED)
    app.settle()
    assert (android.resolver.gallery, app.editor.value("inspection.photos")) == ([], None)
    app.tap("Take a photo")
    android.shoot(photo())
    android.answer(OK)
    app.settle()
    assert len(android.resolver.gallery) == len(app.app.store.photos(app.editor.id)) == 1
    android.end_app()
    assert start().shows("New job")


@pytest.mark.parametrize("is_taken", [True, False])
def test_android_ends_the_app_while_the_camera_is_open(android, start, is_taken):
    job = at_the_camera(start).editor.id
    android.end_app()
    if is_taken:
        android.shoot(photo())
    android.answer(OK if is_taken else CANCELLED)
    app = start()
    store = app.app.store
    assert len(store.photos(job)) == len(android.resolver.gallery) == is_taken
    assert app.shows("Take a photo") == is_taken


def test_without_permission_or_camera_app_there_is_a_message_and_no_entry(android, start):
    android.api, android.grants = 28, []
    app = at_the_camera(start)
    assert app.shows("access to the storage")
    app.back()
    android.grants, android.has_camera_app = [True], False
    app.tap("Take a photo")
    assert app.shows("ActivityNotFound") and not android.resolver.gallery


def test_two_files_take_turns_at_the_dialog_and_can_be_sent(android, start):
    app = start(STOVE)
    app.tap("Record")
    app.tap("Export the inspection")
    app.enter("inspection.notes", "x")
    app.tap("Export the inspection")
    targets = [android.resolver.document(name) for name in ("first.zip", "second.zip")]
    for target in targets:
        ((intent, _),) = android.dialogs
        assert intent.extras[intent.EXTRA_TITLE] == "Wood-stove-7-kW.inspection.zip"
        android.answer(OK, target)
        app.settle()
    cases = [zipfile.ZipFile(android.resolver.file(target)).read("case.json") for target in targets]
    assert [b'"notes"' in case for case in cases] == [False, True]
    assert app.shows("Saved as first.zip") and app.shows("Saved as second.zip")
    app.tap("Share")
    assert android.sent[0].extras[intent.EXTRA_STREAM] is targets[0]
