"""Claims, and the search for their counterexamples.

NumPy, Z3 and Hypothesis are imported only when an engine runs.
"""

from typing import TYPE_CHECKING

from .checking import check
from .counting import Count, count
from .errors import InternalError, Interrupted, RunError
from .evaluating import evaluate
from .language.errors import ClaimError
from .language.explanation import Step
from .results.audit import Regression, replay
from .results.baselines import compare
from .results.evidence import Coverage, Mend
from .results.records import PrintedWitness, Result, Results
from .results.storage import load_results
from .verifying import verify

if TYPE_CHECKING:
    from .analysis import Analysis, analyze

__all__ = [
    "Analysis",
    "ClaimError",
    "Count",
    "Coverage",
    "InternalError",
    "Interrupted",
    "Mend",
    "PrintedWitness",
    "Regression",
    "Result",
    "Results",
    "RunError",
    "Step",
    "analyze",
    "check",
    "compare",
    "count",
    "evaluate",
    "load_results",
    "replay",
    "verify",
]


def __getattr__(name: str) -> object:
    """Load the analysis on first use, so that the other commands do not wait for it."""
    if name not in ("Analysis", "analyze"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import analysis

    return getattr(analysis, name)
