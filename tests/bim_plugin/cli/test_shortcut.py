"""The entry in the menu and under "Open with". No test touches the menu of whoever runs it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from bim_plugin.cli import shortcut
from tests.cli import run
from tests.windows import only_on_windows

only_on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs a freedesktop.org system")
with_desktop_tools = pytest.mark.skipif(
    not all(map(shutil.which, ("gio", "xdg-mime", "update-mime-database", "update-desktop-database"))),
    reason="it needs gio, xdg-utils, shared-mime-info and desktop-file-utils",
)


@pytest.fixture(autouse=True)
def launcher(tmp_path, monkeypatch):
    path = tmp_path / "Jörg's $HOME" / ("fluecheck-open" + ".exe" * (sys.platform == "win32"))
    path.parent.mkdir()
    path.write_text('#!/bin/sh\nprintf "<%s>" "$@"\n')
    path.chmod(0o755)
    monkeypatch.setattr(shortcut.sysconfig, "get_path", lambda *_: str(path.parent))
    monkeypatch.setattr(shortcut, "find_spec", lambda name: True)
    for name in ("DATA_HOME", "DATA_DIRS", "CONFIG_HOME", "CONFIG_DIRS"):
        monkeypatch.setenv(f"XDG_{name}", str(tmp_path / name))
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "X-Generic")
    return path


def printed(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@only_on_linux
def test_the_entry_is_written_and_removed(tmp_path):
    assert run("shortcut", "--remove").status == run("shortcut").status == 0
    entry = tmp_path / "DATA_HOME" / "applications" / "fluecheck.desktop"
    values = dict(line.split("=", 1) for line in entry.read_text("utf-8").splitlines()[1:])
    assert (values["MimeType"], Path(values["Icon"]).is_file()) == (
        "application/x-ifc;application/x-ifczip;",
        True,
    )
    assert "nicht mehr" in run("shortcut", "--remove", "--lang", "de").out
    assert list(tmp_path.rglob("fluecheck.*")) == []


@with_desktop_tools
def test_the_desktop_offers_it_for_a_model_and_starts_it(tmp_path):
    (model := tmp_path / "Haus [1].ifc").write_text("ISO-10303-21;")
    run("shortcut")
    entry = tmp_path / "DATA_HOME" / "applications" / "fluecheck.desktop"
    assert printed("desktop-file-validate", entry) == ""
    assert "application/x-ifc\n" in printed("gio", "info", "-a", "standard::content-type", model)
    assert "fluecheck.desktop" in printed("gio", "mime", "application/x-ifc")
    assert printed("gio", "launch", entry, model) == f"<{model}>"


@with_desktop_tools
def test_another_programs_type_and_default_stay(tmp_path):
    system = tmp_path / "DATA_DIRS"
    for name, text in {
        "applications/cad.desktop": "[Desktop Entry]\nType=Application\nName=CAD\n"
        "Exec=true %f\nMimeType=model/cad;\n",
        "mime/packages/cad.xml": '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">'
        '<mime-type type="model/cad"><glob pattern="*.ifc"/></mime-type></mime-info>',
    }.items():
        (system / name).parent.mkdir(parents=True)
        (system / name).write_text(text)
    printed("update-mime-database", system / "mime")
    printed("update-desktop-database", system / "applications")
    (model := tmp_path / "a.ifc").write_text("ISO-10303-21;")
    run("shortcut")
    assert "model/cad\n" in printed("gio", "info", "-a", "standard::content-type", model)
    default, *offered = printed("gio", "mime", "model/cad").splitlines()
    assert (default.split()[-1], "\tfluecheck.desktop" in offered) == ("cad.desktop", True)


@only_on_windows
def test_the_start_menu_and_the_registry(tmp_path, monkeypatch, launcher, request):
    import winreg

    import pythoncom
    import win32api
    from win32com.shell import shell

    from bim_plugin.cli.shortcut import windows

    assert windows._link().parent.name == "Programs"
    user, classes = winreg.HKEY_CURRENT_USER, rf"Software\fluecheck-test-{os.getpid()}"
    monkeypatch.setattr(windows, "CLASSES", classes)
    monkeypatch.setattr(windows, "_link", lambda: tmp_path / "fluecheck.lnk")
    winreg.SetValue(user, rf"{classes}\.ifc", winreg.REG_SZ, "cad.model")
    request.addfinalizer(lambda: win32api.RegDeleteTree(user, classes))

    def offered(suffix):
        with winreg.OpenKey(user, rf"{classes}\{suffix}\OpenWithProgids") as key:
            return [winreg.EnumValue(key, n)[0] for n in range(winreg.QueryInfoKey(key)[1])]

    assert run("shortcut").status == run("shortcut").status == 0
    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.QueryInterface(pythoncom.IID_IPersistFile).Load(str(tmp_path / "fluecheck.lnk"))
    assert Path(link.GetPath(0)[0]) == launcher
    assert offered(".ifc") == offered(".ifczip") == ["fluecheck.model"]
    assert winreg.QueryValue(user, rf"{classes}\fluecheck.model\shell\open\command") == f'"{launcher}" "%1"'

    assert run("shortcut", "--remove").status == run("shortcut", "--remove").status == 0
    assert (offered(".ifc"), (tmp_path / "fluecheck.lnk").exists()) == ([], False)
    assert winreg.QueryValue(user, rf"{classes}\.ifc") == "cad.model"
    with pytest.raises(FileNotFoundError):
        winreg.OpenKey(user, rf"{classes}\fluecheck.model")


def test_what_it_lacks_is_named(monkeypatch, launcher):
    launcher.unlink()
    assert "fluecheck-open was not found" in run("shortcut").err
    monkeypatch.setattr(shortcut, "find_spec", lambda name: None)
    assert 'the extra "web"' in run("shortcut").err
    monkeypatch.setattr(shortcut, "sys", type("System", (), {"platform": "darwin"}))
    done = run("shortcut")
    assert (done.status, "On macOS" in done.err) == (2, True)
