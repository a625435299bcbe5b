"""The files of a manuscript: finding them within its folder, and decoding them."""

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ....theory import InputError, LimitError
from ....theory.reading import decode_text
from ... import limits
from ...files import read_bytes

_INPUTENC = re.compile(rb"^[^%\r\n]*\\usepackage\s*+\[([\w-]++)\]\s*+\{inputenc\}", re.MULTILINE)
# A paper takes about one step for five bytes.
_STEPS_A_BYTE, _SPARE_STEPS = 3, 500_000


@dataclass(frozen=True)
class Place:
    """A line of a file."""

    path: Path
    line: int

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"

    def error(self, problem: str) -> InputError:
        return InputError(f"{self}: {problem}")


def check_nesting(depth: int, place: Place) -> None:
    if depth > limits.INCLUDES:
        raise LimitError(f"{place}: files and macros may be nested at most {limits.INCLUDES} deep")


class Folder:
    """The folder of a manuscript. Nothing outside it is opened."""

    def __init__(self, path: Path) -> None:
        self.path, self._real = path, os.path.realpath(path)
        self._code_page, self._bytes, self._steps_left = "cp1252", 0, _SPARE_STEPS
        self.opened: dict[str, Path] = {}
        """Each file that was read, by its real path."""

    def holds(self, path: Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self._real)

    def find(self, names: Iterable[str], folders: Sequence[Path], place: Place) -> Path | None:
        """The first of these files that exists."""
        paths = [folder / name for name in names for folder in folders if "\0" not in f"{folder}{name}"]
        found = next(filter(os.path.isfile, paths), None)
        for path in [found] if found else paths:
            if not self.holds(path):
                raise place.error(f"{path} lies outside the manuscript's folder, or is a link that leads out of it")
        return found

    def read(self, path: Path) -> str:
        """The text of a file that the manuscript includes."""
        data = read_bytes(path, limits.MANUSCRIPT_BYTES)
        # The least charge keeps many small files from taking longer than one large one.
        self._bytes += max(len(data), 200)
        if self._bytes > limits.MANUSCRIPT_BYTES:
            raise LimitError(
                f"{path}: with all that it includes, a manuscript may have {limits.MANUSCRIPT_BYTES:,} bytes"
            )
        self._steps_left += _STEPS_A_BYTE * len(data)
        self.opened.setdefault(os.path.realpath(path), path)
        if declared := _INPUTENC.search(data):
            self._code_page = declared[1].decode().replace("applemac", "mac-roman")
        return decode_text(data, str(path)) if b"\0" in data else self.decode(data)

    def work(self, steps: int, path: Path, line: int) -> None:
        """Count tokens that are read, so that the time is at most in proportion to the length of the manuscript."""
        self._steps_left -= steps
        if self._steps_left < 0:
            cause = "its macros expand without end, or its brackets or conditionals do not match"
            raise LimitError(f"{path}:{line}: the manuscript takes too long to read; {cause}")

    def decode(self, data: bytes) -> str:
        """The text, with each line ended by a line feed."""
        return "\n".join(map(self._decode_line, data.splitlines())).removeprefix("\ufeff")

    def _decode_line(self, line: bytes) -> str:
        """A draft that has passed between editors can have lines in different encodings."""
        for encoding in ("utf-8", self._code_page, "cp1252"):
            with suppress(UnicodeError, LookupError):
                return line.decode(encoding)
        return line.decode("latin-1")
