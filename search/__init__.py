"""Claims, and the search for their counterexamples.

NumPy, Z3 and Hypothesis are imported only when an engine runs.
"""

from .checking import check
from .counting import Count, count
from .errors import InternalError, Interrupted, RunError
from .language.errors import ClaimError
from .language.explanation import Step
from .language.expressions import evaluate
from .regressions import Regression, compare, replay
from .results import Coverage, Mend, PrintedWitness, Result, Results
from .storage import load_results
from .verifying import verify

__all__ = [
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
    "check",
    "compare",
    "count",
    "evaluate",
    "load_results",
    "replay",
    "verify",
]
