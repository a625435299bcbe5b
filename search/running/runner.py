"""Running units of work: here or on workers, through a checkpoint, until a deadline or a stop."""

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, InvalidStateError, wait
from contextlib import ExitStack, closing, suppress
from typing import Any, TypeVar

from ..engines.tasks import Outcome, Task
from ..errors import Interrupted, RunError
from .checkpoints import Checkpoint, key_of
from .executors import LocalWorkers, Workers, leave_if_worker
from .signals import interruptible

T = TypeVar("T")

Progress = Callable[[str, int, int], None]
"""(what is being done, steps done, steps in all)."""

MEMORY = 4_000_000
"""How many characters the remembered outcomes may take when written out: about 30,000 of them."""

_Unit = tuple[str, Task, Outcome | Future[Outcome] | None]
"""A key, its task, and the outcome if it is known, its future if a worker has it, or None if it is to run here."""


class Stopped(Exception):
    """The run was stopped, and no more units are started."""


class Runner:
    """Gives the outcome of each task, in order. Where it ran makes no difference to it."""

    def __init__(
        self,
        jobs: int = 1,
        scheduler: str | None = None,
        checkpoint: Checkpoint | None = None,
        deadline: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        if jobs > 1:
            leave_if_worker()
        self.jobs, self.scheduler, self.checkpoint, self.deadline = jobs, scheduler, checkpoint, deadline
        self.progress: Progress = progress or (lambda *_: None)
        self._stop: Future[BaseException] = Future()
        self._signalled = False
        self._stack = ExitStack()
        self._workers: Workers | None = None
        self._lock = threading.Lock()
        self._answers: OrderedDict[str, tuple[Outcome, int]] = OrderedDict()
        self._remembered = 0

    def __enter__(self) -> "Runner":
        with ExitStack() as on_failure:
            on_failure.push(self._stack)
            if self.checkpoint:
                self._stack.enter_context(self.checkpoint.open())
            if self.scheduler:
                self.workers()
            # A signal handler must take no lock, so it only leaves word for `stopped`.
            self._stack.enter_context(interruptible(lambda: setattr(self, "_signalled", True)))
            on_failure.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        with self._stack:
            self.stop(None)

    def workers(self) -> int:
        """Use workers from now on, if there are to be any, and say how many units they run at once."""
        with self._lock:
            if self._workers is None and self.scheduler:
                from .cluster import Cluster

                self._workers = self._stack.enter_context(closing(Cluster(self.scheduler, self.deadline)))
            elif self._workers is None and self.jobs > 1:
                self._workers = self._stack.enter_context(closing(LocalWorkers(self.jobs)))
        return self._workers.count if self._workers else 0

    @property
    def stopped(self) -> bool:
        if self._signalled:
            self.stop(KeyboardInterrupt())
        return self._stop.done()

    @property
    def over(self) -> bool:
        """Whether it has been stopped, or its time has run out."""
        return self.stopped or (self.deadline is not None and time.time() > self.deadline)

    def stop(self, cause: Any) -> None:
        """End the run. Only the first cause counts."""
        with suppress(InvalidStateError):
            self._stop.set_result(Interrupted() if isinstance(cause, KeyboardInterrupt) else cause)

    def finish(self, value: T) -> T:
        """The value of a run that was not stopped. Otherwise the cause is raised, with the value as its `partial`."""
        if self.stopped and isinstance(cause := self._stop.result(), Interrupted | RunError):
            cause.partial = value
            raise cause
        return value

    def run(self, task: Task) -> Outcome:
        """The outcome of one task."""
        (outcome,) = self.map([task])
        return outcome

    def map(self, tasks: Iterable[Task], spread: bool = False) -> Generator[Outcome, None, None]:
        """The outcomes of any number of tasks, in order. With `spread`, workers are started if they are not yet in use.

        A few tasks for each worker are taken ahead, so `tasks` must not depend on the outcomes. Closing the generator
        abandons those. An outcome counts only once it is handed over, so what is remembered and what the checkpoint
        holds do not depend on the number of workers.
        """
        pending: deque[_Unit] = deque()
        try:
            for task in tasks:
                if self.stopped:
                    raise Stopped
                pending.append(self._start(task, spread))
                if len(pending) > (4 * self._workers.count if self._workers else 0):
                    yield self._next(pending)
            while pending:
                yield self._next(pending)
        except (KeyboardInterrupt, RunError) as cause:
            self.stop(cause)
            raise Stopped from None
        except Exception:
            if self.stopped:
                raise Stopped from None
            raise
        finally:
            for _, _, work in reversed(pending):
                self._abandon(work)

    def _start(self, task: Task, spread: bool) -> _Unit:
        key = key_of(task)
        if known := self._recall(key):
            return key, task, known
        if spread:
            self.workers()
        return key, task, self._workers.submit(task, self.deadline) if self._workers else None

    def _abandon(self, work: Outcome | Future[Outcome] | None) -> None:
        if self._workers and isinstance(work, Future):
            self._workers.abandon(work)

    def _next(self, pending: deque[_Unit]) -> Outcome:
        key, task, work = pending.popleft()
        if isinstance(work, Outcome):
            return work
        outcome = task.run(self.deadline) if work is None else self._await(work)
        if outcome.status != "timeout":
            self._remember(key, outcome)
        return outcome

    def _await(self, work: Future[Outcome]) -> Outcome:
        try:
            patience = None if self.deadline is None else max(0.0, self.deadline + 0.2 - time.time())
            either: list[Future[Any]] = [work, self._stop]
            wait(either, patience, FIRST_COMPLETED)
            if self.stopped:
                raise Stopped
            return work.result() if work.done() else Outcome("timeout", note="time ran out")
        finally:
            self._abandon(work)

    def _recall(self, key: str) -> Outcome | None:
        """Claims that are derived from each other ask some of the same questions, as do the rounds of one search."""
        with self._lock:
            if key in self._answers:
                self._answers.move_to_end(key)
                return self._answers[key][0]
        return self.checkpoint.get(key) if self.checkpoint else None

    def _remember(self, key: str, outcome: Outcome) -> None:
        with self._lock:
            if key in self._answers:
                return
            if self.checkpoint:
                self.checkpoint.put(key, outcome)
            size = len(repr(outcome))
            self._answers[key] = outcome, size
            self._remembered += size
            while self._remembered > MEMORY:
                self._remembered -= self._answers.popitem(last=False)[1][1]
