"""Matrices in LaTeX."""

import re

from ..errors import InputError
from ..matrix import Matrix
from ..numbers import shorten
from .choices import Choices
from .entries import from_rows, is_word
from .labels import counts_up
from .sheets import from_grid

__all__ = ["is_latex", "parse_latex"]

_ENVIRONMENT = r"[pbBvV]?(?:small|Nice)?[mM]atrix\*?|array|tabular[x*]?|longtable|blockarray"
_TABLES = ("tabular", "tabularx", "tabular*", "longtable", "blockarray")
_BEGIN = re.compile(rf"\\begin\s*+\{{({_ENVIRONMENT})\}}|\\([kbq]?bordermatrix|p?matrix)(?:\[\{{..\}}\])?\s*+\{{")
# A digit ends the name of a command, as in \hline2.
_END = r"(?![A-Za-z])"
_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_DECORATION = re.compile(
    rf"\\(?:centering|small|footnotesize){_END}|\\caption{_GROUP}|\\begin\{{table\*?\}}(?:\[[!a-zH]*+\])?"
    rf"|\\(?:row|cell)color(?:\[\w++\])?{_GROUP}|\\(?:renewcommand|setlength){_GROUP}{_GROUP}"
)
_STYLED = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt|sc)?|emph|mbox|math(?:rm|it|sf|bf(?!\{[01e]\}))|num|multicolumn\{1\}\{[^{}]*+\})\{(.*)\}"
)
_COLUMNS = re.compile(rf"\s*+(?:\{{[0-9.]*+\\\w++\}})?(?:\[[tcb]\])?\s*+{_GROUP}")
_ALIGNMENT = re.compile(r"\[(?:[lcr]|first-(?:row|col)(?:, *first-(?:row|col))?)\]")
_SPACE = rf"(?:[\s~]|\\[,;:! ]|\\(?:q?quad|displaystyle){_END}|\\h?phantom\{{[^{{}}]*+\}})"
_SIZE = r"(?:\\(?:left|right|[bB]igg?[lr]?)\s*+)?"
_BEFORE = re.compile(
    rf"(?:^|[=$]|\\[\[(]|\\begin\{{[a-z]++\*?\}}|\\label\{{[^{{}}]*+\}}){_SPACE}*+&?{_SPACE}*+(?:{_SIZE}[(\[])?\s*+\Z"
)
_AFTER = re.compile(rf"\s*+(?:{_SIZE}[)\]])?{_SPACE}*+[.,;]?{_SPACE}*+(?:\Z|\$|\\[\])]|\\end\b|\\label\b)")
_LENGTH = r"(?:\[[-0-9. ]++[a-z]{2}\])?"
_ROW_END = re.compile(rf"\\\\{_LENGTH}|\\cr{_END}")
_RULE = re.compile(
    rf"\\(?:hline|toprule|midrule|bottomrule|addlinespace){_END}{_LENGTH}|\\noalign{_GROUP}"
    r"|\\c(?:line|midrule)(?:\([lr]++\))?\{[-0-9]++\}"
    rf"|\\begin\{{block\}}{_GROUP}|\\end\{{block\}}"
)
_PADDING = re.compile(rf"{_SPACE}++|\$")
_ARGUMENT = r"(?:\{([0-9.+-]++)\}|([0-9]))"
_FRACTION = re.compile(rf"([+−-]?)\\[dt]?frac{_ARGUMENT}{_ARGUMENT}")
_ROOT = re.compile(r"\\sqrt(?:\[([0-9]++)\])?(?:\{(.+)\}|([0-9]))")


def is_latex(text: str) -> bool:
    """Whether the text has a matrix environment, or is the inside of one."""
    return bool(_BEGIN.search(text)) or ("&" in text and ("\\\\" in text or "\n" not in text.strip()))


