"""Packing an add-on with the libraries that its host lacks. pip fetches them, so it needs the network."""

import base64
import hashlib
import platform as machine
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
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
_WORKSPACE = _HERE.parent / "web"
_UNUSED_IN_HOSTS = ("typer", "rich", "ezdxf")
_PYTHONS = {"blender": "3.11,3.13", "freecad": "3.11,3.12"}
"""Blender changed from the one to the other with 5.1. FreeCAD's depends on who built it."""
_PINS = {
    "3.11": ("ifcopenshell==0.8.1", "numpy<2", "scipy<1.14", "shapely<2.0.7"),
    "3.12": ("ifcopenshell==0.8.1", "numpy<2", "scipy<1.18", "shapely<=2.1.2"),
    "3.13": ("ifcopenshell==0.8.3.post2", "numpy<2.3", "shapely<=2.1.2"),
}
"""Of two wheels Blender keeps the newer, so each Python gets the oldest ifcopenshell that is built for it,
which never displaces Bonsai's own. scipy and shapely must also suit whichever numpy the host brings.
"""
_LATER_PINS = ("ifcopenshell<0.9",)
_BCF = "bcf-client==0.8.1"
_HOST_LIBRARIES = ("numpy", "scipy", "ifcopenshell", "shapely", "pillow")
"""FreeCAD's own copies of these come first, if it has any."""


def pack(host: str, target: Path, platform: str | None = None, python: str | None = None) -> list[Path]:
    """The files that were written: the archive, and for FreeCAD the macro that installs it.

    `python` is one version, or several with commas between them.
    """
    versions = sorted({part.strip() for part in (_PYTHONS[host] if python is None else python).split(",")})
    if not all(re.fullmatch(r"3\.(1[1-9]|[2-9]\d)", version) for version in versions):
        raise refuse("hosts.python", value=python)
    platform = platform or _this_platform()
    with tempfile.TemporaryDirectory(prefix="fluecheck-") as folder, replacing(target) as draft:
        fluecheck_wheel, wheels = _fluecheck_wheel(Path(folder)), _wheels(Path(folder), platform, versions)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            if host == "blender":
                distinct = {
                    wheel.name: wheel for version_wheels in wheels.values() for wheel in version_wheels
                }
                _pack_blender(
                    archive,
                    [fluecheck_wheel, *(w for w in distinct.values() if _name(w) != "numpy")],
                    platform,
                )
            else:
                _pack_freecad(archive, fluecheck_wheel, wheels)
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


def _is_pure(wheel: Path) -> bool:
    return wheel.name.endswith("-none-any.whl")


def _wheels(folder: Path, platform: str, versions: Sequence[str]) -> dict[str, list[Path]]:
    """By the version of Python, oldest first.

    A pure library is held to one release for all: Blender would take the newest for every Python, beside
    another release's compiled half.
    """
    wheels, held = {}, folder / "constraints.txt"
    held.touch()
    for version in versions:
        wheels[version] = _download(folder / version, platform, version, held)
        with held.open("a", encoding="utf-8") as stream:
            stream.writelines("==".join(w.name.split("-")[:2]) + "\n" for w in wheels[version] if _is_pure(w))
    return wheels


def _download(folder: Path, platform: str, python: str, constraints: Path) -> list[Path]:
    needs = [
        need
        for need in metadata.requires("fluecheck") or ()
        if not re.search(r"\bextra\s*==", need) and not need.startswith(_UNUSED_IN_HOSTS)
    ]
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:", f"--dest={folder}"]
    command += [f"--python-version={python}", *(f"--platform={tag}" for tag in PLATFORMS[platform])]
    pins = [_BCF, *_PINS.get(python, _LATER_PINS), f"--constraint={constraints}"]
    done = subprocess.run(
        [*command, *needs, *pins], capture_output=True, text=True, errors="replace", check=False
    )
    if done.returncode:
        raise refuse("hosts.no_wheels", cause=(done.stderr.strip().splitlines() or ["?"])[-1][:300])
    return sorted(folder.glob("*.whl"))


def _package_files() -> Iterator[tuple[str, bytes]]:
    for package in (shared_core, bim_plugin):
        root = Path(package.__path__[0])
        for path in sorted(root.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts and not path.is_relative_to(_WORKSPACE):
                yield path.relative_to(root.parent).as_posix(), path.read_bytes()


def _fluecheck_wheel(folder: Path) -> Path:
    """From the installed files, since an installed program has no source tree to build one from."""
    info = f"fluecheck-{__version__}.dist-info"
    files = dict(_package_files())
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


def _pack_freecad(archive: zipfile.ZipFile, fluecheck_wheel: Path, wheels: dict[str, list[Path]]) -> None:
    """What is compiled goes into folders that are named after its Python."""
    for name in ("package.xml", "fluecheck.svg"):
        archive.writestr(f"FlueCheck/{name}", _template(f"freecad/{name}"))
    archive.writestr("FlueCheck/InitGui.py", "import fluecheck_workbench\n")
    archive.writestr("FlueCheck/fluecheck_workbench.py", _template("freecad/loader.py"))
    places = {("libraries", fluecheck_wheel.name): fluecheck_wheel}
    for version, version_wheels in wheels.items():
        for wheel in version_wheels:
            kind = "fallback" if _name(wheel) in _HOST_LIBRARIES else "libraries"
            places["libraries" if _is_pure(wheel) else f"python{version}/{kind}", wheel.name] = wheel
    for (folder, _), wheel in places.items():
        with zipfile.ZipFile(wheel) as contents:
            for entry in contents.infolist():
                if not entry.is_dir():
                    name = re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", entry.filename)
                    archive.writestr(f"FlueCheck/{folder}/{name}", contents.read(entry))
