"""The `% maxcheck` lines in a manuscript's folder that were not read.

They are found by a plain search that knows nothing of TeX, so that a fault in the scan cannot lose a claim in silence.
"""

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path

from ....theory import InputError
from ....theory.reading import decode_text
from ... import limits
from ...files import read_bytes
from ...results.records import Unread
from .sources import Folder, Place

ENTRIES = 50_000
"""Files and folders that are looked at, the nearest first."""

OTHER_BYTES, ALL_OTHER_BYTES = 1_000_000, 50_000_000
"""How much is searched of files whose names do not say that they are TeX: of each, and of all together."""

_TEX = re.compile(r"(?i).*\.(tex|ltx|latex|sty|cls|tikz|pgf|inc|def|dtx|rnw)")
# What tools write, maxcheck among them; pictures; and programs and notes, which may quote a claim.
_NOT_TEX = re.compile(
    r"(?i).*(~|#|\.(bak\d*|orig|swp|log|aux|fls|synctex|diff|patch|json|jsonl|html?|xml|csv|smt2|lean|md|rst|toml|ya?ml"
    r"|pyc?|ipynb|js|so|pdf|dvi|e?ps|png|jpe?g|gif|svg|zip|gz|xz|npy|xlsx|docx))"
)
_OF_TOOLS = ("node_modules", "__pycache__", "site-packages")
_LINE = re.compile(r"(?i)(?<![\\%])(?:\\\\)*+(%++)\s*+max-?check(?![\w-])(?!:?\s++skip\s*+$)")


def is_addressed(comment: str) -> bool:
    """Whether a comment begins as one that speaks to maxcheck does."""
    return bool(_LINE.match(comment))


def unread_line(unread: Unread) -> str:
    """The place, the cause and the text, for a message."""
    return f"{unread.location}: not read, since {unread.reason}" + f": {unread.text}" * bool(unread.text)


def _files(folder: Folder) -> Iterator[Path | Unread]:
    """The files that TeX might read, and a note on each part of the folder that cannot be searched."""
    waiting, seen, spare = deque([folder.path]), 0, ALL_OTHER_BYTES
    while waiting:
        current = waiting.popleft()
        try:
            with os.scandir(current) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            yield Unread(str(current), "", f"this folder could not be searched: {error.strerror}")
            continue
        for entry in entries:
            if (seen := seen + 1) > ENTRIES:
                reason = f"the search for claims stopped here, after {ENTRIES:,} files; give the manuscript a folder"
                yield Unread(str(current), "", f"{reason} of its own")
                return
            if entry.name.startswith(".") or entry.name in _OF_TOOLS:
                continue
            path = current / entry.name
            if entry.is_dir(follow_symlinks=False):
                waiting.append(path)
            elif entry.is_symlink():
                # What a link within the folder leads to is found under its own name.
                if (
                    not folder.holds(path)
                    and _TEX.fullmatch(entry.name)
                    and os.path.realpath(path) not in folder.opened
                ):
                    yield Unread(str(path), "", "this link leads out of the manuscript's folder, and was not searched")
            elif entry.is_file() and not _NOT_TEX.fullmatch(entry.name):
                size = 0 if _TEX.fullmatch(entry.name) else _size(entry)
                if size <= min(OTHER_BYTES, spare):
                    spare -= size
                    yield path


def _size(entry: os.DirEntry[str]) -> int:
    with suppress(OSError):
        return entry.stat().st_size
    return 0


def _text(path: Path, folder: Folder, tex: bool) -> str:
    """The text of a file, or nothing if it plainly has no claim."""
    data = read_bytes(path, limits.MANUSCRIPT_BYTES)
    if b"check" not in data.replace(b"\0", b"").lower():
        return ""
    if b"\0" in data:
        with suppress(InputError):
            return decode_text(data, str(path))
    return folder.decode(data) if tex or b"\0" not in data else ""


def _lines(text: str, tex: bool) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if found := _LINE.search(line):
            before = line[: found.start(1)].strip()
            # After another % it is commented out, and in the middle of a line of some other file it is quoted.
            if not before or (not before.startswith("%") and (tex or "\\" in before)):
                yield number, line.strip()


def find_unread(folder: Folder, read: Iterable[Place], passed: Mapping[Place, str]) -> tuple[Unread, ...]:
    """The lines other than those that were `read`. The scan's account of what it `passed` only supplies reasons."""
    real = cache(os.path.realpath)
    reached = {(real(place.path), place.line) for place in read}
    reasons = {(real(place.path), place.line): reason for place, reason in passed.items()}
    unread, searched = list[Unread](), set[str]()
    for path in (*folder.opened.values(), *_files(folder)):
        if isinstance(path, Unread):
            unread.append(path)
            continue
        if (key := real(path)) in searched:
            continue
        searched.add(key)
        tex = key in folder.opened or bool(_TEX.fullmatch(path.name))
        try:
            text = _text(path, folder, tex)
        except InputError as error:
            unread += [Unread(str(path), "", f"this file could not be searched: {error}")] * tex
            continue
        otherwise = reasons.get((key, 0)) or _general_reason(text, key in folder.opened)
        missed = ((k, line) for k, line in _lines(text, tex) if (key, k) not in reached or _LINE.findall(line)[1:])
        unread += (Unread(f"{path}:{k}", line, reasons.get((key, k), otherwise)) for k, line in missed)
    return tuple(unread)


def _general_reason(text: str, opened: bool) -> str:
    if opened:
        return "it is not read as a comment of its own where it stands"
    if re.search(r"(?m)^[ \t]*+\\documentclass(?!.{0,200}\{(subfiles|standalone)\})", text):
        return "this file is another document, which is not included"
    return "no \\input or \\include that was followed leads to this file"
