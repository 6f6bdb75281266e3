"""Packing an add-on with the libraries that its host lacks. pip fetches them, so it needs the network."""

import base64
import hashlib
import platform as machine
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import bim_plugin
import shared_core
from shared_core import __version__
from shared_core.base.errors import refuse
from shared_core.base.files import replacing, write_bytes

PLATFORMS = {
    "windows-x64": ["win_amd64"],
    "linux-x64": ["manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, 32))],
    "macos-arm64": ["macosx_14_0_arm64"],
    "macos-x64": ["macosx_14_0_x86_64"],
}
_HERE = Path(__file__).parent
_TERMINAL_ONLY = ("typer", "rich")
_OLDEST = ("ifcopenshell==0.8.1", "bcf-client==0.8.1", "numpy<2", "scipy<1.14", "shapely<2.0.7")
"""Of two wheels Blender keeps the newer, so these never displace Bonsai's own.

They exist up to Python 3.12.
"""
_HOSTS_OWN = ("numpy", "scipy", "ifcopenshell", "shapely", "pillow")
"""FreeCAD's own copies of these come first, if it has any."""


def pack(host: str, target: Path, platform: str | None = None, python: str = "3.11") -> list[Path]:
    """The files that were written: the archive, and for FreeCAD the macro that installs it."""
    if not re.fullmatch(r"3\.(1[1-9]|[2-9]\d)", python):
        raise refuse("hosts.python", value=python)
    platform = platform or _this_platform()
    with tempfile.TemporaryDirectory(prefix="fluecheck-") as folder, replacing(target) as draft:
        wheels = [_own_wheel(Path(folder)), *_download(Path(folder, "wheels"), platform, python)]
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            if host == "blender":
                _pack_blender(archive, [wheel for wheel in wheels if _name(wheel) != "numpy"], platform)
            else:
                _pack_freecad(archive, wheels)
    if host == "blender":
        return [target]
    macro = target.with_suffix(".FCMacro")
    write_bytes(macro, _template("freecad/install.FCMacro", archive=ascii(target.name)).encode())
    return [target, macro]


def _this_platform() -> str:
    if sys.platform == "darwin":
        return "macos-arm64" if machine.machine() == "arm64" else "macos-x64"
    return "windows-x64" if sys.platform == "win32" else "linux-x64"


def _name(wheel: Path) -> str:
    return wheel.name.partition("-")[0].lower()


def _template(name: str, **values: str) -> str:
    text = (_HERE / name).read_text(encoding="utf-8")
    for key, value in {"version": __version__, **values}.items():
        text = text.replace(f"@{key}@", value)
    return text


def _download(folder: Path, platform: str, python: str) -> list[Path]:
    needs = [
        need
        for need in metadata.requires("fluecheck") or ()
        if "extra" not in need and not need.startswith(_TERMINAL_ONLY)
    ]
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:", f"--dest={folder}"]
    command += [f"--python-version={python}", *(f"--platform={tag}" for tag in PLATFORMS[platform])]
    pins = _OLDEST if python in ("3.11", "3.12") else ()
    done = subprocess.run(
        [*command, *needs, *pins], capture_output=True, text=True, errors="replace", check=False
    )
    if done.returncode:
        raise refuse("hosts.no_wheels", cause=(done.stderr.strip().splitlines() or ["?"])[-1][:300])
    return sorted(folder.glob("*.whl"))


def _own_files() -> Iterator[tuple[str, bytes]]:
    for package in (shared_core, bim_plugin):
        root = Path(package.__path__[0])
        for path in sorted(root.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                yield path.relative_to(root.parent).as_posix(), path.read_bytes()


def _own_wheel(folder: Path) -> Path:
    """From the installed files, since an installed program has no source tree to build one from."""
    info = f"fluecheck-{__version__}.dist-info"
    files = dict(_own_files())
    files[f"{info}/METADATA"] = f"Metadata-Version: 2.1\nName: fluecheck\nVersion: {__version__}\n".encode()
    files[f"{info}/WHEEL"] = (
        b"Wheel-Version: 1.0\nGenerator: fluecheck\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    )
    digests = {
        name: base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
        for name, data in files.items()
    }
    record = [f"{name},sha256={digest},{len(files[name])}\n" for name, digest in digests.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    wheel = folder / f"fluecheck-{__version__}-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return wheel


def _pack_blender(archive: zipfile.ZipFile, wheels: list[Path], platform: str) -> None:
    listed = "".join(f'    "./wheels/{wheel.name}",\n' for wheel in wheels)
    archive.writestr(
        "blender_manifest.toml",
        _template("blender/blender_manifest.toml.in", platform=platform, wheels=listed),
    )
    archive.writestr("__init__.py", "from bim_plugin.hosts.blender.panel import register, unregister\n")
    for wheel in wheels:
        archive.write(wheel, f"wheels/{wheel.name}", zipfile.ZIP_STORED)


def _pack_freecad(archive: zipfile.ZipFile, wheels: list[Path]) -> None:
    for name in ("package.xml", "fluecheck.svg"):
        archive.writestr(f"FlueCheck/{name}", _template(f"freecad/{name}"))
    archive.writestr("FlueCheck/InitGui.py", "import fluecheck_workbench\n")
    archive.writestr("FlueCheck/fluecheck_workbench.py", _template("freecad/loader.py"))
    for wheel in wheels:
        folder = "fallback" if _name(wheel) in _HOSTS_OWN else "libraries"
        with zipfile.ZipFile(wheel) as contents:
            for entry in contents.infolist():
                if not entry.is_dir():
                    name = re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", entry.filename)
                    archive.writestr(f"FlueCheck/{folder}/{name}", contents.read(entry))
