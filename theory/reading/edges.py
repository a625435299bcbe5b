"""Lists of edges: how one is told from a matrix of two or three columns, and the matrix that it stands for."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..errors import InputError
from ..matrix import Matrix
from ..numbers import Number, shorten
from .choices import Choices, two_readings
from .entries import Entries, at, check_shape, from_rows, is_word, with_decimal_points
from .labels import counts_up

__all__ = ["Edge", "check_not_edges", "edge_table", "from_cells", "from_edges", "names_ends", "names_links"]

Edge = tuple[str, str, str, str | None]
"""Where it stands in the source, its two ends, and its weight if it has one."""

Table = Sequence[Sequence[str]]

# A vertex may well be called start or u, so the second pair alone does not settle that a table lists edges.
_SURE_ENDS = (
    r"from|source|src|tail|origin|orig|pred|predecessor|parent|row|sender|départ|depart|von|quelle|origine|origen|desde",
    r"to|target|tgt|dst|dest|destination|head|succ|successor|child|col|column|receiver|arrivée|arrivee|nach|ziel|vers|cible|destino|hasta",
)
_LIKELY_ENDS = (_SURE_ENDS[0] + "|start|begin|u|i|de", _SURE_ENDS[1] + "|end|finish|sink|v|j|à")
_LINK = r"edge|arc|link|kante|arête"
_VERTEX = r"node|vertex|stop|station|event|city|end|endpoint|knoten|sommet"
_SIDE = re.compile(r"\b(?:left|right|first|second|[a-z])\b|[0-9]+")
_WEIGHT = (
    r"weights?|wt|value|val|data|entry|cost|time|duration|delay|distance|dist|length|minutes|capacity|rate|count|freq"
    r"|gewicht|wert|kosten|zeit|dauer|poids|valeur|durée|peso"
)
_BOTH_WAYS = {
    **dict.fromkeys(("type", "direction"), ("undirected", "mutual", "both")),
    **dict.fromkeys(("directed", "oneway"), ("false", "no", "0")),
    **dict.fromkeys(("undirected", "bidirectional"), ("true", "yes", "1")),
}
"""The columns that may say that an edge runs in both directions, and how they say it."""

_NO_WEIGHT = re.compile(
    rf"#? ?(?:{_LINK})?[ _-]?(?:id|no\.?|nr\.?|index)?|key|label|name|unnamed: 0|" + "|".join(_BOTH_WAYS), re.IGNORECASE
)
_WHOLE = re.compile(r"(?:0|[1-9][0-9]{0,17})(?:\.[0-9]{0,20})?(?:[eE]\+[0-9]{1,2})?")
_DOUBT = two_readings("the rows may be edges, each with its two vertices first, or rows of a matrix", "edges", "matrix")


@dataclass(frozen=True)
class _Layout:
    """Whether the first row is a header, and which columns hold what."""

    headed: bool
    source: int = 0
    target: int = 1
    weight: int | None = None


def from_edges(
    edges: Iterable[Edge], choices: Choices, vertices: Sequence[str] | None = None, *, both_ways: bool = False
) -> Matrix:
    """The matrix of a digraph. An edge without a weight has the one, and parallel edges are summed in the algebra."""
    edges, algebra = list(edges), choices.algebra
    if vertices is None:
        vertices, edges = _vertices(edges)
        if not choices.read_as:
            _check_spellings(vertices)
    check_shape(len(vertices), len(vertices), len(edges))
    index, entries = {name: k for k, name in enumerate(vertices)}, Entries(algebra)
    if len(index) < len(vertices):
        raise InputError("two vertices have the same name")
    rows: list[dict[int, Number]] = [{} for _ in vertices]
    both_ways |= choices.read_as == "undirected"
    for place, u, v, weight in edges:
        try:
            if not (u and v):
                raise InputError("an edge needs two vertices; write both in every row, and remove any totals")
            if u not in index or v not in index:
                raise InputError(f"{shorten(v if u in index else u)} is not one of the {len(index):,} vertices")
            x = algebra.one if weight is None else entries[weight]
        except InputError as error:
            raise type(error)(f"{place}: {error}") from None
        if x is not algebra.zero:
            i, j = index[u], index[v]
            rows[i][j] = algebra.add(rows[i][j], x) if j in rows[i] else x
            if both_ways:
                rows[j][i] = rows[i][j]
    plain = all(name == str(k) for k, name in enumerate(vertices, 1))
    return Matrix.from_nonzero(rows, len(rows), algebra, None if plain else vertices)


def _check_spellings(names: Sequence[str]) -> None:
    """A name that is typed in two ways would be two vertices. Short ones, such as p1 and P1, are meant to differ."""
    first: dict[str, str] = {}
    for name in names:
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        if len(key) > 3 and key[:3].isalpha() and (other := first.setdefault(key, name)) != name:
            advice = "spell them alike, or keep both with --read-as edges"
            raise InputError(f"{shorten(other)} and {shorten(name)} may be one vertex; {advice}")


def _vertices(edges: list[Edge]) -> tuple[list[str], list[Edge]]:
    """Names in the order of their first use, or numbers in their own order; and the edges with those numbers plain."""
    names = list(dict.fromkeys(end for _, u, v, _ in edges for end in (u, v)))
    plain = {name: str(int(Decimal(name))) for name in names if _is_whole(name)}
    if len(plain) < len(names) or not names:
        odd = (name for name in names if name not in plain and not is_word(name) and not re.fullmatch("-?[0-9]*", name))
        if plain and (name := next(odd, None)):
            place = next(place for place, *ends, _ in edges if name in ends)
            raise InputError(f"{place}: {shorten(name)} is neither the number of a vertex nor a name")
        return names, edges
    numbers: Sequence[int] = sorted(set(map(int, plain.values())))
    # A few gaps are vertices without edges. Numbers that lie far apart, such as postal codes, are only names.
    if numbers[-1] < 2 * len(numbers):
        numbers = range(min(numbers[0], 1), numbers[-1] + 1)
    return list(map(str, numbers)), [(place, plain[u], plain[v], weight) for place, u, v, weight in edges]


def _is_whole(cell: str) -> bool:
    return bool(_WHOLE.fullmatch(cell)) and Decimal(cell) == int(Decimal(cell))


def from_cells(rows: Table, choices: Choices) -> Matrix:
    """Rows that have neither titles nor labels. They are edges if their ends have names, or the caller says so."""
    named = bool(rows) and len(rows[0]) == 3 and all(is_word(end) and end != "e" for end in rows[0][:2])
    listed = edge_table(rows, choices) if rows and (choices.edges or (named and not is_word(rows[0][2]))) else None
    return listed or from_rows(rows, choices.algebra)


def check_not_edges(rows: Table) -> None:
    """Refuse rows of numbers that look like edges."""
    if {*map(len, rows)} == {3}:
        _lists_edges(None, rows, weighted=True)


def edge_table(
    rows: Table, choices: Choices, places: Sequence[int] | None = None, *, points_may_group: bool = False
) -> Matrix | None:
    """The matrix of a table that lists edges; None if it is a table of entries; an error if it may be either."""
    if (choices.read_as and not choices.edges) or len(rows[-1]) + len(rows[0]) < 3:
        return None
    if len(rows) > 1 and len(rows[1]) == len(rows[0]) + 1 and names_ends(rows[0], _LIKELY_ENDS):
        rows = [["", *rows[0]], *rows[1:]]
    elif _has_row_numbers(rows):
        rows = [rows[0][-3:], *(row[1:] for row in rows[1:])]
    width, places = len(rows[0]), places or range(len(rows))
    if width < 2 or (width > 3 and not choices.edges and not _may_head_edges(rows[0])):
        return None
    rows = [row if len(row) >= width else [*row, *[""] * (width - len(row))] for row in rows]
    if (layout := _layout(rows, forced=choices.edges)) is None:
        return None
    body, places = rows[layout.headed :], places[layout.headed :]
    for place, row in zip(places, body, strict=True):
        if len(row) > width:
            raise at(place, width, f"this row has {len(row)} cells, and the list of edges has {width} columns")
    weights: Sequence[str | None] = [None] * len(body)
    if (k := layout.weight) is not None:
        weights = [cell for (cell,) in with_decimal_points([[row[k]] for row in body], places, k, points_may_group)]
    edges = [
        (f"row {place + 1}", row[layout.source], row[layout.target], weight)
        for place, row, weight in zip(places, body, weights, strict=True)
    ]
    for k in _columns(rows[0], "|".join(_BOTH_WAYS)) if layout.headed else ():
        marks = _BOTH_WAYS.get(rows[0][k].lower(), _BOTH_WAYS["type"])
        edges += [(e[0], e[2], e[1], e[3]) for e, row in zip(edges, body, strict=False) if row[k].lower() in marks]
    return from_edges(edges, choices)


def _has_row_numbers(rows: Table) -> bool:
    """Whether three columns under any names follow the row numbers of R or pandas, and are no square."""
    top, body = rows[0], rows[1:]
    if len(body) in (0, 3) or not (len(top) == 3 or (len(top) == 4 and not top[0])) or {*map(len, body)} != {4}:
        return False
    return all(is_word(name) for name in top[-3:]) and counts_up([row[0] for row in body])


def _columns(header: Sequence[str], words: str) -> list[int]:
    """The columns whose name has one of these words, as `from_station` and `FromNodeId` have `from`."""
    return [k for k, name in enumerate(header) if re.search(rf"\b(?:{words})\b", _spaced(name), re.IGNORECASE)]


def _spaced(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name[:100])


def names_ends(header: Sequence[str], ends: tuple[str, str] = _SURE_ENDS) -> tuple[int, int] | None:
    """The columns that a header names as the two ends of an edge, if it does."""
    if len(header) > 50:
        return None
    sources, targets = (_columns(header, words) for words in ends)
    if ends is _LIKELY_ENDS and not sources:
        # Such as node1 and node2, unless a node3 follows.
        numbered = [k for k, name in enumerate(header) if re.fullmatch(r"\D+[0-9]", name)]
        if len(numbered) == 2 < len(header) and header[numbered[0]][:-1] == header[numbered[1]][:-1]:
            return numbered[0], numbered[1]
    if len(sources) != len(targets) or not sources or set(sources) & set(targets):
        return None
    # There may be more about each end, as in from_id, from_name, to_id, to_name.
    return sources[0], targets[0]


def names_links(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns that seem to hold the two ends of a link, in a header that does not say which way it runs.

    They are the only two with one name, as `left-stop` and `right-stop` are, or else follow the link's own number.
    """
    if not 2 < len(header) <= 50 or not all(map(is_word, header)):
        return None
    stems = [_SIDE.sub("", _spaced(name).lower()).strip() for name in header]
    for k in _columns(stems, _VERTEX):
        # Left comes before right in the alphabet, as first does before second.
        ends = sorted((j for j, stem in enumerate(stems) if stem == stems[k]), key=lambda j: header[j].lower())
        if len(ends) == 2:
            return ends[0], ends[1]
    return (1, 2) if len(header) > 3 and _columns(header, _LINK) == [0] and _NO_WEIGHT.fullmatch(header[0]) else None


