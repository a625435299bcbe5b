"""The pencil M(z) = I ⊕ z1 A ⊕ z2 B, and its characteristic polynomial."""

from fractions import Fraction

from .algebra import MAX_PLUS
from .determinant import is_singular, optimal_permutation, tdet
from .digraphs import classes
from .errors import UndefinedError
from .graphs import reachable
from .matrix import Matrix, common_size
from .numbers import Number, bit_size
from .optima import product_of
from .permutations import check_literal_size
from .polynomials import Exponents, Polynomial
from .work import Budget, arithmetic_steps

__all__ = [
    "characteristic_polynomial",
    "characteristic_roots",
    "charpoly_at",
    "is_eigenvalue_pair",
    "is_root",
    "largest_root",
    "pencil",
    "smallest_root",
]


def pencil(A: Matrix, B: Matrix, z1: object, z2: object) -> Matrix:
    """M(z) = I ⊕ z1 A ⊕ z2 B."""
    return Matrix.identity(common_size(A, B), A.algebra) + A.scaled(z1) + B.scaled(z2)


def charpoly_at(A: Matrix, B: Matrix, z1: object, z2: object) -> Number:
    """Definition 3.19: P(z) = tdet(M(z))."""
    return tdet(pencil(A, B, z1, z2))


def characteristic_polynomial_by_definition(A: Matrix, B: Matrix) -> Polynomial:
    """P expanded: all permutations, summed row by row, and grouped by the set of columns used so far."""
    n, algebra = common_size(A, B), A.algebra
    check_literal_size(n)
    identity = Matrix.identity(n, algebra)
    partial = {frozenset[int](): Polynomial.of_factors([], algebra)}
    for i in range(n):
        longer: dict[frozenset[int], Polynomial] = {}
        for j in {i, *A.rows[i], *B.rows[i]}:
            m = Polynomial.linear(identity.entry(i, j), A.entry(i, j), B.entry(i, j), algebra)
            for used, P in partial.items():
                if j not in used:
                    now = used | {j}
                    longer[now] = longer[now] + P * m if now in longer else P * m
        partial = longer
    return partial[frozenset(range(n))]


def characteristic_polynomial(A: Matrix, B: Matrix, *, limit: int | None = None) -> Polynomial:
    """P expanded, or a `LimitError` past `limit` steps. The default allows a dense class of about 12 vertices.

    Permutations are summed row by row, grouped by the set of columns used so far: O(2^n n³) at worst. The rows go
    class by class, and a set that misses a column which no later row can take is dropped, so sparse pairs go further.

    >>> print(characteristic_polynomial(Matrix([[1, 1], [0, 1]]), Matrix([[0, 0], [1, 0]])))
    1 + z1 + z1^2 + z1*z2
    """
    n, algebra = common_size(A, B), A.algebra
    add, times, budget = algebra.add, algebra.times, Budget("expanding the characteristic polynomial", limit)
    sources = (((0, 0), Matrix.identity(n, algebra)), ((1, 0), A), ((0, 1), B))
    entries = [x for _, M in sources for _, _, x in M.nonzero()]
    cost = arithmetic_steps(n * max(map(bit_size, entries))) * (1 if all(type(x) is int for x in entries) else 3)
    partial: dict[frozenset[int], dict[Exponents, Number]] = {frozenset(): {(0, 0): algebra.one}}
    for i, columns, closing in _expansion_order(A + B):
        terms = [(j, shift, M.rows[i][j]) for j in columns for shift, M in sources if j in M.rows[i]]
        longer: dict[frozenset[int], dict[Exponents, Number]] = {}
        for used, P in partial.items():
            for j, (d1, d2), x in terms:
                if j not in used and closing <= (now := used | {j}):
                    budget.spend(cost * len(P))
                    Q = longer.setdefault(now - closing, {})
                    for (k1, k2), c in P.items():
                        key, term = (k1 + d1, k2 + d2), times(c, x)
                        Q[key] = add(Q[key], term) if key in Q else term
        partial = longer
    return Polynomial(partial[frozenset()], algebra)


