"""Standard output and standard error, whose reader may leave early, as `head` does."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TextIO

from ..search.printable import printable_lines


class Outlet:
    """A stream that drops its text once a write has failed, so that the command still writes its files."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[[TextIO], object]) -> None:
        if self._stream is None or self.failure:
            return
        try:
            action(self._stream)
        except OSError as error:
            self.failure = error
            # Python flushes the stream once more as it exits.
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())

    def write(self, text: str) -> int:
        self._attempt(lambda stream: stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(lambda stream: stream.flush())

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()


def say(message: str) -> None:
    """Print a message that may quote the user's text to standard error. It keeps its line breaks."""
    print(printable_lines(message), file=sys.stderr)
