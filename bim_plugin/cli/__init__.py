"""The command line. Only what a command needs is imported, so that checking a case file starts quickly."""

import gc
import os
import sys

__all__ = ["main"]

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    # Imports make many objects and no garbage: looking for some takes a tenth of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from bim_plugin.cli.commands import app
    from bim_plugin.cli.console import prepare_streams
    from bim_plugin.cli.inputs import held

    prepare_streams()
    try:
        try:
            app(prog_name="fluecheck")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise SystemExit(141) from None
    except SystemExit as end:
        if held and isinstance(end.code, int):
            sys.stderr.flush()
            os._exit(end.code)
        gc.freeze()
        raise
