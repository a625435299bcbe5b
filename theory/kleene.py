"""The Kleene star."""

from collections.abc import Callable
from fractions import Fraction

from .digraphs import cycle_weight, cycles
from .errors import DivergentStarError
from .matrix import Matrix, multiply, product_by_definition
from .numbers import Number, bit_size
from .optima import critical_edges, some_cycle
from .work import Budget, arithmetic_steps, brief

__all__ = ["is_convergent", "is_kleene_star", "star"]

_BLOCK = 8
_DENSITY = 250


def _divergence(A: Matrix, cycle: tuple[int, ...]) -> DivergentStarError:
    route = " -> ".join(A.labels[v] if A.labels else str(v + 1) for v in (*cycle, cycle[0]))
    side = "above" if A.algebra.maximizing else "below"
    weight = brief(cycle_weight(A, cycle))
    return DivergentStarError(
        f"the star diverges: the cycle {route} has weight {weight}, which is {side} {A.algebra.one}", cycle
    )


def star_by_definition(A: Matrix) -> Matrix:
    """The limit of I ⊕ A ⊕ A² ⊕ ..., reached when a further term adds nothing.

    If A^n still adds something, a walk gained by going round a cycle, and gains again each time.
    """
    total = power = Matrix.identity(A.n, A.algebra)
    for _ in range(A.n):
        power = product_by_definition(power, A)
        if total + power == total:
            return total
        total += power
    raise _divergence(A, next(C for C in cycles(A) if A.algebra.lt(A.algebra.one, cycle_weight(A, C))))


def star(A: Matrix) -> Matrix:
    """A* = I ⊕ A ⊕ A² ⊕ ..., or a `DivergentStarError` that names a cycle heavier than the one. O(n³).

    >>> print(star(Matrix([[0, 2], ["1/2", 0]])))
    [1 2; 1/2 1]
    """
    if (S := _star(A)) is None:
        raise _divergence(A, some_cycle(critical_edges(A)))
    return S


def _star(A: Matrix) -> Matrix | None:
    """A*, or None, by the method that suits the size and the ties."""
    n, algebra, budget = A.n, A.algebra, Budget("the star")
    if n > 2 * _BLOCK and n * n < _DENSITY * sum(map(len, A.rows)):
        from .closure import star_by_logarithms

        if (S := star_by_logarithms(A, budget)) is not None:
            return S
        # Ties often come from a diagonal similarity, and they are far cheaper once that is taken out.
        heights = [A.rows[0].get(j, algebra.one) for j in range(n)]
        corner = A.submatrix(range(_BLOCK), range(_BLOCK))
        before, after = (len({x for _, _, x in M.nonzero()}) for M in (corner, _similar(corner, heights, budget)))
        if 2 * after < before:
            S = _closure(_similar(A, heights, budget), budget)
            return S and _similar(S, [algebra.inverse(h) for h in heights], budget)
        if algebra.additive:
            # Sums of whole numbers need no greatest common divisors, and multiplying every entry keeps every tie.
            common = max(x.denominator for _, _, x in A.nonzero())
            if common > 1 and all(common % x.denominator == 0 for _, _, x in A.nonzero()):
                S = _closure(_mapped(A, lambda x: x.numerator * (common // x.denominator)), budget)
                return S and _mapped(S, lambda x: Fraction(x, common))
    return _closure(A, budget)


def _mapped(A: Matrix, change: Callable[[Number], Number]) -> Matrix:
    return Matrix.from_nonzero(({j: change(x) for j, x in row.items()} for row in A.rows), A.n, A.algebra)


def _similar(A: Matrix, heights: list[Number], budget: Budget) -> Matrix:
    """HAH⁻¹ for the diagonal matrix H of these heights."""
    times, inverses = A.algebra.times, [A.algebra.inverse(h) for h in heights]
    budget.spend(sum(map(len, A.rows)) * arithmetic_steps(A.bits() + 2 * max(map(bit_size, heights))))
    rows = ({j: times(times(heights[i], x), inverses[j]) for j, x in row.items()} for i, row in enumerate(A.rows))
    return Matrix.from_nonzero(rows, A.n, A.algebra)


def _closure(A: Matrix, budget: Budget) -> Matrix | None:
    """A*, or None. For A = [P Q; R T], a walk between vertices of T may pass through P any number of times."""
    n = A.n
    if n <= _BLOCK:
        return _eliminate(A, budget)
    half = n // 2
    first, second = range(half), range(half, n)
    budget.spend(4 * sum(map(len, A.rows)))
    if (P := _closure(A.submatrix(first, first), budget)) is None:
        return None
    R = A.submatrix(second, first)
    PQ, RP = multiply(P, A.submatrix(first, second), budget), multiply(R, P, budget)
    if (T := _closure(A.submatrix(second, second) + multiply(R, PQ, budget), budget)) is None:
        return None
    corner = multiply(PQ, T, budget)
    left = (P + multiply(corner, RP, budget)).rows + multiply(T, RP, budget).rows
    rows = (a | {half + j: x for j, x in b.items()} for a, b in zip(left, corner.rows + T.rows, strict=True))
    return Matrix.from_nonzero(rows, n, A.algebra)


def _eliminate(A: Matrix, budget: Budget) -> Matrix | None:
    """A*, or None, by Floyd and Warshall's method."""
    algebra, rows = A.algebra, [dict(row) for row in A.rows]
    add, times = algebra.add, algebra.times
    budget.spend(A.n * sum(map(len, rows)) * arithmetic_steps(2 * A.bits()))
    for k, through in enumerate(rows):
        if algebra.lt(algebra.one, through.pop(k, algebra.one)):
            return None
        for row in rows:
            if k in row:
                a = row[k]
                for j, b in through.items():
                    row[j] = add(row[j], times(a, b)) if j in row else times(a, b)
        through[k] = algebra.one
    return Matrix.from_nonzero(rows, A.n, algebra)


def is_convergent(A: Matrix) -> bool:
    """Whether A* exists. This does not go through the cycle mean."""
    return _star(A) is not None


def is_kleene_star(A: Matrix) -> bool:
    """Whether A = A*."""
    return all(x == A.algebra.one for x in A.diagonal()) and _star(A) == A
