"""The value of each node in one case, by `theory` alone. This is what a claim means."""

import operator
from collections.abc import Collection, Iterable, Mapping
from functools import reduce
from typing import Any

from ...theory import Algebra, InputError, Matrix, Number, UndefinedError, inverse
from ...theory.numbers import bit_size, check_bits
from .builder import is_zero
from .tree import Node, Sort, exponent_value

Case = Mapping[str, Matrix | Number]
"""A value for each variable."""

LITERAL_UP_TO = 5
"""Words are evaluated by their literal definitions up to this size, and by their fast forms above it."""

_COMPARE = {"==": operator.eq, "<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}


class Evaluation:
    """Call it with a node for its value. An undefined term raises `UndefinedError`; a formula over one is false."""

    def __init__(self, algebra: Algebra, n: int, case: Case, literal_words: Collection[str] = ()) -> None:
        self.algebra, self.n, self.case, self.literal_words = algebra, n, case, literal_words
        self._values: dict[Node, Any] = {}
        self.undefined: dict[str, Node] = {}
        """Each reason why a term had no value, with the innermost such term."""

    def __call__(self, node: Node) -> Any:
        if node not in self._values:
            try:
                self._values[node] = self._compute(node)
            except UndefinedError as error:
                self.undefined.setdefault(str(error), node)
                self._values[node] = False if node.sort is Sort.FORMULA else error
        if isinstance(value := self._values[node], UndefinedError):
            raise value
        return value

    def _compute(self, node: Node) -> Any:
        algebra, args = self.algebra, node.args
        match node.op:
            case "var":
                return self.case[node.text]
            case "const":
                return node.value
            case "let":
                return self(args[0])
            case "I":
                return Matrix.identity(self.n, algebra)
            case "O":
                return Matrix.zeros(self.n, algebra)
            case "n":
                return self.n
            case "call":
                word, values = node.value, [self(arg) for arg in args]
                small = all(max(x.shape) <= LITERAL_UP_TO for x in values if isinstance(x, Matrix))
                form = word.meaning if small or word.fast is None or word.name in self.literal_words else word.fast
                return bool(form(*values)) if node.sort is Sort.FORMULA else form(*values)
            case "+":
                return reduce(algebra.add if node.sort is Sort.SCALAR else operator.add, map(self, args))
            case "*":
                return self._product(args)
            case "^":
                return self._power(self(args[0]), node)
            case "not":
                return not self(args[0])
            case "and":
                return all(map(self, args))
            case "or":
                return any(map(self, args))
            case "=>":
                return not self(args[0]) or self(args[1])
            case "<=>":
                return self(args[0]) == self(args[1])
            case "!=":
                return any(a != b for a, b in self._entry_pairs(*args))
        return all(_COMPARE[node.op](a, b) for a, b in self._entry_pairs(*args))

    def _product(self, args: tuple[Node, ...]) -> Any:
        value, rows = self(args[0]), args[0].sort is Sort.ROW
        for arg in args[1:]:
            factor = self(arg)
            if not isinstance(value, Matrix) and not isinstance(factor, Matrix):
                value = self.algebra.mul(value, factor)
            else:
                rows = rows if isinstance(value, Matrix) else arg.sort is Sort.ROW
                value = value * factor if isinstance(value, Matrix) else factor.scaled(value)
                if rows and arg.sort is Sort.VECTOR:
                    value = value.entry(0, 0)
            entries = [x for _, _, x in value.nonzero()] if isinstance(value, Matrix) else [value]
            check_bits(max((bit_size(x) for x in entries if not isinstance(x, float)), default=0))
        return value

    def _power(self, base: Any, node: Node) -> Any:
        exponent = exponent_value(node.value, self.n)
        if node.sort is Sort.SCALAR:
            return self.algebra.power(base, exponent)
        if exponent.denominator != 1:
            raise UndefinedError(f"a matrix has no power {exponent}")
        return (base if exponent >= 0 else inverse(base)) ** abs(exponent.numerator)

    def _entry_pairs(self, left: Node, right: Node) -> Iterable[tuple[Number, Number]]:
        """Each distinct pair of entries that an entrywise comparison looks at."""
        zero = self.algebra.zero
        a, b = (zero if is_zero(side, self.algebra) else self(side) for side in (left, right))
        if not isinstance(a, Matrix) and not isinstance(b, Matrix):
            return [(a, b)]
        height, width = (a if isinstance(a, Matrix) else b).shape
        A, B = (x if isinstance(x, Matrix) else Matrix.zeros(height, self.algebra, columns=width) for x in (a, b))
        if A.shape != B.shape:
            raise InputError("cannot compare a {} x {} with a {} x {} matrix".format(*A.shape, *B.shape))
        places = A.support() | B.support()
        return [(A.entry(i, j), B.entry(i, j)) for i, j in places] + [(zero, zero)] * (len(places) < height * width)