def _may_head_edges(header: Sequence[str]) -> bool:
    return bool(names_ends(header, _LIKELY_ENDS) or names_links(header))


def _is_edge(top: Sequence[str], body: Table, ends: tuple[int, int]) -> bool:
    """Whether a first row is an edge between vertices with names such as M1 and M2, or start and end."""
    others = [cell for k, cell in enumerate(top) if k not in ends and cell]
    met = any(top[end] in (row[ends[0]], row[ends[1]]) for row in body for end in ends)
    if not others:
        return met and not names_ends(top)
    # pandas heads the values of a stacked table with 0.
    return len(top) == 3 and is_word(body[0][0] if body else "a") and _is_number(top[2]) and (met or top[2] != "0")


def _is_number(cell: str) -> bool:
    return bool(cell) and not is_word(cell)


def _layout(rows: Table, *, forced: bool) -> _Layout | None:
    top, body = rows[0], rows[1:]
    if not forced and (not body or sorted(row[0].casefold() for row in body) == sorted(map(str.casefold, top[1:]))):
        return None
    if (ends := names_ends(top) or names_ends(top, _LIKELY_ENDS)) and not _is_edge(top, body, ends):
        if not forced and not top[0] and {top[end] for end in ends} <= {row[0] for row in body}:
            return None
        pairs = [(row[ends[0]], row[ends[1]]) for row in body]
        named = any(is_word(v) for _, v in pairs[:100])
        others = [name for k, name in enumerate(top) if k not in ends and not _NO_WEIGHT.fullmatch(name)]
        adjacent = abs(ends[0] - ends[1]) == 1
        square = len(body) == len(others) + 2
        usual = adjacent and (names_ends(top) or (not square and others in ([], ["w"], ["x"])))
        numbered = any(_is_whole(u) and _is_whole(v) for u, v in pairs[:1])
        weighted = _columns(others, _WEIGHT)
        if forced or named or (numbered and (usual or weighted)) or (weighted and names_ends(top)):
            return _Layout(True, *ends, _weight_column(top, body, ends))
        if (names_ends(top) or (adjacent and len(others) == 1) or not square) and _could_be_edges(pairs):
            raise InputError(_DOUBT)
    if (ends := names_links(top)) and not _is_edge(top, body, ends):
        if forced:
            return _Layout(True, *ends, _weight_column(top, body, ends))
        _check_not_links(top, body, ends)
    if not forced and any(len(row) > len(top) for row in body[:100]):
        return None
    if len(top) > 3:
        if forced:
            raise InputError(f"a list of edges with {len(top)} columns needs a header such as source, target, weight")
        return None
    headed = is_word(top[-1]) and bool(body) and not is_word(body[0][-1])
    # pandas heads the values of a stacked table with 0.
    headed |= (
        top[2:] == ["0"]
        and len(body) > 2
        and not {*top[:2]} & {end for row in body for end in row[:2]}
        and is_word(body[0][0])
    )
    layout = _Layout(headed, weight=2 if len(top) == 3 else None)
    return layout if forced or _lists_edges(top if headed else None, rows[headed:], weighted=len(top) == 3) else None


