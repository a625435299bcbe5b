"""Exact circuits for the words that depend on the values of the entries."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations

from ...theory.digraphs import cycle_edges
from .circuit import Circuit, Grid, Scalar
from .gates import FALSE, Bit
from .graphs import pairs, same_class


def simple_cycles(n: int) -> Iterator[tuple[int, ...]]:
    """The cycles through two or more of n vertices."""
    for length in range(2, n + 1):
        for first, *others in combinations(range(n), length):
            yield from ((first, *rest) for rest in permutations(others))


def transpose(c: Circuit, A: Grid) -> Grid:
    return [list(column) for column in zip(*A, strict=True)]


def commutator(c: Circuit, A: Grid, B: Grid) -> Grid:
    return c.add(c.matmul(A, B), c.matmul(B, A))


def union(c: Circuit, A: Grid, *others: Grid) -> Grid:
    """Each edge keeps its weight unless the next digraph has it with a heavier one."""

    def heavier(a: Scalar, b: Scalar) -> Scalar:
        keep = c.le(b, a)
        return c.sum([c.when(keep, a), c.when(~keep, b)])

    for B in others:
        A = [list(map(heavier, mine, theirs)) for mine, theirs in zip(A, B, strict=True)]
    return A


def direct_sum(c: Circuit, *blocks: Grid) -> Grid:
    widths = [len(A[0]) for A in blocks]
    return [
        [c.zero] * sum(widths[:k]) + row + [c.zero] * sum(widths[k + 1 :]) for k, A in enumerate(blocks) for row in A
    ]


def projector(c: Circuit, A: Grid) -> Bit:
    return c.same(c.matmul(A, A), A)


def commute(c: Circuit, *family: Grid) -> Bit:
    return c.all(c.same(c.matmul(A, B), c.matmul(B, A)) for A, B in combinations(family, 2))


def inverse(c: Circuit, A: Grid) -> Grid:
    """The greatest B with AB ≼ I."""
    return [[c.when(~c.two_of(map(c.nonzero, column)), c.power(a, -1)) for a in column] for column in transpose(c, A)]


def invertible(c: Circuit, A: Grid) -> Bit:
    B, identity = inverse(c, A), c.identity(len(A))
    return c.both(c.same(c.matmul(A, B), identity), c.same(c.matmul(B, A), identity))


def star(c: Circuit, A: Grid) -> Grid:
    """The heaviest paths, by Floyd and Warshall. This is the star wherever that converges."""
    n = len(A)
    S = [[c.one if i == j else A[i][j] for j in range(n)] for i in range(n)]
    for k in range(n):
        S = [
            [S[i][j] if len({i, j, k}) < 3 else c.sum([S[i][j], c.mul(S[i][k], S[k][j])]) for j in range(n)]
            for i in range(n)
        ]
    return S


def convergent(c: Circuit, A: Grid) -> Bit:
    """A further term of the series adds nothing."""
    S = star(c, A)
    return c.below(c.matmul(A, S), S)


def kleene(c: Circuit, A: Grid) -> Bit:
    return c.both(convergent(c, A), c.same(star(c, A), A))


def trace(c: Circuit, A: Grid) -> Scalar:
    return c.sum(A[i][i] for i in range(len(A)))


def diagonal_product(c: Circuit, A: Grid) -> Scalar:
    return c.product(A[i][i] for i in range(len(A)))


def _assignments(c: Circuit, A: Grid, ties: bool = False) -> dict[int, tuple[Scalar, Bit]]:
    """For each set of k columns: the determinant of the first k rows on it, and whether two permutations attain it."""
    width = len(A[0]) if A else 0
    best = {0: (c.one, FALSE)}
    for columns in range(1, 1 << width):
        c.step()
        if (row := columns.bit_count() - 1) < len(A):
            rest = [(j, best[columns ^ 1 << j]) for j in range(width) if columns >> j & 1]
            terms = [c.mul(value, A[row][j]) for j, (value, _) in rest]
            tie = FALSE
            if ties:
                top = c.attains(terms)
                tie = c.any([c.two_of(top), *map(c.both, top, (twice for _, (_, twice) in rest))])
            best[columns] = (c.sum(terms), tie)
    return best


def tdet(c: Circuit, A: Grid) -> Scalar:
    return _assignments(c, A)[(1 << len(A)) - 1][0]


def singular(c: Circuit, A: Grid) -> Bit:
    return _assignments(c, A, ties=True)[(1 << len(A)) - 1][1]


def algorithm_3(c: Circuit, A: Grid, B: Grid) -> Bit:
    D = c.add(A, B)
    return c.eq(tdet(c, D), diagonal_product(c, D))


def _means_through(c: Circuit, A: Grid) -> list[Scalar]:
    """For each vertex, the heaviest mean of a closed walk through it of at most n edges."""
    powers = [A]
    for _ in A[1:]:
        powers.append(c.matmul(powers[-1], A))
    return [c.sum(c.power(P[i][i], Fraction(1, k)) for k, P in enumerate(powers, 1)) for i in range(len(A))]


def cycle_mean(c: Circuit, A: Grid) -> Scalar:
    return c.sum(_means_through(c, A))


def distinct_roots(c: Circuit, A: Grid) -> Bit:
    together, means = same_class(c, A), _means_through(c, A)
    roots = [c.sum(map(c.when, row, means)) for row in together]
    return c.all(c.either(together[i][j], ~c.eq(roots[i], roots[j])) for i, j in combinations(range(len(A)), 2))


def critical_columns(c: Circuit, A: Grid) -> Grid:
    B = c.scale(c.power(cycle_mean(c, A), -1), A)
    S = star(c, B)
    critical = [c.le(c.one, row[j]) for j, row in enumerate(c.matmul(B, S))]
    return [list(map(c.when, critical, row)) for row in S]


def row_dominant(c: Circuit, *family: Grid) -> Bit:
    D = c.add(*family)
    return c.all(c.le(D[i][j], D[i][i]) for i, j in pairs(len(D)))


def cycle_dominant(c: Circuit, A: Grid) -> Bit:
    return c.all(
        c.le(c.product(A[i][j] for i, j in cycle_edges(C)), c.product(A[i][i] for i in C))
        for C in simple_cycles(len(A))
    )


def is_nonzero(c: Circuit, v: Grid) -> Bit:
    return c.any(c.nonzero(x) for (x,) in v)


def in_kernel(c: Circuit, M: Grid, v: Grid) -> Bit:
    ties = (c.two_of(c.attains([c.mul(m, x) for m, (x,) in zip(row, v, strict=True)])) for row in M)
    return c.all([is_nonzero(c, v), *ties])


def has_kernel(c: Circuit, M: Grid) -> Bit:
    """One of Cramer's vectors, the minors of k rows on k + 1 columns, is in the kernel.

    A yes is checked against the definition. A no rests on the theory of singular matrices, which is why the solver
    takes an unknown vector wherever it needs a kernel to exist.
    """
    n, found = len(M), []
    for k in range(n):
        for rows in combinations(M, k):
            minors = _assignments(c, list(rows))
            for columns in combinations(range(n), k + 1):
                chosen = sum(1 << j for j in columns)
                v = [[minors[chosen ^ 1 << j][0] if j in columns else c.zero] for j in range(n)]
                found.append(in_kernel(c, M, v))
    return c.any(found)


def in_span(c: Circuit, M: Grid, v: Grid) -> Bit:
    """Each nonzero v_i is reached by a multiple of some column that stays under v."""

    def reaches(column: Sequence[Scalar], i: int) -> Bit:
        under = (c.le(c.mul(m, v[i][0]), c.mul(column[i], x)) for m, (x,) in zip(column, v, strict=True))
        return c.all([c.nonzero(column[i]), *under])

    columns = transpose(c, M)
    return c.all(c.implies(c.nonzero(x), c.any(reaches(g, i) for g in columns)) for i, (x,) in enumerate(v))


def eigenvector(c: Circuit, A: Grid, x: Grid) -> Bit:
    """Ax is proportional to x."""
    y = c.matmul(A, x)
    crosses = (c.eq(c.mul(y[i][0], x[j][0]), c.mul(y[j][0], x[i][0])) for i, j in combinations(range(len(A)), 2))
    return c.all([is_nonzero(c, x), *crosses])


def eigenvalue(c: Circuit, A: Grid, s: Scalar) -> Bit:
    """Some column of the heaviest paths of A/s is an eigenvector for s. For the zero those are the unit vectors."""
    vectors = ([[x] for x in column] for column in transpose(c, star(c, c.scale(c.power(s, -1), A))))
    return c.any(c.same(c.matmul(A, x), c.scale(s, x)) for x in vectors)
