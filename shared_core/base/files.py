"""Reading users' files within limits, naming files, and writing one whole or not at all.

What a user asks to have written goes through `outputs`. A user's path reaches the system through `on_disk`.
"""

import ntpath
import os
import re
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from shared_core.base.errors import IN_USE, InputError
from shared_core.base.limits import MEGABYTE
from shared_core.text import Message

if TYPE_CHECKING:
    from zipfile import ZipInfo

_DEVICE_NAMES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_locks: set[tuple[int, str]] = set()
"""Thread and folder of each lock that this process holds."""
_PAUSES_S = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8)
"""Between the tries at a file that a virus scanner or a sync client holds: two seconds in all."""
_LOCK_TRIES = 8
_SHARING_VIOLATION = 32
_PLAIN_LENGTH = 247
"""Windows takes a folder's path up to this length and a file's up to 259, unless it is spelt long."""
_LONG, _LONG_SHARE = "\\\\?\\", "\\\\?\\UNC\\"


def on_disk(path: Path) -> Path:
    """The path as the system must be given it. It is for that call only: never show, store or compare it."""
    if (
        sys.platform == "win32"
        and len((whole := ntpath.abspath(path)).encode("utf-16-le", "replace")) > 2 * _PLAIN_LENGTH
    ):
        return Path(_spelt_long(whole))
    return path


def real_path(path: Path) -> Path:
    """Absolute, with links followed, and spelt plainly."""
    try:
        real = os.path.realpath(on_disk(path))
    except OSError:  # Some drives cannot say where a path leads.
        return Path(os.path.normpath(path.absolute()))
    return Path(_spelt_plainly(real) if sys.platform == "win32" else real)


def _spelt_long(whole: str) -> str:
    r"""
    >>> print(_spelt_long(r"C:\a"), _spelt_long(r"\\office\jobs\a"), _spelt_long(r"\\?\C:\a"))
    \\?\C:\a \\?\UNC\office\jobs\a \\?\C:\a
    """
    if whole.startswith((_LONG, "\\\\.\\")):
        return whole
    return _LONG_SHARE + whole[2:] if whole.startswith("\\\\") else _LONG + whole


def _spelt_plainly(whole: str) -> str:
    r"""
    >>> print(*map(_spelt_plainly, (r"\\?\C:\a", r"\\?\UNC\office\jobs\a", r"\\?\Volume{1}\a")))
    C:\a \\office\jobs\a \\?\Volume{1}\a
    """
    if whole.startswith(_LONG_SHARE):
        return "\\\\" + whole.removeprefix(_LONG_SHARE)
    return whole.removeprefix(_LONG) if whole[len(_LONG) + 1 :].startswith(":") else whole


def files_in(folder: Path, pattern: str = "*") -> list[Path]:
    """Files and folders, sorted."""
    return sorted(folder / path.name for path in on_disk(folder).glob(pattern))


def drives() -> list[Path]:
    """The roots of Windows' drives. None is touched, since one on a lost network answers slowly."""
    roots: list[Path] = []
    if sys.platform == "win32":
        import ctypes

        present = ctypes.windll.kernel32.GetLogicalDrives()
        roots += (Path(f"{chr(ord('A') + bit)}:/") for bit in range(26) if present >> bit & 1)
    return roots


def spelling(path: Path) -> str:
    """Windows and macOS take names that differ only in case, or in how an accent is composed, as one."""
    return unicodedata.normalize("NFC", str(real_path(path))).casefold()


def is_same_file(first: Path, second: Path) -> bool:
    """Whether both exist and are one. Some network and FAT drives give all files one id, mostly 0."""
    try:
        one, other = on_disk(first).stat(), on_disk(second).stat()
    except OSError:
        return False
    if not (one.st_ino and other.st_ino):
        return spelling(first) == spelling(second)
    is_alike = (one.st_size, one.st_mtime_ns) == (other.st_size, other.st_mtime_ns)
    return os.path.samestat(one, other) and (is_alike or spelling(first) == spelling(second))


def require_file(path: Path, most_bytes: int) -> None:
    """Refuse what is no file, is empty or is too large."""
    try:
        size = on_disk(path).stat().st_size
    except OSError as error:
        raise unreadable(path, error) from error
    if not on_disk(path).is_file():
        raise InputError(Message("input.no_file"), file=str(path))
    if size == 0:
        raise InputError(Message("input.empty"), file=str(path))
    if size > most_bytes:
        raise InputError(Message("input.too_large", limit=most_bytes / MEGABYTE), file=str(path))


