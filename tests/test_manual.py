"""The manual's examples run, its links lead somewhere, and what is generated is up to date."""

import json
import re
import shlex
import shutil
import tomllib
from importlib import import_module
from pathlib import Path

import jsonschema
import pytest

import bim_plugin
import shared_core
from docs import write_reference
from shared_core.text import is_known
from tests.cli import run
from tests.helpers import ROOT, SAMPLES

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
# These need the network, a screen or minutes. The file named runs each, the last three only as a dry run.
RUN_ELSEWHERE = {
    "fluecheck addon": ("tests/bim_plugin/hosts/test_real_hosts.py", '"addon"'),
    "pip install": (".ci/installed", "pip install"),
    "uv tool install": (".ci/installed", 'uv" tool install'),
    "fluecheck shortcut": (".ci/installed", "fluecheck shortcut"),
    "fluecheck open": (".ci/installed", "fluecheck open"),
    "fluecheck-site": (".ci/installed", "fluecheck-site"),
    "make demo": (".ci/run", "make demo"),
    "make test": (".ci/run", "make test"),
    "make lint": (".ci/run", "make lint"),
    "make generated": (".ci/run", "make --dry-run bench generated apk"),
    "make bench": (".ci/run", "make --dry-run bench generated apk"),
    "make apk": (".ci/run", "make --dry-run bench generated apk"),
}


def read(path):
    return path.read_text(encoding="utf-8")


def run_line(line):
    elsewhere = next((place for start, place in RUN_ELSEWHERE.items() if line.startswith(start)), None)
    if elsewhere:
        assert elsewhere[1] in read(ROOT / elsewhere[0])
        return ""
    program, *arguments = shlex.split(line, comments=True)
    status = re.search(r"# exit status (\d)", line)
    done = run(*arguments)
    assert (program, done.status) == ("fluecheck", int(status[1]) if status else 0), line + done.err
    return done.out


def run_block(kind, text):
    if kind == "sh":
        for line in text.splitlines():
            run_line(line)
    elif kind == "bat":
        for line in text.splitlines():
            if line.startswith(".venv\\Scripts\\fluecheck"):
                run_line(line.removeprefix(".venv\\Scripts\\"))
    elif kind == "console":
        command, *shown = text.splitlines()
        pattern = "".join(r"(?:.*\n)*" if line == "…" else re.escape(line) + r" *\n" for line in shown)
        printed = run_line(command.removeprefix("$ ")).rstrip() + "\n"
        assert re.fullmatch(pattern, printed), printed
    elif kind == "toml":
        Path(text.splitlines()[0].removeprefix("# ")).write_text(text, encoding="utf-8")
    elif kind == "json":
        Path("overlay.json").write_text(text, encoding="utf-8")
    else:
        assert kind == "python"
        exec(text, {})


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_models")
    monkeypatch.chdir(tmp_path)
    for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", read(page), re.M | re.S):
        run_block(kind, text)


@each_page
def test_links_lead_somewhere(page):
    for link in re.findall(r'\]\(([^)]+)\)|src="([^"]+)"', read(page)):
        name, _, anchor = "".join(link).partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_method_pages_name_checks_that_exist():
    for page in (DOCS / "methods").glob("*.md"):
        for cell in re.findall(r"^\| (`[a-z_]+\.[^|]*)\|", read(page), re.M):
            assert all(map(is_known, re.findall(r"`([^`]+)`", cell))), cell


def test_the_python_page_names_the_public_interface():
    names = set(re.findall(r"`((?:shared_core|bim_plugin)\.[\w.]+)", read(DOCS / "python.md")))
    for name in names:
        module, _, member = name.rpartition(".")
        assert hasattr(import_module(module), member), name
    for package in (shared_core, bim_plugin):
        assert {f"{package.__name__}.{name}" for name in package.__all__} <= names


@pytest.mark.parametrize("name", write_reference.FILES)
def test_generated_files_are_up_to_date(name):
    assert read(DOCS / name) == write_reference.FILES[name](), "run `make generated`"


def test_the_schema_takes_our_cases_and_refuses_wrong_ones():
    validator = jsonschema.Draft202012Validator(json.loads(read(DOCS / "case.schema.json")))
    for path in SAMPLES.rglob("*.toml"):
        validator.validate(tomllib.loads(read(path)))
    validator.validate(run("check", SAMPLES / "house.ifc", "--json").first["case"])
    validator.validate({"flue": {"chimney": {"0": {"rise_m": 4}}}})
    for wrong in ({"site": {"altitude": 1}}, {"flue": {"chimney": [{"diameter_mm": 0.15}]}}):
        assert not validator.is_valid(wrong)
