"""Running the command line as its user would."""

import json
import os
import subprocess
import sys
from typing import NamedTuple

from typer.testing import CliRunner

from bim_plugin.cli.commands import app


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def first(self):
        return self.json["installations"][0]


def run(*arguments):
    """In this process, which is quick."""
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return Done(done.exit_code, done.stdout, done.stderr)


def run_process(*arguments, python=(), **variables):
    variables.setdefault("PYTHONIOENCODING", "utf-8")
    command = [sys.executable, *python, "-m", "bim_plugin", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, env=os.environ | variables)
    encoding = variables["PYTHONIOENCODING"]
    return Done(done.returncode, done.stdout.decode(encoding), done.stderr.decode(encoding))
