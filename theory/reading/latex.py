"""Matrices in LaTeX."""

import re

from ..algebra import Algebra
from ..errors import InputError
from ..matrix import Matrix
from ..numbers import shorten
from .entries import from_rows

__all__ = ["is_latex", "parse_latex"]

_ENVIRONMENT = r"[pbBvV]?(?:small)?matrix\*?|array|tabular"
_BEGIN = re.compile(rf"\\begin\s*+\{{({_ENVIRONMENT})\}}")
_COLUMNS = re.compile(r"\s*+(?:\[[tcb]\])?\s*+\{(?:[^{}]|\{[^{}]*+\})*+\}")
_ALIGNMENT = re.compile(r"\[[lcr]\]")
_SPACE = r"(?:[\s~]|\\[,;:! ]|\\q?quad\b|\\displaystyle\b|\\h?phantom\{[^{}]*+\})"
_SIZE = r"(?:\\(?:left|right|[bB]igg?[lr]?)\s*+)?"
_BEFORE = re.compile(
    rf"(?:^|[=$]|\\[\[(]|\\begin\{{[a-z]++\*?\}}|\\label\{{[^{{}}]*+\}}){_SPACE}*+&?{_SPACE}*+(?:{_SIZE}[(\[])?\s*+\Z"
)
_AFTER = re.compile(rf"\s*+(?:{_SIZE}[)\]])?{_SPACE}*+[.,;]?{_SPACE}*+(?:\Z|\$|\\[\])]|\\end\b|\\label\b)")
_ROW_END = re.compile(r"\\\\(?:\[[-0-9. ]++[a-z]{2}\])?|\\cr\b")
_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule)\b")
_PADDING = re.compile(rf"{_SPACE}++|\$")
_ARGUMENT = r"(?:\{([0-9.+-]++)\}|([0-9]))"
_FRACTION = re.compile(rf"([+−-]?)\\[dt]?frac{_ARGUMENT}{_ARGUMENT}")
_ROOT = re.compile(r"\\sqrt(?:\[([0-9]++)\])?(?:\{(.+)\}|([0-9]))")


def is_latex(text: str) -> bool:
    """Whether the text has a matrix environment, or is the inside of one."""
    return bool(_BEGIN.search(text)) or ("&" in text and ("\\\\" in text or "\n" not in text.strip()))


def parse_latex(text: str, algebra: Algebra) -> Matrix:
    """The one matrix in the text. A factor before it or a power after it is refused, not dropped."""
    text = re.sub(r"%(?<!\\%).*", "", text)
    if begin := _BEGIN.search(text):
        if _BEGIN.search(text, begin.end()):
            raise InputError("there is more than one matrix environment; give each matrix by itself")
        options = (_COLUMNS if begin[1] in ("array", "tabular") else _ALIGNMENT).match(text, begin.end())
        before = text[: begin.start()].rstrip()[-200:]
        text, end, after = text[(options or begin).end() :].partition(rf"\end{{{begin[1]}}}")
        if not end:
            raise InputError(rf"\end{{{begin[1]}}} is missing")
        if not _BEFORE.search(before):
            raise InputError(f"{shorten(before[-30:])} stands before the matrix; give the matrix alone")
        if not _AFTER.match(after):
            raise InputError(f"{shorten(after.strip())} follows the matrix; give the matrix alone")
    rows = [row.split("&") for row in _ROW_END.split(_RULE.sub("", text)) if row.strip()]
    plain = {cell: _plain(cell) for cell in {cell for row in rows for cell in row}}
    return from_rows([[plain[cell] for cell in row] for row in rows], algebra)


def _plain(cell: str) -> str:
    """An entry in the notation of `parse_number`."""
    # Space between two digits is kept: it is a forgotten & more often than a group of thousands.
    cell = re.sub(r"(?<![0-9]) | (?![0-9])", "", _PADDING.sub(" ", cell))
    if braced := re.fullmatch(r"\{([^{}]*+)\}", cell):
        cell = braced[1]
    if root := _ROOT.fullmatch(cell):
        return f"({_fraction(root[2] or root[3])})^(1/{root[1] or 2})"
    return _fraction(cell)


def _fraction(cell: str) -> str:
    if match := _FRACTION.fullmatch(cell):
        return f"{match[1]}{match[2] or match[3]}/{match[4] or match[5]}"
    return cell
