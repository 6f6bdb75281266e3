"""Three everyday jobs, entered on the data sheet's and the chimney's page as an installer would."""

from mobile.words import words
from shared_core.case.paths import key_at

NOMINAL, PART = "appliance.nominal", "appliance.part_load"
STACK, ALL, PIPE = "flue.chimney.0", "flue.section_defaults", "flue.connector.0"
STOVE = {
    f"{NOMINAL}.output_kw": "7",
    f"{NOMINAL}.mass_flow_g_s": "6.5",
    f"{NOMINAL}.flue_gas_c": "310",
    f"{NOMINAL}.draught_min_pa": "12",
}
METRES = {
    f"{STACK}.heated_m": "4.5",
    f"{STACK}.unheated_m": "2",
    f"{STACK}.outdoor_m": "1",
    "flue.outlet.above_ridge_m": "0.6",
}
STOVE_PIPE = {
    "flue.connector_defaults.diameter_mm": "150",
    f"{PIPE}.length_m": "1.2",
    f"{PIPE}.rise_m": "0.7",
}
JOBS = {
    "old_chimney": {
        "appliance": STOVE,
        "flue": {
            f"{ALL}.construction": "masonry",
            f"{ALL}.diameter_mm": "160 × 160",
            **METRES,
            **STOVE_PIPE,
        },
    },
    "relining": {
        "appliance": STOVE,
        "flue": {
            f"{ALL}.construction": "steel_liner",
            f"{ALL}.shaft.construction": "masonry",
            f"{ALL}.shaft.gap": "insulated",
            f"{ALL}.diameter_mm": "150",
            f"{ALL}.shaft.diameter_mm": "220 × 220",
            **METRES,
            **STOVE_PIPE,
        },
    },
    "boiler_in_shaft": {
        "appliance": {
            f"{NOMINAL}.output_kw": "20",
            f"{NOMINAL}.mass_flow_g_s": "9.4",
            f"{NOMINAL}.flue_gas_c": "68",
            f"{NOMINAL}.fan_pressure_pa": "90",
            f"{PART}.mass_flow_g_s": "2.1",
            f"{PART}.flue_gas_c": "42",
        },
        "flue": {
            f"{ALL}.construction": "plastic_dn80",
            f"{ALL}.shaft.gap": "ventilated",
            "flue.connector_defaults.construction": "plastic_dn80",
            f"{ALL}.shaft.diameter_mm": "140 × 140",
            **METRES,
            f"{PIPE}.length_m": "1.2",
            f"{PIPE}.rise_m": "0.5",
            "flue.rated_pressure_pa": "200",
        },
    },
}


ROOF = {
    "flue.outlet.ridge_distance_m": "0.3",
    "flue.outlet.roof_pitch_deg": "40",
    "flue.outlet.eaves_distance_m": "4",
}


def enter(app, kind):
    """With the roof, as far as the firm's country asks for it."""
    app.new_job(kind)
    app.step("site")
    give(app, "site.altitude_m", "320")
    for step, entries in JOBS[kind].items():
        app.step(step)
        for path, text in entries.items():
            give(app, path, text)
            for other, figure in ROOF.items() if path == "flue.outlet.above_ridge_m" else ():
                if other in (question.path for question in app.editor.questions):
                    give(app, other, figure)
    for name in ("openings", "neighbours"):
        if name in app.screen.page.rows:
            app.tap(app.screen.page.rows[name].buttons[0])


def give(app, path, text):
    key, row = key_at(path), app.screen.page.rows[path]
    if key is None:
        app.tap(text, within=row)
    elif key.kind == "number":
        app.figure(path, text.replace(".", ",") if words.language == "de" else text)
    else:
        app.pick(path, key.in_words(text, words.language))
