"""veraPDF, the reference validator, on reports of each kind that changes the file's make-up."""

import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from shared_core import Installation, check
from shared_core.report.pdf import Letterhead, plate_pdf, report_pdf
from tests.helpers import changed
from tests.shared_core.report.cases import STOVE, picture, result_of
from tests.shared_core.report.test_visits import RELEASED, over_house


def test_reports_are_pdf_a_3b(tmp_path):
    program = shutil.which(os.environ.get("FLUECHECK_VERAPDF", ""))
    if not program:
        give_up = pytest.fail if os.environ.get("FLUECHECK_REQUIRE_HOSTS") else pytest.skip
        give_up("FLUECHECK_VERAPDF does not name veraPDF")
    photos = {
        "a.jpg": picture("RGB", "JPEG"),
        "b.jpg": picture("CMYK", "JPEG"),
        "c.png": picture("RGBA", "PNG"),
    }
    record = {"photos": [{"file": name} for name in photos], "signature": [{"points": [0, 0, 0.5, 0.2]}]}
    foreign = {"name": "東京 موقد 🔥 Печь", "project.author": "李 <&>", "inspection": record}
    visited = check(Installation(changed(STOVE, foreign), attachments=photos))
    reports = {
        "signed": report_pdf([over_house(RELEASED / "signed.inspection.zip")]),
        "visited": report_pdf([visited], "de"),
        "several": report_pdf([result_of("preliminary"), result_of("incomplete")]),
        "short": report_pdf([visited], firm=Letterhead("Firm", logo=photos["c.png"]), short=True),
        "cmyk logo": report_pdf([visited], firm=Letterhead(logo=photos["b.jpg"]), short=True),
        "plate": plate_pdf([visited], "de", firm=Letterhead("Firm", "Street 1")),
        "nothing": report_pdf([]),
    }
    for name, content in reports.items():
        (tmp_path / f"{name}.pdf").write_bytes(content)
    # A conda package's Java lies beside it.
    path = os.pathsep.join([str(Path(program).parent), os.environ["PATH"]])
    done = subprocess.run(
        [program, "--flavour", "3b", *tmp_path.iterdir()],
        capture_output=True,
        env={**os.environ, "PATH": path},
    )
    found = [
        entry.get("isCompliant") for entry in ElementTree.fromstring(done.stdout).iter("validationReport")
    ]
    assert found == ["true"] * len(reports), done.stdout.decode()
