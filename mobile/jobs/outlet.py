"""Keeping the outlet's place true while the chimney is edited."""

from mobile.jobs.job import Job
from shared_core import InputError, validate
from shared_core.case.fill import filled
from shared_core.physics.outlet import outlet_now

_OUTLET = "flue.outlet"


def with_outlet_moved(job: Job, path: str) -> Job:
    """The job, made ready for an entry at `path`.

    A designed outlet follows a chimney that turns out shorter or taller. An entry about the outlet itself
    is about where it is now, so its other figures are first brought up to date.
    """
    if not job.value(_OUTLET) or not path.startswith(("flue.chimney", _OUTLET)):
        return job
    try:
        flue = filled(validate(job.found)).flue
    except InputError:
        return job
    assert flue and flue.outlet
    if path.startswith(_OUTLET):
        now = outlet_now(flue)
        if now is None or now is flue.outlet:
            return job
        return job.with_value(_OUTLET, {"roof_distance_m": None, **now.as_data()})
    if flue.outlet.chimney_rise_m is not None or not job.planned_value(_OUTLET):
        return job
    return job.with_value(
        _OUTLET, {"chimney_rise_m": flue.chimney_rise_m, "above_ridge_m": flue.outlet.above_ridge_m}
    )
