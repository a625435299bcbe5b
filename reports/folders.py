"""A report is sent to others, so it names a file without the folders that lead to it on the sender's machine."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import takewhile
from pathlib import PureWindowsPath

from ..search import Results

_OUTSIDE = re.compile(r"(?:[A-Za-z]:|\.\.)?[/\\]")
"""The start of a path that leads from the root, or out of the working folder. Results may come from Windows."""


def _folders(path: str) -> list[str]:
    """The folders that lead to a file, each with the separator after it."""
    return re.findall(r"[^/\\]*[/\\]", path[: max(path.rfind("/"), path.rfind("\\")) + 1])


def _shortener(places: Iterable[str]) -> Callable[[str], str]:
    """What takes the folder that these places share out of a text. If they share only the root, each loses its own."""
    routes = {tuple(_folders(place)) for place in places if _OUTSIDE.match(place)}
    if not routes:
        return str
    shared = [level[0] for level in takewhile(lambda level: len(set(level)) == 1, zip(*routes, strict=False))]
    named = any(not _OUTSIDE.fullmatch(folder) for folder in shared)
    hidden = sorted(map("".join, [shared] if named else routes), reverse=True)
    pattern = re.compile(rf"(?<![^\s('\"`])(?:{'|'.join(map(re.escape, hidden))})(?=\S)")
    return lambda text: pattern.sub("", text)


def _file_name(text: str) -> str:
    """The last part of a text that is the whole path of a file. Any other text stays as it is."""
    path = PureWindowsPath(text)
    return path.name if _OUTSIDE.match(text) and path.suffix[1:].isalnum() else text


def without_folders(run: Results) -> Results:
    """The same results, with each place given from the manuscript's own folder."""
    places = [x.location for part in (run.results, run.unclaimed, run.unread) for x in part]
    short = _shortener(places)
    return replace(
        run,
        title=_file_name(short(run.title)),
        results=tuple(
            replace(x, location=short(x.location), title=short(x.title), warnings=tuple(map(short, x.warnings)))
            if x.location
            else x
            for x in run
        ),
        unclaimed=tuple(replace(x, location=short(x.location), name=short(x.name)) for x in run.unclaimed),
        unread=tuple(replace(x, location=short(x.location), reason=short(x.reason)) for x in run.unread),
    )
