import math
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

import maxcheck.theory as t
from maxcheck.theory import InputError, LimitError, Matrix, limits
from maxcheck.theory.matrix import product_by_definition


def test_import_needs_neither_numpy_nor_networkx():
    code = "import sys, maxcheck.theory; print({'numpy', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_entries():
    A = Matrix([[1, "3/2", 0], [0, 0.1, 4]])
    assert (A.shape, A.labels, A.algebra) == ((2, 3), None, t.MAX_TIMES)
    assert A.rows == ({0: 1, 1: Fraction(3, 2)}, {1: Fraction(1, 10), 2: 4})
    assert (A[0, 0] / A[-1, -1], A[1, 0]) == (Fraction(1, 4), 0) and type(A[0, 0]) is Fraction
    assert A.to_strings() == [["1", "3/2", "0"], ["0", "1/10", "4"]]
    assert A.to_numpy().tolist() == [[1, 1.5, 0], [0, 0.1, 4]] and A.to_numpy().dtype == "float64"
    assert A.support() == {(0, 0), (0, 1), (1, 1), (1, 2)}
    assert str(A.transpose()) == "[1 0; 3/2 1/10; 0 4]"
    assert str(A.submatrix([1, 0], [2, 0])) == "[4 0; 0 1]"
    assert str(A.column(1)) == "[3/2; 1/10]"
    assert str(2 * A) == str(A * 2) == "[2 3 0; 0 1/5 8]"
    assert A.scaled(0) == Matrix.zeros(2, columns=3) and A.scaled(0).is_zero() and not A.is_zero()
    with pytest.raises(IndexError):
        A[0, 3]


def test_identities(algebra, draw):
    A, one, zero = draw(3, "integers", 1), Matrix.identity(3, algebra.name), Matrix.zeros(3, algebra.name)
    assert A @ one == one * A == A + zero == A**1 == A and A @ zero == zero and one == A**0
    assert Matrix.vector([1, 2], algebra) == Matrix([[1], [2]], algebra)
    assert t.trace(A) == algebra.sum(A[i, i] for i in range(3))
    assert t.diagonal_product(A) == algebra.product(A[i, i] for i in range(3))
    assert pickle.loads(pickle.dumps(A)) == A == eval(repr(A))


def test_equality_ignores_labels_but_not_shape_or_algebra():
    A = Matrix.from_nonzero([{0: 1}], 1, t.MAX_TIMES, ["x"])
    assert Matrix(A).labels == ("x",) and len({A, Matrix([[Fraction(2, 2)]])}) == 1
    others = [Matrix([[1, 0]]), Matrix([[1]], "max-plus"), Matrix([[2]])]
    assert A not in [*others, 1] and len({hash(M) for M in [A, *others]}) == 4


def test_sum_and_product_entry_by_entry(algebra, draw):
    for _ in range(10):
        A, B, C = draw(2, "integers", width=3), draw(3, "integers", width=4), draw(2, "integers", width=3)
        assert (A + C).tolist() == [[algebra.add(A[i, j], C[i, j]) for j in range(3)] for i in range(2)]
        sums = [[algebra.sum(algebra.mul(A[i, k], B[k, j]) for k in range(3)) for j in range(4)] for i in range(2)]
        assert (A @ B).tolist() == sums


def test_powers(algebra, draw):
    A, power = draw(3, "integers", 0.8), Matrix.identity(3, algebra)
    for k in range(12):
        assert A**k == power
        power = product_by_definition(power, A)
    assert Matrix([[2]], "max-plus") ** limits.EXPONENT == Matrix([[2 * limits.EXPONENT]], "max-plus")


def test_direct_sum(like):
    assert t.direct_sum(like("2 4"), like("8; 1"), like("2")) == like("2 4 0 0; 0 0 8 0; 0 0 1 0; 0 0 0 2")


def test_printing():
    assert repr(Matrix([[1, 2]])) == "Matrix('[1 2]')"
    assert repr(Matrix([[1]], "min-plus")) == "Matrix('[1]', algebra='min-plus')"
    assert repr(Matrix.identity(1001)) == "<1001 x 1001 max-times Matrix with 1,001 nonzero entries>"
    assert repr(Matrix.identity(100)).startswith("Matrix(") and repr(Matrix.zeros(1, columns=10_001)).startswith("<")
    assert Matrix([[1, 2], [3, 4]])._repr_latex_() == r"$\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}$"
    assert Matrix.identity(30)._repr_latex_() and Matrix.identity(31)._repr_latex_() is None
    assert "pmatrix" in t.latex_matrix(Matrix([[1] * 10]))
    row = " & ".join("1" * 11)
    assert t.latex_matrix(Matrix([[1] * 11])) == r"\left(\begin{array}{ccccccccccc} " + row + r" \end{array}\right)"