def _expansion_order(union: Matrix) -> list[tuple[int, set[int], set[int]]]:
    """Each row, the columns of its class that it can take, and those of them that no later row can."""
    steps = []
    for block in classes(union):
        inside = union.submatrix(block, block).rows
        steps += [(block[k], {block[j] for j in (k, *inside[k])}) for k in reachable(inside, 0)]
    last = {j: i for i, columns in steps for j in columns}
    return [(i, columns, {j for j in columns if last[j] == i}) for i, columns in steps]


def is_eigenvalue_pair(A: Matrix, B: Matrix, z1: object, z2: object) -> bool:
    """Definition 3.20: M(z) is singular."""
    return is_singular(pencil(A, B, z1, z2))


def is_root(A: Matrix, B: Matrix, z1: object, z2: object) -> bool:
    """Whether two different monomials of P attain P(z). This is not the same as `is_eigenvalue_pair`."""
    return characteristic_polynomial(A, B).has_root(z1, z2)


def characteristic_roots_by_definition(A: Matrix) -> list[Number]:
    """The roots of tdet(I ⊕ zA), read from the expanded polynomial."""
    return characteristic_polynomial_by_definition(A, Matrix.zeros(A.n, A.algebra)).roots_along(0)


def characteristic_roots(A: Matrix) -> list[Number]:
    """The roots of tdet(I ⊕ zA), lightest first, with multiplicity. O(n) determinants for each class.

    >>> [str(root) for root in characteristic_roots(Matrix([[4, 1], [8, 0]]))]
    ['1/4', '1/2']
    """
    budget = Budget("the characteristic roots")
    roots = [root for block in classes(A) for root in _roots_of_class(A.submatrix(block, block), budget)]
    return sorted(roots, reverse=not A.algebra.maximizing)


def _roots_of_class(A: Matrix, budget: Budget) -> list[Number]:
    """Two known monomials cross at some z. Either that is a root, or the determinant there gives a new monomial."""
    algebra, n = A.algebra, A.n
    if n == 1:
        return [algebra.inverse(x) for x in A.rows[0].values()]

    def monomial(sigma: tuple[int, ...], idle: set[int]) -> tuple[int, Number]:
        factors = [A.rows[i][j] for i, j in enumerate(sigma) if i != j or i not in idle]
        return len(factors), product_of(factors, algebra)

    steepest = optimal_permutation(degree_matrix(A, A))
    ahead = [monomial(steepest, {i for i in range(n) if i not in A.rows[i]})]
    roots: list[Number] = []
    degree, coefficient = 0, algebra.one
    while ahead:
        budget.spend(100 * sum(map(len, A.rows)))
        k, c = ahead[-1]
        x = algebra.power(algebra.div(c, coefficient), Fraction(1, k - degree))
        # At z = 1/x, the matrix I ⊕ zA is a multiple of xI ⊕ A.
        sigma = optimal_permutation(A + Matrix.identity(n, algebra).scaled(x))
        m, b = monomial(sigma, {i for i in range(n) if algebra.le(A.entry(i, i), x)})
        if m > degree and algebra.lt(x, algebra.power(algebra.div(b, coefficient), Fraction(1, m - degree))):
            ahead[-1:] = [(m, b)] if m == k else [(k, c), (m, b)]
        else:
            roots += [algebra.inverse(x)] * (k - degree)
            degree, coefficient = ahead.pop()
    return roots


def degree_matrix(counted: Matrix, union: Matrix) -> Matrix:
    """The max-plus matrix with 1 on the edges of `counted`, and 0 on the diagonal and the other edges of `union`.

    With `union` = A ⊕ B and `counted` = A, B or A ⊕ B, its determinant is the degree of P in z1, in z2, or in both.
    """
    rows = ({j: int(j in counted.rows[i]) for j in (i, *row)} for i, row in enumerate(union.rows))
    return Matrix.from_nonzero(rows, union.n, MAX_PLUS)


def _some_roots(A: Matrix) -> list[Number]:
    if not (roots := characteristic_roots(A)):
        raise UndefinedError("tdet(I + zA) is constant, so it has no root")
    return roots


def smallest_root(A: Matrix) -> Number:
    """The lightest root of tdet(I ⊕ zA). Undefined for a nilpotent matrix."""
    return _some_roots(A)[0]


def largest_root(A: Matrix) -> Number:
    """The heaviest root of tdet(I ⊕ zA). Undefined for a nilpotent matrix."""
    return _some_roots(A)[-1]
