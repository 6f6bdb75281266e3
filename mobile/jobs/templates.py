"""Jobs that start without a design."""

import tomllib
from functools import cache
from importlib.resources import files

from mobile.jobs.job import Job
from shared_core.case.paths import Data
from shared_core.text import Language, say


@cache
def templates() -> dict[str, Data]:
    return tomllib.loads(files(__package__).joinpath("templates.toml").read_text(encoding="utf-8"))


def from_template(name: str, language: Language) -> Job:
    return Job.start({}, {"name": say(f"app.template.{name}", language), **templates()[name]})
