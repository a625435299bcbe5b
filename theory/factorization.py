"""Whether the characteristic polynomial of a pair is a product of linear factors."""

from .matrix import Matrix
from .numbers import Number
from .pencils import characteristic_polynomial
from .permutations import all_permutations
from .polynomials import Polynomial

__all__ = ["has_diagonal_factors", "has_linear_factors"]

Factors = tuple[tuple[Number, Number], ...]


def linear_factors_by_definition(A: Matrix, B: Matrix) -> Factors | None:
    """Pairs (α_i, β_i) with P(z) = ∏ (1 ⊕ α_i z1 ⊕ β_i z2) for every z, or None if there are none.

    Setting z2 to zero shows that the α_i are the reciprocals of the roots of P(z1, 0), filled up with zeros, and
    likewise the β_i. Every way to pair them is tried.
    """
    P, algebra = characteristic_polynomial(A, B), A.algebra
    alphas, betas = (
        ([algebra.inverse(root) for root in P.roots_along(axis)] + [algebra.zero] * A.n)[: A.n] for axis in (0, 1)
    )
    pairings = (tuple(zip(alphas, (betas[i] for i in pi), strict=True)) for pi in all_permutations(A.n))
    return next((f for f in dict.fromkeys(pairings) if P.same_function(Polynomial.of_factors(f, algebra))), None)


def has_linear_factors_by_definition(A: Matrix, B: Matrix) -> bool:
    """Statement (2) of Theorem 3.24, with free coefficients."""
    return linear_factors_by_definition(A, B) is not None


def has_diagonal_factors_by_definition(A: Matrix, B: Matrix) -> bool:
    """Whether P(z) = ∏ (1 ⊕ a_ii z1 ⊕ b_ii z2) for every z."""
    product = Polynomial.of_factors(zip(A.diagonal(), B.diagonal(), strict=True), A.algebra)
    return characteristic_polynomial(A, B).same_function(product)


def has_linear_factors(A: Matrix, B: Matrix) -> bool:
    """Whether P is a product of n linear factors."""
    return has_linear_factors_by_definition(A, B)


def has_diagonal_factors(A: Matrix, B: Matrix) -> bool:
    """Whether P is the product of the factors 1 ⊕ a_ii z1 ⊕ b_ii z2."""
    return has_diagonal_factors_by_definition(A, B)
