import pytest

from bim_plugin import read_models
from mobile.jobs.exchange import inspection_file, printed, read_jobs, view_of
from shared_core import check, read_overlays
from shared_core.project.actions import Add, Copy, Move, Remove
from shared_core.project.firm import Firm
from tests.helpers import SAMPLES
from tests.visits import on_site

pytestmark = pytest.mark.usefixtures("shared_work")


def in_house(*files):
    overlays = [one for file in (SAMPLES / "house.overlay.toml", *files) for one in read_overlays(file)]
    (found,) = read_models([SAMPLES / "house.ifc"], overlays)
    return found


@pytest.mark.parametrize(
    "actions",
    [
        [{"flue.chimney.2.length_m": 1.5, "flue.chimney.2.rise_m": 1.5}],
        [Remove(path="flue.connector.0")],
        [Remove(path="flue.chimney.0"), {"flue.chimney.1.diameter_mm": 180}],
        [Copy(path="flue.connector.0"), Move(path="flue.chimney.0", by=1)],
        [Add(path="flue.chimney"), {"flue.chimney.3.length_m": 0.5, "flue.chimney.3.rise_m": 0.5}],
    ],
)
def test_a_job_that_goes_on_from_its_report_tells_the_office_what_the_app_shows(actions, tmp_path):
    view = on_site(in_house(), *actions).view
    (tmp_path / "visit.pdf").write_bytes(printed(view, "report", "en", Firm()).content)
    (job,) = read_jobs(tmp_path / "visit.pdf").jobs
    (visit := tmp_path / "visit.inspection.zip").write_bytes(inspection_file(view_of(job.findings)).content)
    shown, in_office = view.result(), check(in_house(visit))
    assert (in_office.case.flue, in_office.verdict) == (shown.case.flue, shown.verdict)
    assert [q.path for q in in_office.questions] == [q.path for q in shown.questions]
