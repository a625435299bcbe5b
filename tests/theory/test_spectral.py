import itertools

import pytest

from maxcheck import theory as t
from maxcheck.theory import Matrix


def beside(vectors, n, algebra):
    return Matrix([[v[i, 0] for v in vectors] + [algebra.zero] for i in range(n)], algebra)


def grid(n, algebra, logs):
    values = [algebra.zero, *map(algebra.from_log, logs)]
    return [Matrix.vector(v, algebra) for v in itertools.product(values, repeat=n)]


def assert_extreme(generators, n, algebra):
    for k, v in enumerate(generators):
        assert not t.in_span(beside(generators[:k] + generators[k + 1 :], n, algebra), v)


def test_eigenvectors_against_a_grid(draw, algebra):
    vectors = grid(3, algebra, [-1, 0, 1])
    for _ in range(12):
        A = draw(3)
        spaces = t.eigenspaces(A)
        assert list(spaces) == t.eigenvalues(A) and next(iter(spaces)) == t.cycle_mean(A)
        for value in (algebra.zero, *map(algebra.from_log, (-1, 0, 1))):
            found = [x for x in vectors if not x.is_zero() and A @ x == x.scaled(value)]
            generators = t.eigenvectors(A, value)
            assert generators == spaces.get(value, []) and t.is_eigenvalue(A, value) == bool(generators)
            assert all(t.in_span(beside(generators, 3, algebra), x) and t.is_eigenvector(A, x) for x in found)
            assert all(A @ x == x.scaled(value) for x in generators)
            assert_extreme(generators, 3, algebra)


def test_principal_eigenvectors_are_the_critical_columns(draw, kind, algebra):
    for A in (draw(3, kind, 0.6), draw(4, kind, 1), draw(5, kind, 0.9)):
        if (mean := t.cycle_mean(A)) != algebra.zero:
            K, generators = t.critical_columns(A), t.eigenvectors(A, mean)
            assert sorted({j for _, j, _ in K.nonzero()}) == t.critical_vertices(A)
            assert set(generators) <= set(map(K.column, range(A.n)))
            assert all(t.in_span(beside(generators, A.n, algebra), K.column(j)) for j in range(A.n))


def test_many_critical_components(draw, algebra):
    value = algebra.from_log(2)
    A = t.direct_sum(Matrix.zeros(1, algebra), draw(10) + Matrix.identity(10, algebra).scaled(value))
    assert set(t.eigenvectors(A, value)) == set(map(t.critical_columns(A).column, range(1, 11)))


def test_dense_classes_that_do_not_reach_each_other(draw, algebra):
    block = draw(5, "integers", 1)
    mean, A = t.cycle_mean(block), t.direct_sum(block, block)
    vectors = t.eigenvectors(A, mean)
    assert len(vectors) == 2 * len(t.eigenvectors(block, mean)) and all(A @ x == x.scaled(mean) for x in vectors)


def test_a_heavier_class_upstream_rules_an_eigenvalue_out(like, algebra):
    A = like("4 1 0 0; 0 0 1 0; 0 0 2 1; 0 0 0 8")
    assert t.eigenvalues(A) == [algebra.from_log(3), algebra.from_log(2)]
    assert t.perron_roots(A) == {(i,): A[i, i] for i in range(4)}
    assert t.has_distinct_roots(A) and not t.has_distinct_roots(like("2 1; 0 2"))
    assert t.eigenvectors(like("2 1; 0 2"), algebra.from_log(1)) == [like("1; 0"), like("1/2; 1")]
    assert t.eigenspaces(like("0 1; 0 0")) == {algebra.zero: [like("1; 0")]}
    assert not t.is_eigenvector(A, like("0; 0; 0; 0")) and not t.is_eigenvector(A, like("0; 0; 1; 0"))
    with pytest.raises(t.UndefinedError, match=r"^the matrix has no cycle, so it cannot be scaled by its cycle mean$"):
        t.critical_columns(like("0 1; 0 0"))


@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (1, 3), (3, 3), (2, 4), (3, 4), (4, 4)])
def test_kernel_generators_against_a_grid(draw, algebra, shape):
    height, n = shape
    vectors = grid(n, algebra, [-2, -1, 0])
    for _ in range(3):
        M = draw(height, width=n)
        generators = t.kernel_generators(M)
        assert t.has_kernel(M) == bool(generators)
        assert all(t.in_kernel(M, v) and algebra.sum(x for _, _, x in v.nonzero()) == algebra.one for v in generators)
        assert all(t.in_span(beside(generators, n, algebra), v) for v in vectors if t.in_kernel(M, v))
        assert_extreme(generators, n, algebra)


def test_a_square_matrix_has_a_kernel_exactly_when_it_is_singular(draw):
    for n, kind in itertools.product((2, 3, 4, 5, 6), ("ties", "ties", "integers", "near ties")):
        M = draw(n, kind)
        assert t.has_kernel(M) == t.is_singular(M)


def test_a_generic_kernel_has_a_generator_for_each_set_of_columns(draw, algebra):
    M = draw(3, "fractions", 1, width=6)
    supports = sorted(tuple(i for i, _, _ in v.nonzero()) for v in t.kernel_generators(M))
    assert supports == list(itertools.combinations(range(6), 4))


def test_kernel_of_all_ones(like, algebra):
    J = like("1 1 1; 1 1 1; 1 1 1")
    generators = [like("1; 1; 0"), like("1; 0; 1"), like("0; 1; 1")]
    assert t.pair_eigenvectors(J, J, algebra.one, algebra.zero) == generators
    assert not t.in_span(t.star(J), generators[0]) and not t.in_kernel(J, like("0; 0; 0"))
    assert t.in_span(like("1 0; 1 1"), like("2; 4")) and not t.in_span(like("1 0; 1 1"), like("4; 2"))


def test_a_large_matrix_that_is_not_singular_needs_no_search(draw, algebra):
    assert t.kernel_generators(draw(12, "fractions", 1), limit=0) == []
    assert len(t.kernel_generators(Matrix.zeros(10, algebra))) == 10