def _check_not_links(header: Sequence[str], body: Table, ends: tuple[int, int]) -> None:
    """Whether links run both ways is not written, so they are not read unasked."""
    pairs = [(row[ends[0]], row[ends[1]]) for row in body]
    if not all(_is_whole(end) or is_word(end) for pair in pairs[:100] for end in pair):
        return
    # The columns of a square matrix may well be called Stop 1, Stop 2 and Depot.
    square = len(body) == len(body[0]) - is_word(body[0][0])
    if square and {header[end] for end in ends} <= {row[0] for row in body}:
        return
    if not square or _columns(header, f"{_LINK}|{_WEIGHT}|id") or _could_be_edges(pairs):
        doubt = f"the rows may be links between {shorten(header[ends[0]])} and {shorten(header[ends[1]])}"
        raise InputError(two_readings(f"{doubt}, or rows of a matrix", "edges, --read-as undirected", "matrix"))


def _lists_edges(header: Sequence[str] | None, body: Table, *, weighted: bool) -> bool:
    """Whether a narrow table lists edges, although no header names their ends."""
    pairs, sample = [(row[0], row[1]) for row in body], body[:100]
    if weighted and all(is_word(row[0]) and is_word(row[1]) and not is_word(row[2]) for row in sample[:2]):
        named = sum(is_word(v) and v != "e" for _, v in pairs[:100])
        if 2 * named >= len(sample):
            if len(sample) > 1 and {u for u, _ in pairs} & {v for _, v in pairs}:
                return True
            raise InputError("the first two columns hold names; if each row is an edge, choose --read-as edges")
    if not _could_be_edges(pairs):
        return False
    if header and weighted and _columns(header, _WEIGHT) == [2]:
        if len(body) != 3:
            return True
    elif len(body) <= 3 and not (header and weighted and _is_doubtful_square(header, body)):
        return False
    raise InputError(_DOUBT)


