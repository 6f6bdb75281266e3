import pytest

from tests.mobile.driver import Driver


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts the app on a store of its own, and ends it after the test."""
    monkeypatch.setenv("FLUECHECK_DATA", str(tmp_path / "data"))
    running = []

    def start(*args, **options):
        while running:
            running.pop().close()
        running.append(Driver(*args, **options))
        return running[0]

    yield start
    while running:
        running.pop().close()
