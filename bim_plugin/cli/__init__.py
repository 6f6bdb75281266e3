"""The command line. Only what a command needs is imported, so that checking a case file starts quickly."""

import os
import sys

from bim_plugin.cli.commands import app
from bim_plugin.cli.console import prepare_streams

__all__ = ["main"]


def main() -> None:
    prepare_streams()
    try:
        try:
            app(prog_name="fluecheck")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise SystemExit(141) from None
