"""A correct library in plain floats, written without maxcheck. A test appends its choice of algebra, and its faults."""

import itertools
import math

import numpy as np


def use(algebra):
    global ALGEBRA, PLUS, TIMES, ZERO, ONE
    ALGEBRA = algebra
    PLUS = np.maximum if algebra.startswith("max") else np.minimum
    TIMES, ONE = (np.add, 0.0) if algebra.endswith("plus") else (np.multiply, 1.0)
    ZERO = {"max-times": 0.0, "max-plus": -np.inf}.get(algebra, np.inf)


use("max-plus")


def eye(n):
    return np.where(np.eye(n, dtype=bool), ONE, ZERO)


def add(A, B):
    return PLUS(A, B)


def multiply(A, B):
    return PLUS.reduce(TIMES(A[:, :, None], B[None]), axis=1)


product = multiply


def raise_to(A, k):
    if k < 2:
        return A if k else eye(len(A))
    return multiply(raise_to(A, k // 2), raise_to(A, k - k // 2))


power = raise_to


def commutator(A, B):
    return PLUS(multiply(A, B), multiply(B, A))


def permutation_weights(A):
    return TIMES.reduce(A[range(len(A)), list(itertools.permutations(range(len(A))))], axis=1)


def tdet(A):
    return PLUS.reduce(permutation_weights(A))


def singular(A):
    return (permutation_weights(A) == tdet(A)).sum() > 1


def root(x, k):
    return x / k if TIMES is np.add or x == ZERO else math.exp(math.log(x) / k)


def cycle_mean(A):
    return PLUS.reduce([root(PLUS.reduce(raise_to(A, k).diagonal()), k) for k in range(1, len(A) + 1)])


def closure(A):
    return raise_to(PLUS(A, eye(len(A))), len(A) - 1)


def diverges(A):
    return (PLUS(multiply(A, closure(A)).diagonal(), ONE) != ONE).any()


star = closure


def order_of(edges):
    """A triangularizing order, built from the end, and so seldom the first one."""
    order, left = [], list(range(len(edges)))
    while sinks := [v for v in left if not any(edges[v, w] for w in left if w != v)]:
        order.insert(0, sinks[0])
        left.remove(sinks[0])
    return None if left else np.array(order)


def triangularize(A):
    return order_of(np.not_equal(A, ZERO))


def simultaneously_triangularize(A, B):
    return triangularize(PLUS(A, B))


def simtri(*family):
    return triangularize(PLUS.reduce(family)) is not None


def nilpotent(A):
    return np.equal(raise_to(A, len(A)), ZERO).all()


def projector(A):
    return np.array_equal(multiply(A, A), A)


def in_kernel(M, v):
    terms = TIMES(M, v)
    return (v != ZERO).any() and ((terms == PLUS.reduce(terms, axis=1)[:, None]).sum(axis=1) > 1).all()
