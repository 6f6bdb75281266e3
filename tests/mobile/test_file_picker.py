from pathlib import Path

from mobile import device


def test_a_root_offers_the_other_drives(start, tmp_path, monkeypatch):
    (stick := tmp_path / "stick").mkdir()
    (stick / "job.toml").touch()
    monkeypatch.setattr(device, "drives", lambda: [Path(tmp_path.anchor), stick])
    app, picked = start(), []
    device.Device(app.shell, Path(tmp_path.anchor)).pick_file(picked.append)
    app.settle()
    assert not app.shows("Up one folder")
    app.tap(str(stick))
    app.tap("job.toml")
    assert picked == [stick / "job.toml"]


def test_a_folder_that_has_gone_gives_way_to_its_parent(start, tmp_path):
    app = start()
    device.Device(app.shell, tmp_path / "gone" / "too").pick_file(print)
    app.settle()
    assert str(tmp_path) in app.texts()
