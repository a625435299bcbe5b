"""Evaluating a term or a formula on given values."""

import re
from collections.abc import Mapping
from typing import Any

from ...theory import MAX_TIMES, Algebra, InputError, Matrix, get_algebra
from ...theory.reading import as_matrix
from .builder import Builder
from .evaluation import Evaluation
from .syntax import read
from .tree import Node, Sort, mentions_size, variable_sort, walk


def read_value(name: str, source: object, algebra: Algebra) -> Any:
    """The value of one variable, as the sort that its name calls for."""
    if not re.fullmatch(r"[A-Za-z][0-9]*", name) or name in ("I", "O", "n"):
        raise InputError(f"{name[:40]!r} cannot be a variable: use one letter with optional digits, and not I, O or n")
    sort = variable_sort(name)
    try:
        if sort is Sort.SCALAR:
            return algebra.number(source)
        if (
            sort is Sort.VECTOR
            and isinstance(source, list | tuple)
            and not any(isinstance(x, list | tuple) for x in source)
        ):
            return Matrix.vector(source, algebra)
        A = as_matrix(source, algebra)
    except InputError as error:
        raise type(error)(f"the {sort.value} {name}: {error}") from None
    if sort is Sort.VECTOR and 1 not in A.shape:
        raise InputError(f"{name} names a vector, and its value is {A.shape[0]} x {A.shape[1]}; use a capital letter")
    return A.transpose() if sort is Sort.VECTOR and A.shape[1] > 1 else A


def prepare(text: str, values: Mapping[str, object], algebra: Algebra | str | None) -> tuple[Node, Evaluation]:
    """The tree of an expression, and its evaluation on the values."""
    carried = next((x.algebra for x in values.values() if isinstance(x, Matrix)), MAX_TIMES)
    algebra = get_algebra(algebra or carried)
    case = {name: read_value(name, source, algebra) for name, source in values.items()}
    given, body, where = read(text).children
    builder = Builder(text, algebra, {}, {name: variable_sort(name) for name in case})
    if where:
        builder.where(where)
    root = builder.build(body, Sort.FORMULA if given else None)
    if given:
        root = builder.make("=>", Sort.FORMULA, (builder.build(given.children[0], Sort.FORMULA), root))
    if missing := sorted(root.variables - case.keys()):
        raise InputError(f"no value is given for {', '.join(missing)}")
    nodes = list(walk(root))
    used = [case[node.text] if node.op == "var" else node.value for node in nodes] + [*case.values()] * (
        not root.variables
    )
    sizes = {k for x in used if isinstance(x, Matrix) for k in x.shape if k > 1 or x.shape == (1, 1)}
    if len(sizes) != 1 and any(x.op in ("I", "n") or (x.op == "^" and mentions_size(x.value)) for x in nodes):
        raise InputError("I and n take their size from the matrices, so those must have one size")
    return root, Evaluation(algebra, max(sizes, default=1), case)


def evaluate(expression: str, /, *, algebra: Algebra | str | None = None, **values: object) -> Any:
    """The exact value of a term or a formula: a `Matrix`, a number or a truth value.

    >>> print(evaluate("cycle_mean(A*B)", A=[[0, 2], [3, 0]], B="[1 0; 0 1]"))
    6^(1/2)
    """
    root, value = prepare(expression, values, algebra)
    return value(root)
