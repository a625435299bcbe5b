"""Typed nodes from their operands. Sorts are checked here, and what the shapes require is collected."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from ...theory import Algebra, InputError, Matrix, format_number
from .extents import ONE, Extent, N, Shape
from .sorts import Sort, product_sort
from .tree import (
    Binder,
    Call,
    Compare,
    Conditional,
    Constant,
    Extreme,
    Fold,
    Identity,
    Index,
    Node,
    Power,
    Product,
    Quotient,
    Relation,
    Sum,
    Table,
    Variable,
    Zeros,
    is_zero,
)
from .wholes import Wholes
from .word import F, M, R, S, V, W, Word, one_shape

T = TypeVar("T", bound=Node)


class Slip(InputError):
    """Operands do not go together. The builder adds the place, which is that of `operand` if one is to blame."""

    def __init__(self, message: str, operand: int | None = None) -> None:
        super().__init__(message)
        self.operand = operand


@dataclass(frozen=True)
class Requirement:
    """For `node` to make sense, two extents must be equal."""

    node: Node
    left: Extent
    right: Extent


def sort_of(value: object) -> Sort:
    """The sort of a value. A 1 × 1 matrix is a matrix."""
    if not isinstance(value, Matrix):
        return S
    height, width = value.shape
    return V if width == 1 < height else R if height == 1 < width else M


def letters_hint(*nodes: Node) -> str:
    """Where a vector was wanted, a word about any scalar variable that may have been meant as one."""
    factors = [x for node in nodes for x in (node.args[-1:] if isinstance(node, Product) else [node])]
    name = next((x.name for x in factors if isinstance(x, Variable) and x.sort is S), None)
    return f"; only u, v, w, x and y are vectors, unless declared as in forall {name} in vectors(n)" if name else ""


class Factory(Wholes):
    def __init__(self, algebra: Algebra, sizes: Collection[str] = ()) -> None:
        super().__init__(algebra, sizes)
        self.requirements: list[Requirement] = []
        self._pairs: list[tuple[Extent, Extent]] = []

    def _fit(self, left: Extent, right: Extent) -> None:
        self._pairs.append((left, right))

    def _fitted(self, kind: type[T], *parts: Any, shape: Shape = (ONE, ONE)) -> T:
        node = self.make(kind, *parts, shape=shape)
        self.requirements += [Requirement(node, *pair) for pair in self._pairs if pair[0] != pair[1]]
        self._pairs.clear()
        return node

    def written(self, A: Matrix, text: str) -> Node:
        return self.make(Constant, sort_of(A), A, text, shape=(Extent(A.shape[0]), Extent(A.shape[1])))

    def identity(self, size: Extent = N) -> Node:
        return self.make(Identity, M, self.counted(size), shape=(size, size))

    def zeros(self, shape: Shape = (N, N), sort: Sort = M) -> Node:
        return self.make(Zeros, sort, *map(self.counted, shape), shape=shape)

    def _resized(self, node: Node, shape: Shape) -> Node:
        """Beside a shape that is not in terms of n alone, I and O take their size from it."""
        if not any(extent.varies or extent.sizes.keys() - {"n"} for extent in shape):
            return node
        if isinstance(node, Identity):
            return self.identity(shape[0])
        return self.zeros(shape) if isinstance(node, Zeros) else node

    def _matching(self, nodes: Sequence[Node], verb: str) -> tuple[tuple[Node, ...], Shape]:
        """Operands of one sort and one shape."""
        args = tuple(nodes) if all(node.sort is W for node in nodes) else tuple(map(self.scalar, nodes))
        for k, arg in enumerate(args):
            if arg.sort is not args[0].sort or not (arg.sort.real or arg.sort is W):
                hint = "; a multiple of the identity is s*I" if {arg.sort, args[0].sort} == {S, M} else ""
                hint = (letters_hint(arg, args[0]) if V in (arg.sort, args[0].sort) else "") or hint
                raise Slip(f"cannot {verb} a {args[0].sort.value} and a {arg.sort.value}{hint}", k)
        model = next((arg for arg in args if not isinstance(arg, Identity | Zeros)), args[0])
        args = tuple(self._resized(arg, model.shape) for arg in args)
        return args, one_shape(self._fit, *(arg.shape for arg in args))

    def sum(self, nodes: Sequence[Node]) -> Node:
        args, shape = self._matching(self.alike(nodes, old_operator=True), "add")
        return self.arithmetic("+", *args) if args[0].sort is W else self._fitted(Sum, args[0].sort, args, shape=shape)

    def extreme(self, op: Literal["min", "max"], nodes: Sequence[Node]) -> Node:
        args, shape = self._matching(self.alike(nodes), f"take the {op} of")
        return self._fitted(Extreme, args[0].sort, op, args, shape=shape)

    def conditional(self, condition: Node, *branches: Node) -> Node:
        args, shape = self._matching(self.alike(branches), "choose between")
        return self._fitted(Conditional, args[0].sort, condition, *args, shape=shape)

    def product(self, nodes: Sequence[Node]) -> Node:
        args = list(self.alike(nodes, old_operator=True))
        if all(arg.sort is W for arg in args):
            return self.arithmetic("*", *args)
        sort, shape = S, (ONE, ONE)
        for k, arg in enumerate(map(self.scalar, args)):
            if isinstance(arg, Identity):
                beside = shape[1] if sort.shaped else next((x.shape[0] for x in args[k + 1 :] if x.sort.shaped), N)
                arg = self._resized(arg, (beside, beside))
            if not arg.sort.real or (result := product_sort(sort, arg.sort)) is None:
                raise Slip(f"cannot multiply a {sort.value} by a {arg.sort.value}", k)
            if sort.shaped and arg.sort.shaped:
                self._fit(shape[1], arg.shape[0])
                shape = shape[0], arg.shape[1]
            elif arg.sort.shaped:
                shape = arg.shape
            sort, args[k] = result, arg
        return self._fitted(Product, sort, tuple(args), shape=shape)

    def quotient(self, *nodes: Node) -> Node:
        args = self.alike(nodes)
        if all(arg.sort is W for arg in args):
            return self.arithmetic("/", *args)
        dividend, divisor = map(self.scalar, args)
        if divisor.sort is not S or not dividend.sort.real:
            hint = "; write A*inverse(B), or residual(B, A)" * (divisor.sort is M)
            raise Slip(f"cannot divide a {dividend.sort.value} by a {divisor.sort.value}{hint}", 1)
        return self.make(Quotient, dividend.sort, dividend, divisor, shape=dividend.shape)

    def power(self, base: Node, exponent: Node) -> Node:
        if base.sort is W:
            return self.arithmetic("^", base, exponent)
        if base.sort not in (M, S):
            raise Slip(f"a {base.sort.value} has no powers")
        self._fit(*base.shape)
        return self._fitted(Power, base.sort, base, exponent, shape=base.shape)

    def index(self, base: Node, selectors: Sequence[Node | None]) -> Node:
        if len(selectors) != 1 + (base.sort is M):
            example = "two indices, as in A[i,j]" if base.sort is M else "one index, as in v[i]"
            raise Slip(f"a {base.sort.value} takes {example}")
        if base.sort is Sort.PERMUTATION:
            if selectors[0] is None or selectors[0].sort is not W:
                raise Slip("a permutation takes one index, as in p[i]")
            return self.arithmetic("at", base, selectors[0])
        single = self.integer(1)
        both = selectors if base.sort is M else (*selectors, single) if base.sort is V else (single, *selectors)
        many = [x is None or x.sort is Sort.SUBSET for x in both]
        height, width = (
            whole if x is None else self.extent(self.arithmetic("size", x)) if several else ONE
            for x, several, whole in zip(both, many, base.shape, strict=True)
        )
        sort = M if all(many) else V if many[0] else R if many[1] else S
        return self.make(Index, sort, base, tuple(selectors), shape=(height, width))

    def call(self, word: Word, nodes: Sequence[Node], spelling: str) -> Node:
        args = tuple(map(self.scalar, nodes))
        extra = word.parameters[-1:] * (len(args) - len(word.parameters))
        forms = [(word.parameters + extra, word.result), *word.overloads]
        parameters, result = next((form for form in forms if form[0] == tuple(x.sort for x in args)), forms[0])
        for k, (arg, sort) in enumerate(zip(args, parameters, strict=True)):
            one_entry = sort is V and isinstance(arg, Constant) and arg.sort is M and arg.shape == (ONE, ONE)
            if arg.sort is not sort and not one_entry:
                hint = letters_hint(arg) if any(V in form[0][k : k + 1] for form in forms) else ""
                raise Slip(f"a {sort.value} is needed here, and this is a {arg.sort.value}{hint}", k)
        shape = word.shape_of(self._fit, result, [(arg.sort, arg.shape) for arg in args if arg.sort.shaped])
        return self._fitted(Call, result, word, args, spelling, shape=shape)

    def compare(self, op: Relation, *sides: Node) -> Node:
        left, right = self.alike(sides, old_operator=True)
        sorts = {left.sort, right.sort}
        if sorts & {Sort.PERMUTATION, Sort.SUBSET} and (len(sorts) > 1 or op not in ("==", "!=")):
            raise Slip("a permutation or a subset can be compared only with another, by == or !=")
        if len(sorts) > 1 and sorts != {W, S} and not (is_zero(left, self.algebra) or is_zero(right, self.algebra)):
            hint = f"; the zero of {self.algebra} is {format_number(self.algebra.zero)}, or O" * (S in sorts)
            hint = (letters_hint(left, right) if V in sorts else "") or hint
            raise Slip(f"cannot compare a {left.sort.value} with a {right.sort.value}{hint}")
        if left.sort.shaped and right.sort.shaped and not any(isinstance(x, Zeros) for x in sides):
            (left, right), _ = self._matching([left, right], "compare")
        return self._fitted(Compare, F, op, left, right)

    def fold(self, op: Literal["sum", "prod", "min", "max", "count"], binder: Binder, body: Node) -> Node:
        if op == "count":
            return self.make(Fold, W, op, binder, body, self.integer(0))
        if body.sort not in ((S, M, W) if op == "prod" else (S, M, V, R, W)):
            raise Slip(f"cannot take the {op} of a {body.sort.value}" + "; to count, write count" * (body.sort is F))
        names = {binding.variable for binding in binder.bindings}
        if any(names & self.counted(extent).free for extent in body.shape):
            raise Slip(f"the terms of this {op} do not all have one shape")
        empty: Node | None = None
        if op in ("sum", "prod"):
            word = "zero" if op == "sum" else "one"
            empty = self.make(Constant, S, getattr(self.algebra, word), word)
            if body.sort is W:
                empty = self.integer(int(op == "prod"))
            elif body.sort.shaped:
                empty = self.zeros(body.shape, body.sort) if op == "sum" else self.identity(body.shape[0])
        if op == "prod":
            self._fit(*body.shape)
        return self._fitted(Fold, body.sort, op, binder, body, empty, shape=body.shape)

    def table(self, sort: Sort, binder: Binder, body: Node) -> Node:
        first, last = binder.bindings[0], binder.bindings[-1]
        if len(binder.bindings) != 1 + (sort is M) or {first.variable.sort, last.variable.sort} != {W}:
            raise Slip("write matrix(i, j: ENTRY) with two indices, or vector(i: ENTRY) with one")
        if first is not last and any(first.variable in limit.free for limit in last.limits):
            raise Slip("every row of a matrix has the same columns; to leave entries out, filter them by 'with'")
        if (entry := self.scalar(body)).sort is not S:
            raise Slip(f"an entry is a scalar, and this is a {body.sort.value}")
        height, width = (
            self.extent(x.limits[1]) - self.extent(x.limits[0]) + ONE
            if x.domain == "range"
            else self.extent(self.arithmetic("size", x.limits[0]))
            for x in (first, last)
        )
        return self.make(Table, sort, binder, entry, shape=(height, width if sort is M else ONE))
