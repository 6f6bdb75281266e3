"""Files of flue gas analysers.

A file's parsed JSON enters `read`, and a `Reading` leaves, whose `overlay` gives a case its `measured`. Start
in `reading.py`. Each maker's format is one module with `recognises` and `read`, listed in `_MAKERS`.
"""

from typing import Any

from shared_core.case.analysers import testo
from shared_core.case.analysers.reading import Reading, describe, describe_case

__all__ = ["Reading", "describe", "describe_case", "read"]

_MAKERS = (testo,)


def read(document: Any) -> Reading | None:
    """None if no analyser wrote the document. A device's error and impossible values are refused."""
    for maker in _MAKERS:
        if maker.recognises(document):
            reading: Reading = maker.read(document)
            reading.require_possible()
            return reading
    return None
