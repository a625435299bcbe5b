"""A journal of finished units of work.

A run is a deterministic function of the outcomes of its units. So resuming is running again, and taking each outcome
from the journal if it is there.
"""

import hashlib
import json
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...theory import InputError
from ..engines.tasks import Outcome, Task
from ..errors import RunError
from ..files import check_writable, write_files
from ..structuring import structure
from .locks import reserved

FORMAT = 1

UNITS = 1
"""Raise this when a task's outcome changes, for instance with how sweeps are cut. Older entries are then redone."""

Agreement = Callable[[Any, Any], bool]
"""Whether an entry in the description of this run, and the stored one, describe the same run."""


def key_of(task: Task) -> str:
    """The name of a unit. A stored one is found again only while the `repr` of its task stays the same."""
    return hashlib.sha256(f"{UNITS} {task!r}".encode(errors="replace")).hexdigest()[:32]


def discard(path: Path) -> None:
    """Remove the checkpoint of a finished run, unless another run has taken it up since."""
    with suppress(InputError), reserved(path, "--checkpoint"):
        path.unlink(missing_ok=True)


class Checkpoint:
    """JSON lines: a header that says what run this is, then one outcome a line."""

    def __init__(self, path: Path, run: dict[str, Any], resume: bool, agree: Agreement = operator.eq) -> None:
        self.path, self._run, self._resume, self._agree = path, run, resume, agree
        self._outcomes: dict[str, Outcome] = {}

    @contextmanager
    def open(self) -> Iterator[None]:
        """Have the file to ourselves. Take in the stored units if the run resumes, and otherwise set them aside."""
        check_writable(self.path.parent)
        if self.path.exists() and not self.path.is_file():
            raise InputError(f"the checkpoint {self.path} is not a file; choose another")
        self._write("", "a", InputError)
        with reserved(self.path, "--checkpoint"):
            self._begin()
            yield

    def _begin(self) -> None:
        """The file is changed in place, since its lock would not pass to one that replaced it."""
        header = {"maxcheck": "checkpoint", "format": FORMAT, "run": json.loads(json.dumps(self._run))}
        lines = self._read(header, self._resume)
        if lines and self._resume:
            for line in lines[1:]:
                self._load(line)
            self._write("" if lines[-1].endswith("\n") else "\n", "a", InputError)
            return
        if lines[1:]:
            write_files({self.path.with_name(self.path.name + ".old"): "".join(lines)})
        self._write(json.dumps(header) + "\n", "w" if lines else "a", InputError)

    def _write(self, text: str, mode: str, failure: type[Exception]) -> None:
        try:
            with self.path.open(mode, encoding="utf-8") as file:
                file.write(text)
        except OSError as error:
            raise failure(f"cannot write the checkpoint {self.path}: {error.strerror}") from None

    def _read(self, header: dict[str, Any], resume: bool) -> list[str]:
        try:
            lines = self.path.read_text(encoding="utf-8", errors="replace").splitlines(keepends=True)
            stored = json.loads(lines[0]) if lines else header
        except OSError as error:
            raise InputError(f"cannot read the checkpoint {self.path}: {error.strerror}") from None
        except (ValueError, RecursionError):
            stored = None
        if (
            not isinstance(stored, dict)
            or stored.get("maxcheck") != "checkpoint"
            or not isinstance(stored.get("run"), dict)
        ):
            raise InputError(f"{self.path} exists and is not a maxcheck checkpoint; choose another file")
        if resume and stored.get("format") != FORMAT:
            raise InputError(f"{self.path} has format {stored.get('format')}, and this maxcheck reads format {FORMAT}")
        differing = [key for key, value in stored["run"].items() if not self._agree(header["run"].get(key), value)]
        if resume and differing:
            raise InputError(
                f"{self.path} is the checkpoint of a different run: it differs in {', '.join(differing)}. "
                "Repeat the original command, or leave out --resume"
            )
        return lines

    def _load(self, line: str) -> None:
        """A line that a crash cut short, or that is damaged, is passed over, and its unit redone."""
        with suppress(InputError, ValueError, TypeError, RecursionError):
            key, fields = json.loads(line)
            self._outcomes[key] = structure(fields, Outcome)

    def get(self, key: str) -> Outcome | None:
        """The outcome that an earlier run stored."""
        return self._outcomes.get(key)

    def put(self, key: str, outcome: Outcome) -> None:
        """Add a line. Threads must take turns."""
        self._write(json.dumps([key, asdict(outcome)]) + "\n", "a", RunError)
