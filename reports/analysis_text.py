"""An analysis as plain text for a terminal. Long certificates are abridged, and whole in the JSON."""

from collections.abc import Iterator, Sequence

from ..search.analysis.parts import Analysis, Cycle, Item, Listing, NamedMatrix, Part, Text
from ..search.printable import printable
from ..theory.matrix import Matrix
from .terminal_matrix import matrix_lines

__all__ = ["analysis_text"]

_ROWS, _ENTRIES, _CHARACTERS = 16, 24, 400
_ELSEWHERE = "see --json"


def analysis_text(analysis: Analysis) -> str:
    """The matrices, and then each section."""
    n = next(iter(analysis.matrices.values())).n
    lines = [f"{analysis.algebra}, size {n:,}"]
    if analysis.labels:
        lines += _item_lines(Listing("vertices", analysis.labels))
    lines += analysis.notes
    for section in analysis.sections:
        lines.append("")
        if len(section.names) == 1:
            lines += _matrix_lines(section.title, analysis.matrices[section.names[0]], "")
        else:
            lines.append(section.title)
        lines += (line for part in section.parts for line in _part_lines(part))
    if any(part.left_out for section in analysis.sections for part in section.parts):
        lines += ["", "A higher --effort tries more of the parts that were left out."]
    # Labels come from files, and must not steer the terminal.
    return "\n".join(map(printable, lines))


def _part_lines(part: Part) -> Iterator[str]:
    if part.left_out:
        yield f"  {part.title}: left out, since {part.left_out}"
        return
    value = _cut(part.value) if isinstance(part.value, str) else "yes" if part.value else "no"
    yield f"  {part.title}: {value}"
    for item in part.certificate[:_ENTRIES]:
        yield from (f"      {line}" for line in _item_lines(item))
    if len(part.certificate) > _ENTRIES:
        yield f"      ... ({len(part.certificate) - _ENTRIES:,} more; {_ELSEWHERE})"


def _item_lines(item: Item) -> list[str]:
    match item:
        case Text(text):
            return [_cut(text)]
        case Listing(name, entries):
            return [f"{_cut(name)}: {_abridged(entries[:_ENTRIES], len(entries))}"]
        case NamedMatrix(name, matrix):
            return _matrix_lines(name, matrix, f"; {_ELSEWHERE}")
        case Cycle(name, edges):
            steps = [
                f"{e.source} -> {e.target} ({', '.join(f'{weight} in {owner}' for owner, weight in e.weights.items())})"
                for e in edges[:_ENTRIES]
            ]
            return [f"{_cut(name)}: {_abridged(steps, len(edges))}"]


def _matrix_lines(name: str, A: Matrix, hint: str) -> list[str]:
    height, width = A.shape
    if max(height, width) > _ROWS:
        return [f"{_cut(name)}: {height:,} x {width:,}, with {sum(map(len, A.rows)):,} nonzero entries{hint}"]
    if width == 1:
        return [f"{_cut(name)} = {A}"]
    first, *others = matrix_lines(A)
    if len(name) > 20:
        return [f"{_cut(name)}:", *(f"  {line}" for line in (first, *others))]
    return [f"{name} = {first}", *(" " * (len(name) + 3) + line for line in others)]


def _abridged(first: Sequence[str], total: int) -> str:
    return ", ".join(map(_cut, first)) + (f", ... ({total:,} in all; {_ELSEWHERE})" if total > len(first) else "")


def _cut(text: str) -> str:
    return text if len(text) <= _CHARACTERS else f"{text[:_CHARACTERS]}... ({len(text):,} characters; {_ELSEWHERE})"
