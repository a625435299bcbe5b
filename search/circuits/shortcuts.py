"""Encodings for the solver that need to be right in one direction only, and so can guess a certificate.

For a predicate, the result is a bit that can be made true exactly when the predicate's answer is `want`. For a
scalar it is a bound that can be made tight: from below if `want`, from above if not. None means that there is
nothing better than the exact circuit.

Where `take_symmetry` grants it, the vertices may be relabelled so that the certificate lies in a fixed place.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, combinations

from ...theory.digraphs import cycle_edges
from . import graphs, pencils, weights
from .circuit import Circuit, Grid, Scalar
from .gates import Bit
from .graphs import Edges, edges, pairs


def _forward(c: Circuit, E: Edges) -> Bit:
    """Every edge points strictly forward, in the order 1, ..., n or else in a guessed one."""
    if c.take_symmetry():
        return ~c.any(E[i][j] for i, j in pairs(len(E)) if i >= j)
    ranks = [c.unknown() for _ in E]

    def before(i: int, j: int) -> Bit:
        # One atom serves both (i, j) and (j, i), so ties go by number, and the order is total.
        return c.le(ranks[i], ranks[j]) if i < j else ~c.le(ranks[j], ranks[i])

    return c.all(c.implies(E[i][j], before(i, j)) for i, j in pairs(len(E)))


def _cycle(c: Circuit, E: Edges) -> Bit:
    """There is a cycle: on 1 → 2 → ... → k → 1, or else within a guessed set that no vertex of it has to leave."""
    if c.take_symmetry():
        return c.any(c.all(E[i][j] for i, j in cycle_edges(range(k + 1))) for k in range(len(E)))
    inside = [c.input() for _ in E]
    stays = (c.implies(bit, c.any(map(c.both, row, inside))) for bit, row in zip(inside, E, strict=True))
    return c.all([c.any(inside), *stays])


def nilpotent(c: Circuit, want: bool, A: Grid) -> Bit:
    return (_forward if want else _cycle)(c, edges(c, A))


def triangularizable(c: Circuit, want: bool, *family: Grid) -> Bit:
    return (_forward if want else _cycle)(c, edges(c, *family, loops=False))


def unicellular(c: Circuit, want: bool, A: Grid) -> Bit:
    if want and c.take_symmetry():
        return c.all([graphs.upper_triangular(c, A), *(c.nonzero(A[i][i + 1]) for i in range(len(A) - 1))])
    reach = graphs.access(c, A)
    total = c.all(c.either(reach[i][j], reach[j][i]) for i, j in combinations(range(len(A)), 2))
    answer = c.both(graphs.acyclic(c, A), total)
    return answer if want else ~answer


def every_place(A: Grid) -> list[tuple[int, int]]:
    return [(i, j) for i in range(len(A)) for j in range(len(A[0]))]


def places(c: Circuit, A: Grid) -> list[tuple[int, int]]:
    """The positions at which to look for one that fails: all of them, or one of each kind."""
    every = every_place(A)
    if len(every) > 1 and c.take_symmetry():
        return every[: 2 if len(A) == len(A[0]) else 1]
    return every


def commute(c: Circuit, want: bool, *family: Grid) -> Bit | None:
    if want:
        return None
    where = places(c, family[0])
    products = [(c.matmul(A, B), c.matmul(B, A)) for A, B in combinations(family, 2)]
    return c.any(~c.eq(P[i][j], Q[i][j]) for P, Q in products for i, j in where)


def projector(c: Circuit, want: bool, A: Grid) -> Bit | None:
    if want:
        return None
    square = c.matmul(A, A)
    return c.any(~c.eq(square[i][j], A[i][j]) for i, j in places(c, A))


def kleene(c: Circuit, want: bool, A: Grid) -> Bit:
    above = c.add(c.identity(len(A)), c.matmul(A, A))
    return c.below(above, A) if want else c.any(~c.le(above[i][j], A[i][j]) for i, j in places(c, A))


def linear_factors(c: Circuit, want: bool, A: Grid, B: Grid) -> Bit | None:
    """With no linear factors there are no diagonal ones, and their circuit is n! times smaller."""
    if want or not c.may_relax:
        return None
    c.relaxed = True
    return ~pencils.diagonal_factors(c, A, B)


def _some_vector(c: Circuit, n: int) -> Grid:
    return [[c.unknown(nonzero=c.input())] for _ in range(n)]


def has_kernel(c: Circuit, want: bool, M: Grid) -> Bit | None:
    return weights.in_kernel(c, M, _some_vector(c, len(M))) if want else None


def eigenvalue(c: Circuit, want: bool, A: Grid, s: Scalar) -> Bit | None:
    if not want:
        return None
    x = _some_vector(c, len(A))
    return c.both(weights.is_nonzero(c, x), c.same(c.matmul(A, x), c.scale(s, x)))


def _partitions(n: int, largest: int) -> Iterator[tuple[int, ...]]:
    if n == 0:
        yield ()
    for part in range(1, min(n, largest) + 1):
        yield from ((part, *rest) for rest in _partitions(n - part, part))


def tdet(c: Circuit, want: bool, A: Grid) -> Scalar | None:
    """From below, one permutation of each cycle type. From above, the product of any u and v with a_ij ≼ u_i v_j."""
    if not want:
        u, v = [c.unknown() for _ in A], [c.unknown() for _ in A]
        c.requirements += [c.le(A[i][j], c.mul(u[i], v[j])) for i, j in pairs(len(A))]
        pattern = [[c.when(bit, c.one) for bit in row] for row in edges(c, A)]
        return c.when(c.nonzero(weights.tdet(c, pattern)), c.product([*u, *v]))
    if not c.take_symmetry():
        return None
    terms = []
    for lengths in _partitions(len(A), len(A)):
        cycles = (range(end - k, end) for k, end in zip(lengths, accumulate(lengths), strict=True))
        terms.append(c.product(A[i][j] for cycle in cycles for i, j in cycle_edges(cycle)))
    return c.sum(terms)


def cycle_mean(c: Circuit, want: bool, A: Grid) -> Scalar | None:
    """From below, one cycle of each length. From above, any λ with Ap ≼ λp for a positive p."""
    n = len(A)
    if want:
        if not c.take_symmetry():
            return None
        weight = (c.product(A[i][j] for i, j in cycle_edges(range(k))) for k in range(1, n + 1))
        return c.sum(c.power(w, Fraction(1, k)) for k, w in enumerate(weight, 1))
    bound, p = c.unknown(), [c.unknown() for _ in A]
    c.requirements += [c.le(A[i][j], c.product([bound, p[i], c.power(p[j], -1)])) for i, j in pairs(n)]
    return c.when(graphs.has_cycle(c, A), bound)
