"""The typed tree of a claim."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from ...theory import limits
from ...theory.errors import LimitError, UndefinedError


class Sort(Enum):
    """What a node stands for."""

    FORMULA = "formula"
    SCALAR = "scalar"
    MATRIX = "matrix"
    VECTOR = "vector"
    ROW = "row vector"

    def shape(self, n: int) -> tuple[int, int]:
        """Rows and columns at size n. A scalar counts as 1 × 1."""
        return (n if self in (Sort.MATRIX, Sort.VECTOR) else 1, n if self in (Sort.MATRIX, Sort.ROW) else 1)


COMPARISONS = ("==", "!=", "<=", ">=", "<", ">")
CONNECTIVES = ("not", "and", "or", "=>", "<=>")

Exponent: TypeAlias = "int | str | tuple[str, Exponent, Exponent]"
"""A whole number, "n", or (operator, left, right) in ordinary arithmetic."""


@dataclass(frozen=True, eq=False)
class Node:
    """One operation. Within a claim, equal subtrees are one object, so nodes compare by identity.

    | op | value | text |
    |---|---|---|
    | `var` | | its name |
    | `const` | a number, a `Matrix` or a truth value | as it was written |
    | `I`, `O`, `n` | | |
    | `let` | | the name that `where` gives to its one argument |
    | `call` | the `Word` | the word as it was written |
    | `^` | the `Exponent` | |
    | `+`, `*`, a comparison, a connective | | |
    """

    op: str
    sort: Sort
    args: tuple[Node, ...] = ()
    value: Any = None
    text: str = ""

    @cached_property
    def depth(self) -> int:
        """The levels at and below this node."""
        return 1 + max((arg.depth for arg in self.args), default=0)

    @cached_property
    def variables(self) -> frozenset[str]:
        """The free variables at and below this node."""
        return frozenset([self.text]) if self.op == "var" else frozenset().union(*(a.variables for a in self.args))

    @property
    def bare(self) -> Node:
        """This node, without the name that `where` gives it."""
        return self.args[0].bare if self.op == "let" else self


def walk(*roots: Node) -> Iterator[Node]:
    """Each node once, arguments first."""
    seen: set[Node] = set()

    def visit(node: Node) -> Iterator[Node]:
        if node not in seen:
            seen.add(node)
            for arg in node.args:
                yield from visit(arg)
            yield node

    for root in roots:
        yield from visit(root)


def conjuncts(node: Node) -> tuple[Node, ...]:
    """The parts of a conjunction, however it is bracketed."""
    return tuple(part for arg in node.args for part in conjuncts(arg)) if node.op == "and" else (node,)


def variable_sort(name: str) -> Sort:
    """A capital is a matrix, u to y are vectors, and other letters are scalars."""
    return Sort.MATRIX if name[0].isupper() else Sort.VECTOR if name[0] in "uvwxy" else Sort.SCALAR


def exponent_value(exponent: Exponent, n: int) -> Fraction:
    """An exponent at size n."""
    if isinstance(exponent, tuple):
        op, a, b = exponent[0], exponent_value(exponent[1], n), exponent_value(exponent[2], n)
        if (op == "/" and b == 0) or (op == "^" and (b.denominator != 1 or (a == 0 and b < 0))):
            raise UndefinedError("the exponent is not a rational number")
        value = (
            a + b if op == "+" else a - b if op == "-" else a * b if op == "*" else a / b if op == "/" else a ** int(b)
        )
    else:
        value = Fraction(n if isinstance(exponent, str) else exponent)
    if max(abs(value.numerator), value.denominator) > limits.EXPONENT:
        raise LimitError(f"an exponent may be at most {limits.EXPONENT:,}")
    return value


def mentions_size(exponent: Exponent) -> bool:
    """Whether an exponent depends on n."""
    return any(map(mentions_size, exponent[1:])) if isinstance(exponent, tuple) else exponent == "n"
