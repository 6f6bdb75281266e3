"""Outlets for the tests to vary."""

from tests.helpers import checked


def outlet(above, beside, pitch, eaves=4, **others):
    """With nothing near it, unless that is given."""
    figures = {
        "above_ridge_m": above,
        "ridge_distance_m": beside,
        "roof_pitch_deg": pitch,
        "eaves_distance_m": eaves,
    }
    return {
        key: value
        for key, value in (figures | {"openings": [], "neighbours": []} | others).items()
        if value is not None
    }


def near(distance, below, **others):
    """An opening or a structure."""
    return [{"distance_m": distance, "below_outlet_m": below, **others}]


def building(distance, above, **others):
    return [{"distance_m": distance, "above_outlet_m": above, "width_deg": 20, **others}]


def ruled(data, rules, place, changes=None):
    return checked(data, {"site.rules": rules, "flue.outlet": place, **(changes or {})})


def having(result, status):
    """The ends of the ids of the outlet's checks with this status."""
    checks = [check for check in result.checks if check.id.startswith("rules.outlet_")]
    assert checks
    return {check.id.removeprefix("rules.outlet_") for check in checks if check.status == status}


def skipped(result):
    return {(entry.id, entry.reason.key) for entry in result.not_checked}


def asked(result):
    return {question.path.removeprefix("flue.outlet.") for question in result.questions}
