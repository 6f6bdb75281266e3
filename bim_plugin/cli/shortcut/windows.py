"""A link in the Start menu, and a kind of file in the user's part of the registry."""

import sys
from contextlib import suppress
from pathlib import Path

from shared_core.base.files import remove_file, replacing
from shared_core.text import Language, say

assert sys.platform == "win32"
import winreg  # noqa: E402

CLASSES = r"Software\Classes"
SUFFIXES = ".ifc", ".ifczip"
_CREATE = 0x8000
KIND = "fluecheck.model"
_KEYS = KIND, rf"{KIND}\Application", rf"{KIND}\shell", rf"{KIND}\shell\open", rf"{KIND}\shell\open\command"


def add(launcher: Path, language: Language) -> Path:
    import pythoncom
    from win32com.shell import shell

    with replacing(target := _link()) as draft:
        try:
            link = pythoncom.CoCreateInstance(
                shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
            )
            link.SetPath(str(launcher))
            link.SetWorkingDirectory(str(Path.home()))
            link.SetDescription(say("cli.shortcut.purpose", language))
            link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(draft), 0)
        except pythoncom.com_error as error:
            raise OSError(error.strerror) from error
    _set(KIND, "", say("cli.shortcut.model", language))
    _set(rf"{KIND}\Application", "ApplicationName", "fluecheck")
    _set(rf"{KIND}\shell\open", "FriendlyAppName", "fluecheck")
    _set(rf"{KIND}\shell\open\command", "", f'"{launcher}" "%1"')
    for suffix in SUFFIXES:
        _set(rf"{suffix}\OpenWithProgids", KIND, "")
    _tell_explorer()
    return target


def remove() -> None:
    """The suffixes' keys stay, since other programs share them."""
    remove_file(_link())
    for suffix in SUFFIXES:
        name = rf"{CLASSES}\{suffix}\OpenWithProgids"
        with (
            suppress(FileNotFoundError),
            winreg.OpenKey(winreg.HKEY_CURRENT_USER, name, access=winreg.KEY_SET_VALUE) as key,
        ):
            winreg.DeleteValue(key, KIND)
    for name in reversed(_KEYS):
        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, rf"{CLASSES}\{name}")
    _tell_explorer()


def _link() -> Path:
    from win32com.shell import shell, shellcon

    folder = shell.SHGetFolderPath(0, shellcon.CSIDL_PROGRAMS | _CREATE, None, 0)
    return Path(folder, "fluecheck.lnk")


def _set(name: str, entry: str, value: str) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, rf"{CLASSES}\{name}") as key:
        winreg.SetValueEx(key, entry, 0, winreg.REG_SZ, value)


def _tell_explorer() -> None:
    from win32com.shell import shell, shellcon

    shell.SHChangeNotify(shellcon.SHCNE_ASSOCCHANGED, shellcon.SHCNF_IDLIST, None, None)
