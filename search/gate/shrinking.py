"""Making a failure small, and finding the earlier calls that it needs, if any."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

from ...theory import Number
from .calls import CONTIGUOUS, Call
from .cases import plain_values, restricted, with_argument, with_entry, with_weights
from .judging import Fault, UnfairCallError, due_of, faults
from .operations import EXPONENT
from .worker import Worker

T = TypeVar("T")
Calls = tuple[Call, ...]

_CALLS, _PROCESSES, _HANGS = 3000, 30, 8
"""What one failure may cost to shrink. Budgets of work, unlike seconds, give the same witness on any machine."""


@dataclass(frozen=True)
class Trial:
    """An adapter in its worker, with its convention for a divergent star."""

    worker: Worker
    divergent_star: str | None

    def run(self, call: Call, timeout: float | None = None) -> dict[str, Fault]:
        """The faults of one call. Raises `UnfairCallError`, without making it, if it cannot be judged."""
        due = due_of(call, self.divergent_star)
        return faults(call, due, self.worker.call(call, timeout), self.worker.timeout)

    def replay(self, calls: Sequence[Call], timeout: float | None = None) -> dict[str, Fault]:
        """The faults of the last call, when these are all that a new process gets."""
        self.worker.stop()
        for call in calls[:-1]:
            self.worker.call(call)
            if not self.worker.history:
                return {}
        return self.run(calls[-1], timeout)


def _without_runs(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    """The items less a half of them, less a quarter, and so on down to less one."""
    run = len(items) // 2
    while run:
        yield from ((*items[:start], *items[start + run :]) for start in range(0, len(items), run))
        run //= 2


def _fewer_indices(call: Call) -> Iterator[Call]:
    everything: dict[str, Sequence[int]] = {letter: range(length) for letter, length in call.lengths().items()}
    groups = [[letter for letter in everything if everything[letter] == axis] for axis in everything.values()]
    for letters in dict.fromkeys(map(tuple, [*groups, *everything])):
        for kept in _without_runs(everything[letters[0]]):
            yield restricted(call, everything | dict.fromkeys(letters, kept))


def _complexity(x: Number, plain: list[Number]) -> int:
    return plain.index(x) if x in plain else len(plain) + abs(x.numerator) + x.denominator


def _plainer_entries(call: Call) -> Iterator[Call]:
    algebra, plain = call.algebra, plain_values(call.algebra)
    if call.weights() - {algebra.one}:
        yield with_weights(call, lambda x: algebra.one)
    for k, A in enumerate(call.matrices):
        for i, j, x in A.nonzero():
            for y in dict.fromkeys([*plain, *map(algebra.from_log, (2, -2)), int(x)]):
                if (algebra.additive or y > 0 or y == algebra.zero) and _complexity(y, plain) < _complexity(x, plain):
                    yield with_entry(call, k, i, j, y)
    # Ties break when entries change one at a time.
    for scale in (Fraction(2) ** bits for bits in (16, -16, 1, -1)):
        scaled = with_weights(call, scale.__mul__)
        if sum(_complexity(x, plain) for x in scaled.weights()) < sum(_complexity(x, plain) for x in call.weights()):
            yield scaled


def _simpler(call: Call) -> Iterator[Call]:
    for k, layout in enumerate(call.layouts):
        if layout != CONTIGUOUS:
            yield replace(call, layouts=(*call.layouts[:k], CONTIGUOUS, *call.layouts[k + 1 :]))
    if len(call.arguments) > len(call.operation.shapes):
        for k in range(len(call.arguments)):
            yield Call(
                call.name, call.arguments[:k] + call.arguments[k + 1 :], call.layouts[:k] + call.layouts[k + 1 :]
            )
    yield from _fewer_indices(call)
    if call.shapes[-1] == EXPONENT:
        yield from (with_argument(call, 1, k) for k in range(call.arguments[1]))
    yield from _plainer_entries(call)


def _shorter(calls: Calls) -> Iterator[Calls]:
    earlier = calls[:-1]
    yield from (calls[-1 - kept :] for kept in (1, 2) if kept < len(earlier))
    yield from ((*rest, calls[-1]) for rest in _without_runs(earlier))


def _simpler_calls(calls: Calls) -> Iterator[Calls]:
    yield from _shorter(calls)
    for k, call in reversed(list(enumerate(calls))):
        # A simpler call with a new trait might show another failure, and leave this one unreported.
        traits = call.traits()
        yield from ((*calls[:k], other, *calls[k + 1 :]) for other in _simpler(call) if other.traits() <= traits)


def _descend(calls: Calls, fails: Callable[[Calls], Any], *, tries: int, steps: int = _CALLS) -> Calls:
    """Take the first simpler candidate that still fails, until there is none or a budget is spent."""
    tried = {calls}
    for _ in range(steps):
        for candidate in _simpler_calls(calls):
            if len(tried) > tries:
                return calls
            if candidate not in tried:
                tried.add(candidate)
                if fails(candidate):
                    calls = candidate
                    break
        else:
            break
    return calls


def shrink(trial: Trial, kind: str, calls: Calls) -> tuple[Calls, Fault] | None:
    """Few and small calls whose last has this kind of fault in a new process; None if `calls` do not repeat it."""

    def fault(candidate: Calls, *, alone: bool = True, timeout: float | None = None) -> Fault | None:
        try:
            for call in candidate[:-1]:
                due_of(call, trial.divergent_star)
            return (trial.replay(candidate, timeout) if alone else trial.run(candidate[-1], timeout)).get(kind)
        except UnfairCallError:
            return None

    # Most failures need no earlier call, and shrink quickly in one process. A new process then confirms the result.
    last, hung = calls[-1:], kind == "hung"
    patience = trial.worker.timeout / 10 if hung else None
    steps = _HANGS if hung else _PROCESSES if kind == "crashed" else _CALLS
    small = _descend(last, lambda c: fault(c, alone=False, timeout=patience), tries=_CALLS, steps=steps)
    if found := fault(small):
        return small, found
    for start in dict.fromkeys([last, calls]):
        if start != small and (found := fault(start)):
            smaller = _descend(start, lambda c: fault(c, timeout=patience), tries=_HANGS if hung else _PROCESSES)
            again = fault(smaller) if smaller != start else None
            return (smaller, again) if again else (start, found)
    return None
