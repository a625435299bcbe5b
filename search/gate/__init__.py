"""Testing another implementation of max algebra against `theory`."""

from .judging import TOLERANCE
from .results import Failure, GateResult, OperationResult
from .running import assert_passes, gate, offered_operations
from .starter import write_starter

__all__ = [
    "TOLERANCE",
    "Failure",
    "GateResult",
    "OperationResult",
    "assert_passes",
    "gate",
    "offered_operations",
    "write_starter",
]
