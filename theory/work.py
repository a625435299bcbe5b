"""A budget of work, so that a computation which would run for hours is refused. Steps are counted, never seconds."""

from .errors import LimitError
from .numbers import Number, format_number

__all__ = ["STEPS", "TINY", "Budget", "arithmetic_steps", "brief"]

STEPS = 200_000_000
"""The default budget of one computation. A step is about one operation on small whole numbers."""

TINY = 3
"""Up to this size, trying every permutation or cycle is quicker than any algorithm."""


class Budget:
    """Counts the steps of a task, and raises `LimitError` once they pass the limit. None means no limit."""

    __slots__ = ("limit", "spent", "task")

    def __init__(self, task: str, limit: int | None = STEPS) -> None:
        self.task, self.limit, self.spent = task, limit, 0

    def spend(self, steps: int) -> None:
        """Count steps that are about to be taken."""
        self.spent += steps
        if self.limit is not None and self.spent > self.limit:
            raise LimitError(f"{self.task} would take more than {self.limit:,} steps, which is the limit")


def arithmetic_steps(bits: int) -> int:
    """The cost of multiplying or comparing two fractions of this many bits, which is quadratic for long ones."""
    return 20 + bits // 16 + (bits // 200) ** 2


def brief(x: Number) -> str:
    """A number for a message, which must not fail because the number is past the limit on digits."""
    try:
        return format_number(x)
    except LimitError:
        return "a number too long to print"
