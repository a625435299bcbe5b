"""Max cones: spans, and the tropical kernel, whose vectors are the eigenvectors of a pair."""

from collections.abc import Sequence

from .errors import InputError
from .matrix import Matrix, common_algebra
from .numbers import Number
from .pencils import pencil

__all__ = ["has_kernel", "in_kernel", "in_span", "kernel_generators", "pair_eigenvectors"]


def _check_vector(M: Matrix, v: Matrix, length: int) -> None:
    common_algebra(M, v)
    if v.shape != (length, 1):
        raise InputError(f"a column of {length} entries is needed, and this is {v.shape[0]} x {v.shape[1]}")


def in_kernel(M: Matrix, v: Matrix) -> bool:
    """Definition 3.21: v is not zero, and each row's ⊕_j m_ij v_j is attained at least twice, even if it is zero."""
    algebra, width = M.algebra, M.shape[1]
    _check_vector(M, v, width)
    rows = ([algebra.mul(M.entry(i, j), v.entry(j, 0)) for j in range(width)] for i in range(M.shape[0]))
    return not v.is_zero() and all(terms.count(algebra.sum(terms)) >= 2 for terms in rows)


def in_span(M: Matrix, v: Matrix) -> bool:
    """Whether v is a max-linear combination of the columns of M."""
    _check_vector(M, v, M.shape[0])
    return _spans([M.column(j) for j in range(M.shape[1])], v)


def _spans(generators: Sequence[Matrix], v: Matrix) -> bool:
    """Take the largest multiple of each generator that stays under v; they must add up to v."""
    algebra, total = v.algebra, v.scaled(v.algebra.zero)
    lightest = min if algebra.maximizing else max
    for g in generators:
        if not g.is_zero():
            total += g.scaled(lightest(algebra.div(v.entry(i, 0), x) for i, _, x in g.nonzero()))
    return total == v


def kernel_generators(M: Matrix) -> list[Matrix]:
    """The extreme generators of the kernel, each with heaviest entry one, by tropical double description.

    A row's maximum is attained twice when each of its terms is at most the sum of the others. The cone starts as the
    whole space, and is cut by these half-spaces one at a time.

    >>> [str(v) for v in kernel_generators(Matrix([[1, 1, 1]]))]
    ['[1; 1; 0]', '[1; 0; 1]', '[0; 1; 1]']
    """
    algebra, width = M.algebra, M.shape[1]
    generators = [Matrix.identity(width, algebra).column(j) for j in range(width)] if width > 1 else []
    for row in M.rows:
        for j in sorted(row):
            generators = _cut(generators, row, j)
    return sorted(generators, key=Matrix.tolist, reverse=algebra.maximizing)


def _cut(generators: list[Matrix], row: dict[int, Number], j: int) -> list[Matrix]:
    """The extreme generators of the part of a cone where term j of the row is at most the sum of its other terms."""
    inside, outside = [], []
    for g in generators:
        algebra = g.algebra
        term = algebra.mul(row[j], g.entry(j, 0))
        rest = algebra.sum(algebra.mul(m, g.entry(k, 0)) for k, m in row.items() if k != j)
        if algebra.le(term, rest):
            inside.append((g, rest))
        else:
            outside.append((g, term))
    old = [g for g, _ in inside]
    boundary = (_normalized(g.scaled(term) + h.scaled(rest)) for g, rest in inside for h, term in outside)
    new = [v for v in dict.fromkeys(boundary) if not _spans(old, v)]
    return old + [v for v in new if not _spans([*old, *(u for u in new if u is not v)], v)]


def _normalized(v: Matrix) -> Matrix:
    return v.scaled(v.algebra.inverse(v.algebra.sum(x for _, _, x in v.nonzero())))


def has_kernel(M: Matrix) -> bool:
    """Whether some vector is `in_kernel`. This does not go through the determinant."""
    return bool(kernel_generators(M))


def pair_eigenvectors(A: Matrix, B: Matrix, z1: object, z2: object) -> list[Matrix]:
    """The extreme generators of the cone of eigenvectors of (A, B) at z; none unless z is an eigenvalue pair."""
    return kernel_generators(pencil(A, B, z1, z2))
