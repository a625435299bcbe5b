"""Digraphs, triangular forms, permutations and the properties that products define."""

import itertools
import random

import networkx as nx
import pytest

from maxcheck import theory as t
from maxcheck.theory import Matrix, digraphs, products, triangular
from maxcheck.theory.permutations import cycle_notation


def of_edges(n, edges):
    rows = [{} for _ in range(n)]
    for i, j in edges:
        rows[i][j] = 1
    return Matrix.from_nonzero(rows, n, t.MAX_TIMES)


def assert_answers(found, *family):
    if found:
        assert found.cycle is None and t.permutation_matrix(found.order, family[0].algebra) == found.P
        assert all(t.is_upper_triangular(t.conjugate(A, found.P)) for A in family)
    else:
        assert found.P is None and len(found.cycle) > 1 and found.cycle in t.cycles(digraphs.family_sum(*family))


def test_one_matrix_against_the_definitions(every, draw, algebra):
    for A in every(1) + every(2) + every(3)[::7] + [draw(n, density=0.25) for n in (4, 5) for _ in range(8)]:
        orders = sorted(t.triangularizing_orders(A))
        assert sorted(t.topological_orders(A)) == orders
        assert t.is_triangularizable(A) == t.is_acyclic(A) == digraphs.is_acyclic_by_definition(A) == bool(orders)
        assert t.is_unicellular(A) == triangular.is_unicellular_by_definition(A) == (len(orders) == 1)
        assert t.has_topological_order(A) == digraphs.has_topological_order_by_definition(A)
        assert t.is_nilpotent(A) == products.is_nilpotent_by_definition(A)
        assert t.nilpotency_index(A) == next((k for k in range(1, A.n + 1) if (A**k).is_zero()), None)
        assert t.is_invertible(A) == t.is_generalized_permutation(A)
        assert t.is_diagonal(A) == (t.is_upper_triangular(A) and t.is_upper_triangular(A.transpose()))
        assert_answers(t.algorithm_1(A), A)


def test_pairs_against_the_definitions(draw):
    for n in (2, 3, 4) * 15:
        A, B = draw(n, "integers", 0.3), draw(n, "integers", 0.3)
        literal = triangular.are_simultaneously_triangularizable_by_definition(A, B)
        assert t.are_simultaneously_triangularizable(A, B) == bool(t.algorithm_2(A, B)) == literal
        assert_answers(t.algorithm_2(A, B), A, B)
        assert t.union_matrix(A, B) == A + B
        assert t.is_subgraph(A, A + B) and t.is_subgraph(A + B, A) == set(t.digraph(B).edges).issubset(A.support())


def test_three_matrices_that_only_pairwise_triangularize():
    family = [of_edges(3, [edge]) for edge in ((0, 1), (1, 2), (2, 0))]
    assert all(t.are_simultaneously_triangularizable(A, B) for A, B in itertools.combinations(family, 2))
    assert not t.are_simultaneously_triangularizable(*family) and t.shortest_cycle(*family) == (0, 1, 2)


def test_algorithm_1_takes_vertices_first_in_first_out():
    assert t.algorithm_1(of_edges(5, [(1, 2), (1, 0), (3, 4)])).order == (1, 3, 0, 2, 4)


def test_classes_and_shortest_cycles_against_networkx():
    r = random.Random(0)
    for _ in range(150):
        n = r.randint(1, 25)
        edges = {(r.randrange(n), r.randrange(n)) for _ in range(r.randint(0, 2 * n))}
        A = of_edges(n, [(i, j) for i, j in edges if i <= j or (j, i) not in edges])
        G = t.digraph(A, loops=False)
        R = nx.condensation(G)
        R = nx.relabel_nodes(R, {k: tuple(sorted(R.nodes[k]["members"])) for k in R})
        assert t.classes(A) == list(nx.lexicographical_topological_sort(R))
        assert set(t.reduced_digraph(A).edges) == set(R.edges) and t.is_irreducible(A) == (len(R) == 1)
        lengths = dict(nx.all_pairs_shortest_path_length(G))
        girth = min((lengths[j][i] + 1 for i, j in G.edges if i in lengths[j]), default=None)
        cycle = t.shortest_cycle(A)
        assert (cycle and len(cycle)) == girth
        assert cycle is None or (t.cycle_weight(A, cycle) == 1 and cycle[0] == min(cycle))


