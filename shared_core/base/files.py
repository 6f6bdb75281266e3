"""Reading users' files within limits, and writing files whole or not at all."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from shared_core.base.errors import InputError
from shared_core.base.limits import MEGABYTE
from shared_core.text import Message

_DEVICE_NAMES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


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


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of `target` only if the block succeeds."""
    draft = target.parent / f".{os.getpid()}.{target.name}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cause = Message("input.unwritable", cause=error.strerror or str(error))
        raise InputError(cause, file=str(target)) from error


def require_other_file(target: Path, sources: Sequence[Path]) -> None:
    """Refuse to write over a folder or an input."""
    if target.is_dir():
        raise InputError(Message("input.no_file"), file=str(target))
    if target.exists() and any(source.exists() and target.samefile(source) for source in sources):
        raise InputError(Message("input.is_input"), file=str(target))


def write_bytes(target: Path, content: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(content)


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
