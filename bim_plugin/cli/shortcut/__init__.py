"""Puts the launcher into the user's own menu and under "Open with", and takes it out again.

`windows` and `freedesktop` each have `add` and `remove`. Neither changes which program a double click starts.
"""

import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from bim_plugin.cli.console import plain
from bim_plugin.cli.job import Job, Outcome
from shared_core.base.errors import refuse
from shared_core.text import say

if sys.platform == "win32":
    from bim_plugin.cli.shortcut.windows import add, remove
else:
    from bim_plugin.cli.shortcut.freedesktop import add, remove

LAUNCHER = "fluecheck-open"


def run_shortcut(removes: bool, job: Job) -> Outcome:
    if sys.platform == "darwin":
        raise refuse("cli.shortcut.no_macos")
    try:
        if removes:
            remove()
            text = say("cli.shortcut.removed", job.language)
        else:
            text = say("cli.shortcut.added", job.language, file=str(add(_launcher(), job.language)))
    except OSError as error:
        raise refuse("cli.shortcut.failed", cause=error.strerror or str(error)) from error
    except ModuleNotFoundError as error:
        raise refuse("web.needs_extra") from error
    return Outcome(None, [plain(text)])


def _launcher() -> Path:
    """The one that was installed with this copy, whatever the PATH holds."""
    if find_spec("nicegui") is None:
        raise refuse("web.needs_extra")
    name = LAUNCHER + (".exe" if sys.platform == "win32" else "")
    for scheme in (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")):
        if (path := Path(sysconfig.get_path("scripts", scheme), name)).is_file():
            return path
    raise refuse("cli.shortcut.no_launcher")
