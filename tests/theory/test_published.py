"""Values that others have printed: the paper's examples, other libraries' manuals and tests, and known counts."""

import itertools
from fractions import Fraction

import pytest

from maxcheck import theory as t
from maxcheck.theory import Matrix

OPERATIONS = {"product": Matrix.__matmul__, "power": Matrix.__pow__}

# Each row is credited to the project, the file and the revision in which its value is published.
PUBLISHED = {
    "sagemath/sage tropical_matrix.py 60268ce": ("max-plus", "cycle_mean", ["[-2 1 -3; 3 0 3; 5 2 1]"], "3"),
    "semigroups/Semigroups maxplusmat.xml 0a543a5": ("max-plus", "cycle_mean", ["[ε 1 -4; 2 ε 0; 0 1 1]"], "3/2"),
    "Lecrapouille/MaxPlus.jl test_howard.jl 7fdce9f": ("max-plus", "cycle_mean", ["[1 1; ε 2]"], "2"),
    "Lecrapouille/MaxPlus.jl test_maxplus.jl 7fdce9f, star": ("max-plus", "star", ["[-1 2; ε -3]"], "[0 2; -inf 0]"),
    "Lecrapouille/MaxPlus.jl test_maxplus.jl 7fdce9f, larger star": (
        "max-plus",
        "star",
        ["[ε 2 3; -10 -10 -1; -5 -2 0]"],
        "[0 2 3; -6 0 -1; -5 -2 0]",
    ),
    "Lecrapouille/MaxPlus.jl test_maxplus.jl 7fdce9f, A^2": ("max-plus", "power", ["[4 3; 7 ε]", 2], "[10 7; 11 10]"),
    "Lecrapouille/MaxPlus.jl test_maxplus.jl 7fdce9f, A^0": (
        "max-plus",
        "power",
        ["[4 3; 7 ε]", 0],
        "[0 -inf; -inf 0]",
    ),
    "polymake/polymake arithmetic.cc 1b5a187": ("max-plus", "tdet", ["[1 0 0; 0 1 0; 0 0 1]"], "3"),
    "oscar-system/Oscar.jl TropicalGeometry/matrix.jl 05f98be": ("min-plus", "tdet", ["[1 2; 3 4]"], "5"),
    "TensorBFS/tropical-gemm test_tropical_gemm.py cf4dbd1": (
        "max-times",
        "product",
        ["[1 2 3; 4 5 6]", "[1 2; 3 4; 5 6]"],
        "[15 18; 30 36]",
    ),
}

FAULTS_OF_OTHER_LIBRARIES = [
    ("max-plus", "power", ["[3]", 0], "[0]"),
    ("max-plus", "product", ["[ε]", "[-1]"], "[-inf]"),
    ("max-plus", "tdet", ["[1 ε; 2 ε]"], "-inf"),
    ("max-plus", "tdet", ["[0 0; 1 0]"], "1"),
    ("max-plus", "cycle_mean", ["[ε 0; 1 ε]"], "1/2"),
    ("max-plus", "cycle_mean", ["[0 ε; ε 1]"], "1"),
    ("min-plus", "star", ["[ε 0; ε ε]"], "[0 0; inf 0]"),
    ("min-plus", "star", ["[0 1e-9; ε 0]"], "[0 1/1000000000; inf 0]"),
]


@pytest.mark.parametrize(
    "case", [pytest.param(case, id=source) for source, case in PUBLISHED.items()] + FAULTS_OF_OTHER_LIBRARIES
)
def test_value(case):
    name, operation, arguments, expected = case
    arguments = [Matrix(x, name) if isinstance(x, str) else x for x in arguments]
    assert str((OPERATIONS.get(operation) or getattr(t, operation))(*arguments)) == expected
    if operation in ("tdet", "cycle_mean"):
        # Padded with a block that changes nothing, the matrix is too large for the literal form to be used.
        padding = (Matrix.identity if operation == "tdet" else Matrix.zeros)(10, name)
        assert str(getattr(t, operation)(t.direct_sum(*arguments, padding))) == expected


def test_faults_of_other_libraries_that_are_not_values():
    assert Matrix("[0]", "max-plus") != Matrix("[ε]", "max-plus")
    A = Matrix("[ε 0 ε; ε ε 0; 1 ε ε]", "max-plus")
    assert [str(x) for x in t.eigenvectors(A, "1/3")] == ["[0; 1/3; 2/3]"]
    with pytest.raises(t.DivergentStarError, match=r"^the star .* 1 -> 2 -> 1 has weight -1, which is below 0$"):
        t.star(Matrix("[ε 1; -2 ε]", "min-plus"))


