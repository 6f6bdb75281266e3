"""Reading users' files within limits, naming files, and writing one whole or not at all.

What a user asks to have written goes through `outputs`.
"""

import os
import re
import sys
import threading
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from shared_core.base.errors import InputError
from shared_core.base.limits import MEGABYTE
from shared_core.text import Message

if TYPE_CHECKING:
    from zipfile import ZipInfo

_DEVICE_NAMES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_locks: set[tuple[int, str]] = set()
"""Thread and folder of each lock that this process holds."""


def require_file(path: Path, most_bytes: int) -> None:
    """Refuse what is no file, is empty or is too large."""
    try:
        size = path.stat().st_size
    except OSError as error:
        raise _unreadable(path, error) from error
    if not path.is_file():
        raise InputError(Message("input.no_file"), file=str(path))
    if size == 0:
        raise InputError(Message("input.empty"), file=str(path))
    if size > most_bytes:
        raise InputError(Message("input.too_large", limit=most_bytes / MEGABYTE), file=str(path))


def read_bytes(path: Path, most_bytes: int) -> bytes:
    require_file(path, most_bytes)
    try:
        return path.read_bytes()
    except OSError as error:
        raise _unreadable(path, error) from error


def is_model(path: Path) -> bool:
    """By its name, or else by what it holds."""
    if path.name.lower().endswith((".ifc", ".ifczip", ".ifcxml", ".ifc.zip")):
        return True
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                start = stream.read(64)
            return _packs_model(path) if start.startswith(b"PK") else b"ISO-10303-21" in start
    return False


def _packs_model(path: Path) -> bool:
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
    is_other = not {"bcf.version", "case.json"}.isdisjoint(names)
    return not is_other and any(name.lower().endswith(".ifc") for name in names)


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of `target` only if the block succeeds."""
    draft = target.parent / f".{os.urandom(8).hex()}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(target, error) from error


def unwritable(target: Path, error: OSError) -> InputError:
    return InputError(Message("input.unwritable", cause=error.strerror or str(error)), file=str(target))


@contextmanager
def locked(folder: Path) -> Iterator[bool]:
    """Keep other threads and processes that ask for this folder waiting. A crash frees it.

    The folder is made, and removed again if the block fails and leaves it empty. Yields whether the
    lock holds, since some network drives have none.
    """
    holder = threading.get_ident(), os.path.realpath(folder)
    if holder in _locks:
        yield True
        return
    made = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    try:
        handle = _lock(folder)
    except OSError as error:
        raise unwritable(folder, error) from error
    try:
        if handle is not None:
            _locks.add(holder)
        yield handle is not None
    except BaseException:
        with suppress(OSError):
            for path in made:
                path.rmdir()
        raise
    finally:
        _locks.discard(holder)
        if handle is not None:
            os.close(handle)


def _lock(folder: Path) -> int | None:
    while True:
        folder.mkdir(parents=True, exist_ok=True)
        if sys.platform == "win32":
            # Windows removes such a file when its process ends, in whatever way.
            flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
            with suppress(FileExistsError):
                try:
                    return os.open(folder / ".fluecheck-lock", flags)
                except PermissionError:
                    return None
        else:
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            try:
                fcntl.flock(handle, fcntl.LOCK_EX)
            except OSError:
                os.close(handle)
                return None
            # Whoever held it before may have removed the folder.
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(handle), folder.stat()):
                    return handle
            os.close(handle)
        time.sleep(0.05)


def write_bytes(target: Path, content: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(content)


def zip_entry(name: str, is_packed: bool) -> "ZipInfo":
    """Dated now, as far as the format can say that: a device's clock may stand at 1970."""
    import zipfile

    now = min(max(time.localtime()[:6], (1980, 1, 1, 0, 0, 0)), (2107, 12, 31, 0, 0, 0))
    entry = zipfile.ZipInfo(name, now)
    entry.compress_type = zipfile.ZIP_DEFLATED if is_packed else zipfile.ZIP_STORED
    entry.external_attr = 0o40755 << 16 | 0x10 if entry.is_dir() else 0o644 << 16
    return entry


def stamp_of(path: Path) -> tuple[int, int] | None:
    """It changes when the file is written. None if there is no file."""
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def free_path(folder: Path, stem: str, suffix: str) -> Path:
    """The first of `STEM`, `STEM-2` and so on that is free."""
    names = (f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in count(1))
    return next(path for name in names if not (path := folder / name).exists())


def backup_path(path: Path) -> Path:
    """The first of `NAME.bak`, `NAME.2.bak` and so on that is free."""
    names = (f"{path.name}{f'.{n}' if n > 1 else ''}.bak" for n in count(1))
    return next(backup for name in names if not os.path.lexists(backup := path.with_name(name)))


def name_parts(path: Path) -> tuple[str, str]:
    """Stem and suffix, where a packed model has one suffix.

    >>> name_parts(Path("a/house.v2.ifc.zip")), name_parts(Path("stove.toml"))
    (('house.v2', '.ifc.zip'), ('stove', '.toml'))
    """
    cut = len(".ifc.zip") if path.name.lower().endswith(".ifc.zip") else len(path.suffix)
    return path.name[: len(path.name) - cut], path.name[len(path.name) - cut :]


def answers_path(model: Path, installation: str = "") -> Path:
    """Where the answers to the questions about a model or case file are kept.

    Among several installations each has a file of its own, named by its entry in `file_stems`.

    >>> answers_path(Path("house.ifc.zip")).name, answers_path(Path("house.ifc"), "Stove-2").name
    ('house.answers.toml', 'house.Stove-2.answers.toml')
    """
    return model.with_name(".".join(filter(None, (name_parts(model)[0], installation, "answers.toml"))))


def file_stems(names: list[str]) -> list[str]:
    """A harmless, distinct file name for each of the users' names.

    >>> file_stems(["../Küche: Ofen", "küche ofen", "", "NUL"])
    ['Küche-Ofen', 'küche-ofen-2', 'installation', 'NUL-file']
    """
    stems: list[str] = []
    for name in names:
        stem = "-".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name)))[:60] or "installation"
        if _DEVICE_NAMES.fullmatch(stem):
            stem += "-file"
        taken = {other.casefold() for other in stems}
        candidates = (stem if n == 1 else f"{stem}-{n}" for n in range(1, len(names) + 2))
        stems.append(next(option for option in candidates if option.casefold() not in taken))
    return stems


def _unreadable(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(Message("input.not_found"), file=str(path))
    return InputError(Message("input.unreadable", cause=error.strerror or str(error)), file=str(path))
