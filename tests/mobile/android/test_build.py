"""No APK can be built in the tests, so this holds what the app imports against what the APK would carry."""

import ast
import configparser
import re
import sys
from importlib import metadata

from packaging.requirements import Requirement

from tests.helpers import ROOT

SPEC = configparser.ConfigParser(interpolation=None)
SPEC.read(ROOT / "mobile" / "buildozer.spec", encoding="utf-8")
FROM_RECIPES = {"jnius": "pyjnius", "android": "android"}
PACKAGES = ("mobile", "shared_core")


def normal(name):
    return re.sub(r"[-_.]+", "-", name).lower()


REQUIRED = {normal(entry.partition("==")[0]) for entry in SPEC["app"]["requirements"].split(",")}


def imported():
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module]
                    if isinstance(node, ast.ImportFrom)
                    else [alias.name for alias in node.names]
                )
                yield from (name.partition(".")[0] for name in names)


def test_every_import_and_what_it_needs_is_a_requirement():
    modules, providers = (
        set(imported()) - {*sys.stdlib_module_names, *PACKAGES},
        metadata.packages_distributions(),
    )
    needed = [normal(FROM_RECIPES.get(module) or providers[module][0]) for module in modules]
    for name in needed:
        if name not in ("kivy", *FROM_RECIPES.values()):  # Their recipes bring what they need.
            further = map(Requirement, metadata.requires(name) or ())
            needed += [
                normal(entry.name) for entry in further if entry.marker is None or entry.marker.evaluate()
            ]
    assert {"pydantic-core", "fpdf2", "scipy"} <= set(needed) <= REQUIRED


def test_the_build_is_pinned_and_keeps_jobs_out_of_the_cloud():
    app = SPEC["app"]
    versions = dict(entry.split("==") for entry in app["requirements"].split(",") if "==" in entry)
    assert versions["python3"] == versions["hostpython3"]
    assert re.fullmatch("[0-9a-f]{40}", app["p4a.commit"])
    assert not app.getboolean("android.allow_backup", fallback=True)  # As buildozer reads it.
    attributes = (ROOT / app["android.extra_manifest_application_arguments"]).read_text()
    assert attributes.split() == ['android:enableOnBackInvokedCallback="false"']


def test_the_apk_carries_every_kind_of_file_and_has_no_network():
    suffixes = {path.suffix[1:] for package in PACKAGES for path in (ROOT / package).rglob("*.*")} - {
        "pyc",
        "typed",
        "spec",
    }
    assert suffixes <= set(SPEC["app"]["source.include_exts"].split(","))
    assert "INTERNET" not in SPEC["app"]["android.permissions"]
    assert set(imported()).isdisjoint({"socket", "urllib", "http", "requests", "ifcopenshell"})
