"""Text with one row a line: CSV and TSV, Markdown tables, and what MATLAB, Julia, R and pandas display."""

import csv
import re
from collections.abc import Iterator, Sequence

from .. import limits
from ..errors import InputError, LimitError
from ..matrix import Matrix
from ..numbers import shorten
from .algebra_names import with_truth_values, with_type
from .choices import Choices
from .displays import headed_column, rejoined, with_quoted_labels
from .edges import Edge, from_edges, names_ends, names_links
from .entries import is_word
from .sheets import from_grid

__all__ = ["JULIA_DISPLAY", "NETWORKX_EDGE", "parse_julia_display", "parse_networkx_edges", "parse_table"]

JULIA_DISPLAY = re.compile(r"\s*+(\d{1,9})(?:[×x](\d{1,9})|-element) (?:.*:|logical array)")
NETWORKX_EDGE = re.compile(r"(?:#.*+\n)*+([^\s,]++)[ \t,]([^\s,]++)[ \t,]\{((?:'.*)?)\} *+(?:\n|\Z)")

_SKIPPED = re.compile(
    r"""\s*+(?:
        [#%]++(?:\s|$)                                                    # a comment
      | \|[ :|]*+--[ :|+-]*+$ | \+[-=]{2}[-=+]*+$ | [─┌├└╒╞╘][─-╿]*+$      # a rule
      | (?:Diagonal|Permutation)[ ]Matrix$                                # Octave's remarks
      | \[\d+[ ]rows[ ]x[ ]\d+[ ]columns\]$ | (?:Name:[ ].*,[ ])?dtype:[ ]\w++$  # the footers of pandas
      | (?:<(?:dbl|int|num|chr|char|fct|lgl)>[ ]*+)++$ | \[\[[ ]suppressing[ ]\d+[ ]column[ ]names  # R's remarks
      | \d+×\d+(?:[ ](?:double|single|u?int\d+)(?:[ ]matrix)?|[ ]table)?$ | (?:_++[ ]*+)++$  # MATLAB's
      | \[\[\d+\]\]$ | \d+×\d+[ ](?:DataFrame|Named[ ].*)$ | \|(?:[ ]++(?:Int|Float|String)\d*+)++$  # R's, Julia's
      | \d+[ ]x[ ]\d+[ ][\w ]*Matrix[ ]of[ ]class[ ]
    )""",
    re.VERBOSE,
)
_R_SIZE = re.compile(r'(\d{1,9}) x (\d{1,9}) [\w ]*Matrix of class "\w+" *$', re.MULTILINE)
_SAYS_EDGES = re.compile(r"(?i)\b(?:(?:edge|arc)[ -]?list|list of (?:edges|arcs)|FromNodeId)\b|^% a?sym\b")
_NUMBER = re.compile(r"[+−-]?(?:[0-9]*[.,/])?[0-9]++\.?(?:[eE][+-]?[0-9]+)?|\D{1,10}")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_MATLAB_DISPLAY = re.compile(
    r"^ *+(?:[Cc]olumns? +\d+(?: (?:through|and|to) +\d+)?:?|[0-9.]++e[+-]\d+ +[*×]|Common scale factor.*) *$",
    re.MULTILINE,
)


def parse_table(text: str, choices: Choices, separator: str | None = None) -> Matrix:
    """The matrix in lines of separated cells. Places in messages are those of the text, titles and labels included."""
    if text.count("\n") > limits.VERTICES + 100:
        raise LimitError(f"a table may have {limits.VERTICES:,} rows, and this one has more lines")
    if any(mark in text for mark in ("olumn", "*", "×", "scale")) and (display := _MATLAB_DISPLAY.search(text)):
        row = text.count("\n", 0, display.start()) + 1
        tool, function = ("Scilab", "sci2exp") if "column" in display[0] else ("MATLAB", "mat2str")
        raise InputError(f"row {row}: {tool} has scaled or split this display; paste the result of {function}(A)")
    lines = ["" if _SKIPPED.match(line) else line for line in text.replace("│", "|").split("\n")]
    if declared := re.fullmatch(r'"?sep=([^"\w])"?[,;]*', lines[0]):
        lines[0], separator = "", declared[1]
    separator = separator or _separator(lines)
    if separator == ";" and sum(map(bool, lines)) == 1 and "," in text:
        raise InputError("row 1, column 1: in a single line, a semicolon may end a cell or a row; write [1, 2; 3, 4]")
    if re.search(r"\d×\d+ (?:DataFrame|Named )", text[:200]):
        lines, separator = [re.sub(r"^(?: *Row |[^╲]*+╲.*)\|", "index", line).replace("|", " ") for line in lines], " "
    elif separator == "|":
        lines = [re.sub(r"(\*\*|`|\$)([^|*`$]++)\1", r"\2", line) for line in lines]
    grid = list(_split(with_quoted_labels(lines) if separator == " " else lines, separator))
    if not choices.read_as or choices.edges:
        choices = _use_comments(text, grid, choices)
    A = from_grid(
        rejoined(headed_column(text, grid)) if separator == " " else grid, choices, points_may_group=separator == ";"
    )
    if size := _R_SIZE.search(text[:1000]):
        _check_declared(A, size[1], size[2], choices)
    return A


