"""From the tree of a claim at one size to a circuit."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import Any

from ...theory import Matrix, Number, UndefinedError
from ..language.builder import is_zero, product_sort
from ..language.claim import Claim
from ..language.tree import Node, Sort, exponent_value
from . import shortcuts, weights
from .circuit import Circuit, Grid, Scalar
from .gates import FALSE, TRUE, Bit, Declined

Cell = tuple[str, int, int]
"""One entry of one variable."""


def cells(claim: Claim, n: int) -> list[Cell]:
    """Every entry of every variable."""
    shapes = {name: sort.shape(n) for name, sort in claim.variables.items()}
    return [(name, i, j) for name, (height, width) in shapes.items() for i in range(height) for j in range(width)]


def case_of(claim: Claim, n: int, entries: dict[Cell, Number]) -> dict[str, Any]:
    """The values of the variables, from their entries. Those not given are zero."""
    case, zero = {}, claim.algebra.zero
    for name, sort in claim.variables.items():
        height, width = sort.shape(n)
        rows = [[entries.get((name, i, j), zero) for j in range(width)] for i in range(height)]
        case[name] = rows[0][0] if sort is Sort.SCALAR else Matrix(rows, claim.algebra)
    return case


class Lowering:
    """Builds the nodes of a claim into a circuit.

    With `values`, an entry is one of those, and the input (cell, k) says that it is `values[k]`. Without, the input
    (cell, 1) says that it is nonzero, and the unknown `cell` is its value. With `guess`, the one-sided encodings of
    `shortcuts` are used, which only the solver can run.
    """

    def __init__(self, c: Circuit, claim: Claim, n: int, values: Sequence[Number] | None, guess: bool = False) -> None:
        self.c, self.claim, self.n, self.values, self.guess = c, claim, n, values, guess
        self._terms: dict[Node, tuple[Any, Bit]] = {}
        self._bounds: dict[tuple[Node, bool, bool], tuple[Any, bool]] = {}

    def _entry(self, cell: Cell) -> Scalar:
        c = self.c
        if self.values is None:
            return c.unknown(cell, c.input((cell, 1)))
        return c.sum(c.when(c.input((cell, k)), c.constant(x)) for k, x in enumerate(self.values))

    def term(self, node: Node) -> Any:
        """The exact value of a term, wherever it is defined."""
        if node not in self._terms:
            value, exists = self._term(node, [self.term(arg) for arg in node.args])
            self._terms[node] = value, self.c.both(exists, self.defined(node.args))
        return self._terms[node][0]

    def defined(self, nodes: Iterable[Node]) -> Bit:
        """Whether all these terms have values."""
        return self.c.all(map(self._defined, nodes))

    def _defined(self, node: Node) -> Bit:
        if node.op == "^" or (node.op == "call" and node.value.domain):
            self.term(node)
        if node not in self._terms:
            return self.defined(node.args)
        return self._terms[node][1]

    def _term(self, node: Node, args: list[Any]) -> tuple[Any, Bit]:
        c, n = self.c, self.n
        match node.op:
            case "var":
                height, width = node.sort.shape(n)
                A = [[self._entry((node.text, i, j)) for j in range(width)] for i in range(height)]
                return A[0][0] if node.sort is Sort.SCALAR else A, TRUE
            case "const":
                return c.matrix(node.value) if isinstance(node.value, Matrix) else c.constant(node.value), TRUE
            case "I":
                return c.identity(n), TRUE
            case "O":
                return [[c.zero] * n] * n, TRUE
            case "n":
                return c.constant(n), TRUE
            case "let":
                return args[0], TRUE
            case "+":
                return c.sum(args) if node.sort is Sort.SCALAR else c.add(*args), TRUE
            case "*":
                return reduce(self._times, zip(args, (arg.sort for arg in node.args), strict=True))[0], TRUE
            case "^":
                return self._power(node, args[0])
        word = node.value
        if word.circuit is None:
            raise Declined(f"the word {word.name} has no circuit form")
        return word.circuit(c, *args), word.domain(c, *args) if word.domain else TRUE

    def _times(self, left: tuple[Any, Sort], right: tuple[Any, Sort]) -> tuple[Any, Sort]:
        (a, first), (b, second), c = left, right, self.c
        sort = product_sort(first, second) or Sort.MATRIX
        if first is Sort.SCALAR:
            return c.mul(a, b) if second is Sort.SCALAR else c.scale(a, b), sort
        product = c.scale(b, a) if second is Sort.SCALAR else c.matmul(a, b)
        return product[0][0] if sort is Sort.SCALAR else product, sort

    def _power(self, node: Node, base: Any) -> tuple[Any, Bit]:
        c = self.c
        try:
            k = exponent_value(node.value, self.n)
        except UndefinedError:
            return base, FALSE
        if node.sort is Sort.SCALAR:
            return c.power(base, k), c.nonzero(base) if k < 0 else TRUE
        if k.denominator != 1:
            return base, FALSE
        if k < 0:
            return c.matpow(weights.inverse(c, base), -k.numerator), weights.invertible(c, base)
        return c.matpow(base, k.numerator), TRUE

    # The freedom to relabel is used once in a conjunction or a product, and anew in each branch of a disjunction or
    # a sum: whichever branch holds can have its own labelling.

    def _branches(self, builds: Iterable[Callable[[], Any]]) -> list[Any]:
        c, results = self.c, []
        before = after = c.may_place
        for build in builds:
            c.may_place = before
            results.append(build())
            after = after and c.may_place
        c.may_place = after
        return results

    def _shortcut(self, node: Node, want: bool) -> Any:
        word = node.value
        if not self.guess or word.shortcut is None or word.name in self.claim.literal_words:
            return None
        return word.shortcut(self.c, want, *map(self.term, node.args))

    def holds(self, node: Node, want: bool = True) -> Any:
        """For a formula, a bit that says its truth value is `want`. For a scalar, a bound from below if `want`."""
        key = (node, want, self.c.may_place)
        if key not in self._bounds:
            self._bounds[key] = (
                (self._formula if node.sort is Sort.FORMULA else self._bound)(node, want),
                self.c.may_place,
            )
        result, self.c.may_place = self._bounds[key]
        return result

    def all_hold(self, goals: Sequence[tuple[Node, bool]]) -> Bit:
        """The last goal is built first, since a conclusion makes the best use of symmetry."""
        return self.c.all([self.holds(*goal) for goal in reversed(goals)])

    def _formula(self, node: Node, want: bool) -> Bit:
        c, args = self.c, node.args
        if not node.variables:
            return TRUE if self.claim.on(self.n, {})(node) == want else FALSE
        if node.op == "not":
            return Bit(self.holds(args[0], not want))
        if node.op == "<=>":
            cases = ([(args[0], side), (args[1], side == want)] for side in (True, False))
            return c.any(self._branches(partial(self.all_hold, goals) for goals in cases))
        if node.op in ("and", "or", "=>"):
            goals = [(arg, want != (node.op == "=>" and k == 0)) for k, arg in enumerate(args)]
            if (node.op == "and") == want:
                return self.all_hold(goals)
            return c.any(self._branches(partial(self.holds, *goal) for goal in goals))
        if node.op != "call":
            answer = self._comparison(node, want)
        elif (answer := self._shortcut(node, want)) is None:
            answer = self.term(node) if want else ~self.term(node)
        return c.both(self.defined(args), answer) if want else c.implies(self.defined(args), answer)

    def _bound(self, node: Node, lower: bool) -> Any:
        c = self.c
        if node.op == "let":
            return self.holds(node.args[0], lower)
        if node.op == "+":
            return c.sum(self._branches(partial(self.holds, arg, lower) for arg in node.args))
        if node.op == "*" and all(arg.sort is Sort.SCALAR for arg in node.args):
            return c.product([self.holds(arg, lower) for arg in node.args])
        if node.op == "^" and self.defined([node]) == TRUE and (k := exponent_value(node.value, self.n)) > 0:
            return c.power(self.holds(node.args[0], lower), k)
        bound = self._shortcut(node, lower) if node.op == "call" else None
        return self.term(node) if bound is None else bound

    def _comparison(self, node: Node, want: bool) -> Bit:
        """Each comparison says that some of `a ≼ b`, `b ≼ a` and their negations hold at every entry."""
        c, (a, b) = self.c, node.args
        if (node.op in (">=", ">")) == c.algebra.maximizing:
            a, b = b, a
        want = want != (node.op == "!=")
        facts = [(a, b, True), (b, a, True)]
        if node.op not in ("==", "!="):
            facts = [(b, a, False)] if node.op in ("<", ">") else [(a, b, True)]
        if want:
            return c.all([self._fact(x, y, truth, everywhere=True) for x, y, truth in facts])
        return c.any(self._branches(partial(self._fact, x, y, not truth, everywhere=False) for x, y, truth in facts))

    def _fact(self, a: Node, b: Node, truth: bool, everywhere: bool) -> Bit:
        """Whether `a ≼ b` has this truth value at every entry, or at some entry."""
        c = self.c
        zero = [is_zero(side, c.algebra) for side in (a, b)]
        if all(is_nothing or side.sort is Sort.SCALAR for side, is_nothing in zip((a, b), zero, strict=True)):
            bit = c.le(c.zero if zero[0] else self.holds(a, not truth), c.zero if zero[1] else self.holds(b, truth))
            return bit if truth else ~bit
        shape: Grid = self.term(b if zero[0] else a)
        A, B = (
            [[c.zero] * len(row) for row in shape] if z else self.term(x) for x, z in zip((a, b), zero, strict=True)
        )
        places = shortcuts.every_place(A) if everywhere else shortcuts.places(c, A)
        bits = (c.le(A[i][j], B[i][j]) if truth else ~c.le(A[i][j], B[i][j]) for i, j in places)
        return c.all(bits) if everywhere else c.any(bits)