def read_bytes(path: Path, most_bytes: int) -> bytes:
    require_file(path, most_bytes)
    try:
        return on_disk(path).read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def is_model(path: Path) -> bool:
    """By its name, or else by what it holds."""
    if path.name.lower().endswith((".ifc", ".ifczip", ".ifcxml", ".ifc.zip")):
        return True
    path = on_disk(path)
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


def move_file(source: Path, target: Path) -> None:
    """In one step, over any file that is there."""
    _patiently(partial(on_disk(source).replace, on_disk(target)))


def remove_file(path: Path) -> None:
    """If it is there."""
    _patiently(partial(on_disk(path).unlink, missing_ok=True))


def _patiently(change: Callable[[], object]) -> None:
    for pause_s in _PAUSES_S:
        with suppress(PermissionError):
            change()
            return
        time.sleep(pause_s)
    change()


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of `target` only if the block succeeds."""
    draft = target.parent / f".{os.urandom(8).hex()}{target.suffix}"
    try:
        on_disk(target.parent).mkdir(parents=True, exist_ok=True)
        try:
            yield on_disk(draft)
            move_file(draft, target)
        finally:
            remove_file(draft)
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
    holder = threading.get_ident(), str(real_path(folder))
    if holder in _locks:
        yield True
        return
    made = [path for path in map(on_disk, (folder, *folder.parents)) if not os.path.lexists(path)]
    try:
        handle = _lock(folder)
    except OSError as error:
        raise unwritable(folder, error) from error
    try:
        if handle is not None:
            _locks.add(holder)
        yield handle is not None
    except BaseException:
        if sys.platform == "win32" and handle is not None:
            os.close(handle)  # The lock is a file in the folder.
            handle = None
        with suppress(OSError):
            for path in made:
                path.rmdir()
        raise
    finally:
        _locks.discard(holder)
        if handle is not None:
            os.close(handle)


if sys.platform == "win32":

    def _lock(folder: Path) -> int | None:
        """The lock is having a file open, and not that the file is there: a power cut leaves it behind."""
        pauses_s = iter(_PAUSES_S)
        while True:
            on_disk(folder).mkdir(parents=True, exist_ok=True)
            try:
                return _open_alone(on_disk(folder / ".fluecheck-lock"))
            except (PermissionError, FileNotFoundError) as error:
                # Whoever held it before may be removing the file or the folder just now.
                pause_s = 0.05 if error.winerror == _SHARING_VIOLATION else next(pauses_s, None)
            if pause_s is None:
                return None
            time.sleep(pause_s)

    def _open_alone(path: Path) -> int:
        """Shared with nobody, which `os.open` cannot ask for. Windows removes the file when it is closed."""
        import ctypes
        import msvcrt
        from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

        write, open_always, delete_on_close = 0x40000000, 4, 0x04000000
        create = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
        create.argtypes, create.restype = (LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE), HANDLE
        handle = create(str(path), write, 0, None, open_always, delete_on_close, None)
        if handle == HANDLE(-1).value:
            raise ctypes.WinError(ctypes.get_last_error())
        return msvcrt.open_osfhandle(handle, os.O_NOINHERIT)

else:

    def _lock(folder: Path) -> int | None:
        import fcntl

        tries = count(1)
        while True:
            folder.mkdir(parents=True, exist_ok=True)
            handle = os.open(folder, os.O_RDONLY)
            try:
                fcntl.flock(handle, fcntl.LOCK_EX)
            except OSError:
                os.close(handle)
                return None
            # Whoever held it before may have removed the folder. On a drive without ids that cannot be told.
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(handle), folder.stat()) or next(tries) > _LOCK_TRIES:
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
        status = on_disk(path).stat()
        return status.st_mtime_ns, status.st_size
    return None


def free_path(folder: Path, stem: str, suffix: str) -> Path:
    """The first of `STEM`, `STEM-2` and so on that is free."""
    names = (f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in count(1))
    return next(path for name in names if not on_disk(path := folder / name).exists())


def backup_path(path: Path) -> Path:
    """The first of `NAME.bak`, `NAME.2.bak` and so on that is free."""
    names = (f"{path.name}{f'.{n}' if n > 1 else ''}.bak" for n in count(1))
    return next(backup for name in names if not os.path.lexists(on_disk(backup := path.with_name(name))))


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


def unreadable(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(Message("input.not_found"), file=str(path))
    if isinstance(error, PermissionError):  # Windows raises nothing else for a file that is held.
        return InputError(Message(IN_USE), file=str(path))
    return InputError(Message("input.unreadable", cause=error.strerror or str(error)), file=str(path))
