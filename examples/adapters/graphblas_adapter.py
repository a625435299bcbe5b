"""The gate's adapter for python-graphblas, in which an entry that is not stored is the zero."""

import graphblas as gb
import numpy as np

ALGEBRA = "max-plus"


def sparse(A):
    rows, columns = np.nonzero(np.isfinite(A))
    return gb.Matrix.from_coo(rows, columns, A[rows, columns], dtype=float, nrows=A.shape[0], ncols=A.shape[1])


def dense(expression):
    return expression.new().to_dense(fill_value=-np.inf)


def add(A, B):
    return dense(sparse(A).ewise_add(sparse(B), gb.monoid.max))


def product(A, B):
    return dense(sparse(A).mxm(sparse(B), gb.semiring.max_plus))


def power(A, k):
    return dense(sparse(A).power(k, gb.semiring.max_plus))