def test_a_long_thick_ring_takes_linear_work():
    n, names = 3000, random.Random(0).sample(range(3000), 3000)
    A = of_edges(n, [(names[i], names[(i + step) % n]) for i in range(n) for step in (1, 2, 3)])
    with t.work_limit(200 * n):
        assert len(t.shortest_cycle(A)) == n // 3
    assert t.classes(A) == [tuple(range(n))] and len(t.algorithm_1(A).cycle) >= n // 3


def test_cycles_come_shortest_first(like):
    assert list(t.cycles(like("1 1 1; 1 0 1; 1 1 0"))) == [(0,), (0, 1), (0, 2), (1, 2), (0, 1, 2), (0, 2, 1)]
    assert list(t.cycles(Matrix.identity(9))) == [(i,) for i in range(9)]


def test_frobenius_form(like, algebra):
    A, B = like("0 2 0; 4 0 0; 8 0 1"), like("0 1 0; 0 0 0; 0 0 0")
    form = t.frobenius_form(A, B)
    assert form.classes == ((2,), (0, 1)) and form.forms[0] == like("1 8 0; 0 0 2; 0 4 0")
    assert form.forms == (t.conjugate(A, form.P), t.conjugate(B, form.P))
    assert t.have_common_frobenius_form(A, A @ A @ A) and not t.have_common_frobenius_form(A, B)
    assert list(t.digraph(B).edges(data="weight")) == [(0, 1, algebra.one)]


def test_a_matrix_and_its_square_share_access_but_not_a_reduced_digraph(like):
    A = like("1 1 0; 0 2 1; 0 0 4")
    assert t.have_same_access(A, A @ A) and not t.have_same_reduced_digraph(A, A @ A)
    assert t.have_same_reduced_digraph(A, 2 * A) and not t.have_same_access(A, A.transpose())
    assert not t.have_same_reduced_digraph(like("0 1; 1 0"), like("1 0; 0 1"))


def test_generalized_permutations(like, algebra):
    P = t.permutation_matrix([1, 2, 0], algebra, weights=[algebra.from_log(k) for k in (1, 2, 3)])
    assert (P, t.inverse(P)) == (like("0 0 8; 2 0 0; 0 4 0"), like("0 1/2 0; 0 0 1/4; 1/8 0 0"))
    with pytest.raises(t.UndefinedError, match=r"^the matrix has no inverse$"):
        t.inverse(like("1 1; 0 1"))


def test_cycle_notation():
    assert [cycle_notation(sigma) for sigma in ([0], [1, 0, 2], [2, 4, 3, 0, 1])] == ["id", "(1 2)", "(1 3 4)(2 5)"]
    assert cycle_notation([1, 0], ["New York", "Oslo"]) == "(New York, Oslo)"


def test_commutants(like):
    U, E12, E21 = like("1 1; 0 1"), like("0 1; 0 0"), like("0 0; 1 0")
    assert t.commutator(E12, like("0 0; 2 0")) == like("2 0; 0 2")
    assert t.commute(U, E12) and not t.commute(U, E12, E21)
    assert t.in_commutant(U.transpose(), U, like("0 0; 0 0")) and not t.in_commutant(E12, U, E21)
    assert t.columns_avoid_rows(E12, E12) and not t.columns_avoid_rows(E12, E21)


def test_row_dominance(like):
    assert t.is_row_dominant(like("2 2; 1 1")) and not t.is_row_dominant(like("2 1; 2 1"))
    assert t.are_diagonally_dominant(like("1 1; 0 1"), like("0 0; 1 0"))
    assert not t.are_diagonally_dominant(like("1 1; 0 1"), like("0 0; 2 0"))