@pytest.mark.parametrize(("n", "counts"), [(2, [3, 12, 11, 8, 4]), (3, [25, 200, 123, 96, 29])])
def test_counts_of_zero_one_matrices(every, n, counts):
    words = (t.is_nilpotent, t.is_triangularizable, t.is_projector, t.is_unicellular, t.is_kleene_star)
    matrices = every(n)
    assert [sum(map(word, matrices)) for word in words] == counts


def test_example_2_6():
    A = Matrix("[2 5 3; 6 1 0; 0 2 5]")
    assert not t.is_triangularizable(A)
    assert t.shortest_cycle(A) == (0, 1)


def test_example_3_13():
    A, B = Matrix("[1 1 0; 0 1 0; 0 0 0]"), Matrix("[1 0 1; 0 0 0; 0 0 1]")
    assert t.is_projector(A) and t.is_projector(B) and t.are_simultaneously_triangularizable(A, B)
    assert t.commutator(A, B) == Matrix("[1 1 1; 0 0 0; 0 0 0]")
    assert not t.is_nilpotent(t.commutator(A, B))


def test_example_3_15():
    A = Matrix("[1 0 7 0; 0 1 0 5; 0 0 1 0; 6 0 0 1]")
    found = t.algorithm_1(A)
    assert t.is_unicellular(A) and found.order == (1, 3, 0, 2)
    assert t.conjugate(A, found.P) == Matrix("[1 5 0 0; 0 1 6 0; 0 0 1 7; 0 0 0 1]")
    assert list(t.invariant_chains(A)) == [({1}, {1, 3}, {1, 3, 0}, {0, 1, 2, 3})]


def test_example_3_23():
    A, B = Matrix("[2 2 0 0; 0 3 2 0; 0 0 4 2; 0 0 0 5]"), Matrix("[4 0 0 0; 0 5 0 0; 0 0 6 0; 2 0 0 7]")
    assert t.algorithm_2(A, B).cycle == t.shortest_cycle(A, B) == (0, 1, 2, 3)
    assert t.diagonal_factorization(A, B).factors == ((2, 4), (3, 5), (4, 6), (5, 7))
    assert t.permutation_weight(t.pencil(A, B, 1, 1), (1, 2, 3, 0)) == 16


def test_example_3_25():
    A, B = Matrix("[10 0 2 0; 0 7 0 0; 0 0 0 0; 0 0 0 8]"), Matrix("[4 0 0 0; 0 5 0 0; 3 0 9 0; 0 0 0 8]")
    factors = ((10, 4), (7, 5), (0, 9), (8, 8))
    assert t.unsound_algorithm_3(A, B) == t.PrintedAlgorithm3(5040, 5040, factors)
    assert t.linear_factorization(A, B).factors == factors


def test_train_example():
    A, B = Matrix("[0 1.30 0; 0 0 1.20; 0 0 0]"), Matrix("[0 0 0; 0 0 0; 1.40 0 0]")
    assert t.characteristic_polynomial(A, B).coefficients == {(0, 0): 1, (2, 1): Fraction("2.184")}
    z1 = Fraction(3, 4)
    z2 = 1 / (Fraction("2.184") * z1**2)
    assert t.is_eigenvalue_pair(A, B, z1, z2) and t.is_root(A, B, z1, z2)
    assert not t.is_eigenvalue_pair(A, B, z1, 1) and not t.is_root(A, B, z1, 1)
    assert t.charpoly_at(A, B, 1, 2) == Fraction("4.368")
    assert t.pair_eigenvectors(A, B, z1, z2) == [Matrix.vector([Fraction("1.56") * z1**2, Fraction("1.2") * z1, 1])]
    assert t.pair_eigenvectors(A, B, 1, 1) == []


def test_algorithm_3_is_wrong_on_8_of_the_144_triangularizable_pairs(every):
    pairs = list(itertools.product(filter(t.is_triangularizable, every(2)), repeat=2))
    answers = [(bool(t.unsound_algorithm_3(A, B)), t.has_linear_factors(A, B)) for A, B in pairs]
    assert (len(pairs), answers.count((True, False)), answers.count((False, True))) == (144, 4, 4)
