"""Text with one row a line: CSV and TSV, Markdown tables, and what MATLAB, Julia, R and pandas display."""

import csv
import re
from collections.abc import Iterator, Sequence

from .. import limits
from ..algebra import Algebra
from ..errors import InputError, LimitError
from ..matrix import Matrix
from .entries import is_word
from .grids import from_grid

__all__ = ["parse_table"]

_SKIPPED = re.compile(r"\s*+(?:[#%]++(?:\s|$)|\|[ :|]*+--[ :|-]*+$|\[\d+ rows x \d+ columns\]$)")
_NUMBER = re.compile(r"[+−-]?(?:[0-9]*[.,/])?[0-9]++\.?(?:[eE][+-]?[0-9]+)?|\D{1,10}")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_MATLAB_DISPLAY = re.compile(r"^ *+(?:Columns? \d+(?: through \d+| and \d+)?:?|[0-9.]++e[+-]\d+ +\*) *$", re.MULTILINE)
_DECLARED_SIZE = re.compile(r"\s*+(\d{1,9})×(\d{1,9}) .*:")


def parse_table(text: str, algebra: Algebra) -> Matrix:
    """The matrix in lines of separated cells. Places in messages are those of the text, titles and labels included."""
    if text.count("\n") > limits.VERTICES + 100:
        raise LimitError(f"a table may have {limits.VERTICES:,} rows, and this one has more lines")
    if ("Column" in text or "*" in text) and (display := _MATLAB_DISPLAY.search(text)):
        row = text.count("\n", 0, display.start()) + 1
        raise InputError(f"row {row}: MATLAB has scaled or split this display; paste the result of mat2str(A)")
    lines = ["" if _SKIPPED.match(line) else line for line in text.split("\n")]
    if declared := re.fullmatch(r'"?sep=([^"\w])"?[,;]*', lines[0]):
        lines[0] = ""
    separator = declared[1] if declared else _separator(lines)
    if size := _DECLARED_SIZE.match(text):
        lines[text.count("\n", 0, size.end())], separator = "", " "
    if separator == ";" and sum(map(bool, lines)) == 1 and "," in text:
        raise InputError("row 1, column 1: in a single line, a semicolon may end a cell or a row; write [1, 2; 3, 4]")
    A = from_grid(_split(lines, separator), algebra, points_may_group=separator == ";")
    if size and A.shape != (int(size[1]), int(size[2])):
        raise InputError(f"the first line says {size[1]} x {size[2]}, and {A.shape[0]} x {A.shape[1]} entries follow")
    return A


def _split(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    for place, line in enumerate(lines):
        if '"' not in line:
            yield line.split(None if separator == " " else separator)
        elif separator == " ":
            yield [quoted or bare for quoted, bare in _WORD.findall(line)]
        else:
            try:
                yield next(csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True))
            except csv.Error:
                raise InputError(f"row {place + 1}: the quotes do not each enclose one short cell") from None


def _separator(lines: Sequence[str]) -> str:
    """The separator under which the most cells of the last lines look like numbers."""
    sample = [line[:2000] for line in lines if line.strip(" \t;,")][-20:]

    def share(separator: str) -> float:
        # csv.Sniffer would take the decimal comma of 1,5;2,5 for the separator.
        unquoted = (re.sub(r'"[^"]*"', "0", line) for line in sample)
        rows = [line.split(None if separator == " " else separator) for line in unquoted]
        if separator != " " and all(len(row) == 1 for row in rows[-2:]):
            return -1
        cells = [cell for row in rows for cell in map(str.strip, row) if cell]
        numbers = [cell for cell in cells if _NUMBER.fullmatch(cell) and not is_word(cell)]
        return sum(not re.search(r"[\s;|]|,(?![0-9])", cell) for cell in numbers) / max(len(cells), 1)

    shares = {separator: share(separator) for separator in "\t;|, "}
    best = max(shares, key=shares.__getitem__)
    # Spaces also stand around other separators and inside labels, and splitting at them would hide empty cells.
    if best == " " and (other := next((s for s in "\t;|" if shares[s] > 0), None)):
        return other
    return best
