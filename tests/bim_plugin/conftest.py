from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest


@pytest.fixture
def in_this_process(monkeypatch):
    """Call it, and `--each` starts no more processes, each of which takes seconds to load the program."""
    with ThreadPoolExecutor(1) as pool:
        shared = SimpleNamespace(submit=pool.submit, shutdown=lambda: None)
        yield lambda: monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", lambda *_: shared)
