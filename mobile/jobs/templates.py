"""Jobs that start without a design."""

import tomllib
from functools import cache
from importlib.resources import files

from mobile.jobs.first_visit import unvisited
from mobile.jobs.store import NewJob
from shared_core import Installation
from shared_core.case.paths import Data, key_at, leaves
from shared_core.text import Language, say


@cache
def templates() -> dict[str, Data]:
    return tomllib.loads(files(__package__).joinpath("templates.toml").read_text(encoding="utf-8"))


def what_it_sets(name: str, language: Language) -> str:
    """Every value of a template in words, so that none is taken unseen."""
    parts = []
    for path, value in leaves(templates()[name]):
        key = key_at(path)
        assert key
        label = key.label.text(language)
        parts.append(label if value is True else f"{label}: {key.in_words(value, language)}")
    return " · ".join(parts)


def from_template(name: str, language: Language) -> NewJob:
    return NewJob(unvisited({}, Installation(templates()[name]), say(f"app.template.{name}", language)))
