"""Every calculation of fluecheck. The names in `__all__` are its public interface."""

from shared_core.answers.reading import read_cases, read_overlays
from shared_core.answers.rebase import apply_overlays
from shared_core.base.errors import InputError
from shared_core.base.version import __version__
from shared_core.case.installation import Installation
from shared_core.case.tables.root import Case
from shared_core.case.validate import validate
from shared_core.engine.advice import Advice, advise
from shared_core.engine.checking import check
from shared_core.engine.sizing import Sizing, size
from shared_core.results.result import Check, Result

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
