"""Running an adapter in a process of its own, so that whatever it does, the gate goes on."""

from __future__ import annotations

import marshal
import os
import selectors
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import IO, Any

from ...theory.errors import InputError
from ..printable import printable
from .call import Call
from .operations import OPERATIONS
from .statements import expression, object_name, setup, variables

_LOAD_SECONDS = 60
_KEPT_BYTES = 300
_HEADER_BYTES = 4
_BATCH_PAUSE = 0.001
"""Seconds to let a batch run. Waking for each reply costs more than most calls do."""


@dataclass(frozen=True)
class Reply:
    """What came of one call."""

    value: Any = None
    raised: str | None = None
    changed: dict[str, Any] = field(default_factory=dict)
    """The new entries of each variable that changed, and under "earlier" those of the previous call's result."""

    printed: str = ""
    crashed: str | None = None
    hung: bool = False
    seconds: float = 0.0
    """The processor time that it took."""


def _end_group(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _pipe(stack: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    reading, writing = os.pipe()
    return stack.enter_context(open(reading, "rb", 0)), stack.enter_context(open(writing, "wb", 0))


class Worker:
    """The process that holds an adapter. It starts when needed; as a context manager, it ends with the block."""

    def __init__(self, path: Path, timeout: float, over: Event | None = None) -> None:
        self.path, self.timeout = path, timeout
        self._over = over or Event()
        """Another thread sets this to end the wait for a reply."""

        self.history: list[Call] = []
        """The calls since the process started."""

        self.objects = False
        """Whether the adapter has `from_array` and `to_array`, so that its functions take the library's own objects."""

        self.chores: Iterator[object] = iter(())
        """Work that is due later, and is done a step at a time in place of waiting for a reply."""

        self._stack: ExitStack | None = None

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """End the process, and any that it started. The next call gets a new one."""
        if self._stack:
            self._stack.close()
        self._stack, self.history = None, []

    def _spawn(self) -> None:
        if os.name != "posix":
            raise InputError("the gate needs a POSIX system, such as Linux, macOS or WSL")
        self._stack = stack = ExitStack()
        (their_requests, self._requests), (self._replies, their_replies) = _pipe(stack), _pipe(stack)
        self._errors, their_errors = _pipe(stack)
        # The worker reads back what each call prints, and a pipe that nobody empties would stop the call.
        self._output = stack.enter_context(tempfile.TemporaryFile("a+b", 0))  # noqa: SIM115
        self._unread, self._last_errors = bytearray(), b""
        fds = their_requests.fileno(), their_replies.fileno()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", str(Path(__file__).with_name("worker_script.py")), *map(str, fds)],
            stdin=subprocess.DEVNULL,
            stdout=self._output,
            stderr=their_errors,
            pass_fds=fds,
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
            start_new_session=True,
        )
        stack.callback(_end_group, self._process)
        for end in their_requests, their_replies, their_errors:
            end.close()
        # If this process is killed outright, the shell's input ends, and it ends a worker that is stuck in a call.
        lifeline, _ = _pipe(stack)
        watch = ["/bin/sh", "-c", f"read line; kill -s KILL -- -{self._process.pid}"]
        stack.callback(_end_group, subprocess.Popen(watch, stdin=lifeline, start_new_session=True))
        self._selector = stack.enter_context(selectors.DefaultSelector())
        for end in self._replies, self._errors:
            self._selector.register(end, selectors.EVENT_READ)

    def start(self) -> dict[str, Any]:
        """Load the adapter in a new process, and return its `functions`, the `public` ones, and what it `declared`."""
        self.stop()
        if not self.path.is_file():
            raise InputError(f"the adapter {self.path} is not a file; `maxcheck gate --init` writes a starter")
        self._spawn()
        seconds = max(_LOAD_SECONDS, self.timeout)
        names = [*OPERATIONS, "to_array"]
        self._write({"path": str(self.path.absolute()), "names": names, "sys.path": list(map(str, sys.path))})
        loaded = self._read(seconds)
        if "functions" not in loaded:
            why = loaded.get("error") or loaded.get("crashed") or f"it was still loading after {seconds:g} s"
            raise InputError(f"cannot load the adapter {self.path}: {printable(why)}")
        self.objects = {"from_array", "to_array"} <= set(loaded["functions"])
        return loaded

    def _request(self, call: Call, previous: Call | None) -> dict[str, Any]:
        names, operation = variables(call), call.operation
        return {
            "setup": list(setup(call, previous, self.objects)),
            "expression": expression(call),
            "variables": names,
            "in_sequence": call.in_sequence,
            "kept_as": call.kept_as and object_name(call.kept_as),
            "in_place": names[0] if operation.in_place else None,
            "gives_object": self.objects and operation.result == "matrix",
        }

    def send(self, calls: Sequence[Call]) -> None:
        """Begin some calls, which the worker makes one after another."""
        if not self._stack:
            self.start()
        self._write(list(map(self._request, calls, [self.history[-1] if self.history else None, *calls])))
        self.history += calls

    def receive(self, count: int, timeout: float | None = None) -> list[Reply]:
        """The replies to the calls that were sent. A hang or a crash is the last, and the process is then gone."""
        replies: list[Reply] = []
        while len(replies) < count and self._stack:
            if count - len(replies) > 4 and not self._unread and not self._do_chores(_BATCH_PAUSE):
                time.sleep(_BATCH_PAUSE)
            replies.append(Reply(**self._read(timeout or self.timeout)))
        return replies

    def _do_chores(self, seconds: float) -> bool:
        """Work for about so long, and say whether there was enough to do."""
        end = time.monotonic() + seconds
        return any(time.monotonic() > end for _ in self.chores)

    def _write(self, request: Any) -> None:
        data = marshal.dumps(request)
        unsent = memoryview(len(data).to_bytes(_HEADER_BYTES) + data)
        with suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[self._requests.write(unsent) :]

    def _listen(self, seconds: float) -> bool:
        """Take in what the worker has written, and say whether there was anything."""
        ready = self._selector.select(seconds)
        for key, _ in ready:
            if not (data := os.read(key.fd, 1 << 16)):
                self._selector.unregister(key.fileobj)
            elif key.fileobj is self._replies:
                self._unread += data
            else:
                self._last_errors = (self._last_errors + data)[-_KEPT_BYTES:]
        return bool(ready)

    def _first_reply(self) -> dict[str, Any] | None:
        """Take the first reply, if all of it has come."""
        end = _HEADER_BYTES + int.from_bytes(self._unread[:_HEADER_BYTES])
        if len(self._unread) < end:
            return None
        reply: dict[str, Any] = marshal.loads(self._unread[_HEADER_BYTES:end])
        del self._unread[:end]
        return reply

    def _read(self, seconds: float) -> dict[str, Any]:
        deadline = time.monotonic() + seconds
        while (reply := self._first_reply()) is None:
            ended = self._process.poll() is not None
            heard = self._listen(0)
            if not (heard or ended):
                heard = self._listen(0 if self._do_chores(_BATCH_PAUSE / 4) else 0.05)
            if (reply := self._first_reply()) is not None:
                break
            if (ended and not heard) or time.monotonic() > deadline or self._over.is_set():
                status = self._process.returncode
                self.stop()
                return {"crashed": _ending(status, self._last_errors)} if ended else {"hung": True}
            if os.fstat(self._output.fileno()).st_size > 1 << 20:
                self._output.truncate(_KEPT_BYTES)
        return reply


def _ending(status: int, errors: bytes) -> str:
    how = f"exit status {status}" if status >= 0 else f"signal {-status} ({signal.strsignal(-status)})"
    last_words = errors.decode(errors="replace").strip().splitlines()[-1:]
    return "; it wrote: ".join([f"the process ended with {how}", *last_words])