def _restore_header(text: str, grid: list[list[str]]) -> None:
    """Put back a header of edges that stands in a comment above them, perhaps under titles."""
    filled = [[cell for cell in map(str.strip, row[:60]) if cell] for row in grid[:100]]
    width = next((len(row) for row in reversed(filled) if row), 0)
    for k, line in enumerate(text.split("\n", 100)[: len(filled)]):
        if names_ends(filled[k]) or (len(filled[k]) == width and not all(map(is_word, filled[k]))):
            return
        names = line[:1000].strip("#%,; \t")
        header = re.split(r" *+[,;\t] *+" if re.search(r"[,;\t]", names) else r" ++", names)
        below = next((row for row in filled[k:] if row), [])
        fits = not filled[k] and len(header) in (width, len(below)) and not names_ends(below)
        if fits and (names_ends(header) or names_links(header)):
            grid[k] = header
            return


def _use_comments(text: str, grid: list[list[str]], choices: Choices) -> Choices:
    """Restore a header of edges that stands in a comment, and heed a comment that says what the rows are."""
    first = next((k for k, row in enumerate(grid) if any(row)), 0)
    comments = text.split("\n", first)[:first]
    _restore_header(text, grid)
    said = "\n".join(comments)[:2000]
    undirected = re.search(r"(?i)\bundirected\b|^% sym\b", said) or choices.read_as == "undirected"
    last = next((row for row in reversed(grid) if any(row)), [])
    named = len(last) == 3 and all(is_word(end) and end != "e" for end in last[:2])
    if (len(grid[first]) in (2, 3) and _SAYS_EDGES.search(said)) or (undirected and (named or names_ends(grid[first]))):
        return Choices(choices.wanted, "undirected" if undirected else "edges")
    return choices


def parse_julia_display(text: str, choices: Choices) -> Matrix:
    """Rows under a line that gives their size and their type, which may name the algebra."""
    head = JULIA_DISPLAY.match(text)
    assert head is not None
    choices = with_type(head[0], Choices(choices.wanted, choices.read_as or "matrix"))
    rows = with_truth_values(head[0], text[head.end() :])
    A = parse_table("\n" * head[0].count("\n") + rows, choices, " ")
    _check_declared(A, head[1], head[2] or "1", choices)
    return A


def _check_declared(A: Matrix, height: str, width: str, choices: Choices) -> None:
    if A.shape != (int(height), int(width)) and not choices.edges:
        raise InputError(f"the first line says {height} x {width}, and {A.shape[0]} x {A.shape[1]} entries follow")


def parse_networkx_edges(text: str, choices: Choices) -> Matrix:
    """What `write_edgelist` writes. Its own reader would round the weights to floats."""
    edges: list[Edge] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith("#"):
            edge = NETWORKX_EDGE.match(line)
            weight = edge and re.search(r"'weight': ((?:[^,(]|\([^()]*+\))++)", edge[3])
            if not edge or (not weight and (edge[3] or "'weight'" in text)):
                raise InputError(f"line {number}: {shorten(line)} is not two vertices and {{'weight': ...}}")
            edges.append((f"line {number}", edge[1], edge[2], weight[1].strip("'") if weight else None))
    return from_edges(edges, choices)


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
    # Beside another separator, a comma is a decimal mark.
    if best in " ," and (other := next((s for s in "\t;|" if shares[s] > 0), None)):
        return other
    return best
