"""A desktop entry and the MIME types of IFC files, by the specifications of freedesktop.org."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.sax.saxutils import escape

from shared_core.base.files import remove_file, write_bytes
from shared_core.text import Language, say

_ENTRY = "fluecheck.desktop"
_ICON = Path(__file__).parents[2] / "web" / "static" / "icon.svg"
_OURS = {"application/x-ifc": ("ifc", "text/plain"), "application/x-ifczip": ("ifczip", "application/zip")}
"""Each type's suffix and parent. The shared database has none for IFC."""
_WEIGHT = 40
"""Below the usual 50, so that a type which another program gives to the suffix later may win."""


def add(launcher: Path, language: Language) -> Path:
    """The entry holds both languages, so `language` decides nothing."""
    known = {kind: _known_types(suffix) - {kind} for kind, (suffix, _) in _OURS.items()}
    # GLib would put a type of the user's before another program's, whatever their weights.
    ours = [kind for kind, others in known.items() if not others]
    types = sorted(set(ours).union(*known.values()))
    defaults = {kind: _default(kind) for kind in types}
    entry, package = _files()
    write_bytes(package, _package(ours).encode())
    write_bytes(entry, os.fsencode(_entry(launcher, types)))
    _update_databases()
    (Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")).mkdir(parents=True, exist_ok=True)
    # Where nobody has chosen a default, the user's own entries come before the system's.
    for kind, default in defaults.items():
        if default and _default(kind) != default:
            _ask("xdg-mime", "default", default, kind)
    return entry


def remove() -> None:
    for path in _files():
        remove_file(path)
    _update_databases()


def _home() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")


def _files() -> tuple[Path, Path]:
    return _home() / "applications" / _ENTRY, _home() / "mime" / "packages" / "fluecheck.xml"


def _known_types(suffix: str) -> set[str]:
    """Those that installed programs have given to the suffix."""
    shared = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
    lists = (Path(folder, "mime", "globs2") for folder in (str(_home()), *shared.split(":")))
    text = "".join(path.read_text("utf-8", "replace") for path in lists if os.access(path, os.R_OK))
    return set(re.findall(rf"^\d+:([^:\n]+):\*\.{suffix}(?::|$)", text, re.MULTILINE | re.IGNORECASE))


def _entry(launcher: Path, types: list[str]) -> str:
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", str(launcher)).replace("%", "%%")
    values = {
        "Type": "Application",
        "Name": "fluecheck",
        "Comment": say("cli.shortcut.purpose", "en"),
        "Comment[de]": say("cli.shortcut.purpose", "de"),
        "Exec": f'"{quoted}" %F',
        "Icon": str(_ICON),
        "Terminal": "false",
        "Categories": "Science;Engineering;",
        "MimeType": "".join(f"{kind};" for kind in types),
    }
    lines = (f"{key}={value}".replace("\\", "\\\\").replace("\n", "\\n") for key, value in values.items())
    return "\n".join(["[Desktop Entry]", *lines, ""])


def _package(ours: list[str]) -> str:
    english, german = escape(say("cli.shortcut.model", "en")), escape(say("cli.shortcut.model", "de"))
    types = "".join(
        f"""  <mime-type type="{kind}">
    <comment>{english}</comment>
    <comment xml:lang="de">{german}</comment>
    <sub-class-of type="{parent}"/>
    <glob pattern="*.{suffix}" weight="{_WEIGHT}"/>
  </mime-type>
"""
        for kind, (suffix, parent) in _OURS.items()
        if kind in ours
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
{types}</mime-info>
"""


def _default(kind: str) -> str:
    return _ask("xdg-mime", "query", "default", kind)


def _update_databases() -> None:
    _ask("update-mime-database", _home() / "mime")
    _ask("update-desktop-database", _home() / "applications")


def _ask(program: str, *arguments: str | Path) -> str:
    """What it prints. A desktop that lacks the program does without it."""
    if not shutil.which(program):
        return ""
    return subprocess.run([program, *arguments], capture_output=True, text=True, check=False).stdout.strip()
