"""Running an adapter in a process of its own, so that whatever it does, the gate goes on."""

from __future__ import annotations

import json
import os
import selectors
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from ...theory.errors import InputError
from .calls import Call, setup_lines
from .operations import OPERATIONS

_LOAD_SECONDS = 60
_KEPT_BYTES = 300


@dataclass(frozen=True)
class Reply:
    """What came of one call."""

    value: Any = None
    raised: str | None = None
    changed: dict[str, Any] = field(default_factory=dict)
    """The new entries of each argument that changed, and under "earlier" those of the previous call's result."""

    printed: str = ""
    crashed: str | None = None
    hung: bool = False


def printable(text: str) -> str:
    """Text from an adapter on one line, with its control characters escaped."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _end_group(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _pipe(stack: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    reading, writing = os.pipe()
    return stack.enter_context(open(reading, "rb", 0)), stack.enter_context(open(writing, "wb", 0))


class Worker:
    """The process that holds an adapter. It starts when needed; as a context manager, it ends with the block."""

    def __init__(self, path: Path, timeout: float) -> None:
        self.path, self.timeout = path, timeout
        self.history: list[Call] = []
        """The calls since the process started."""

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
        (self._output, their_output), (self._errors, their_errors) = _pipe(stack), _pipe(stack)
        fds = their_requests.fileno(), their_replies.fileno()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", str(Path(__file__).with_name("serving.py")), *map(str, fds)],
            stdin=subprocess.DEVNULL,
            stdout=their_output,
            stderr=their_errors,
            pass_fds=fds,
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
            start_new_session=True,
        )
        stack.callback(_end_group, self._process)
        for end in their_requests, their_replies, their_output, their_errors:
            end.close()
        # If this process is killed outright, the shell's input ends, and it ends a worker that is stuck in a call.
        lifeline, _ = _pipe(stack)
        watch = ["/bin/sh", "-c", f"read line; kill -s KILL -- -{self._process.pid}"]
        stack.callback(_end_group, subprocess.Popen(watch, stdin=lifeline, start_new_session=True))
        self._selector = stack.enter_context(selectors.DefaultSelector())
        for end in self._replies, self._output, self._errors:
            self._selector.register(end, selectors.EVENT_READ)

    def start(self) -> dict[str, Any]:
        """Load the adapter in a new process, and return its `functions` and what it `declared`."""
        self.stop()
        if not self.path.is_file():
            raise InputError(f"the adapter {self.path} is not a file; `maxcheck gate --init` writes a starter")
        self._spawn()
        seconds = max(_LOAD_SECONDS, self.timeout)
        request = {"path": str(self.path.absolute()), "names": list(OPERATIONS), "sys.path": list(map(str, sys.path))}
        loaded = self._exchange(request, seconds)
        if "functions" not in loaded:
            why = loaded.get("error") or loaded.get("crashed") or f"it was still loading after {seconds:g} s"
            raise InputError(f"cannot load the adapter {self.path}: {printable(why)}")
        return loaded

    def call(self, call: Call, timeout: float | None = None) -> Reply:
        """Make one call. After a hang or a crash, the process is gone."""
        if not self._stack:
            self.start()
        setup = "\n".join(setup_lines(call, self.history[-1] if self.history else None))
        self.history.append(call)
        request = {"name": call.name, "setup": setup, "variables": call.variables}
        return Reply(**self._exchange(request, timeout or self.timeout))

    def _exchange(self, request: dict[str, Any], seconds: float) -> dict[str, Any]:
        unsent = json.dumps(request).encode() + b"\n"
        with suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[self._requests.write(unsent) :]
        deadline = time.monotonic() + seconds
        reply = printed = errors = b""
        while True:
            ended = self._process.poll() is not None
            # What a call prints is in its pipe before the reply is, so the round that ends the reply sees it too.
            ready = self._selector.select(0 if ended else 0.05)
            for key, _ in ready:
                if not (data := os.read(key.fd, 1 << 20)):
                    self._selector.unregister(key.fileobj)
                elif key.fileobj is self._replies:
                    reply += data
                elif key.fileobj is self._output:
                    printed = (printed + data)[:_KEPT_BYTES]
                else:
                    errors = (errors + data)[-_KEPT_BYTES:]
            if reply.endswith(b"\n"):
                return {**json.loads(reply), "printed": printed.decode(errors="replace")}
            if ended or time.monotonic() > deadline:
                status = self._process.returncode
                self.stop()
                return {"crashed": _ending(status, errors)} if ended else {"hung": True}


def _ending(status: int, errors: bytes) -> str:
    how = f"exit status {status}" if status >= 0 else f"signal {-status} ({signal.strsignal(-status)})"
    last_words = errors.decode(errors="replace").strip().splitlines()[-1:]
    return "; it wrote: ".join([f"the process ended with {how}", *last_words])
