"""The Kleene star."""

from .digraphs import cycle_weight, cycles
from .errors import DivergentStarError
from .matrix import Matrix
from .numbers import format_number

__all__ = ["is_convergent", "is_kleene_star", "star"]


def _divergence(A: Matrix, cycle: tuple[int, ...]) -> DivergentStarError:
    route = " -> ".join(A.labels[v] if A.labels else str(v + 1) for v in (*cycle, cycle[0]))
    side = "above" if A.algebra.maximizing else "below"
    weight = format_number(cycle_weight(A, cycle))
    return DivergentStarError(
        f"the star diverges: the cycle {route} has weight {weight}, which is {side} {A.algebra.one}", cycle
    )


def star_by_definition(A: Matrix) -> Matrix:
    """The limit of I ⊕ A ⊕ A² ⊕ ..., reached when a further term adds nothing.

    If A^n still adds something, a walk gained by going round a cycle, and gains again each time.
    """
    total = power = Matrix.identity(A.n, A.algebra)
    for _ in range(A.n):
        power = power @ A
        if total + power == total:
            return total
        total += power
    raise _divergence(A, next(C for C in cycles(A) if A.algebra.lt(A.algebra.one, cycle_weight(A, C))))


def star(A: Matrix) -> Matrix:
    """A* = I ⊕ A ⊕ A² ⊕ ..., or a `DivergentStarError` that names a cycle heavier than the one.

    >>> print(star(Matrix([[0, 2], ["1/2", 0]])))
    [1 2; 1/2 1]
    """
    return star_by_definition(A)


def is_convergent(A: Matrix) -> bool:
    """Whether A* exists."""
    try:
        star(A)
    except DivergentStarError:
        return False
    return True


def is_kleene_star(A: Matrix) -> bool:
    """Whether A = A*."""
    return is_convergent(A) and star(A) == A
