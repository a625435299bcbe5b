"""Running units on a Dask cluster, which is not ours: its workers may have any Python, and any maxcheck or none."""

import hashlib
import inspect
import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import ExitStack, suppress
from functools import cache, partial
from importlib import metadata, util
from pathlib import Path
from typing import Any
from uuid import uuid4

from ...theory import InputError
from ..engines.tasks import Outcome, Task
from ..errors import RunError
from . import envoy


@cache
def edition() -> str:
    """The version, and a digest of the code that decides outcomes, since two checkouts may share a version."""
    digest = hashlib.sha256()
    for package in ("theory", "strategies", "search"):
        spec = util.find_spec(f"maxcheck.{package}")
        assert spec and spec.origin
        for path in sorted(Path(spec.origin).parent.rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".lark"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    try:
        version = metadata.version("maxcheck")
    except metadata.PackageNotFoundError:
        version = "not installed"
    return f"{version}, code {digest.hexdigest()[:8]}"


@cache
def _envoy_source() -> str:
    return inspect.getsource(envoy)


def _errand(parcel: bytes) -> Callable[[], Any]:
    """`envoy.run` on a pickled task, made only of what every Python has. The scheduler need not understand the task."""
    given = {"source": _envoy_source(), "arguments": (envoy.python_version(), edition(), parcel)}
    return partial(eval, "exec(source, scope := {}) or scope['run'](*arguments)", given)


def _unfit(worker: str, complaint: str) -> RunError:
    needed = f"Python {envoy.python_version()} and this maxcheck ({edition()})"
    return RunError(f"{worker} {complaint}; install {needed} on every worker, and restart them")


def _is_news(record: logging.LogRecord) -> bool:
    """Dask logs a lost connection at length and from several places, and we report it in one line."""
    cause = record.exc_info[1] if record.exc_info else None
    return record.name != "distributed.client" and type(cause).__name__ != "CommClosedError"


class Cluster:
    """The cluster whose scheduler is at `address`. Dask redoes the units of lost workers."""

    def __init__(self, address: str, deadline: float | None = None) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: install maxcheck with its extra, as in pip install '.[dask]'"
            ) from None
        self._address, self._deadline = address, deadline
        self._lost = f"the Dask scheduler at {address} was lost, so the run could not finish"
        self._sent: dict[Future[Outcome], Any] = {}
        self._closed = threading.Event()
        with ExitStack() as stack:
            for logger in map(logging.getLogger, ("distributed.client", "distributed.batched", "tornado.application")):
                logger.addFilter(_is_news)
                stack.callback(logger.removeFilter, _is_news)
            # Dask warns with a table of versions. It is held back, since a cluster that is refused gets one message.
            with warnings.catch_warnings(record=True) as held:
                try:
                    self._client: Any = Client(address, timeout=self._patience(10), set_as_default=False)  # type: ignore[no-untyped-call]
                except (OSError, ValueError) as error:
                    raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
            stack.callback(self._client.close)
            self.count = self._inspect()
            for warning in held:
                warnings.warn(warning.message, stacklevel=1)
            self._stack = stack.pop_all()
        threading.Thread(target=self._watch, daemon=True).start()

    def _patience(self, seconds: float) -> float:
        return seconds if self._deadline is None else min(seconds, max(1.0, self._deadline - time.time()))

    def _require_same(self, package: str, name: str, parts: int) -> None:
        """Refuse a scheduler or a worker whose version of a package differs from ours in its first parts."""

        def version(machine: dict[str, Any]) -> str:
            return ".".join(str(machine["packages"].get(package)).split(".")[:parts])

        found = self._client.get_versions()
        machines = {f"scheduler at {self._address}": found["scheduler"]}
        machines |= {f"worker at {address}": machine for address, machine in sorted(found["workers"].items())}
        ours = version(found["client"])
        for which, machine in machines.items():
            if version(machine) != ours:
                raise RunError(
                    f"the Dask {which} runs {name} {version(machine)}, and this run has {name} {ours}; "
                    f"start the scheduler and every worker with {name} {ours}"
                )

    def _inspect(self) -> int:
        """Refuse unfit workers before any work, and count the threads. One that joins later is checked by each unit."""
        try:
            self._require_same("python", "Python", 2)
            self._client.wait_for_workers(1, timeout=self._patience(30))
            self._require_same("distributed", "Dask", 3)
            answers = self._client.run(_errand(b""), on_error="return")
            threads = sum(self._client.nthreads().values())
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {self._address} has no workers") from None
        except OSError:
            raise RunError(self._lost) from None
        for worker, answer in sorted(answers.items()):
            if answer is not None and not isinstance(answer, OSError):
                raise _unfit(f"the Dask worker at {worker}", str(answer))
        return max(1, int(threads))

    def _connected(self) -> bool:
        stream = self._client.scheduler_comm
        return self._client.status == "running" and stream is not None and not stream.closed()

    def _watch(self) -> None:
        """Dask leaves a unit pending for ever if the scheduler is shut down in good order."""
        while not self._closed.wait(0.2):
            for work in [] if self._connected() else list(self._sent):
                with suppress(InvalidStateError):
                    work.set_exception(RunError(self._lost))

    def submit(self, task: Task, deadline: float | None) -> Future[Outcome]:
        work: Future[Outcome] = Future()

        def settle(sent: Any) -> None:
            with suppress(InvalidStateError):
                try:
                    if not work.done():
                        work.set_result(self._outcome(sent))
                except Exception as error:
                    work.set_exception(error)

        parcel = pickle.dumps((task, deadline))
        try:
            sent = self._client.submit(_errand(parcel), key=f"maxcheck-{uuid4().hex}")
        except Exception:
            if self._connected():
                raise
            raise RunError(self._lost) from None
        self._sent[work] = sent
        work.add_done_callback(lambda _: self._sent.pop(work).release())
        sent.add_done_callback(settle)
        return work

    def _outcome(self, sent: Any) -> Outcome:
        from distributed import KilledWorker

        try:
            answer: Outcome | str = sent.result()
        except KilledWorker:
            raise RunError("a worker was lost each time that one unit ran, perhaps for lack of memory") from None
        except Exception:
            if sent.status == "error":
                raise
            raise RunError(self._lost) from None
        if isinstance(answer, str):
            raise _unfit("a Dask worker", answer)
        return answer

    def abandon(self, work: Future[Outcome]) -> None:
        """Dask drops a unit that has not started, and cannot end one that has."""
        work.cancel()

    def close(self) -> None:
        self._closed.set()
        for work in list(self._sent):
            work.cancel()
        self._stack.close()
