import gc
import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from maxcheck.theory import InputError, Matrix, parse_matrix


def market(kind, body, algebra="max-times"):
    return parse_matrix(f"%%MatrixMarket matrix {kind}\n% a comment\n{body}", algebra)


def test_an_absent_entry_is_the_zero_and_a_stored_0_is_the_number():
    body = "2 2 2\n1 1 0\n2 1 2.5E-1\n"
    assert market("coordinate real general", body, "max-plus") == Matrix("[0 ε; 1/4 ε]", "max-plus")
    assert market("coordinate\u00a0real\tgeneral ", body) == Matrix("[0 0; 1/4 0]")


def test_comments_empty_lines_and_capitals():
    assert market("COORDINATE Pattern GENERAL", "2 3 2\n\n1 3\n% between\n2 1\n") == Matrix("[0 0 1; 1 0 0]")
    assert market("Array Double Symmetric", "2 2\n 1 \n\n% between\n2\n3") == Matrix("[1 2; 2 3]")
    assert market("coordinate real skew-symmetric", "2 2 1\n2 1 0") == Matrix.zeros(2)


def test_a_pattern_holds_the_one(algebra):
    expected = Matrix([["ε", algebra.one], [algebra.one, "ε"]], algebra)
    assert market("coordinate pattern symmetric", "2 2 1\n2 1", algebra) == expected


@pytest.mark.parametrize("rows", [[[1, 2, 3], [4, 5.5, 6]], [[1, 2], [2, -3]], [[0, 2, 1], [-2, 0, 3], [-1, -3, 0]]])
@pytest.mark.parametrize("sparse", [False, True])
def test_what_scipy_writes(rows, sparse):
    file = io.BytesIO()
    scipy.io.mmwrite(file, scipy.sparse.coo_array(rows) if sparse else np.array(rows))
    expected = Matrix([["ε" if sparse and x == 0 else x for x in row] for row in rows], "max-plus")
    assert parse_matrix(file.getvalue().decode(), "max-plus") == expected


def test_a_large_matrix_stays_sparse():
    n = 100_000
    A = market("coordinate integer general", f"{n} {n} {n}\n" + "".join(f"{i + 1} {n - i} {i + 1}\n" for i in range(n)))
    assert all(row == {n - 1 - i: i + 1} for i, row in enumerate(A.rows))
    assert A.shape == (n, n)


@pytest.mark.parametrize(
    ("kind", "body", "message"),
    [
        (
            "coordinate complex general",
            "1 1 1\n1 1 1 0",
            "line 1 must read %%MatrixMarket matrix, then coordinate or array, then real, integer or pattern, then "
            "general, symmetric or skew-symmetric",
        ),
        (
            "coordinate real general",
            "2 2",
            "the line after the comments must count the rows, columns and entries, and it is '2 2'",
        ),
        ("coordinate real general", "2 2 1\n0 1 5", "line 4: '0 1 5' is outside the 2 x 2 matrix; count from 1"),
        ("coordinate real general", "2 2 2\n1 1 0\n1 1 5", "line 5, row 1, column 1: this entry is given twice"),
        ("coordinate real general", "2 2 2\n1 1 5", "the header declares 2 entries, and the file ends after 1"),
        (
            "coordinate real general",
            "2 2 1\n1 1 5\n2 2 5",
            "line 5, row 2, column 2: the header declares 1 entries, and this is one more",
        ),
        ("coordinate real general", "2 2 1\n1 1", "line 4: '1 1' is not a row, a column and a value"),
        (
            "coordinate real general",
            "2 2 1\n1 2 -5",
            "line 4, row 1, column 2: -5 is negative, so it is not in max-times; did you mean --algebra max-plus?",
        ),
        (
            "coordinate real symmetric",
            "2 2 2\n1 2 5\n2 1 6",
            "row 2, column 1: this entry is given twice, once by symmetry",
        ),
        (
            "array real general",
            "2 2 4",
            "the line after the comments must count the rows and columns, and it is '2 2 4'",
        ),
        ("array real general", "2 x", "the line after the comments must count the rows and columns, and it is '2 x'"),
        ("array real general", "2 2\n1\n2\nx\n4", "row 1, column 2: 'x' is not a number"),
        ("coordinate pattern general", "2 2 1\n1 1 1", "line 4: '1 1 1' is not a row and a column"),
        ("coordinate real general", "2 2 1\n1 1 1 1", "line 4: '1 1 1 1' is not a row, a column and a value"),
        ("coordinate real general", "2 2 1\nx 1 1", "line 4: 'x 1 1' is not a row, a column and a value"),
        ("coordinate real general", "2 3 1\n3 1 1", "line 4: '3 1 1' is outside the 2 x 3 matrix; count from 1"),
        ("coordinate real general", "2 3 1\n1 4 1", "line 4: '1 4 1' is outside the 2 x 3 matrix; count from 1"),
        ("coordinate real general", "2 3 1\n1 0 1", "line 4: '1 0 1' is outside the 2 x 3 matrix; count from 1"),
        ("coordinate real general", "0 3 0", "a matrix needs at least one row and one column"),
        ("coordinate real symmetric", "2 3 0", "a symmetric matrix is square, and this one is 2 x 3"),
        (
            "coordinate real skew-symmetric",
            "2 2 1\n2 1 5",
            "row 1, column 2: skew symmetry makes this negative, so it is not in max-times",
        ),
        ("array real general", "2 2\n1\n2\n3", "row 2, column 2: the file ends before this entry"),
        ("array real general", "1 1\n1\n2", "the file has more entries than its 1 x 1 matrix"),
    ],
)
def test_refusals(kind, body, message, refusal):
    assert refusal(InputError, market, kind, body) == message


def test_lines_are_counted_across_blocks(refusal):
    body = "1 1 1\n" + ("%" + "x" * 999 + "\n") * 2500 + "1 1"
    message = "line 2504: '1 1' is not a row, a column and a value"
    assert refusal(InputError, market, "coordinate real general", body) == message


def test_the_garbage_collector_is_left_as_it_was():
    for switch, state in ((gc.disable, False), (gc.enable, True)):
        switch()
        market("coordinate real general", "1 1 0")
        assert gc.isenabled() == state
