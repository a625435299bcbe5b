"""The typed tree of a claim. Each pass matches on `Node` and ends in `assert_never`, so mypy names a missing case.

Within a claim, equal subtrees are one object, so nodes compare by identity. Indices count from 1. A term may be
undefined. A comparison, a predicate or a definition applied to an undefined term is false.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, TypeAlias, cast

from ...theory import Algebra
from .extents import ONE, Shape
from .sorts import Sort
from .word import Word

__all__ = ["Sort"]

Relation: TypeAlias = Literal["==", "!=", "<=", ">=", "<", ">", "in"]
Operation: TypeAlias = Literal["+", "-", "*", "/", "^", "mod", "size", "sign", "at"]
Domain: TypeAlias = Literal["range", "members", "permutations", "subsets", "reals", "naturals", "sizes"]


@dataclass(frozen=True, eq=False)
class _Base:
    sort: Sort
    shape: Shape = field(default=(ONE, ONE), kw_only=True)

    @cached_property
    def children(self) -> tuple[Node, ...]:
        """The nodes directly below, the limits and the filter of a binder among them."""
        parts = (getattr(self, f.name) for f in fields(self) if f.name != "value")
        listed = (x.parts if isinstance(x, Binder) else x if isinstance(x, tuple) else (x,) for x in parts)
        return tuple(cast("Node", x) for group in listed for x in group if isinstance(x, _Base))

    @cached_property
    def depth(self) -> int:
        """The levels at and below this node."""
        return 1 + max((child.depth for child in self.children), default=0)

    @cached_property
    def free(self) -> frozenset[Variable]:
        """The variables that its value depends on: those of the claim, n, and those of the binders above it."""
        if isinstance(self, Variable):
            return frozenset([self])
        below = frozenset[Variable]().union(*(child.free for child in self.children))
        if not isinstance(self, Quantifier | Fold | Table):
            return below
        below = self.body.free | (self.binder.condition.free if self.binder.condition else frozenset())
        for binding in reversed(self.binder.bindings):
            below = (below - {binding.variable}).union(*(limit.free for limit in binding.limits))
        return below

    @cached_property
    def variables(self) -> frozenset[str]:
        """The keys of its free matrices, vectors and scalars. With none, the sizes and the indices fix its value."""
        return frozenset(x.key for x in self.free if x.sort.real)

    @cached_property
    def context(self) -> tuple[str, ...]:
        """The keys of its free variables that binders give values to. A pass caches by the node and these values."""
        return tuple(sorted(x.key for x in self.free if x.bound))

    @cached_property
    def varies(self) -> bool:
        """Whether its shape, or that of an operand, is known only during evaluation. A misfit is then undefined."""
        return any(extent.varies for node in (self, *self.children) for extent in node.shape)

    @property
    def bare(self) -> Node:
        """This node, without the name that a definition gives it."""
        return self.body.bare if isinstance(self, Defined) and not self.args else cast("Node", self)


@dataclass(frozen=True, eq=False)
class Constant(_Base):
    """A number of the algebra, a `Matrix`, a whole number or a truth value, and its text as it was written."""

    value: Any
    text: str


@dataclass(frozen=True, eq=False)
class Variable(_Base):
    """A variable of the claim, a size such as n, or a `bound` one. `key` tells bound ones of one name apart."""

    name: str
    key: str
    bound: bool = False


@dataclass(frozen=True, eq=False)
class Identity(_Base):
    """I, with this many rows."""

    size: Node


@dataclass(frozen=True, eq=False)
class Zeros(_Base):
    """O. In a comparison it stands for the zero of any shape; see `is_zero`."""

    height: Node
    width: Node


@dataclass(frozen=True, eq=False)
class Defined(_Base):
    """A use of a definition. `body` has `args` put in already. If one of those is undefined, so is this."""

    name: str
    args: tuple[Node, ...]
    body: Node
    source: str
    """The definition as `where` states it."""


@dataclass(frozen=True, eq=False)
class Call(_Base):
    """A word, applied."""

    word: Word
    args: tuple[Node, ...]
    spelling: str


@dataclass(frozen=True, eq=False)
class Sum(_Base):
    """The algebra's sum."""

    args: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Product(_Base):
    """The algebra's product, from left to right. A row times a vector is a scalar."""

    args: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Quotient(_Base):
    """The product with the inverse of a scalar; undefined if that is the zero."""

    dividend: Node
    divisor: Node


@dataclass(frozen=True, eq=False)
class Power(_Base):
    """The algebra's power. Undefined for a negative power of what has no inverse, or a fractional one of a matrix."""

    base: Node
    exponent: Node


@dataclass(frozen=True, eq=False)
class Index(_Base):
    """A part of a matrix or a vector. A selector is a whole number, a subset, or None for `:`; a vector has one."""

    base: Node
    selectors: tuple[Node | None, ...]


@dataclass(frozen=True, eq=False)
class Extreme(_Base):
    """The least or the greatest in the ordinary order, entry by entry."""

    op: Literal["min", "max"]
    args: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Conditional(_Base):
    """Only the branch that is taken has to be defined."""

    condition: Node
    then: Node
    otherwise: Node


