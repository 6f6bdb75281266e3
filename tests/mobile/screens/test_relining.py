"""The three jobs of relining, from their templates to a verdict by the questions alone."""

import pytest

from shared_core.report.pdf import report_pdf

STOVE = {
    "typical": "Another, or I have its data sheet", "output_kw": "7", "mass_flow_g_s": "6.5",
    "flue_gas_c": "310", "draught_min_pa": "12", "length_m": "7", "rise_m": "7",
    "unheated_m": "2", "outdoor_m": "1",
}  # fmt: skip
DEFAULTS = "flue.section_defaults"
JOBS = {
    "Stove on an old chimney": STOVE
    | {f"{DEFAULTS}.construction": "Unlined masonry", "width_mm": "14 × 14 cm"},
    "Relining a chimney": STOVE
    | {"diameter_mm": "130", "width_mm": "200", "depth_mm": "200", "gap": "Insulated"},
    "Condensing boiler in a shaft": {
        "width_mm": "140",
        "depth_mm": "140",
        "unheated_m": "2",
        "outdoor_m": "1",
    },
}


@pytest.mark.parametrize(
    ("job", "bore", "shaft"), list(zip(JOBS, (None, 130, 76), (None, 200, 140), strict=True))
)
def test_it_reaches_a_verdict_and_a_report(start, job, bore, shaft):
    app, answers, seen = start(), JOBS[job], []
    app.tap("New job")
    app.tap(job)
    while question := app.screen.page.question:
        assert question.path not in seen
        seen.append(question.path)
        if question.path.startswith("flue.connector.0"):
            app.tap("There is none")
            continue
        example = question.in_words(question.example, "en") if question.choices else str(question.example)
        app.answer(answers.get(question.path) or answers.get(question.path.rpartition(".")[2], example))
    result = app.editor.settled.result
    (section,) = result.filled.flue.chimney
    assert result.verdict in ("pass", "fail") and not result.missing
    assert (section.diameter_mm, section.shaft and section.shaft.depth_mm) == (bore, shaft)
    assert bore or (section.width_mm, section.depth_mm) == (140, 140)
    assert report_pdf([result], "en").startswith(b"%PDF")
