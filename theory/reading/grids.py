"""The cells of a sheet as a matrix: which are titles, which are labels, and what a comma in a number means."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..algebra import Algebra
from ..errors import InputError
from ..matrix import Matrix
from ..numbers import shorten
from .entries import at, from_rows, is_word
from .labels import as_whole_numbers, counts_up, with_labels

__all__ = ["from_grid"]

_INDEX_NAMES = frozenset({"", "id", "index", "name", "label", "row", "node", "vertex", "from", "unnamed: 0", "#"})
_COMMA = re.compile(r"[+−-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?")
_POINT = re.compile(r"[+−-]?[0-9]*\.[0-9]+(?:[eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class _Row(NamedTuple):
    place: int
    cells: list[str]
    """Up to the last one that is not empty."""
    length: int
    """Counting the empty cells at the end."""


def from_grid(grid: Iterable[Sequence[str]], algebra: Algebra, *, points_may_group: bool = False) -> Matrix:
    """The matrix in a sheet. `points_may_group` says that it may come from where 1.234 is above a thousand."""
    rows = _filled_rows(grid)
    rows = rows[_count_titles(rows) :]
    left = min(next(j for j, cell in enumerate(row.cells) if cell) for row in rows)
    if left:
        rows = [_Row(row.place, row.cells[left:], row.length - left) for row in rows]
    header, labelled = _find_labels(rows, left)
    body = rows[header is not None :]
    if not body:
        raise at(rows[0].place, left, f"{shorten(' '.join(rows[0].cells))} has no rows of numbers below it")
    width = max(len(header or ()), *(len(row.cells) for row in body))
    before = left == 1 and not labelled
    if len(body) == width + 1 - labelled and (before or all(row.length > width for row in body)):
        column = 0 if before else left + width
        raise at(body[0].place, column, "the column is empty, and without it the matrix is not square")
    cells = [row.cells[labelled:] + [""] * (min(row.length, width) - len(row.cells)) for row in body]
    places = [row.place for row in body]
    _check_one_matrix(places, width - labelled)
    left += labelled
    A = from_rows(_with_decimal_points(cells, places, left, points_may_group), algebra, places, left)
    if header is not None and len(header) - labelled != A.shape[1]:
        cause = f"there are labels for {len(header) - labelled} columns, and entries for {A.shape[1]}"
        raise at(rows[0].place, left + min(len(header) - labelled, A.shape[1]), cause)
    return with_labels(A, [row.cells[0] for row in body] if labelled else None, header and header[labelled:])


def _filled_rows(grid: Iterable[Sequence[str]]) -> list[_Row]:
    rows = []
    for place, raw in enumerate(grid):
        cells = list(map(str.strip, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(_Row(place, cells, len(raw)))
    if not rows:
        raise InputError("it is empty, and a matrix needs at least one row and one column")
    return rows


def _all_words(cells: Sequence[str]) -> bool:
    """Whether the cells read as names. The letter e may be one, but is also the one of max-plus."""
    return any(cell not in ("", "e") for cell in cells) and all(
        is_word(cell) or cell.startswith("[") for cell in cells if cell
    )


def _count_titles(rows: Sequence[_Row]) -> int:
    """How many rows at the top are not part of the table. None of them could be a row of entries."""
    last = [cell for cell in rows[-1].cells if cell]
    width, labelled = len(last), is_word(last[0])
    for k, (row, below) in enumerate(pairwise(rows[:100])):
        filled = [cell for cell in row.cells if cell]
        if filled[0] == "e" or not is_word(filled[0]):
            return k
        gap = next((b for a, b in pairwise(rows[k : k + 10]) if b.place > a.place + 1), None)
        if len(filled) == 1:
            title = width != 2 or (bool(row.cells[0]) and (_all_words(below.cells) or not _is_series(rows[k + 1 :])))
        elif not row.cells[0]:
            title = False
        elif gap is not None and _all_words(gap.cells) and len(gap.cells) > 1:
            title = gap is below or len(filled) < width
        elif len(filled) == width - 1 and _all_words(filled):
            first = [other.cells[0] for other in rows[k + 1 :]]
            title = _all_words(below.cells) or not (labelled or counts_up(first) or len(first) == len(filled))
        else:
            title = len(filled) < width and (not labelled or _all_words(filled) or gap is below)
        if not title:
            return k
    return min(len(rows), 100) - 1


def _is_series(rows: Sequence[_Row]) -> bool:
    """Whether two columns are a 1 x 1 matrix as pandas and R print it, with its row number."""
    return len(rows) == 1 and counts_up(rows[0].cells[:1])


def _find_labels(rows: Sequence[_Row], left: int) -> tuple[list[str] | None, bool]:
    """The row of column labels, with its corner, if there is one; and whether the first column holds labels."""
    top, place = rows[0].cells, rows[0].place
    if len(rows) == 1:
        return (top if _all_words(top) else None), False
    corner, across, down = top[0], top[1:], [row.cells[0] for row in rows[1:]]
    named_rows = _all_words(down)
    if len(top) == len(rows[1].cells) - 1 and corner and (_all_words(top) or counts_up(top)):
        if named_rows or (counts_up(down) and len(down) == len(top) and (_all_words(top) or top == down)):
            return ["", *top], True
        if _all_words(top) and not is_word(rows[1].cells[-1]):
            raise at(place, left, "this may be a title, or labels of all columns but the first; remove it")
    if across and not corner:
        if named_rows or _all_words(across) or _same_numbers(across, down):
            return top, True
        raise at(place, left, "the cell is empty; write the zero, or give the rows and the columns the same labels")
    elif _all_words(top):
        if named_rows or (across and (corner.casefold() in _INDEX_NAMES or sorted(across) == sorted(down))):
            return top, True
        if len(across) == len(down) > 1 and counts_up(down):
            raise at(place, left, f"{shorten(corner)} may head row numbers or entries; for row numbers, empty it")
        return top, False
    elif across and _all_words([corner]):
        # Any other word in the corner of a table of numbers may be a mistyped entry.
        index = corner.casefold() in _INDEX_NAMES or "/" in corner or "\\" in corner
        if sorted(across) == sorted(down) and (named_rows or (index and _same_numbers(across, down))):
            return top, True
        if named_rows and counts_up(across) and len(across) == len(down) > 1:
            return top, True
    if across and _all_words([corner, *down]):
        return None, True
    if _is_bare_index(top, [row.cells for row in rows[1:]], place, left, "row"):
        return top, False
    return None, len(top) == len(rows) + 1 and _is_bare_index(
        [corner, *down],
        list(zip(*(row.cells[1:] for row in rows), strict=False)),
        place,
        left,
        "column",
    )


def _same_numbers(across: Sequence[str], down: Sequence[str]) -> bool:
    """Whether a first row and a first column of numbers can only be labels."""
    across, down = as_whole_numbers(across), as_whole_numbers(down)
    if counts_up(across) and counts_up(down) and across[0] == down[0]:
        return True
    return sorted(across) == sorted(set(down)) and len(down) == len(across) > 1 and all(map(str.isdigit, down))


def _is_bare_index(line: list[str], rest: Sequence[Sequence[str]], place: int, left: int, what: str) -> bool:
    """Whether a line 0, 1, 2, ... beside a square is what pandas writes. Only entries like 2.0 tell it from data."""
    if not (len(line) == len(rest) > 1 and line[0] == "0" and counts_up(line)):
        return False
    if any(cell.lstrip("-").isdigit() for cells in rest for cell in cells):
        raise at(
            place,
            left,
            f"this {what} counts from 0, so it may hold labels or entries; remove it, or write 0.0 if it holds entries",
        )
    return True


def _check_one_matrix(places: Sequence[int], width: int) -> None:
    starts = [k for k in range(1, len(places)) if places[k] > places[k - 1] + 1]
    if width > 1 and starts and starts[0] == width and len(places) >= 2 * width:
        raise at(places[width], 0, "a second matrix seems to begin here; give each matrix by itself")


def _with_decimal_points(
    rows: list[list[str]], places: Sequence[int], left: int, points_may_group: bool
) -> list[list[str]]:
    """The rows with each decimal comma made a point, unless a mark may as well group thousands."""
    if not points_may_group and not any("," in "".join(row) for row in rows):
        return rows
    distinct = dict.fromkeys(cell for row in rows for cell in row)
    commas, points = ([cell for cell in distinct if mark.fullmatch(cell)] for mark in (_COMMA, _POINT))

    def refuse(cell: str, cause: str) -> InputError:
        i = next(i for i, row in enumerate(rows) if cell in row)
        return at(places[i], left + rows[i].index(cell), f"{shorten(cell)} {cause}")

    if commas and points:
        raise refuse(commas[0], f"has a comma, and {shorten(points[0])} a point; use one decimal mark, and no other")
    if (marked := commas or (points if points_may_group else [])) and all(map(_THOUSANDS.fullmatch, marked)):
        cell = marked[0]
        raise refuse(cell, f"may be thousands or a decimal; write {re.sub('[.,]', '', cell)} or {cell}0")
    decimal = {cell: cell.replace(",", ".") for cell in commas}
    return [[decimal.get(cell, cell) for cell in row] for row in rows] if commas else rows
