"""Why a word has the answer that it has, in a sentence that a person can check."""

from collections.abc import Iterable, Sequence
from itertools import combinations, islice

from ... import theory
from ...theory import Matrix, format_number
from ...theory.determinant import permutation_weight
from ...theory.digraphs import family_sum
from ...theory.permutations import all_permutations, cycle_notation


def _listed(vertices: Iterable[int]) -> str:
    return ", ".join(str(v + 1) for v in vertices)


def route(cycle: Sequence[int]) -> str:
    """A cycle as `1 → 2 → 1`."""
    return " → ".join(str(v + 1) for v in (*cycle, cycle[0]))


def triangularizable(*family: Matrix) -> str:
    if cycle := theory.shortest_cycle(*family):
        return f"the {'digraph' if len(family) == 1 else 'union of the digraphs'} has the cycle {route(cycle)}"
    order = theory.algorithm_1(family_sum(*family)).order or ()
    return f"loops aside, every edge points forward in the order {_listed(order)}"


def unicellular(A: Matrix) -> str:
    orders = [_listed(order) for order in islice(theory.topological_orders(A), 2)]
    if len(orders) == 2:
        return f"one topological order is {orders[0]}, and another is {orders[1]}"
    return f"the only topological order is {orders[0]}" if orders else triangularizable(A)


def nilpotent(A: Matrix) -> str:
    if index := theory.nilpotency_index(A):
        return f"raised to the power {index}, it is zero" if index > 1 else "it is zero"
    loops = [i for i, row in enumerate(A.rows) if i in row]
    return f"the digraph has a loop at {loops[0] + 1}" if loops else triangularizable(A)


def projector(A: Matrix) -> str:
    return "it equals its square" if theory.is_projector(A) else f"its square is {A @ A}"


def commute(*family: Matrix) -> str:
    for A, B in combinations(family, 2):
        if A @ B != B @ A:
            return f"the two products are {A @ B} and {B @ A}"
    return f"both products are {family[0] @ family[1]}" if len(family) == 2 else "every two of them commute"


def classes(*family: Matrix) -> str:
    each = (" ".join(f"{{{_listed(block)}}}" for block in theory.classes(A)) for A in family)
    return "the classes are " + "; and ".join(each)


def reduced_digraphs(*family: Matrix) -> str:
    edges = (sorted(theory.reduced_digraph(A).edges) for A in family)
    each = (", ".join(f"{{{_listed(a)}}} → {{{_listed(b)}}}" for a, b in links) or "none" for links in edges)
    return f"{classes(*family)}. The edges between them are " + "; and ".join(each)


def perron_roots(A: Matrix) -> str:
    roots = (f"{format_number(root)} on {{{_listed(block)}}}" for block, root in theory.perron_roots(A).items())
    return "the Perron roots are " + ", ".join(roots)


def star(A: Matrix) -> str:
    try:
        return f"its star is {theory.star(A)}"
    except theory.DivergentStarError as error:
        return str(error)


def determinant(A: Matrix) -> str:
    value = theory.tdet(A)
    if A.n > 7:
        return f"the permutation {cycle_notation(theory.optimal_permutation(A))} attains {format_number(value)}"
    best = [cycle_notation(p) for p in all_permutations(A.n) if permutation_weight(A, p) == value]
    if len(best) == 1:
        return f"only the permutation {best[0]} attains {format_number(value)}"
    return f"the permutations {best[0]} and {best[1]} both attain {format_number(value)}"


def kernel(M: Matrix) -> str:
    vectors = theory.kernel_generators(M)
    return f"{vectors[0]} is in the kernel" if vectors else "no vector attains every row's maximum twice"


def eigenvector(A: Matrix, x: Matrix) -> str:
    return f"the matrix sends {x} to {A @ x}"


def dominance(*family: Matrix) -> str:
    D = family_sum(*family)
    for i, j, x in sorted(D.nonzero()):
        if D.algebra.lt(D.entry(i, i), x):
            return f"in {D}, entry ({i + 1}, {j + 1}) outweighs the diagonal entry of its row"
    return f"in {D}, no entry outweighs the diagonal entry of its row"


def _product(factors: Iterable[tuple[theory.Number, theory.Number]], A: Matrix) -> str:
    return "".join(f"({theory.Polynomial.of_factors([factor], A.algebra)})" for factor in factors)


def _factors(A: Matrix, B: Matrix, answer: theory.Factorization) -> str:
    P = theory.characteristic_polynomial(A, B)
    if answer.factors is not None:
        return f"P = {P}, which as a function is {_product(answer.factors, A)}"
    return f"P = {P}; {answer.reason}"


def linear_factors(A: Matrix, B: Matrix) -> str:
    return _factors(A, B, theory.linear_factorization(A, B))


def diagonal_factors(A: Matrix, B: Matrix) -> str:
    return _factors(A, B, theory.diagonal_factorization(A, B))


def algorithm_3(A: Matrix, B: Matrix) -> str:
    run = theory.unsound_algorithm_3(A, B)
    answer = "not factorizable" if run.asserted_factors is None else _product(run.asserted_factors, A)
    return f"it finds T = {format_number(run.T)} and D0 = {format_number(run.D0)}, so it answers {answer}"


def root(A: Matrix, B: Matrix, z1: theory.Number, z2: theory.Number) -> str:
    P = theory.characteristic_polynomial(A, B)
    values = ", ".join(format_number(x) for _, x in sorted(P.monomials_at(z1, z2).items()))
    return f"P = {P}, and its monomials take the values {values}"


def roots(A: Matrix) -> str:
    return "the roots are " + ", ".join(map(format_number, theory.characteristic_roots(A)))
