"""The tropical determinant, and singularity."""

from collections.abc import Sequence

from .matrix import Matrix
from .numbers import Number
from .permutations import all_permutations

__all__ = ["diagonal_product", "is_singular", "optimal_permutation", "permutation_weight", "tdet", "trace"]


def permutation_weight(A: Matrix, sigma: Sequence[int]) -> Number:
    """The product of the entries a_iσ(i)."""
    return A.algebra.product(A.entry(i, j) for i, j in enumerate(sigma))


def diagonal_product(A: Matrix) -> Number:
    """The weight of the identity permutation."""
    return A.algebra.product(A.diagonal())


def trace(A: Matrix) -> Number:
    """The sum of the diagonal."""
    return A.algebra.sum(A.diagonal())


def tdet_by_definition(A: Matrix) -> Number:
    """Definition 3.18: the sum of the weights of all permutations."""
    return A.algebra.sum(permutation_weight(A, sigma) for sigma in all_permutations(A.n))


def is_singular_by_definition(A: Matrix) -> bool:
    """Definition 3.20: two permutations attain the determinant, even if it is zero."""
    weights = [permutation_weight(A, sigma) for sigma in all_permutations(A.n)]
    return weights.count(A.algebra.sum(weights)) >= 2


def optimal_permutation(A: Matrix) -> tuple[int, ...]:
    """A permutation that attains the determinant."""
    best = tdet_by_definition(A)
    return next(sigma for sigma in all_permutations(A.n) if permutation_weight(A, sigma) == best)


def tdet(A: Matrix) -> Number:
    """Definition 3.18.

    >>> tdet(Matrix([[1, 2], [3, 4]]))
    6
    """
    return permutation_weight(A, optimal_permutation(A))


def is_singular(A: Matrix) -> bool:
    """Definition 3.20."""
    return is_singular_by_definition(A)
