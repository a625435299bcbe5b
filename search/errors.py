"""The ways in which a search can end other than with a verdict."""

from typing import Any

from ..theory import MaxcheckError


class InternalError(RuntimeError):
    """An engine disagrees with `theory` or with another engine. That is a bug in maxcheck, and never a verdict."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run. `partial` is what the call would have returned, with only what was established so far."""

    partial: Any = None


class RunError(MaxcheckError):
    """A worker was lost, or the checkpoint could not be written. `partial` is as for `Interrupted`."""

    partial: Any = None
