"""Keeping a second run away from the folder and the checkpoint of one that is under way.

The lock is the system's, on the folder or file itself. So it has no file of its own, and ends with a killed process.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...theory import InputError


def _is_taken(descriptor: int) -> bool:
    """Take the lock, unless another has it. Where the system has no such locks, nobody does."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError)
    return False


@contextmanager
def reserved(path: Path, option: str) -> Iterator[None]:
    """Have a folder or a file, which exists, to oneself. `option` is how the user chooses another."""
    with ExitStack() as stack:
        # A path that cannot be opened gets its message from whatever uses it.
        with suppress(OSError):
            descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
            stack.callback(os.close, descriptor)
            if _is_taken(descriptor):
                raise InputError(f"another run is using {path}; wait for it to end, or choose another {option}")
        yield
