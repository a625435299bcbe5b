"""Exact circuits for the words about the characteristic polynomial of a pair."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial, reduce
from itertools import permutations

from ...theory.digraphs import cycle_edges
from .circuit import Circuit, Grid, Scalar
from .gates import Bit
from .weights import simple_cycles, tdet

Coefficients = dict[tuple[int, int], Scalar]


def pencil(c: Circuit, A: Grid, B: Grid, z1: Scalar, z2: Scalar) -> Grid:
    return c.add(c.identity(len(A)), c.scale(z1, A), c.scale(z2, B))


def charpoly(c: Circuit, A: Grid, B: Grid, z1: Scalar, z2: Scalar) -> Scalar:
    return tdet(c, pencil(c, A, B, z1, z2))


def _sum(c: Circuit, terms: Iterable[tuple[tuple[int, int], Scalar]]) -> Coefficients:
    grouped: dict[tuple[int, int], list[Scalar]] = {}
    for exponents, x in terms:
        if x:
            grouped.setdefault(exponents, []).append(x)
    return {exponents: c.sum(parts) for exponents, parts in grouped.items()}


def _times(c: Circuit, P: Coefficients, Q: Coefficients) -> Coefficients:
    return _sum(c, (((i + k, j + l), c.mul(a, b)) for (i, j), a in P.items() for (k, l), b in Q.items()))


def _linear(constant: Scalar, alpha: Scalar, beta: Scalar) -> Coefficients:
    return {(0, 0): constant, (1, 0): alpha, (0, 1): beta}


def _product(c: Circuit, constant: Scalar, factors: Iterable[tuple[Scalar, Scalar]]) -> Coefficients:
    return reduce(partial(_times, c), (_linear(constant, alpha, beta) for alpha, beta in factors))


def _expanded(c: Circuit, A: Grid, B: Grid) -> Coefficients:
    n, identity = len(A), c.identity(len(A))
    minors = [{(0, 0): c.one}]
    for columns in range(1, 1 << n):
        i = columns.bit_count() - 1
        parts = (
            _times(c, minors[columns ^ 1 << j], _linear(identity[i][j], A[i][j], B[i][j]))
            for j in range(n)
            if columns >> j & 1
        )
        minors.append(_sum(c, (term for part in parts for term in part.items())))
    return minors[-1]


def _under(c: Circuit, P: Coefficients, Q: Coefficients) -> Bit:
    """P ≼ Q as functions, for Q a product of linear factors, whose coefficients are their own concave hull."""
    return c.all(c.le(x, Q.get(exponents, c.zero)) for exponents, x in P.items())


def _reaches(c: Circuit, P: Coefficients, Q: Coefficients) -> Bit:
    """P has every vertex of that hull. Any other point of it is the midpoint of two neighbours on the lattice."""

    def midpoint(i: int, j: int, k: int, l: int) -> Bit:
        return c.le(c.power(Q[i, j], 2), c.mul(Q.get((i + k, j + l), c.zero), Q.get((i - k, j - l), c.zero)))

    return c.all(
        c.any([c.le(x, P.get((i, j), c.zero)), *(midpoint(i, j, *d) for d in ((1, 0), (0, 1), (1, -1)))])
        for (i, j), x in Q.items()
    )


def diagonal_factors(c: Circuit, A: Grid, B: Grid) -> Bit:
    """The product is the identity permutation's share of P, so it is enough that P is no larger."""
    return _under(c, _expanded(c, A, B), _product(c, c.one, ((A[i][i], B[i][i]) for i in range(len(A)))))


def _slopes(c: Circuit, P: Coefficients, n: int, axis: int) -> list[Scalar]:
    """The reciprocal roots of P along one axis, heaviest first, and filled up with zeros."""
    x = [P.get((k, 0) if axis == 0 else (0, k), c.zero) for k in range(n + 1)]

    def chord(a: int, k: int, b: int) -> Scalar:
        return c.mul(c.power(x[a], Fraction(b - k, b - a)), c.power(x[b], Fraction(k - a, b - a)))

    hull = [c.sum([x[k], *(chord(a, k, b) for a in range(k) for b in range(k + 1, n + 1))]) for k in range(n + 1)]
    return [c.mul(hull[k + 1], c.power(hull[k], -1)) for k in range(n)]


def linear_factors(c: Circuit, A: Grid, B: Grid) -> Bit:
    """The diagonal factors fit, or else some pairing of the reciprocal roots along the two axes does."""
    P, n = _expanded(c, A, B), len(A)
    alphas, betas = _slopes(c, P, n, 0), _slopes(c, P, n, 1)
    products = (_product(c, c.one, zip(alphas, paired, strict=True)) for paired in permutations(betas))
    return c.any([diagonal_factors(c, A, B), *(c.both(_under(c, P, Q), _reaches(c, P, Q)) for Q in products)])


def pencil_dominant(c: Circuit, A: Grid, B: Grid) -> Bit:
    def weight(places: Iterable[tuple[int, int]]) -> Coefficients:
        return _product(c, c.zero, ((A[i][j], B[i][j]) for i, j in places))

    return c.all(_under(c, weight(cycle_edges(C)), weight((i, i) for i in C)) for C in simple_cycles(len(A)))


def root(c: Circuit, A: Grid, B: Grid, z1: Scalar, z2: Scalar) -> Bit:
    monomials = [c.product([x, c.power(z1, i), c.power(z2, j)]) for (i, j), x in _expanded(c, A, B).items()]
    return c.two_of(c.attains(monomials))


def _roots(c: Circuit, A: Grid) -> list[Scalar]:
    n = len(A)
    return [c.power(slope, -1) for slope in _slopes(c, _expanded(c, A, [[c.zero] * n] * n), n, 0)]


def smallest_root(c: Circuit, A: Grid) -> Scalar:
    return _roots(c, A)[0]


def largest_root(c: Circuit, A: Grid) -> Scalar:
    return c.sum(_roots(c, A))