def test_latex_numbers():
    texts = ["-3/2", "1/2", "0", "-4", "inf", "-inf", "6^(1/2)", "(1/2)^(1/3)"]
    due = r"-\frac{3}{2} \frac{1}{2} 0 -4 \infty -\infty \sqrt{6} \sqrt[3]{\frac{1}{2}}"
    assert [t.latex_number(t.parse_number(text)) for text in texts] == due.split()


WIDE, ONE, TWO = Matrix([[1, 2]]), Matrix([[1]]), Matrix([[1, 2], [3, 4]])
REFUSALS = [
    (lambda: Matrix([]), "a matrix needs at least one row and one column"),
    (lambda: Matrix([[]]), "a matrix needs at least one row and one column"),
    (lambda: Matrix([[1, 2], [3]]), "row 2, column 2: this row has 1 entry, and row 1 has 2"),
    (lambda: Matrix([[1], [3, 4]]), "row 2, column 2: this row has 2 entries, and row 1 has 1"),
    (lambda: Matrix([[1, "x"]]), "row 1, column 2: 'x' is not a number"),
    (lambda: WIDE + TWO, "cannot add a 1 x 2 and a 2 x 2 matrix"),
    (lambda: TWO @ WIDE, "cannot multiply a 2 x 2 by a 1 x 2 matrix"),
    (lambda: ONE @ Matrix([[1]], "max-plus"), "cannot mix a max-times matrix with a max-plus matrix"),
    (lambda: ONE + Matrix([[1]], "max-plus"), "cannot mix a max-times matrix with a max-plus matrix"),
    (lambda: ONE**-1, "the exponent of a matrix cannot be negative, and it is -1"),
    (lambda: ONE ** (limits.EXPONENT + 1), "an exponent may be at most 100,000"),
    (lambda: TWO.permuted([0, 0]), "[0, 0] is not a permutation of 0, ..., 1"),
    (lambda: t.permutation_matrix([0, 2]), "[0, 2] is not a permutation of 0, ..., 1"),
    (lambda: t.permutation_matrix([0], weights=[0]), "a generalized permutation of size 1 needs 1 nonzero weights"),
    (lambda: t.permutation_matrix([0], weights=[]), "a generalized permutation of size 1 needs 1 nonzero weights"),
    (t.commute, "at least one matrix is needed"),
    (lambda: t.in_kernel(TWO, WIDE), "a column of 2 entries is needed, and this is 1 x 2"),
    (lambda: t.in_span(TWO, WIDE), "a column of 2 entries is needed, and this is 1 x 2"),
    (lambda: t.is_eigenvector(TWO, WIDE), "a column of 2 entries is needed, and this is 1 x 2"),
    (lambda: t.in_span(ONE, Matrix([[1]], "max-plus")), "cannot mix a max-times matrix with a max-plus matrix"),
    (lambda: list(t.cycles(Matrix.zeros(10))), "a literal definition is evaluated up to size 9, and this is size 10"),
]


def test_refusals_name_the_cause():
    for call, message in REFUSALS:
        with pytest.raises(InputError) as raised:
            call()
        assert str(raised.value) == message


OF_ONE = """algorithm_1 characteristic_roots classes critical_cycle critical_vertices cycle_mean eigenspaces eigenvalues
is_acyclic is_convergent is_cycle_dominant is_irreducible is_kleene_star is_nilpotent is_projector is_singular
optimal_permutation second_optimal_permutation shortest_cycle star tdet is_generalized_permutation is_row_dominant"""
OF_TWO = """algorithm_2 are_diagonally_dominant characteristic_polynomial columns_avoid_rows commutator commute
diagonal_factorization digraph_union frobenius_form have_same_access have_same_reduced_digraph is_pencil_dominant
is_subgraph linear_factorization shortest_cycle unsound_algorithm_3"""


def test_shapes_are_checked():
    for name in OF_ONE.split():
        for A in (WIDE, Matrix([[0, 0, 1], [1, 0, 0]]), WIDE.transpose()):
            with pytest.raises(InputError, match=r"^a square matrix is needed, and this one is \d x \d$"):
                getattr(t, name)(A)
    for name in OF_TWO.split():
        with pytest.raises(InputError, match=r"^the matrices must have one size, and they are 1 x 1, 2 x 2$"):
            getattr(t, name)(ONE, TWO)


def test_other_operands_are_left_to_python():
    for call in (lambda: ONE + 1, lambda: ONE @ 1, lambda: ONE**0.5):
        with pytest.raises(TypeError):
            call()


def test_a_huge_sparse_matrix_is_not_written_out(monkeypatch):
    monkeypatch.setattr(limits, "DENSE_ENTRIES", 6)
    assert Matrix.zeros(2, "min-plus", columns=3).tolist() == [[math.inf] * 3] * 2
    with pytest.raises(LimitError, match=r"^a 7 x 1 matrix is too large to write out; the limit is 6 entries$"):
        Matrix.zeros(7, columns=1).tolist()
