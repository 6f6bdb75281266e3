"""The add-ons' form: all questions, then what is missing, assumed or was entered before."""

from collections.abc import Iterator, Sequence

from shared_core.case.paths import join, key_at, leaves
from shared_core.case.tables.table import keys
from shared_core.case.visits import INSPECTION, VISITS
from shared_core.forms.fields import Field, Form
from shared_core.results.result import Result
from shared_core.text import Language

_FIRST_ENTRY = ("length_m", "rise_m", "diameter_mm", "thermal_resistance_m2k_w")


def short_form(results: Sequence[Result], language: Language) -> Iterator[Field]:
    forms = [
        Form.of(result, language, position, f"{result.name}: " if len(results) > 1 else "")
        for position, result in enumerate(results)
    ]
    asked = [field for form in forms for field in form.questions()]
    for item, fields in (entry for form in forms for entry in form.further_questions().items()):
        asked += (field._replace(question=f"{item}: {field.question}") for field in fields)
    yield from asked
    for form, result in zip(forms, results, strict=True):
        taken = {field.path for field in asked if field.installation == form.position}
        for path in dict.fromkeys(_worth_showing(result)):
            key = key_at(path)
            if key and not key.table and key.level != "hidden" and path not in taken:
                yield form.field(path)


def _worth_showing(result: Result) -> Iterator[str]:
    for path in result.missing:
        key = key_at(path)
        if key and key.table and key.shape == "list":
            yield from (f"{path}.0.{name}" for name in _FIRST_ENTRY if name in keys(key.table))
        yield path
    if result.case.appliance and not result.case.appliance.is_tiled:
        # A class or the standard's defaults would do, but the data sheet's figures are better.
        sheet = ("output_kw", "mass_flow_g_s", "flue_gas_c", "draught_min_pa", "co2_percent")
        yield "appliance.typical"
        yield from (join("appliance.nominal", name) for name in sheet)
        yield from ("appliance.modulating", "flue.designation")
        yield from ["appliance.clearance_mm"] if result.case.walls or result.case.near_parts else ()
    yield from (
        path for path, source in result.defaults.items() if source.origin == "assumed" and path.count(".") < 3
    )
    yield from (warning.path for warning in result.installation.warnings if warning.path)
    yield from (entry.reason.path for entry in result.details_left if entry.reason.path)
    yield from (
        path
        for path, _ in leaves(result.case.as_data())
        if result.installation.source_of(path).origin == "overlay"
        if path.partition(".")[0] not in (INSPECTION, VISITS)  # A visit's record is made on site.
    )