@dataclass(frozen=True)
class Binding:
    """One name of a binder, and what it runs over.

    | domain | limits | values |
    |---|---|---|
    | `range` | low, high | the whole numbers between them |
    | `members` | a subset | its members |
    | `permutations`, `subsets` | a size | those of 1 to that size; subsets are not empty |
    | `reals` | rows and columns, for a matrix or a vector | all of the variable's sort and shape |
    | `naturals`, `sizes` | | the whole numbers from 0, or from 1; only in the `forall` that leads a claim |
    """

    variable: Variable
    domain: Domain
    limits: tuple[Node, ...]
    written: bool
    """False if the domain follows from the name, as 1..n does from i."""
    filled_in: bool = field(default=False, compare=False)
    """Whether it counts as `written` only so that it is shown, as the range of an exponent always is."""


@dataclass(frozen=True)
class Binder:
    """Names, of which later ones may depend on earlier ones, and the filter that `with` puts on them."""

    bindings: tuple[Binding, ...]
    condition: Node | None = None

    @property
    def parts(self) -> tuple[Node, ...]:
        limits = tuple(limit for binding in self.bindings for limit in binding.limits)
        return limits if self.condition is None else (*limits, self.condition)

    @property
    def outer_limits(self) -> tuple[Node, ...]:
        """The limits that depend on none of its own names."""
        names = {binding.variable for binding in self.bindings}
        return tuple(limit for binding in self.bindings for limit in binding.limits if names.isdisjoint(limit.free))

    @property
    def finite(self) -> bool:
        """A binder is over reals alone, or has none."""
        return self.bindings[0].domain != "reals"


@dataclass(frozen=True, eq=False)
class Fold(_Base):
    """A big operator over a finite binder. `sum` and `prod` are the algebra's, and of whole numbers the ordinary ones.

    One undefined operand makes it undefined. An empty sum is `empty`, and so is an empty product. An empty `min` or
    `max` is undefined.
    """

    op: Literal["sum", "prod", "min", "max", "count"]
    binder: Binder
    body: Node
    empty: Node | None


@dataclass(frozen=True, eq=False)
class Table(_Base):
    """`matrix(i, j: ...)` or `vector(i: ...)`. An entry that is filtered out is the zero. With no entry, undefined."""

    binder: Binder
    body: Node


@dataclass(frozen=True, eq=False)
class Arithmetic(_Base):
    """Ordinary arithmetic, the `size` of a subset, the `sign` of a permutation, or its value `at` an index."""

    op: Operation
    args: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class AsScalar(_Base):
    """A whole number as the number of the algebra that is written the same way; undefined if there is none."""

    whole: Node


@dataclass(frozen=True, eq=False)
class Compare(_Base):
    """Entry by entry and in the ordinary order, except that `!=` needs only one entry to differ.

    The sides have one sort, or one `is_zero`, or they are a whole number and a scalar. `in` is for a subset.
    """

    op: Relation
    left: Node
    right: Node


@dataclass(frozen=True, eq=False)
class Not(_Base):
    operand: Node


@dataclass(frozen=True, eq=False)
class Connective(_Base):
    op: Literal["and", "or", "=>", "<=>"]
    args: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Quantifier(_Base):
    """Over a range whose limit is undefined, either quantifier is false."""

    op: Literal["forall", "exists"]
    binder: Binder
    body: Node


@dataclass(frozen=True, eq=False)
class HasValue(_Base):
    """`defined(TERM)`."""

    term: Node


# fmt: off
Node: TypeAlias = (
    Constant | Variable | Identity | Zeros | Defined | Call
    | Sum | Product | Quotient | Power | Index | Extreme | Conditional | Fold | Table | Arithmetic | AsScalar
    | Compare | Not | Connective | Quantifier | HasValue
)
# fmt: on

Formula: TypeAlias = Compare | Not | Connective | Quantifier | HasValue | Call | Defined
"""The nodes that a formula can be, unless it is a constant."""


def walk(*roots: Node) -> Iterator[Node]:
    """Each node once, children first."""
    seen: set[Node] = set()

    def visit(node: Node) -> Iterator[Node]:
        if node not in seen:
            seen.add(node)
            for child in node.children:
                yield from visit(child)
            yield node

    for root in roots:
        yield from visit(root)


def conjuncts(node: Node) -> tuple[Node, ...]:
    """The parts of a conjunction, however it is bracketed."""
    if isinstance(node, Connective) and node.op == "and":
        return tuple(part for arg in node.args for part in conjuncts(arg))
    return (node,)


def is_zero(node: Node, algebra: Algebra) -> bool:
    """Whether a node is O or the scalar zero, which compare with anything."""
    return isinstance(node, Zeros) or (
        isinstance(node, Constant) and node.sort is Sort.SCALAR and node.value == algebra.zero
    )


def is_size(node: Node, name: str = "n") -> bool:
    """Whether a node is the size n."""
    return isinstance(node, Variable) and node.key == name and not node.bound


def exponents(root: Node) -> set[Variable]:
    """The variables that stand in an exponent."""
    return {x for node in walk(root) if isinstance(node, Power) for x in node.exponent.free}


def over_vertices(binding: Binding) -> bool:
    """Whether a name runs over 1..n."""
    low, high = binding.limits if binding.domain == "range" else (None, None)
    return isinstance(low, Constant) and low.value == 1 and high is not None and is_size(high)
