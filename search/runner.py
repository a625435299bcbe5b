"""Running units of work: here or on an executor, through a checkpoint, until a deadline or a stop."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    InvalidStateError,
    wait,
)
from contextlib import ExitStack, suppress
from typing import Any, TypeVar

from .checkpoints import Checkpoint
from .engines.tasks import Outcome, Task
from .errors import Interrupted, RunError

T = TypeVar("T")

Progress = Callable[[str, int, int], None]
"""(what is being done, steps done, steps in all)."""

_LOST = ("KilledWorker", "CommClosedError", "FutureCancelledError", "FuturesCancelledError", "ClosedClientError")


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
        self.jobs, self.scheduler, self.checkpoint, self.deadline = jobs, scheduler, checkpoint, deadline
        self.progress: Progress = progress or (lambda *_: None)
        self._stop: Future[BaseException] = Future()
        self._stack = ExitStack()
        self._executor: tuple[Executor, int] | None = None
        self._lock = threading.Lock()
        self._answers: dict[str, Outcome] = {}

    def __enter__(self) -> "Runner":
        if self.scheduler:
            self.workers()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(None)
        self._stack.close()

    def workers(self) -> int:
        """Start the executor, if there is to be one, and say how many units it runs at once."""
        with self._lock:
            if self._executor is None and (self.scheduler or self.jobs > 1):
                from .executors import dask_executor, local_executor

                opened = dask_executor(self.scheduler) if self.scheduler else local_executor(self.jobs)
                self._executor = self._stack.enter_context(opened)
        return self._executor[1] if self._executor else 0

    @property
    def stopped(self) -> bool:
        return self._stop.done()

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
        """One task. Claims that are derived from each other ask some of the same questions, so answers are kept."""
        if (key := repr(task)) not in self._answers:
            self._answers[key] = next(self.map([task]))
        return self._answers[key]

    def map(self, tasks: Iterable[Task]) -> Iterator[Outcome]:
        """Only a few tasks for each worker are submitted ahead, so that any number takes bounded memory."""
        pending: deque[tuple[Task, Outcome | Future[Outcome] | None]] = deque()
        try:
            for task in tasks:
                if self.stopped:
                    raise Stopped
                known = self.checkpoint.get(task) if self.checkpoint else None
                remote = self._executor if known is None else None
                pending.append((task, remote[0].submit(task.run, self.deadline) if remote else known))
                if len(pending) > (4 * self._executor[1] if self._executor else 0):
                    yield self._outcome(*pending.popleft())
            while pending:
                yield self._outcome(*pending.popleft())
        except (KeyboardInterrupt, RunError) as cause:
            self.stop(cause)
            raise Stopped from None
        except Exception as error:
            lost = isinstance(error, BrokenExecutor | CancelledError) or type(error).__name__ in _LOST
            if lost:
                self.stop(RunError("a worker was lost, so the run could not finish"))
            if self.stopped:
                raise Stopped from None
            raise

    def _outcome(self, task: Task, work: Outcome | Future[Outcome] | None) -> Outcome:
        if isinstance(work, Outcome):
            return work
        if work is None:
            outcome = task.run(self.deadline)
        else:
            patience = None if self.deadline is None else max(0.0, self.deadline + 0.2 - time.time())
            either: list[Future[Any]] = [work, self._stop]
            wait(either, patience, FIRST_COMPLETED)
            if self.stopped:
                raise Stopped
            outcome = work.result() if work.done() else Outcome("timeout", note="time ran out")
        if self.checkpoint:
            self.checkpoint.put(task, outcome)
        return outcome
