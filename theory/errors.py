"""The errors that maxcheck raises on purpose."""

__all__ = ["DivergentStarError", "InputError", "LimitError", "MaxcheckError", "UndefinedError"]


class MaxcheckError(ValueError):
    """Base of every error whose message is meant for the user."""


class InputError(MaxcheckError):
    """A number, matrix, claim, file or option is invalid or ambiguous."""


class LimitError(InputError):
    """The request is valid, but past one of the documented limits."""


class UndefinedError(MaxcheckError):
    """A term has no value, such as the inverse of a matrix that has none."""


class DivergentStarError(UndefinedError):
    """The Kleene star diverges along `cycle`, a tuple of vertices counted from 0."""

    def __init__(self, message: str, cycle: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.cycle = cycle
