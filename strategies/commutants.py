"""Matrices that commute with given ones."""

from collections.abc import Sequence
from itertools import count

from hypothesis.strategies import SearchStrategy

from ..theory.algebra import MAX_TIMES, Algebra
from ..theory.kleene import star
from ..theory.matrix import Matrix, common_size
from ..theory.numbers import Number, plain
from .shapes import acyclic_rows, any_matrix
from .tape import Tape, built, check_matrices

_PATIENCE = 3
"""Rounds in which an entry is lowered. It may sink for ever, so after these it is set to zero."""


def _lower(X: Matrix, A: Matrix, *, to_zero: bool) -> bool:
    """Lower, in place, each entry of X that makes AX heavier than XA or the reverse. Return whether there was one."""
    algebra, left, right = X.algebra, (A @ X).rows, (X @ A).rows
    if left == right:
        return False
    zero, times, lt = algebra.zero, algebra.times, algebra.lt

    def limit(i: int, j: int, a: Number | None, bound: Number) -> None:
        if j in X.rows[i] and a is not None and lt(bound, times(a, X.rows[i][j])):
            if to_zero or bound == zero:
                del X.rows[i][j]
            else:
                X.rows[i][j] = plain(algebra.div(bound, a))

    for i, (l, r) in enumerate(zip(left, right, strict=True)):
        for j in l.keys() | r.keys():
            AX, XA = l.get(j, zero), r.get(j, zero)
            if lt(XA, AX):
                for k, a in A.rows[i].items():
                    limit(k, j, a, XA)
            elif AX != XA:
                for k in list(X.rows[i]):
                    limit(i, k, A.rows[k].get(j), AX)
    return True


def _member_below(X: Matrix, family: Sequence[Matrix]) -> Matrix:
    """Lower X until it commutes with the family. A member is left as it is, so every member can come out."""
    for round_ in count():
        lowered = [_lower(X, A, to_zero=round_ >= _PATIENCE) for A in family]
        if not any(lowered):
            break
    return X


def _polynomial(tape: Tape, A: Matrix) -> Matrix:
    identity = Matrix.identity(tape.n, tape.algebra)
    total = identity.scaled(tape.scalar())
    for _ in range(1 + tape.below(3)):
        total = total @ A + identity.scaled(tape.scalar())
    return total


def _member(tape: Tape, family: Sequence[Matrix]) -> Matrix:
    algebra = tape.algebra
    rows = tape.rows(density=tape.pick((0.5, 0.7, 0.85, 1.0)))
    # Most matrices sink to zero. A member that lies under the start holds up the entries around it.
    if tape.chance(0.4):
        heaviest = algebra.sum(x for row in rows for x in row.values())
        rows = [row | {i: algebra.add(heaviest, algebra.one)} for i, row in enumerate(rows)]
    X = tape.matrix(rows)
    if tape.chance(0.25):
        X += _polynomial(tape, tape.pick(family))
    X = _member_below(X, family)
    if tape.chance(0.1) and not X.is_zero():
        return star(X.scaled(algebra.inverse(algebra.sum(x for _, _, x in X.nonzero()))))
    return X


def commutant_members(*family: Matrix) -> SearchStrategy[Matrix]:
    """Matrices X with AX = XA for each A of the family, polynomials in it or not. Shrinks to the zero matrix."""
    check_matrices(*family)
    n = common_size(*family)
    return built(lambda tape: _member(tape, family), n, family[0].algebra, squares=2)


def _commuting(tape: Tape) -> tuple[Matrix, Matrix]:
    A = any_matrix(tape) if tape.chance(0.6) else tape.matrix(acyclic_rows(tape, loops=True))
    if tape.chance(0.15):
        return _polynomial(tape, A), _polynomial(tape, A)
    B = _member(tape, [A])
    return (B, A) if tape.chance(0.5) else (A, B)


def commuting_pairs(
    *, n: int | None = None, algebra: Algebra | str = MAX_TIMES
) -> SearchStrategy[tuple[Matrix, Matrix]]:
    """Pairs with AB = BA. Shrinks to two zero matrices."""
    return built(_commuting, n, algebra, squares=2)
