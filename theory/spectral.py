"""Cycle means, eigenvalues and eigenvectors of one matrix."""

from bisect import bisect_left
from fractions import Fraction

from .digraphs import classes, cycle_weight, cycles
from .errors import InputError, UndefinedError
from .graphs import components, reachable
from .kleene import star
from .matrix import Matrix
from .numbers import Number, Radical
from .optima import critical_edges, mean_of, some_cycle
from .paths import heaviest_paths
from .work import TINY, Budget

__all__ = [
    "critical_columns",
    "critical_cycle",
    "critical_vertices",
    "cycle_mean",
    "eigenspaces",
    "eigenvalues",
    "eigenvectors",
    "has_distinct_roots",
    "is_eigenvalue",
    "is_eigenvector",
    "perron_roots",
]

_MANY = 8
"""Past this many columns, the whole star is cheaper than one search for each."""


def cycle_mean_by_definition(A: Matrix) -> Number:
    """λ(A): the heaviest w(C)^(1/k) over the cycles C, of any length k; the zero if there is none."""
    return A.algebra.sum(A.algebra.power(cycle_weight(A, C), Fraction(1, len(C))) for C in cycles(A))


def cycle_mean(A: Matrix) -> Number:
    """λ(A), the maximum cycle mean or Perron root.

    >>> print(cycle_mean(Matrix([[0, 2], [3, 0]])))
    6^(1/2)
    """
    if A.n <= TINY:
        return cycle_mean_by_definition(A)
    cycle = critical_cycle(A)
    return A.algebra.zero if cycle is None else mean_of(A.rows, cycle, A.algebra)


def critical_cycle(A: Matrix) -> tuple[int, ...] | None:
    """A shortest cycle of mean λ(A), which may be a loop; None if G_A has no cycle.

    >>> critical_cycle(Matrix([[2, 2], [3, 0]]))
    (0, 1)
    """
    return some_cycle(critical_edges(A)) or None


def perron_roots(A: Matrix) -> dict[tuple[int, ...], Number]:
    """The cycle mean of each class."""
    return {block: cycle_mean(A.submatrix(block, block)) for block in classes(A)}


def has_distinct_roots(A: Matrix) -> bool:
    """The hypothesis of Proposition 1.3: no two classes have the same Perron root."""
    roots = perron_roots(A)
    return len(set(roots.values())) == len(roots)


def critical_columns(A: Matrix) -> Matrix:
    """(A/λ)*, with zeros in place of the columns of vertices that are not critical. Undefined if λ(A) is zero."""
    algebra, mean = A.algebra, cycle_mean(A)
    if mean == algebra.zero:
        raise UndefinedError("the matrix has no cycle, so it cannot be scaled by its cycle mean")
    B = A.scaled(algebra.inverse(mean))
    S = star(B)
    returns = (B @ S).diagonal()
    rows = ({j: x for j, x in row.items() if returns[j] == algebra.one} for row in S.rows)
    return Matrix.from_nonzero(rows, A.n, algebra)


def critical_vertices(A: Matrix) -> list[int]:
    """The vertices on a cycle whose mean is λ(A)."""
    return [i for i, row in enumerate(critical_edges(A)) if row]


def is_eigenvector(A: Matrix, x: Matrix) -> bool:
    """Whether x is not zero and Ax = λx for some λ. Any nonzero coordinate of x fixes λ."""
    if x.shape != (A.n, 1):
        raise InputError(f"a column of {A.n} entries is needed, and this is {x.shape[0]} x {x.shape[1]}")
    image = A @ x
    for i, _, value in x.nonzero():
        return image == x.scaled(A.algebra.div(image.entry(i, 0), value))
    return False


def eigenvectors(A: Matrix, value: object) -> list[Matrix]:
    """The extreme generators of the cone {x : Ax = value x}; none if `value` is not an eigenvalue.

    For the zero they are the unit vectors of the zero columns. Otherwise a vertex j gives one if it lies on a cycle
    of mean `value` and no heavier cycle reaches it: column j of the star of A/value on the vertices that reach j.

    >>> [str(x) for x in eigenvectors(Matrix([[1, 1], [0, 2]]), 2)]
    ['[1/2; 1]']
    """
    value = A.algebra.number(value)
    return _generators(A.transpose(), value, _spectral_classes(A).get(value, []), Budget("the eigenvectors"))


def eigenspaces(A: Matrix) -> dict[Number, list[Matrix]]:
    """Each eigenvalue, heaviest first, with its `eigenvectors`. The classes are examined once for all of them."""
    into, budget = A.transpose(), Budget("the eigenvectors")
    return {value: _generators(into, value, targets, budget) for value, targets in _spectral_classes(A).items()}


def _spectral_classes(A: Matrix) -> dict[Number, list[int]]:
    """For each Perron root, one vertex of each critical component of its classes that no heavier class reaches."""
    algebra = A.algebra
    found: dict[Number, list[int]] = {}
    blocks = classes(A)
    place = {v: k for k, block in enumerate(blocks) for v in block}
    above = [algebra.zero] * len(blocks)
    for k, block in enumerate(blocks):
        edges = critical_edges(part := A.submatrix(block, block))
        root = mean_of(part.rows, some_cycle(edges), algebra) if any(edges) else algebra.zero
        if algebra.le(above[k], root):
            leader = components(edges)
            firsts = {leader[i]: block[i] for i in reversed(range(len(block))) if edges[i]}
            found.setdefault(root, []).extend(sorted(firsts.values()))
        heaviest = algebra.add(above[k], root)
        for later in {place[j] for i in block for j in A.rows[i]}:
            above[later] = algebra.add(above[later], heaviest)
    return {root: found[root] for root in sorted(found, reverse=algebra.maximizing)}


def _generators(into: Matrix, value: Number, targets: list[int], budget: Budget) -> list[Matrix]:
    algebra, n = into.algebra, into.n
    if value == algebra.zero:
        targets = [j for j in range(n) if not into.rows[j]]
    budget.spend(5 * n * len(targets))
    units = [{j: algebra.one} for j in targets]
    columns = _star_columns(into, value, targets, budget) if targets and value != algebra.zero else units
    return [Matrix.from_nonzero(({0: x[i]} if i in x else {} for i in range(n)), 1, algebra) for x in columns]


def _star_columns(into: Matrix, value: Number, targets: list[int], budget: Budget) -> list[dict[int, Number]]:
    """Columns of the star of A/value on the vertices that reach the targets, given the transpose of A."""
    algebra = into.algebra
    above = sorted(reachable([*into.rows, targets], into.n)[1:])
    part, places = into.submatrix(above, above), [bisect_left(above, j) for j in targets]
    if len(targets) > _MANY and not isinstance(value, Radical):
        S = star(part.scaled(algebra.inverse(value)))
        columns = [S.rows[j] for j in places]
    else:
        columns = heaviest_paths(part.rows, value, places, algebra, budget)
    return [{above[i]: x for i, x in column.items()} for column in columns]


def is_eigenvalue(A: Matrix, value: object) -> bool:
    """Whether some x ≠ 0 has Ax = value x. A yes is confirmed by multiplying out."""
    return any(A @ x == x.scaled(value) for x in eigenvectors(A, value))


def eigenvalues(A: Matrix) -> list[Number]:
    """Every eigenvalue, heaviest first. They are the Perron roots of the classes that no heavier class reaches.

    >>> eigenvalues(Matrix([[1, 1], [0, 2]])), eigenvalues(Matrix([[2, 1], [0, 1]]))
    ([2, 1], [2])
    """
    return list(_spectral_classes(A))
