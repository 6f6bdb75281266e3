"""Every calculation of fluecheck. The names in `__all__` are its public interface."""

from shared_core.advice import Advice, advise
from shared_core.case.installation import Installation, apply_overlays
from shared_core.case.read import read_cases, read_overlays
from shared_core.case.root import Case
from shared_core.case.validate import validate
from shared_core.checking import check
from shared_core.errors import InputError
from shared_core.result import Check, Result
from shared_core.sizing import Sizing, size
from shared_core.version import __version__

__all__ = [
    "Advice",
    "Case",
    "Check",
    "InputError",
    "Installation",
    "Result",
    "Sizing",
    "__version__",
    "advise",
    "apply_overlays",
    "check",
    "read_cases",
    "read_overlays",
    "size",
    "validate",
]
