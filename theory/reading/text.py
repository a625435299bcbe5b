"""Text that holds a matrix, in whichever notation."""

import json
import re

from .. import limits
from ..algebra import MAX_TIMES, Algebra, get_algebra
from ..errors import InputError, LimitError
from ..matrix import Matrix
from ..numbers import shorten
from .brackets import is_bracketed, parse_brackets
from .decoding import plain_newlines
from .entries import at, from_rows
from .labels import with_labels
from .latex import is_latex, parse_latex
from .market import is_market, parse_market
from .tables import parse_table

__all__ = ["agreed_algebra", "parse_matrix"]

_FENCE = re.compile(r"\s*+```[\w-]*+ *+(?=\n)")
_ASSIGNMENT = re.compile(
    r"(?:[ \t]*+(?:[#%].*+)?\n)*+ *+((?:>>>?|julia>|sage:|Out\[\d+\](?://\w+)?[:=]|In ?\[\d+\]:=?)? *+"
    r"(?:(?!sep=)[^\W\d][\w.]*+ *+(?::?=|<-))?)"
)
_REPR = re.compile(r"\s*+Matrix\((['\"])([^'\"]*+)\1(?:, *+(?:algebra=)?(['\"])([\w-]++)\3)?\)\s*+")
_BEFORE_BRACKETS = re.compile(r"\s*+([^\[\n,;\t]{0,40}[-*(]) *+\[")
_ROWS_WITHOUT_BRACKETS = re.compile(r"[^;\n]*+(?:;[^;\n]*+)++|(?:[^;\n]*+; *+\n)++[^;\n]*+;?")
_LABELS = 10_000
_SEPARATORS = b" \t\n,;&|\\[]{}"
_SHAPES = bytes(ord(" " if byte in _SEPARATORS else "x") for byte in range(256))


def parse_matrix(text: str, algebra: Algebra | str | None = None) -> Matrix:
    r"""The matrix in pasted text. The algebra is max-times unless it is given, or the text names one.

    >>> parse_matrix("A = [2 1.5; 0 1/4];") == parse_matrix("2;1,5\n0;0,25") == parse_matrix("{{2, 3/2}, {0, 1/4}}")
    True
    """
    if len(text) > limits.FILE_BYTES:
        raise LimitError(f"the text of a matrix may have at most {limits.FILE_BYTES:,} characters")
    text = plain_newlines(text)
    if fence := _FENCE.match(text):
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    chosen = get_algebra(algebra or MAX_TIMES)
    _check_size(text, spare=_LABELS)
    if is_market(text):
        return parse_market(text, chosen)
    if re.match(r'\s*+\{\s*+"[^"]*+"\s*+:', text):
        return _parse_json_object(text, algebra)
    if is_latex(text):
        return parse_latex(text, chosen)
    if (name := _ASSIGNMENT.match(text)) and name[1].strip():
        text = text[: name.start(1)] + text[name.end(1) :]
    if own := _REPR.fullmatch(text):
        text, chosen = own[2], agreed_algebra(own[4], algebra)
    if is_bracketed(text):
        _check_size(text, spare=10)
        return parse_brackets(text, chosen)
    if before := _BEFORE_BRACKETS.match(text):
        raise InputError(f"{shorten(before[1].strip())} stands before the matrix; give the matrix alone")
    if ";" in text and _ROWS_WITHOUT_BRACKETS.fullmatch(text.strip()) and re.search(r"[^\s;] +[^\s;]", text):
        return parse_brackets(f"[{text}\n]", chosen)
    return parse_table(text, chosen)


def agreed_algebra(own: Algebra | str | None, wanted: Algebra | str | None) -> Algebra:
    """The algebra of a source that may have its own, for a caller who may want one."""
    algebra = get_algebra(own or wanted or MAX_TIMES)
    if wanted and get_algebra(wanted) != algebra:
        raise InputError(f"this is a {algebra} matrix, and a {wanted} one is needed")
    return algebra


def _check_size(text: str, spare: int) -> None:
    """Refuse what is too large by counting words, of which `spare` may be no entries. `check_shape` is exact."""
    if len(text) <= limits.CELL_CHARACTERS:
        return
    data, most = text.encode(errors="replace"), limits.DENSE_ENTRIES + _LABELS
    shapes = data.translate(_SHAPES)
    # A line of Matrix Market has three words, and so has a fraction in LaTeX.
    counted = not is_market(text) and "\\begin" not in text[:10_000]
    if len(data) - len(data.translate(None, b",;&\t\n" if counted else b"&\n")) > (1 + counted) * most or (
        counted and shapes.count(b" x") > limits.DENSE_ENTRIES + spare
    ):
        raise LimitError(f"there are more than {limits.DENSE_ENTRIES:,} entries or lines, which is the limit")
    if any(mark * limits.CELL_CHARACTERS in shapes for mark in (b"x", b" ")):
        raise LimitError(f"an entry, or the gap between two, may have at most {limits.CELL_CHARACTERS:,} characters")


def _parse_json_object(text: str, algebra: Algebra | str | None) -> Matrix:
    """An object with one list of rows: that of `eval --json`, or of pandas with orient="split"."""
    if text.count("[") + text.count("{") > limits.VERTICES + 100:
        raise LimitError(f"a matrix may have {limits.VERTICES:,} rows, and the JSON has more lists than that")
    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: invalid JSON: {error.msg}") from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply for a matrix") from None
    found = [
        key
        for key, value in document.items()
        if isinstance(value, list) and value and all(isinstance(row, list) for row in value)
    ]
    if len(found) != 1:
        names = ", ".join(map(shorten, found[:5])) or "none"
        raise InputError(f'the JSON must hold one list of rows, as {{"value": [[1, 2], [3, 4]]}} does; it has {names}')
    rows = document[found[0]]
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if isinstance(value, list | dict):
                raise at(i, j, "a list or an object is not a number")
            row[j] = value if isinstance(value, str) else json.dumps(value)
    own = document.get("algebra")
    A = from_rows(rows, agreed_algebra(own if isinstance(own, str) else None, algebra))
    index, columns = document.get("index", document.get("labels")), document.get("columns")
    for labels, count in zip((index, columns), A.shape, strict=True):
        if labels is not None and (not isinstance(labels, list) or [*map(type, labels)] != [str] * count):
            raise InputError(f"the labels in the JSON must be a list of {count} names")
    return with_labels(A, index, columns)


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(members := dict(pairs)) < len(pairs):
        raise InputError("a JSON object has the same key twice")
    return members
