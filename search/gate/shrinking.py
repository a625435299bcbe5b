"""Making a failure small, and finding the earlier calls that it needs, if any."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from ...theory import Matrix
from .call import Call, Calls
from .conditions import plainer, smaller
from .edits import reindexed, with_matrices
from .failure_kinds import GAINED_BY_SHRINKING, Sighting
from .judging import Fault
from .large_cases import resized
from .shrink_candidates import LARGEST_SWEPT, relinked, simpler_calls, simpler_sequences, smaller_sizes
from .trial import BATCH, FATAL, Trial

_CALLS, _PROCESSES, _HANGS, _CELLS_PER_CALL = 3000, 12, 8, 100
"""What one failure may cost to shrink. Budgets of work, unlike seconds, give the same witness on any machine."""


def _cost(calls: Calls) -> float:
    return 1 + calls[-1].cells / _CELLS_PER_CALL


def _descend(
    calls: Calls, simpler: Callable[[Calls], Iterable[Calls]], fails: Callable[[Calls], object], work: float, steps: int
) -> Calls:
    """Take the first simpler candidate that still fails, until there is none or a budget is spent."""
    tried = {calls}
    for _ in range(steps):
        for candidate in simpler(calls):
            if candidate not in tried:
                tried.add(candidate)
                if (work := work - _cost(candidate)) < 0:
                    return calls
                if fails(candidate):
                    calls = candidate
                    break
        else:
            break
    return calls


@dataclass(frozen=True)
class _Shrinker:
    trial: Trial
    seen: Sighting
    is_new: Callable[[Sighting], bool]
    skip: Callable[[Call], bool]

    def _is_alike(self, other: Sighting | None) -> bool:
        """Whether a fault is like the one that was seen, and no other failure accounts for it."""
        if not other or other.fault.symptom != self.seen.fault.symptom:
            return False
        # A simpler call with a new trait might show another failure, and leave this one unreported.
        gained = not other.call.in_sequence and other.traits - self.seen.traits - GAINED_BY_SHRINKING
        return not gained and self.is_new(other)

    def fault(self, calls: Calls, *, alone: bool, tried: bool = False) -> Fault | None:
        kind = self.seen.kind
        if tried and self.skip(calls[-1]):
            return None
        # A hang that is found in a hurry gets the whole time-out later.
        short = kind == "hung" and (tried or self.trial.patience.hurried)
        fault = self.trial.replay(calls, alone=alone, tried=short).get(kind)
        return fault if fault and self._is_alike(Sighting(kind, fault, calls[-1], calls, len(calls) - 1)) else None

    def _first_alike(self, calls: Iterable[Call], batch: int = BATCH) -> Call | None:
        """The first call that fails alike. Another crash or hang ends the search, since each costs a process."""
        kind = self.seen.kind
        for outcome in self.trial.run(calls, batch=batch, tried=True, skip=self.skip):
            if self._is_alike(outcome.sightings.get(kind)):
                return outcome.call
            if FATAL & outcome.sightings.keys():
                break
        return None

    def _bisected(self, call: Call) -> Call:
        """A large square case at the least size that bisection finds. A long path survives the loss of no index."""
        passes = LARGEST_SWEPT
        while call.shapes[0] == "nn" and call.size - passes > 1:
            n = (passes + call.size) // 2
            if other := self._first_alike(resized(call, n), batch=1):
                call = other
            else:
                passes = n
        return call

    def _emptied(self, call: Call) -> Call:
        """The call on zero matrices, if that fails too. It saves many steps, each of which costs a process."""
        empty = with_matrices(call, lambda A: Matrix.from_nonzero([{} for _ in A.rows], A.shape[1], A.algebra))
        least = reindexed(empty, {letter: range(n if n == call.size else 1) for letter, n in call.lengths().items()})
        return self._first_alike(other for other in (least, empty) if other != call) or call

    def fails_here(self, calls: Calls) -> Fault | None:
        return self.fault(calls, alone=False, tried=True)

    def in_this_process(self, calls: Calls) -> Calls:
        kind = self.seen.kind
        steps = _HANGS if kind == "hung" else 2 * _PROCESSES if kind == "crashed" else _CALLS
        if calls[-1].in_sequence:
            return _descend(calls, simpler_sequences, self.fails_here, _CALLS, steps)
        start = self._emptied(calls[0]) if kind in FATAL else self._bisected(calls[0])
        calls = _descend((start,), simpler_calls, self.fails_here, _CALLS, steps)
        for restarts in (lambda call: chain(smaller_sizes(call), smaller(call))), plainer:
            if other := self._first_alike(restarts(calls[0])):
                calls = _descend((other,), simpler_calls, self.fails_here, _CALLS, steps)
        return calls

    def in_new_processes(self, calls: Calls) -> Calls:
        def fails(candidate: Calls) -> Fault | None:
            return self.fault(candidate, alone=True, tried=True)

        simpler = simpler_sequences if calls[-1].in_sequence else simpler_calls
        return _descend(calls, simpler, fails, _PROCESSES * _cost(calls), _CALLS)


def shrink(
    trial: Trial, seen: Sighting, is_new: Callable[[Sighting], bool], skip: Callable[[Call], bool]
) -> tuple[Calls, Fault] | None:
    """Few and small calls whose last has this fault in a new process; None if it does not happen again.

    The calls to `skip` are known to crash or hang.
    """
    shrinker, own = _Shrinker(trial, seen, is_new, skip), seen.own_calls
    everything = (relinked(seen.calls) or own) if seen.call.in_sequence else seen.calls
    # Most failures need nothing that came before, and shrink quickly in one process. A new one confirms the result.
    small = shrinker.in_this_process(own) if seen.kind != "overwrote" or seen.call.in_sequence else own
    if found := shrinker.fault(small, alone=True):
        return small, found
    for start in dict.fromkeys([own, everything]):
        if start != small and (found := shrinker.fault(start, alone=True)):
            less = shrinker.in_new_processes(start)
            again = shrinker.fault(less, alone=True) if less != start else None
            return (less, again) if again else (start, found)
    return None
