"""The same text means the same in the terminal, the add-ons, the workspace and the app."""

import pytest

from bim_plugin.cli import asking
from shared_core import Installation, check
from shared_core.case.question import Question
from shared_core.forms.fields import Form
from shared_core.forms.short_form import short_form
from shared_core.text import Message
from tests.helpers import changed, sample
from tests.mobile.driver import STOVE

ALTITUDE, DRAUGHT = "site.altitude_m", "appliance.nominal.draught_min_pa"
MEANINGS = {
    ALTITUDE: {
        "420": 420,
        "420,5": 420.5,
        "420.5 m": 420.5,
        "1,2 km": 1200,
        "1,800": "1,800",
        "1.800": "1.800",
        **{text: text for text in ("0x10", "0b11", "1_000", "nan", "inf", "10-14")},
    },
    DRAUGHT: {"12": 12, "0,12 mbar": "0,12 mbar", "10-14": "10-14"},
    "appliance.modulating": {"Yes": True, "nein": False, "y": True, "false": False},
    "appliance.typical": {"pellet_stove": "pellet_stove", "Pellet stove": "pellet_stove"},
}


@pytest.mark.parametrize("path", MEANINGS)
def test_every_face_reads_a_text_alike(start, path):
    result = check(Installation(changed(sample("wood-stove"), {ALTITUDE: None})))
    form = Form.of(result, "en")
    add_on = next(field for field in short_form([result], "en") if field.path == path)
    app = start(STOVE)
    app.screen.go_to(path)
    app.settle()
    for text, value in MEANINGS[path].items():
        read = [
            asking._meant(form.asked(Question(path, Message("result.none"))), text),
            add_on.value_of(text),
            form.field(path).value_of(text),
        ]
        if not add_on.choices:  # The app lets these be picked only.
            app.screen.page.rows[path]._typed(text)
            read += [answer.value for answer in app.editor.today.answers if answer.path == path]
        assert read == [value] * (3 if add_on.choices else 4), text
