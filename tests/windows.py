"""What Windows does to files: for real where the tests run on it or under Wine, and else imitated."""

import io
import os
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

only_on_windows = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows or Wine")


@contextmanager
def held(path, monkeypatch, readable=False):
    """As an exporter holds a file, or if `readable` a virus scanner. Yields a function that lets go."""
    with ExitStack() as stack:
        if sys.platform == "win32":
            import _winapi

            access, share = _winapi.GENERIC_READ, int(readable)
            handle = _winapi.CreateFile(str(path), access, share, 0, _winapi.OPEN_EXISTING, 0, 0)
            stack.callback(_winapi.CloseHandle, handle)
        else:
            patch = stack.enter_context(monkeypatch.context())
            for module, name in [(os, "replace"), (os, "unlink"), *[(io, "open")] * (not readable)]:
                _refuse(patch, module, name, lambda given: Path(given).absolute() == path.absolute(), 13)
        yield stack.close


def limit_paths(monkeypatch):
    """Windows by default takes no plain path of 260 characters. Wine takes any."""

    def is_too_long(given):
        return not os.fspath(given).startswith("\\\\?\\") and len(str(Path(given).absolute())) >= 260

    for name in (
        "stat",
        "lstat",
        "scandir",
        "listdir",
        "mkdir",
        "rmdir",
        "replace",
        "unlink",
        "link",
        "access",
    ):
        _refuse(monkeypatch, os, name, is_too_long, 2)
    for module in (os, io, sys.modules["builtins"]):
        _refuse(monkeypatch, module, "open", is_too_long, 2)


def _refuse(patch, module, name, is_refused, errno):
    call = getattr(module, name)

    def guarded(*arguments, **options):
        if any(is_refused(given) for given in arguments[:2] if isinstance(given, str | Path)):
            raise OSError(errno, os.strerror(errno))
        return call(*arguments, **options)

    patch.setattr(module, name, guarded)
