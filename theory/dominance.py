"""The senses in which the diagonal of a matrix, or of a pair, outweighs the rest."""

from .digraphs import cycle_weight, cycles, family_sum
from .matrix import Matrix

__all__ = ["are_diagonally_dominant", "is_cycle_dominant", "is_row_dominant"]


def is_row_dominant(A: Matrix) -> bool:
    """Whether a_ij ≼ a_ii for all i and j."""
    return all(A.algebra.le(x, A.entry(i, i)) for i in range(A.n) for x in A.rows[i].values())


def are_diagonally_dominant(A: Matrix, B: Matrix) -> bool:
    """The formula of Definition 3.26: a_ij ⊕ b_ij ≼ a_ii ⊕ b_ii for all i and j.

    Relabelling the vertices does not change it, so the definition's P is not needed. That A and B are
    triangularizable is not part of it; the claims state that beside it.
    """
    return is_row_dominant(family_sum(A, B))


def is_cycle_dominant_by_definition(A: Matrix) -> bool:
    """Whether no cycle outweighs the product of the diagonal entries on its vertices."""
    algebra = A.algebra
    return all(algebra.le(cycle_weight(A, C), algebra.product(A.entry(i, i) for i in C)) for C in cycles(A))


def is_cycle_dominant(A: Matrix) -> bool:
    """Whether the identity permutation is optimal in every principal submatrix."""
    return is_cycle_dominant_by_definition(A)
