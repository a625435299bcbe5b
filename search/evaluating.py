"""Evaluating a term or a formula on given values."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from os import PathLike
from os.path import isfile
from typing import Any

from lark import Token

from ..theory import MAX_TIMES, Algebra, InputError, Matrix, get_algebra, parse_number
from ..theory.numbers import exact
from ..theory.reading import ReadAs, align_labels, alignment_notes, as_matrix, readings_by_name
from .language.cases import Natural
from .language.evaluation import Evaluation
from .language.extents import Extent, Shape
from .language.reading import Reading, read_parts
from .language.shapes import implied_sizes, sizes_used
from .language.sorts import Sort
from .language.tree import Constant, Node, Variable, is_size, walk
from .parsing import dialect


def _reading(text: str, algebra: Algebra, names: Collection[str], shapes: Mapping[str, Shape]) -> Reading:
    """A leading `forall` only declares the variables that are given values."""
    return read_parts(text, dialect(algebra), shapes=shapes, hoisted=names)


def sorts_of(text: str, names: Collection[str], algebra: Algebra, vectors: Collection[str]) -> dict[str, Sort]:
    """The sort that an expression gives to each of the names, of which some were given as `vectors`."""
    for name in names:
        if not re.fullmatch(r"[A-Za-z][0-9]*", name) or name in ("I", "O"):
            raise InputError(f"{name[:40]!r} cannot be a variable: use one letter with optional digits, not I or O")
    builder = _reading(text, algebra, names, dict.fromkeys(vectors, Sort.VECTOR.extents())).builder
    return {name: builder.named(name, Token("VAR", name)).sort for name in names}


@dataclass(frozen=True)
class Given:
    """The values of the variables, in one algebra, with labelled ones in one order; and notes on that order."""

    algebra: Algebra
    values: dict[str, Any]
    notes: list[str]


def read_values(
    text: str,
    sources: Mapping[str, Any],
    algebra: Algebra | str | None,
    read_as: ReadAs = None,
    read: Callable[..., Matrix] = as_matrix,
) -> Given:
    """Read each source as the sort that the expression gives it. Without an algebra, that of the first matrix holds."""
    readings, matrices = readings_by_name(read_as, sources), {}
    algebra = algebra or next((x.algebra for x in sources.values() if isinstance(x, Matrix)), None)
    if not algebra and (first := next((name for name in sources if re.fullmatch(r"[A-Z][0-9]*", name)), None)):
        with _blaming(first, Sort.MATRIX.value):
            matrices[first] = read(sources[first], None, read_as=readings[first])
        algebra = matrices[first].algebra
    algebra = get_algebra(algebra or MAX_TIMES)
    vectors = [name for name in sources if re.fullmatch(r"[a-tz][0-9]*", name) and not _is_number(sources[name])]
    for name in vectors:
        with _blaming(name, "value of"):
            matrices[name] = read(sources[name], algebra, read_as=readings[name])
    sorts, values = sorts_of(text, sources, algebra, vectors), {}
    for name, sort in sorts.items():
        with _blaming(name, sort.value):
            if not sort.shaped:
                values[name] = _number(sort, sources[name], algebra)
            else:
                values[name] = matrices.get(name) or read(sources[name], algebra, read_as=readings[name])
    shaped = {name: values[name] for name in values if sorts[name].shaped}
    aligned = align_labels(shaped)
    values |= {name: _column(name, A) if sorts[name] is Sort.VECTOR else A for name, A in aligned.items()}
    return Given(algebra, values, list(alignment_notes(shaped, aligned)))


@contextmanager
def _blaming(name: str, what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"the {what} {name}: {error}") from None


def _is_number(source: object) -> bool:
    """Whether a value is meant as a single number, rightly or not, and not as a list, a table or a file."""
    if not isinstance(source, str):
        return not isinstance(source, Matrix | Iterable | PathLike) or getattr(source, "ndim", None) == 0
    with suppress(InputError):
        parse_number(source)
        return True
    return not (source == "-" or re.search(r"[\[;\n]|\\begin|\.[A-Za-z]\w*$", source) or isfile(source))


def _number(sort: Sort, source: object, algebra: Algebra) -> Any:
    if sort is Sort.SCALAR:
        return algebra.number(source)
    if not isinstance(k := exact(source), int) or k < 0:
        raise InputError(f"{source} is not a whole number from 0")
    return Natural(k)


def _column(name: str, A: Matrix) -> Matrix:
    if 1 not in A.shape:
        raise InputError(f"{name} names a vector, and its value is {A.shape[0]} x {A.shape[1]}; use a capital letter")
    return A.transpose() if A.shape[1] > 1 else A


def _wholes(reading: Reading, nodes: list[Node], case: Mapping[str, Any]) -> dict[str, int]:
    """The sizes and the counters: given outright, or shown by the shapes of the values."""
    declared = [binding.variable for binding in reading.declared if binding.written]
    wholes = implied_sizes(declared, case) | {name: int(k) for name, k in case.items() if isinstance(k, Natural)}
    used = sizes_used((x for x in nodes if not isinstance(x, Variable) or x.bound or x.sort is Sort.WHOLE), ["n"])
    if "n" not in wholes:
        values = [
            x.value if isinstance(x, Constant) else case.get(x.name)
            for x in nodes
            if isinstance(x, Constant | Variable)
        ]
        values += [*case.values()] * (not nodes[-1].variables)
        sizes = {k for x in values if isinstance(x, Matrix) for k in x.shape if k > 1 or x.shape == (1, 1)}
        if len(sizes) != 1 and (used or is_size(nodes[-1])):
            raise InputError(
                "I, n and indices take their size from the matrices, so those must have one size; or give n"
            )
        wholes["n"] = max(sizes, default=1)
    if missing := sorted({x.name for x in nodes[-1].free} - case.keys() - wholes.keys()):
        raise InputError(f"no value is given for {', '.join(missing)}")
    for x in (x for x in declared if x.sort.shaped and all(e.sizes.keys() <= wholes.keys() for e in x.shape)):
        if case[x.name].shape != (due := tuple(extent.at(wholes) for extent in x.shape)):
            raise InputError("{} must be {} x {}, and it is {} x {}".format(x.name, *due, *case[x.name].shape))
    if wholes["n"] < 1:
        raise InputError("the size n must be at least 1")
    return wholes


def prepare(text: str, given: Given) -> tuple[Node, Evaluation]:
    """The tree of an expression, and its evaluation on the values."""
    algebra, case = given.algebra, given.values
    shapes = {name: (Extent(A.shape[0]), Extent(A.shape[1])) for name, A in case.items() if isinstance(A, Matrix)}
    reading = _reading(text, algebra, case, shapes)
    builder, root = reading.builder, reading.body
    if reading.standing:
        root = builder.connect("=>", builder.connect("and", *reading.standing), root)
    if missing := sorted(root.variables - case.keys()):
        raise InputError(f"no value is given for {', '.join(missing)}")
    return root, Evaluation(builder.dialect, _wholes(reading, list(walk(root)), case), case)


def evaluate(
    expression: str, /, *, algebra: Algebra | str | None = None, read_as: ReadAs = None, **values: object
) -> Any:
    """The exact value of a term or a formula: a `Matrix`, a number or a truth value.

    Matrices and vectors that have the same labels are put in the order of the first square matrix.

    >>> print(evaluate("cycle_mean(A*B)", A=[[0, 2], [3, 0]], B="[1 0; 0 1]"))
    6^(1/2)
    """
    root, value = prepare(expression, read_values(expression, values, algebra, read_as))
    return value(root)
