"""One entry, in the spellings of the systems that people paste from; and rows of entries as a matrix."""

import re
from collections.abc import Sequence
from fractions import Fraction

from .. import limits
from ..algebra import ZERO_SPELLINGS, Algebra
from ..errors import InputError, LimitError
from ..matrix import Matrix
from ..numbers import Number, bit_size, shorten

__all__ = ["Entries", "at", "check_shape", "from_rows", "is_word", "with_decimal_points"]

_SIGNS = str.maketrans("−–‐‑－＋．⁄０１２３４５６７８９", "-----+./0123456789")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(.*[0-9f])[ₜₛₓ]$", r"\1"),
        (r"^(-?[0-9]+\.[0-9]+)[fD]([+-]?[0-9]+)$", r"\1e\2"),
        (r"^(-?[0-9]+\.[0-9]*)`[0-9.]*$", r"\1"),
        (r"^([+-]) +(\S+)$", r"\1\2"),
        (r"^([+-]?)(?:np\.|numpy\.)?(?:float|int)(?:16|32|64)?\((['\"]?)([^()'\"]+)\2\)$", r"\1\3"),
        (r"^([+-]?)(?:(?:np|numpy|math)\.(?:inf|Inf)|oo|%inf|infty|\\\[Infinity\]|Inf(?:16|32|64))$", r"\1inf"),
        (r"^(?:Fraction|Rational)[(\[](-?[0-9]+), *([0-9]+)[)\]]$", r"\1/\2"),
        (r"^(?:sqrt\(|Sqrt\[)([0-9./]+)[)\]]$", r"(\1)^(1/2)"),
        (r"^(-?)1//0$", r"\1inf"),
        (r"^(-?[0-9]+)//([0-9]+)$", r"\1/\2"),
        (r"^(-?[0-9.]+)\*\^(-?[0-9]+)$", r"\1e\2"),
        (r"^\\\[(?:Curly)?Epsilon\]$", "ε"),
    )
]
_SHORT_DECIMAL = re.compile(r"(-?[0-9]{1,30})(?:\.([0-9]{0,30}))?(?:[eE]([+-]?[0-9]{1,2}))?")
_POWERS_OF_TEN = [10**k for k in range(130)]
_NUMBER_WITH_LETTERS = re.compile(r"[+-]?(?:[0-9.,]+e[+-]?[0-9]+|inf|infinity|\\infty)|true|false", re.IGNORECASE)
_MISSING = re.compile(r"[+-]?nan|n/?a|<na>|null|none|missing|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
_ELLIPSES = frozenset({"...", "..", "…", "⋮", "⋯", "⋱", r"\dots", r"\ldots", r"\cdots", r"\vdots", r"\ddots"})
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[-. ]+(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d_]")
_TRUTH = {"true": True, "false": False}
_DASHES = frozenset({"-", "--", "---", "—"})
_COMMA = re.compile(r"[+−-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?")
_POINT = re.compile(r"[+−-]?[0-9]*\.[0-9]+(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"-?[0-9]{1,3}(?:[\s'’_.,][0-9]{3})++(?:[.,][0-9]++)?")
_THOUSANDS = re.compile(r"[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def _respelled(text: str) -> str:
    text = text.strip().translate(_SIGNS)
    for pattern, replacement in _REWRITES:
        if match := pattern.match(text):
            text = match.expand(replacement)
    return text


def is_word(cell: str) -> bool:
    """Whether a cell may be a title or a label: it has a letter, and is no entry, not even a missing one."""
    if not _LETTER.search(cell) or not _LETTER.search(text := _respelled(cell)):
        return False
    return not (text in ZERO_SPELLINGS or any(form.fullmatch(text) for form in (_NUMBER_WITH_LETTERS, _MISSING, _DATE)))


class Entries(dict[str, Number]):
    """Maps the text of an entry to its value, reading each text once. The zero is the object `algebra.zero`."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self._long_digits = 0

    def __missing__(self, text: str) -> Number:
        if (x := self._short_decimal(text)) is None:
            x = self._any_entry(text)
        if len(self) < 100_000:
            self[text] = x
        return x

    def _short_decimal(self, text: str) -> Number | None:
        """A quick way for what fills large files. It leaves every doubtful case to the general one."""
        if not (match := _SHORT_DECIMAL.fullmatch(text)) or (text[0] == "-" and not self.algebra.additive):
            return None
        whole, places, exponent = match.groups("")
        top, shift = int(whole + places), len(places) - int(exponent or 0)
        if not top:
            return None
        if shift <= 0:
            return top * _POWERS_OF_TEN[-shift]
        bottom = _POWERS_OF_TEN[shift]
        return Fraction(top, bottom) if top % bottom else top // bottom

    def _any_entry(self, text: str) -> Number:
        text = _respelled(text)
        if not text:
            raise InputError(f"the cell is empty; for the zero, write {self.algebra.zero} or ε")
        if text in _ELLIPSES:
            raise InputError(f"{text} stands for entries that were left out; give the whole matrix")
        if _MISSING.fullmatch(text) or text in _DASHES:
            raise InputError(f"{shorten(text)} is not a number; for the zero, write {self.algebra.zero} or ε")
        if text in ("%0", "%1"):
            raise InputError(f"{text} is a constant of Scilab; put the matrix in brackets, such as [%0 1; 2 %1]")
        if _GROUPED.fullmatch(text):
            raise InputError(f"{shorten(text)} is not a number; if that mark groups thousands, remove it")
        if _DATE.fullmatch(text):
            raise InputError(f"{shorten(text)} is a date; format the cell as text if it was typed as a fraction")
        if text == "e" and self.algebra.additive:
            return self.algebra.one
        x = self.algebra.number(_TRUTH.get(text.lower(), text))
        if not isinstance(x, float) and (digits := bit_size(x) * 3 // 10) > 400:
            self._long_digits += digits
            if self._long_digits > limits.LONG_DIGITS:
                raise LimitError(f"the long numbers of a matrix may have {limits.LONG_DIGITS:,} digits in all")
        return x


def at(row: int, column: int, cause: InputError | str) -> InputError:
    """An error with its place, which is given counting from 0."""
    kind = type(cause) if isinstance(cause, InputError) else InputError
    return kind(f"row {row + 1}, column {column + 1}: {cause}")


def check_shape(height: int, width: int, stored: int | None = None) -> None:
    """Refuse a matrix that is empty or past the limits. It is dense unless the number of stored entries is given."""
    if height < 1 or width < 1:
        raise InputError("a matrix needs at least one row and one column")
    if max(height, width) > limits.VERTICES:
        raise LimitError(f"the matrix is {height:,} x {width:,}, and the limit is {limits.VERTICES:,} rows or columns")
    if (count := height * width if stored is None else stored) > limits.DENSE_ENTRIES:
        raise LimitError(f"the matrix has {count:,} entries, and the limit is {limits.DENSE_ENTRIES:,}")


def from_rows(
    rows: Sequence[Sequence[str]], algebra: Algebra, places: Sequence[int] | None = None, left: int = 0
) -> Matrix:
    """The matrix with these entries. In the source, they stand in the rows `places`, after `left` columns."""
    width = len(rows[0]) if rows else 0
    check_shape(len(rows), width)
    places = places or range(len(rows))
    entries, zero = Entries(algebra), algebra.zero
    nonzero = []
    for i, row in zip(places, rows, strict=True):
        values = {}
        for j, text in enumerate(row):
            try:
                x = entries[text]
            except InputError as error:
                if 0 < j == len(row) - 1 and is_word(text) and _ends_in_labels(rows):
                    cause = "the last column seems to hold labels; put them in the first column, or remove them"
                    raise at(i, left + j, f"{error}, and {cause}") from None
                raise at(i, left + j, error) from None
            if x is not zero:
                values[j] = x
        if len(row) != width:
            count = "1 entry" if len(row) == 1 else f"{len(row)} entries"
            raise at(i, left + min(len(row), width), f"this row has {count}, and row {places[0] + 1} has {width}")
        nonzero.append(values)
    return Matrix.from_nonzero(nonzero, width, algebra)


def _ends_in_labels(rows: Sequence[Sequence[str]]) -> bool:
    """Whether most rows end in a word of their own."""
    return 2 * len({row[-1] for row in rows if row and is_word(row[-1])}) > len(rows) > 1


def with_decimal_points(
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
