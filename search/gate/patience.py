"""How long to wait for a call. Each hang costs a whole wait, and finding a small one takes many."""

from collections import defaultdict
from dataclasses import dataclass, field

from .failure_kinds import Sighting

_SHORT = 0.1
"""The share of the time-out that a call gets when it is only tried."""

_MARGIN, _LEAST = 30, 0.25
"""In a hurry, a call gets this multiple of its operation's longest time, and at least these seconds."""


@dataclass
class Patience:
    """Every call gets the whole time-out until one has hung. From then on, if `may_hurry`, the waits are short.

    A short wait proves nothing, so the calls that outlast one are kept in `cut_short`, to get the whole time later.
    """

    timeout: float
    may_hurry: bool = False
    hurried: bool = False
    cut_short: list[Sighting] = field(default_factory=list)
    _slowest: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))

    def seconds(self, name: str, *, tried: bool) -> float:
        """The wait for a call of an operation. One that is only `tried` is no failure if it does not return."""
        short, ample = self.timeout * _SHORT, self._slowest[name] * _MARGIN
        if not self.hurried:
            return short if tried else self.timeout
        return min(short, max(_LEAST, ample)) if tried else min(self.timeout, max(short, ample))

    def returned(self, name: str, seconds: float) -> None:
        """Note how long a call took."""
        self._slowest[name] = max(self._slowest[name], seconds)

    def ran_out(self, seen: Sighting) -> None:
        """Note that a call, which was not merely tried, did not return."""
        if self.hurried:
            self.cut_short.append(seen)
        self.hurried = self.may_hurry
