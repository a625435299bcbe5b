"""Results as pandas frames, and every rendering of them.

pandas and Jinja2 are imported only when a frame or a page is made.
"""

from .frames import coverage_frame, to_frame, witness_frame
from .writing import write_report

__all__ = ["coverage_frame", "to_frame", "witness_frame", "write_report"]
