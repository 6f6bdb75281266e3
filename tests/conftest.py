import gc
import os
import tempfile

import pytest
from hypothesis import HealthCheck, settings

from tests.shared_work import shared_work

__all__ = ["shared_work"]

_NOBODYS = tempfile.TemporaryDirectory(prefix="fluecheck-")
"""No test sees the firm of whoever runs it."""
os.environ.update(LC_ALL="C.UTF-8", FLUECHECK_DEBUG="1", FLUECHECK_DATA=_NOBODYS.name)
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
# As the command line does: with Kivy and ifcopenshell loaded, looking for garbage is slow.
gc.set_threshold(200_000)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture
def plain_reports(monkeypatch):
    """Handovers with a stand-in for each PDF, for tests that never read one."""
    monkeypatch.setattr(
        "bim_plugin.handover.folder.report_pdf",
        lambda results, *_, **__: b"%PDF " + repr(results[0].case).encode(),
    )
