"""Parsing a file in a process of its own, to learn whether the parser survives it."""

import json
import subprocess
import sys
from pathlib import Path

from shared_core.base.errors import refuse
from shared_core.base.limits import MEGABYTE

_STARTED, _SURVIVED = b"<started>", b"<survived>"
_SCRIPT = f"""
import json, os, sys
sys.path[:], path = json.load(sys.stdin)
import ifcopenshell
os.write(1, {_STARTED!r})
try:
    model = ifcopenshell.open(path, format=".ifc")
    model.to_string()
except Exception:
    pass
os.write(1, {_SURVIVED!r})
os._exit(0)
"""
"""An error that the parser raises is left for the caller to meet. Writing reads every attribute once."""
_SECONDS = 60
_SECONDS_PER_MEGABYTE = 2


def require_survivable(path: Path, python: Path | str) -> None:
    """The other process finds its libraries where this one does, so it runs the very same parser."""
    try:
        printed = subprocess.run(
            [python, "-P", "-c", _SCRIPT],
            input=json.dumps([list(map(str, sys.path)), str(path)]).encode(),
            capture_output=True,
            timeout=_SECONDS + _SECONDS_PER_MEGABYTE * path.stat().st_size / MEGABYTE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise refuse("files.crashes") from None
    except OSError as error:
        raise refuse("files.no_python", cause=f"{python}: {error.strerror}") from None
    if _STARTED not in printed.stdout:
        cause = printed.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise refuse("files.no_python", cause=f"{python}: {cause[:200]}")
    if _SURVIVED not in printed.stdout:
        raise refuse("files.crashes")
