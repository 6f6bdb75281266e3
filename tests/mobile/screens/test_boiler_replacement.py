from shared_core.forms.kinds import kinds
from tests.helpers import asked, checked

WANTED = {
    f"boiler.{path}"
    for path in ("replaces.flue_gas_c", "replaces.co2_percent", "flow_c", "replaces.bill.energy_kwh")
}


def test_the_examples_lead_from_the_template_to_a_saving():
    job = kinds()["boiler_replacement"]
    assert checked(job, asked(checked(job))).values["boiler"]["co2_saved_kg"] > 0


def test_a_new_job_asks_for_reading_circuit_and_use(start):
    app = start()
    app.new_job("boiler_replacement")
    seen = set()
    while (question := app.screen.page.question) and question.path not in seen:
        seen.add(question.path)
        is_choice = bool(question.choices)
        app.answer(question.in_words(question.example, "en") if is_choice else str(question.example))
    assert seen >= WANTED
    assert "boiler.told.fuel" in [figure.key for figure in app.editor.settled.result.figures]
