"""Letters in people's own words that the report cannot print."""

from collections.abc import Sequence

from shared_core.case.paths import leaves
from shared_core.report.canvas.fonts import lacking
from shared_core.report.canvas.lettering import printable
from shared_core.results.result import Result
from shared_core.text import Message

_MOST = 5


def letter_warnings(results: Sequence[Result]) -> list[Message]:
    """One for each installation with such letters. The report has it too."""
    return [warning for warning in map(_warning, results) if warning]


def _warning(result: Result) -> Message | None:
    texts = {"name": result.name} | {
        path: " ".join(map(str, value)) if isinstance(value, list) else value
        for path, value in leaves(result.case.as_data())
        if isinstance(value, str | list) and not path.endswith((".file", ".points"))
    }
    places = {path: found for path, text in texts.items() if (found := lacking(printable(text)))}
    # A model's names also reach the report through what its reader says of them.
    doubts = (*result.installation.warnings, *(question.text for question in result.installation.questions))
    letters = set().union(*places.values(), *(lacking(printable(doubt.text())) for doubt in doubts))
    if not letters:
        return None
    codes = [f"U+{ord(letter):04X}" for letter in sorted(letters)[:_MOST]] + ["…"] * (len(letters) > _MOST)
    if not places:
        return Message("report.lacking.in_model", codes=codes)
    return Message(
        "report.lacking.in_case", codes=codes, keys=[*places][:_MOST] + ["…"] * (len(places) > _MOST)
    )
