"""The command line. Only what a command needs is imported, so that checking a case file starts quickly.

Start with `commands`. A new command is a function there and one in `handlers`, from a `Job` to an `Outcome`;
`running.run` gives it progress, JSON, `--each` and the exit status.
"""

import errno
import gc
import os
import sys
from contextlib import suppress

__all__ = ["main"]

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_BAD_OUTPUT, _BROKEN_PIPE = 2, 141


def main() -> None:
    # Imports make many objects and no garbage: looking for some takes a tenth of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from bim_plugin.cli.commands import app
    from bim_plugin.cli.console import Unprintable, prepare_streams
    from bim_plugin.cli.inputs import expanded, held

    prepare_streams()
    try:
        try:
            app(expanded(sys.argv[1:]) if sys.platform == "win32" else None, prog_name="fluecheck")
        finally:
            sys.stdout.flush()
    except Unprintable as unprintable:
        _give_up(unprintable.error)
    except OSError as error:
        _give_up(error)
    except SystemExit as end:
        if held and isinstance(end.code, int):
            sys.stderr.flush()
            os._exit(end.code)
        gc.freeze()
        raise


def _give_up(error: OSError) -> None:
    """Without the interpreter's own ending, which would try the stream again and change the status."""
    from shared_core.text import say, system_language

    is_broken_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    if isinstance(error, BrokenPipeError) or is_broken_on_windows:
        os._exit(_BROKEN_PIPE)
    with suppress(OSError):
        cause = error.strerror or str(error)
        print(say("cli.unprintable", system_language(), cause=cause), file=sys.stderr, flush=True)
    os._exit(_BAD_OUTPUT)
