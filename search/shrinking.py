"""Making a counterexample simpler by trial: fewer vertices, fewer nonzero entries, plainer values, a fixed labelling.

Every trial is judged by `theory`. This proves nothing about what is smallest; the solver and the sweeps do that.
"""

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice, permutations
from typing import Any

from ..theory import Algebra, LimitError, Number
from ..theory.numbers import plain, radical_parts
from .cases import nonzero_entries
from .circuits.lowering import Cell, case_of, cells
from .language.claim import Claim
from .language.evaluation import Case
from .language.tree import Sort

Entries = dict[Cell, Number]

TRIALS = 3_000
"""Cases that shrinking one counterexample may evaluate."""

_PLAIN_TIMES = (
    1,
    2,
    3,
    4,
    5,
    Fraction(1, 2),
    Fraction(1, 3),
    Fraction(1, 4),
    Fraction(2, 3),
    Fraction(3, 2),
    8,
    Fraction(1, 8),
)
_PLAIN_PLUS = (0, 1, 2, 3, 4, 5, -1, -2, -3, -4, Fraction(1, 2), Fraction(-1, 2))


def _plainness(x: Number, algebra: Algebra) -> tuple[int, int]:
    """The one comes first, then whole numbers, fractions and roots, each by how long it is to write."""
    base, degree = radical_parts(x)
    kind = 0 if x == algebra.one else 3 if degree > 1 else 2 if base.denominator > 1 else 1
    return kind, (abs(base.numerator) + base.denominator) * degree + 8 * (base < 0)


def _complexity(claim: Claim, n: int, entries: Entries) -> tuple[Any, ...]:
    each = {cell: _plainness(x, claim.algebra) for cell, x in entries.items()}
    kinds = [kind for kind, _ in each.values()]
    totals = (max(kinds, default=0), sum(map(bool, kinds)), sum(length for _, length in each.values()))
    return n, len(entries), totals, [each.get(cell, (4, 0)) for cell in cells(claim, n)]


def complexity(claim: Claim, n: int, case: Case) -> tuple[Any, ...]:
    """A key that orders cases by size, nonzero entries, plainness, and how early the nonzero entries come."""
    return _complexity(claim, n, nonzero_entries(case, claim.algebra))


def relabelled(claim: Claim, entries: Entries, labels: Sequence[int | None]) -> Entries:
    """Vertex v becomes labels[v], or goes. Entries that meet are added."""
    moved: Entries = {}
    for (name, i, j), x in entries.items():
        sort = claim.variables[name]
        row, column = labels[i] if sort is not Sort.SCALAR else 0, labels[j] if sort is Sort.MATRIX else 0
        if row is not None and column is not None:
            moved[name, row, column] = claim.algebra.add(x, moved.get((name, row, column), x))
    return moved


def _fewer_vertices(claim: Claim, n: int, entries: Entries) -> Iterator[tuple[int, Entries]]:
    for size in range(1, n) if n <= 6 else [n - 1]:
        for kept in combinations(range(n), size):
            yield size, relabelled(claim, entries, [kept.index(v) if v in kept else None for v in range(n)])
    for u, v in combinations(range(n), 2):
        yield n - 1, relabelled(claim, entries, [u if w == v else w - (w > v) for w in range(n)])


def _rescalings(claim: Claim, n: int, entries: Entries) -> Iterator[Entries]:
    """Make one entry the one, by scaling its whole variable, or by a diagonal similarity at one of its vertices."""
    algebra = claim.algebra
    for (name, i, j), x in entries.items():
        yield {cell: algebra.div(y, x) if cell[0] == name else y for cell, y in entries.items()}
        for vertex, sign in ((i, -1), (j, 1)) if i != j else ():
            powers = {
                (other, k, l): (k == vertex and sort is not Sort.SCALAR) - (l == vertex and sort is Sort.MATRIX)
                for (other, k, l) in entries
                for sort in [claim.variables[other]]
            }
            yield {cell: algebra.mul(y, algebra.power(x, sign * powers[cell])) for cell, y in entries.items()}


def _fewer_entries(claim: Claim, entries: Entries) -> Iterator[Entries]:
    groups: list[Any] = [[cell for cell in entries if cell[0] == name] for name in claim.variables]
    groups += [[cell] for cell in entries]
    groups += islice(combinations(entries, 2), 100)
    for group in groups:
        yield {cell: x for cell, x in entries.items() if cell not in group}


def _roundings(x: Number, algebra: Algebra) -> Iterator[Number]:
    """Short fractions near a long one, which the solver leaves just inside a bound."""
    for q in (1, 2, 3, 4, 5, 10, 100, 1000):
        if isinstance(x, Fraction) and x.denominator > q:
            near = (round(x * q) + step for step in (0, 1, -1))
            yield from (plain(Fraction(p, q)) for p in near if p > 0 or algebra.additive)


def _plainer_values(claim: Claim, n: int, entries: Entries) -> Iterator[Entries]:
    algebra = claim.algebra
    yield dict.fromkeys(entries, algebra.one)
    unplain = {cell: x for cell, x in entries.items() if x != algebra.one}
    if unplain:
        yield from _rescalings(claim, n, entries)
    constants = (node.value for node in claim.nodes if node.op == "const" and type(node.value) is int)
    beside = [x + step for x in constants if abs(x) > 4 for step in (1, -1)]
    for value in [*(_PLAIN_PLUS if algebra.additive else _PLAIN_TIMES), *beside]:
        for old in dict.fromkeys(unplain.values()):
            yield {cell: value if x == old else x for cell, x in entries.items()}
        for cell in unplain:
            yield entries | {cell: value}
    for old in dict.fromkeys(unplain.values()):
        for value in _roundings(old, algebra):
            rounded = {cell: value if x == old else x for cell, x in entries.items()}
            yield rounded
            # Another entry may have to keep its product with this one, or its ratio to it.
            for ratio in (algebra.div(old, value), algebra.div(value, old)):
                yield from (rounded | {cell: algebra.mul(x, ratio)} for cell, x in unplain.items() if x != old)


def shrink(claim: Claim, n: int, case: Case, deadline: float | None = None, *, least: bool = False) -> tuple[int, Case]:
    """A counterexample that no one step makes simpler. If it is known to be `least`, only values and labels change."""
    entries, trials = nonzero_entries(case, claim.algebra), TRIALS

    def candidates(n: int, entries: Entries) -> Iterator[tuple[int, Entries]]:
        if not least:
            yield from _fewer_vertices(claim, n, entries) if claim.size is None else ()
            yield from ((n, fewer) for fewer in _fewer_entries(claim, entries))
        yield from ((n, plainer) for plainer in _plainer_values(claim, n, entries))
        labellings = (relabelled(claim, entries, labels) for labels in islice(permutations(range(n)), 720))
        yield from ((n, x) for x in sorted(labellings, key=lambda x: _complexity(claim, n, x)))

    improved = True
    while improved:
        improved, key = False, _complexity(claim, n, entries)
        try:
            for size, trial in candidates(n, entries):
                if trials <= 0 or (deadline is not None and time.time() > deadline):
                    break
                if _complexity(claim, size, trial) < key:
                    trials -= 1
                    if improved := claim.is_refuted_by(size, case_of(claim, size, trial)):
                        n, entries = size, trial
                        break
        except LimitError:
            break
    return n, case_of(claim, n, entries)
