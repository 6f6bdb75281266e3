"""A job's variants side by side."""

from string import ascii_uppercase
from typing import NamedTuple

from shared_core.case.paths import key_at
from shared_core.case.tables.variant import VARIANTS, Variant
from shared_core.engine.variants import MOST, suggested, try_variants
from shared_core.forms.findings import headline
from shared_core.forms.rows import Option
from shared_core.results.result import Check, Result, Status
from shared_core.text import Language, say


class Figure(NamedTuple):
    text: str
    status: Status | None = None


class Comparison(NamedTuple):
    """The first column is the job as it is."""

    names: list[str]
    verdicts: list[Figure]
    margins: list[tuple[str, list[Figure]]]
    """Of the checks that do not pass somewhere, or in which the columns differ."""
    can_adopt: list[bool]
    further: list[Option]
    """Variants to add."""


def compare(result: Result, language: Language) -> Comparison:
    """It checks the case several times over, so show the verdict first."""
    tried = try_variants(result)
    results = [result, *(one.result for one in tried)]
    found = [{check.identity: check for check in (one.checks if one else ())} for one in results]
    margins = []
    for identity, check in {identity: check for one in found for identity, check in one.items()}.items():
        figures = [_figure(one.get(identity), language) for one in found]
        built = {figure for figure in figures if figure.status}
        if len(built) > 1 or any(figure.status != "pass" for figure in built) or check.id == "flue.draught":
            margins.append((check.title(language), figures))
    listed = [one.variant.as_data() for one in tried]
    further = [(name_of(one, language), one.as_data()) for one in suggested(result)]
    further.append((say("forms.variant.other", language), {}))
    return Comparison(
        [say("forms.variant.as_it_is", language), *(name_of(one.variant, language) for one in tried)],
        [
            Figure(headline(one, language), one.verdict)
            if one
            else Figure(say("forms.variant.impossible", language))
            for one in results
        ],
        margins,
        [False, *(bool(one.result and one.values) for one in tried)],
        [Option(text, {VARIANTS: [*listed, new]}) for text, new in further if len(listed) < MOST],
    )


def letter_of(column: int) -> str:
    return ascii_uppercase[column]


def name_of(variant: Variant, language: Language) -> str:
    key = key_at(f"{VARIANTS}.0.construction")
    assert key
    parts = (
        variant.construction and key.in_words(variant.construction, language),
        variant.diameter_mm and say("forms.variant.bore", language, value=variant.diameter_mm),
        variant.rise_m and say("forms.variant.rise", language, value=variant.rise_m),
        variant.insulated is not None
        and say(f"forms.variant.{'insulated' if variant.insulated else 'bare'}", language),
    )
    what = ", ".join(part for part in parts if isinstance(part, str))
    return ": ".join(filter(None, (variant.name, what))) or say("forms.variant.unchanged", language)


def _figure(check: Check | None, language: Language) -> Figure:
    if check is None:
        return Figure("–")
    return Figure(check.figures(language)[2] or say(f"result.status.{check.status}", language), check.status)
