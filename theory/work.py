"""A budget of work, so that a computation which would run for hours is refused. Steps are counted, never seconds."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import InputError, LimitError
from .numbers import Number, format_number

__all__ = ["STEPS", "TINY", "Budget", "arithmetic_steps", "brief", "work_limit"]

STEPS = 100_000_000
"""The default budget of one computation. A step is about one operation on small whole numbers."""

TINY = 3
"""Up to this size, trying every permutation or cycle is quicker than any algorithm."""

_limit: ContextVar[int | None] = ContextVar("limit", default=STEPS)


def _checked(steps: int | None) -> int | None:
    if steps is not None and (type(steps) is not int or steps < 0):
        raise InputError(f"a limit on work is a whole number of steps, 0 or more, and this is {steps!r}")
    return steps


@contextmanager
def work_limit(steps: int | None) -> Iterator[None]:
    """Give each computation in the block this many steps in place of the default. None lifts the limit."""
    token = _limit.set(_checked(steps))
    try:
        yield
    finally:
        _limit.reset(token)


class Budget:
    """Counts the steps of a task, and raises `LimitError` past `limit`, or else past the limit in force."""

    __slots__ = ("limit", "spent", "task")

    def __init__(self, task: str, limit: int | None = None) -> None:
        self.task, self.limit, self.spent = task, _limit.get() if limit is None else _checked(limit), 0

    def spend(self, steps: int) -> None:
        """Count steps of the task."""
        self.spent += steps
        if self.limit is not None and self.spent > self.limit:
            raise LimitError(f"{self.task} would take more than {self.limit:,} steps, which is the limit")


def arithmetic_steps(bits: int) -> int:
    """The cost of multiplying or comparing two fractions of this many bits, which is quadratic for long ones."""
    return 20 + bits // 32 + (bits // 300) ** 2


def brief(x: Number) -> str:
    """A number for a message, which must not fail because the number is past the limit on digits."""
    try:
        return format_number(x)
    except LimitError:
        return "a number too long to print"