def _is_doubtful_square(header: Sequence[str], body: Table) -> bool:
    """Whether three rows under unknown words are more like a small network than a matrix usually is."""
    ends = {end for row in body for end in row[:2]}
    return (
        len(body) == 3
        and (header[2] == "w" or all(re.fullmatch(r"\D{2,}", name) for name in header[:2]))
        and ends == set("1234"[: len(ends)])
        and all(row[0] != row[1] for row in body)
        and len({row[k] for k, row in enumerate(body)}) > 1
    )


def _could_be_edges(pairs: Sequence[tuple[str, str]]) -> bool:
    """Whether pairs of numbers look like the edges of a network: seldom repeated, and meeting at their ends."""
    sources, targets = {u for u, _ in pairs}, {v for _, v in pairs}
    return (
        all(end.isdecimal() or _is_whole(end) for end in sources | targets)
        and bool(sources & targets)
        and len(sources | targets) <= len(pairs) + 1
        and 10 * len(set(pairs)) >= 8 * len(pairs)
    )


def _weight_column(header: Sequence[str], body: Table, ends: tuple[int, int]) -> int | None:
    others = [k for k, name in enumerate(header) if k not in ends and not _NO_WEIGHT.fullmatch(name)]
    named = [k for k in _columns(header, _WEIGHT) if k in others]
    numeric = [k for k in others if k in named or any(row[k] and not is_word(row[k]) for row in body[:100])]
    found = [k for k in numeric if header[k].casefold() == "weight"] or numeric
    if not found:
        # A column without a name is an index if it comes first, and anywhere else it may hold the weights.
        found = [k for k, name in enumerate(header) if k and not name and any(row[k] for row in body[:100])]
    if len(found) > 1:
        names = ", ".join(shorten(header[k]) for k in found[:5])
        raise InputError(f"the weights of the edges may be in any of the columns {names}; name one of them weight")
    return found[0] if found else None
