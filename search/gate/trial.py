"""Putting calls to an adapter, and judging its replies."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from .call import Call, is_exact
from .failure_kinds import Sighting
from .judging import Conventions, Fault, UnfairCallError, due_of, faults
from .patience import Patience
from .supervisor import Reply, Worker

FATAL = frozenset({"crashed", "hung"})
"""The kinds of fault that cost a process."""

BATCH = 64


@dataclass(frozen=True)
class Outcome:
    """A call that was made, the processor time that it took, and its faults by kind."""

    call: Call
    seconds: float
    sightings: dict[str, Sighting]


class Prepared:
    """Calls that can be judged, with their answers, of which some may be worked out before they are needed."""

    def __init__(self, calls: Iterable[Call], conventions: Conventions) -> None:
        self._later = self._fair(calls, conventions)
        self._ready: deque[tuple[Call, Any]] = deque()

    @staticmethod
    def _fair(calls: Iterable[Call], conventions: Conventions) -> Iterator[tuple[Call, Any]]:
        # A case is soon repeated on views of its arrays, and has the same answer there.
        recent: deque[tuple[Call, Any]] = deque(maxlen=3)
        for call in calls:
            same = [due for other, due in recent if other.arguments is call.arguments and other.name == call.name]
            try:
                recent.append((call, same[0] if same else due_of(call, conventions)))
            except UnfairCallError:
                continue
            yield recent[-1]

    def ahead(self) -> Iterator[None]:
        """Work out one more answer at each step."""
        return map(self._ready.append, self._later)

    def take(self, count: int) -> list[tuple[Call, Any]]:
        """The next calls, which are fewer only at the end."""
        ready = [self._ready.popleft() for _ in range(min(count, len(self._ready)))]
        return [*ready, *islice(self._later, count - len(ready))]


@dataclass(frozen=True)
class Trial:
    """An adapter in its worker, with its conventions."""

    worker: Worker
    conventions: Conventions
    patience: Patience

    def _outcome(self, history: Sequence[Call], k: int, due: Any, reply: Reply, tried: bool) -> Outcome:
        call = history[k]
        found = faults(call, due, reply, self.worker.timeout).items()
        outcome = Outcome(call, reply.seconds, {kind: Sighting(kind, f, call, history, k) for kind, f in found})
        self.patience.returned(call.name, reply.seconds)
        if reply.hung and not tried:
            self.patience.ran_out(outcome.sightings["hung"])
        return outcome

    def _receive(self, calls: Sequence[Call], tried: bool) -> list[Reply]:
        waits = (self.patience.seconds(name, tried=tried) for name in {call.name for call in calls})
        return self.worker.receive(len(calls), max(waits, default=None))

    def run(
        self,
        calls: Iterable[Call] | Prepared,
        *,
        batch: int = BATCH,
        tried: bool = False,
        skip: Callable[[Call], bool] = lambda call: False,
    ) -> Iterator[Outcome]:
        """Make each call that can be judged. The worker is idle, and free for other calls, at each outcome.

        Calls that are only `tried` get a short wait.
        """
        worker, fair = self.worker, calls if isinstance(calls, Prepared) else Prepared(calls, self.conventions)
        waiting = fair.take(batch)
        while waiting:
            sent = [(call, due) for call, due in waiting[:batch] if not skip(call)]
            earlier = len(worker.history)
            worker.send([call for call, _ in sent])
            # The next answers are worked out while the library is busy.
            history, waiting = worker.history, waiting[batch:] or fair.take(batch)
            replies = self._receive([call for call, _ in sent], tried)
            waiting[:0] = sent[len(replies) :]
            for k, ((_, due), reply) in enumerate(zip(sent, replies, strict=False), earlier):
                yield self._outcome(history, k, due, reply, tried)

    def replay(self, calls: Sequence[Call], *, alone: bool = True, tried: bool = False) -> dict[str, Fault]:
        """The faults of the last call, after the others. If `alone`, they are all that a new process gets."""
        last = Prepared(calls[-1:], self.conventions).take(1)
        if not last or not all(map(is_exact, calls[:-1])):
            return {}
        if alone and self.worker.history:
            self.worker.stop()
        self.worker.send(calls)
        replies = self._receive(calls, tried)
        if len(replies) < len(calls):
            if replies[-1].hung and not tried:
                self._outcome(calls, len(replies) - 1, None, replies[-1], tried)
            return {}
        outcome = self._outcome(calls, len(calls) - 1, last[0][1], replies[-1], tried)
        return {kind: seen.fault for kind, seen in outcome.sightings.items()}
