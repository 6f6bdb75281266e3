"""Every text exists in both languages, and is used."""

import re
import string
import tomllib

import pytest

from shared_core import Case
from shared_core.case.tables.table import keys
from shared_core.text import LANGUAGES, is_known
from tests.helpers import ROOT

CATALOGUE = ROOT / "shared_core" / "text" / "catalogue"
PAGES = {
    ".".join(path.relative_to(CATALOGUE).with_suffix("").parts): path for path in CATALOGUE.rglob("*.toml")
}
SOURCE = "\n".join(
    path.read_text(encoding="utf-8")
    for package in ("shared_core", "bim_plugin", "mobile")
    for path in (ROOT / package).rglob("*.py")
)
WORDS = set(re.findall(r"\w+", SOURCE))
HEADINGS = set(re.findall(r"\b(\w+)\.\w*\{", SOURCE))


def entries(node, key):
    if isinstance(node.get("en"), str) or isinstance(node.get("de"), str):
        yield key, node
    for name, child in node.items():
        if isinstance(child, dict):
            yield from entries(child, f"{key}.{name}")


def page(name):
    start = name if name.startswith("keys.") else name.partition(".")[0]
    return dict(entries(tomllib.loads(PAGES[name].read_text(encoding="utf-8")), start))


def all_keys(table, seen):
    if table not in seen:
        seen.add(table)
        for key in keys(table).values():
            yield key
            yield from all_keys(key.table, seen) if key.table else ()


@pytest.mark.parametrize("name", PAGES)
def test_both_languages_have_the_same_placeholders(name):
    for key, texts in page(name).items():
        english, german = (
            {part[1] for part in string.Formatter().parse(texts[language])} - {None} for language in LANGUAGES
        )
        assert english == german, key


def test_every_key_and_choice_has_a_label():
    for key in all_keys(Case, set()):
        assert all(is_known(label.key) for label in (key.label, *map(key.choice_label, key.choices))), (
            key.name
        )


def test_every_message_that_the_source_names_exists():
    named = re.findall(
        r'(?:Message|refuse|say|warn|cite|depart|at_least|at_most|holds|incomplete)\(\s*"([a-z_]+\.[\w.]+\w)"[,)]',
        SOURCE,
    )
    named += [f"app.{key}" for key in re.findall(r'words\(\s*"([\w.]+)"', SOURCE)]
    assert len(named) > 300
    assert [key for key in named if not is_known(key) and not key.startswith("tip.")] == []


@pytest.mark.parametrize("name", [name for name in PAGES if not name.startswith("keys.")])
def test_no_text_is_left_unused(name):
    """Its last word stands in the source, or the source builds keys under its heading."""
    unused = [
        key
        for key in page(name)
        if key.rpartition(".")[2] not in WORDS
        and not any(name.endswith(key.split(".")[-2]) for name in HEADINGS)
    ]
    assert unused == []