def parse_latex(text: str, choices: Choices) -> Matrix:
    """The one matrix in the text. A factor before it or a power after it is refused, not dropped."""
    # TeX ignores a space after the name of a command, and Maple puts one there.
    text = re.sub(r"(\\[A-Za-z]++)\s++(?=\{)", r"\1", re.sub(r"%(?<!\\%).*", "", text))
    text, kind = _DECORATION.sub("", text), ""
    if begin := _BEGIN.search(text):
        if _BEGIN.search(text, begin.end()):
            raise InputError("there is more than one matrix environment; give each matrix by itself")
        kind, before = begin[1] or begin[2], text[: begin.start()].rstrip()[-200:]
        if begin[1] and text.startswith("[first-", begin.end()):
            kind = "border"
        text, after = _environment(text, begin) if begin[1] else _group(text[begin.end() :])
        if not _BEFORE.search(before):
            raise InputError(f"{shorten(before[-30:])} stands before the matrix; give the matrix alone")
        if not _AFTER.match(after):
            raise InputError(f"{shorten(after.strip())} follows the matrix; give the matrix alone")
    rows = [re.split(r"(?<!\\)&", row) for row in _ROW_END.split(_RULE.sub(" ", text)) if row.strip()]
    plain = {cell: _plain(cell) for cell in {cell for row in rows for cell in row}}
    rows = [[plain[cell] for cell in row] for row in rows]
    if "border" in kind:
        return from_grid(rows, Choices(choices.wanted, "labelled"))
    # In a matrix environment a letter is an unknown, and is refused. Only a table has labels.
    table = kind in _TABLES or bool(_RULE.search(text))
    numbered = table and len(rows) > 2 and counts_up(rows[0][1:]) and rows[0][1:] == [row[0] for row in rows[1:]]
    if rows and table and is_word(rows[0][0]) and rows[0][0] != "e":
        return from_grid(rows, Choices(choices.wanted, choices.read_as or ("labelled" if numbered else None)))
    if rows and (choices.read_as or not rows[0][0] or numbered or (table and counts_up(rows[0]))):
        return from_grid(rows, choices)
    return from_rows(rows, choices.algebra)


def _environment(text: str, begin: re.Match[str]) -> tuple[str, str]:
    """The body of the environment, and what follows it."""
    options = (_COLUMNS if begin[1] in ("array", *_TABLES) else _ALIGNMENT).match(text, begin.end())
    body, end, after = text[(options or begin).end() :].partition(rf"\end{{{begin[1]}}}")
    if not end:
        raise InputError(rf"\end{{{begin[1]}}} is missing")
    return body, after


def _group(text: str) -> tuple[str, str]:
    """What comes before the brace that closes an open group, and what follows it."""
    depth = 1
    for brace in re.finditer(r"[{}]", text):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return text[: brace.start()], text[brace.end() :]
    raise InputError("the closing } of the matrix is missing")


def _plain(cell: str) -> str:
    """A label without its markup, or an entry in the notation of `parse_number`."""
    label = re.sub(r"^\{\\(?:bf|it) (.*)\}$", r"\1", _PADDING.sub(" ", cell).strip())
    while styled := _STYLED.fullmatch(label):
        label = styled[1].strip()
    if "\\" not in (label := re.sub(r"\\([&_#])", r"\1", label)) and label[:1].isalpha() and is_word(label):
        return re.sub(r"[{}]", "", label)
    # Space between two digits is kept: it is a forgotten & more often than a group of thousands.
    cell = re.sub(r"(?<![0-9]) | (?![0-9])", "", label)
    if braced := re.fullmatch(_GROUP, cell):
        cell = braced[0][1:-1]
    if root := _ROOT.fullmatch(cell):
        return f"({_fraction(root[2] or root[3])})^(1/{root[1] or 2})"
    return _fraction(cell)


def _fraction(cell: str) -> str:
    if match := _FRACTION.fullmatch(cell):
        return f"{match[1]}{match[2] or match[3]}/{match[4] or match[5]}"
    return cell
