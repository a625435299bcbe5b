"""Every property of given matrices, each with a certificate that can be checked by eye."""

from .analyzing import analyze, read_arguments
from .parts import Analysis

__all__ = ["Analysis", "analyze", "read_arguments"]
