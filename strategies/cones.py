"""Vectors in the cones of a given matrix."""

from collections.abc import Sequence
from functools import cache, partial

from hypothesis import strategies as st

from ..theory.cones import kernel_generators
from ..theory.matrix import Matrix
from ..theory.spectral import eigenvalues, eigenvectors
from .tape import Tape, built, check_matrices


def _combination(tape: Tape, generators: Sequence[Matrix]) -> Matrix:
    """A nonzero member of the cone."""
    total = tape.pick(generators).scaled(tape.weight())
    for g in generators:
        if tape.chance(0.5):
            total += g.scaled(tape.weight())
    return total


def eigenvectors_of(A: Matrix) -> st.SearchStrategy[Matrix]:
    """Nonzero x with Ax = λx, for every eigenvalue λ. Shrinks to an extreme eigenvector of the cycle mean."""
    check_matrices(A)
    values, generators = eigenvalues(A), cache(partial(eigenvectors, A))
    return built(lambda tape: _combination(tape, generators(tape.pick(values))), A.n, A.algebra)


def kernel_vectors(M: Matrix) -> st.SearchStrategy[Matrix]:
    """The vectors that are `in_kernel` of M; `nothing()` if there are none. Shrinks to an extreme one."""
    check_matrices(M)
    if not (generators := kernel_generators(M)):
        return st.nothing()
    return built(lambda tape: _combination(tape, generators), M.shape[1], M.algebra)
