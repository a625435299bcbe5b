"""From a claim to the formula that a counterexample would meet. What cannot be read soundly is declined."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import TypeAlias, assert_never

from ....theory import Number
from ....theory.numbers import radical_parts
from ...circuits.boolean import Declined
from ...language import tree
from ...language.claim import Claim
from ...language.extents import ONE, Extent
from ...language.sorts import product_sort
from ...language.tree import Node, Sort
from ...words import WORDS
from . import matrices as m
from . import scalars as s
from .meanings import DOMAINS, MEANINGS
from .terms import FORMULA, ONLY, SCALAR, WHOLE, Kind, Term, Unfit, hole, make, substitute
from .wholes import (
    Scope,
    as_linear,
    as_vertex,
    compared,
    decline,
    difference,
    free,
    linear,
    natural,
    no_more,
    vertices_between,
)

Partial: TypeAlias = tuple[Term, Term]
"""A value, and the formula that says that it is defined."""


def _size(extent: Extent, node: Node) -> str:
    if extent == ONE:
        return "1"
    name = next(iter(extent.sizes), "")
    return name if extent == Extent.of(name) else decline(node, "the shape of ")


def _kind(node: Node) -> Kind:
    """The kind that the term of a node must have. There is none for most shapes, such as n - 1 rows."""
    if node.sort is not Sort.FORMULA and not node.sort.real:
        decline(node)
    if node.varies:
        decline(node, "the shape of ")
    if node.sort.shaped:
        return "matrix", _size(node.shape[0], node), _size(node.shape[1], node)
    return SCALAR if node.sort is Sort.SCALAR else FORMULA


def _logarithm(k: int) -> Term:
    """The number whose logarithm is that of k, by its small factors, so that 6 is known to be 2 times 3."""
    factors: Counter[int] = Counter()
    for p in range(2, 1000):
        while k % p == 0:
            factors[p], k = factors[p] + 1, k // p
    factors[k] += k > 1
    return s.times(*(s.power(make("prime", SCALAR, data=str(p)), count) for p, count in factors.items()))


def _lighter(x: Term, y: Term) -> Term:
    return s.choice(s.le(x, y), x, y)


def _placewise(function: Callable[..., Term], *values: Term) -> Term:
    """A function of scalars, on scalars or on each entry of matrices."""
    if values[0].kind == SCALAR:
        return function(*values)
    _, rows, columns = values[0].kind
    return m.table(rows, columns, lambda i, j: function(*(m.entry(X, i, j) for X in values)))


def _times(x: Term, y: Term) -> Term:
    if x.kind == SCALAR:
        return s.times(x, y) if y.kind == SCALAR else m.scaled(x, y)
    return m.scaled(y, x) if y.kind == SCALAR else m.multiplied(x, y)


def _plus(*values: Term) -> Term:
    return s.heaviest(*values) if values[0].kind == SCALAR else m.added(*values)


class Reading:
    """`goal` holds of exactly the counterexamples of the claim, at any sizes."""

    def __init__(self, claim: Claim) -> None:
        self.claim, self.algebra = claim, claim.algebra
        self.written: dict[Term, Node] = {}
        """How the claim writes some of the terms."""
        self.powers: dict[tuple[Term, Term], None] = {}
        """The matrices that it raises to unknown powers, each with its exponent."""
        self.products: dict[Term, list[Term]] = {}
        """The factors of its products of matrices, before they were multiplied out."""
        self.attained: dict[Term, tuple[Node, Term]] = {}
        """Where each big operator over a range is attained, with the operator and what that means."""
        self._values: dict[tuple[object, ...], Partial] = {}
        for node in claim.nodes:
            if isinstance(node, tree.Call) and (
                node.word.name not in MEANINGS or node.word is not WORDS[node.word.name]
            ):
                raise Declined(f"the word {node.word.name} has no rules")
        if claim.size is not None:
            raise Declined("the claim is about one size")
        self.scope = scope = {free(name): s.size(name) for name in ("n", *claim.sizes)}
        scope |= {free(name): make("var", WHOLE, data=name) for name in claim.counters}
        try:
            self.hypotheses = [self.formula(node, scope) for node in claim.hypotheses]
            self.conclusion = self.formula(claim.conclusion, scope)
            self.hypotheses += [meaning for _, meaning in self.attained.values()]
            self.goal = s.both(*self.hypotheses, s.negated(self.conclusion))
        except Unfit as error:
            raise Declined(str(error)) from None

    def formula(self, node: Node, scope: Scope) -> Term:
        value, defined = self.value(node, scope)
        return s.both(defined, value)

    def value(self, node: Node, scope: Scope) -> Partial:
        key = (node, *(scope[name] for name in node.context))
        if key not in self._values:
            kind, needs = _kind(node), list[Term]()
            value = self._read(node, scope, needs)
            if value.kind != kind:
                decline(node, "the shape of ")
            self._values[key] = value, s.both(*needs)
            if not node.context and (value not in self.written or isinstance(node, tree.Defined)):
                self.written[value] = node
        return self._values[key]

    def _read(self, node: Node, scope: Scope, needs: list[Term]) -> Term:
        """The value of a node. What it takes for that to be defined is added to `needs`."""

        def value(child: Node) -> Term:
            if child.sort is Sort.FORMULA:
                return self.formula(child, scope)
            term, defined = self.value(child, scope)
            needs.append(defined)
            return term

        match node:
            case tree.Variable():
                return scope[node.key] if node.bound else make("var", _kind(node), data=node.name)
            case tree.Constant():
                if node.sort is Sort.FORMULA:
                    return s.TRUE if node.value else s.FALSE
                return self._number(node.value, node) if node.sort is Sort.SCALAR else decline(node)
            case tree.Identity():
                return m.identity(_kind(node)[1])
            case tree.Zeros():
                return m.zeros(*_kind(node)[1:])
            case tree.Defined():
                for arg in node.args:
                    if arg.sort is not Sort.WHOLE:
                        value(arg)
                    elif not as_vertex(arg, scope):
                        linear(arg, scope)
                return value(node.body)
            case tree.Call():
                args = [*map(value, node.args)]
                if node.word.name in DOMAINS:
                    needs.append(DOMAINS[node.word.name](*args))
                meaning: Term = MEANINGS[node.word.name](*args)
                return meaning
            case tree.Sum():
                return _plus(*map(value, node.args))
            case tree.Product():
                return self._product(node, [*map(value, node.args)])
            case tree.Quotient():
                needs.append(s.nonzero(divisor := value(node.divisor)))
                return _times(value(node.dividend), s.power(divisor, -1))
            case tree.Power():
                return self._power(node, value(node.base), scope, needs)
            case tree.Index():
                return self._part(node, value(node.base), scope)
            case tree.Extreme():
                args = [*map(value, node.args)]
                if (node.op == "max") == self.algebra.maximizing:
                    return _plus(*args)
                return _placewise(lambda *entries: reduce(_lighter, entries), *args)
            case tree.Conditional():
                condition, branches = value(node.condition), []
                for taken, branch in ((condition, node.then), (s.negated(condition), node.otherwise)):
                    term, defined = self.value(branch, scope)
                    needs.append(s.implies(taken, defined))
                    branches.append(_times(s.when(taken, s.ONE), term))
                return _plus(*branches)
            case tree.Fold() | tree.Table():
                if series := self._series(node, scope, needs):
                    return series
                holes, condition, inner = self._binder(node, scope)
                counting = [x.kind for x in holes] == [WHOLE] and node.sort is Sort.SCALAR
                if not counting and any(x.kind[0] != "vertex" for x in holes):
                    decline(node)
                body, defined = self.value(node.body, inner)
                needs.append(s.every(holes, s.implies(condition, defined)))
                if isinstance(node, tree.Table):
                    return m.tabulated(holes[0], [*holes, ONLY][1], s.when(condition, body))
                if node.empty is None:
                    needs.append(s.some(holes, condition))
                if counting:
                    return self._best(node, holes[0], condition, body, inner)
                return _placewise(lambda x: self._fold(node, holes, condition, x), body)
            case tree.Arithmetic():
                decline(node)
            case tree.AsScalar():
                number = linear(node.whole, scope)
                return decline(node) if any(number) else self._number(number.get(None, 0), node)
            case tree.Compare():
                if node.op == "in" or Sort.WHOLE in (node.left.sort, node.right.sort):
                    return compared(node, scope)
                sides = [None if tree.is_zero(x, self.algebra) else value(x) for x in (node.left, node.right)]
                kind = next((x.kind for x in sides if x), SCALAR)
                zero = s.ZERO if kind == SCALAR else m.zeros(*kind[1:])
                return self._compare(node.op, sides[0] or zero, sides[1] or zero)
            case tree.Not():
                return s.negated(value(node.operand))
            case tree.Connective():
                connectives: dict[str, Callable[..., Term]] = {"and": s.both, "or": s.either, "=>": s.implies}
                return connectives.get(node.op, s.iff)(*map(value, node.args))
            case tree.Quantifier():
                holes, condition, inner = self._binder(node, scope)
                body = self.formula(node.body, inner)
                if node.op == "exists":
                    return s.some(holes, s.both(condition, body))
                # What does not depend on the variables, such as that a star converges, is said apart from them.
                apart = [x for x in s.parts("and", body) if x.free.isdisjoint(holes)]
                rest = s.both(*(x for x in s.parts("and", body) if x not in apart))
                return s.both(*(s.every(holes, s.implies(condition, x)) for x in (s.both(*apart), rest)))
            case tree.HasValue():
                return self.value(node.term, scope)[1]
            case _:
                assert_never(node)

    def _number(self, x: Number, node: Node) -> Term:
        if x == self.algebra.zero:
            return s.ZERO
        if isinstance(x, float) or (not self.algebra.additive and not x > 0):
            decline(node)
        base, degree = radical_parts(x)
        sign = Fraction(1 if self.algebra.maximizing else -1, degree)
        if max(abs(base.numerator), base.denominator) > 10**60 or (self.algebra.additive and degree > 1):
            decline(node)
        if self.algebra.additive:
            return make("log", SCALAR, data=str(base * sign)) if base else s.ONE
        return s.times(s.power(_logarithm(base.numerator), sign), s.power(_logarithm(base.denominator), -sign))

    def _product(self, node: tree.Product, factors: Sequence[Term]) -> Term:
        result, sort = s.ONE, Sort.SCALAR
        for factor, arg in zip(factors, node.args, strict=True):
            result, sort = _times(result, factor), product_sort(sort, arg.sort) or decline(node)
            if sort is Sort.SCALAR and result.kind != SCALAR:
                result = m.entry(result, ONLY, ONLY) if result.kind[1:] == ("1", "1") else decline(node)
        if all(x.kind != SCALAR for x in (result, *factors)):
            self.products[result] = [*factors]
        return result

    def _power(self, node: tree.Power, base: Term, scope: Scope, needs: list[Term]) -> Term:
        match node.exponent.bare:
            case tree.Arithmetic(op="/", args=(top, bottom)) if base.kind == SCALAR and any(linear(bottom, scope)):
                k, l = (natural(linear(x, scope), node) for x in (top, bottom))
                needs.append(s.negated(s.at_most(l, s.whole(0))))
                return s.symbol("root", s.raised(base, k), l)
        exponent = linear(node.exponent, scope)
        q = exponent.get(None, Fraction(0))
        if not any(exponent) and base.kind == SCALAR:
            needs.append(s.nonzero(base) if q < 0 else s.TRUE)
            return s.power(base, q)
        if not any(exponent) and q < 0:
            needs.append(DOMAINS["inverse"](base))
            base, exponent = s.symbol("inverse", base), {None: -q}
        k = natural(exponent, node)
        return s.raised(base, k) if base.kind == SCALAR else self._iterated(base, k)

    def _iterated(self, X: Term, k: Term) -> Term:
        if s.summands(k)[1] and not X.free and not k.free:
            self.powers[X, k] = None
        return m.iterated(X, k)

    def _part(self, node: tree.Index, X: Term, scope: Scope) -> Term:
        sizes = X.kind[1:] if node.selectors[1:] or node.base.sort is Sort.VECTOR else X.kind[2:]
        picks = [
            as_vertex(x, scope, size) or decline(node, "the index in ") if x else None
            for x, size in zip(node.selectors, sizes, strict=False)
        ]
        i, j = picks if len(picks) == 2 else (picks[0], ONLY) if node.base.sort is Sort.VECTOR else (ONLY, picks[0])
        if any(pick and pick.kind[1] != size for pick, size in zip((i, j), X.kind[1:], strict=True)):
            decline(node, "the index in ")
        if i and j:
            return m.entry(X, i, j)
        X = m.multiplied(m.transposed(s.symbol("unit", i)), X) if i and i is not ONLY else X
        return m.multiplied(X, s.symbol("unit", j)) if j and j is not ONLY else X

    def _binder(self, node: tree.Fold | tree.Table | tree.Quantifier, scope: Scope) -> tuple[list[Term], Term, Scope]:
        """The holes for its variables, what they must meet, and the scope of its body."""
        holes, conditions, inner = [], [], dict(scope)
        exponents = tree.exponents(node)
        for binding in node.binder.bindings:
            if binding.domain == "reals":
                holes.append(value := hole(_kind(binding.variable)))
            elif binding.domain == "range":
                first, last = binding.limits
                if binding.variable not in exponents and (vertices := vertices_between(first, last, inner)):
                    holes.append(value := vertices[0])
                    conditions.append(vertices[1])
                else:
                    low, high = linear(first, inner), linear(last, inner)
                    holes.append(hole(WHOLE))
                    value = s.whole(0, natural(low, node), holes[-1])
                    conditions.append(no_more(as_linear(value), high, node))
            else:
                raise Declined(f"there are no rules for {binding.domain.replace('members', 'subsets')}")
            inner[binding.variable.key] = value
        # Over part of the vertices, a table has fewer rows than its holes have values, and numbers them otherwise.
        if isinstance(node, tree.Table) and s.both(*conditions) is not s.TRUE:
            decline(node, "the range of ")
        if node.binder.condition:
            conditions.append(self.formula(node.binder.condition, inner))
        return holes, s.both(*conditions), inner

    def _series(self, node: tree.Fold | tree.Table, scope: Scope, needs: list[Term]) -> Term | None:
        """The sum of X^k for k from a to b, which is X^a (I + X)^(b-a)."""
        body, (binding, *others) = node.body, node.binder.bindings
        if not (isinstance(node, tree.Fold) and node.op == "sum" and isinstance(body, tree.Power) and body.sort.shaped):
            return None
        k = binding.variable
        if others or node.binder.condition or binding.domain != "range" or body.exponent != k or k in body.base.free:
            return None
        low, high = (linear(limit, scope) for limit in binding.limits)
        first, further = natural(low, node), natural(difference(high, low), node)
        X, defined = self.value(body.base, scope)
        needs.append(defined)
        return m.multiplied(self._iterated(X, first), self._iterated(m.added(m.identity(X.kind[1]), X), further))

    def _is_sum(self, node: tree.Fold) -> bool:
        return node.op == "sum" or (node.op == "max") == self.algebra.maximizing

    def _best(self, node: tree.Fold, k: Term, condition: Term, body: Term, inner: Scope) -> Term:
        """A sum or a least term over a range is its term at some c. The range is finite, so there is such a c."""
        if node.op == "prod" or (condition.free | body.free) - {k}:
            decline(node)
        l, key = hole(WHOLE), node.binder.bindings[0].variable.key
        sides = substitute(body, {k: l}), body
        best = s.every(
            [l], s.implies(substitute(condition, {k: l}), condition, s.le(*sides[:: 1 if self._is_sum(node) else -1]))
        )
        c = s.witness(s.every([k], s.negated(best)))
        self.attained[c] = node, substitute(best, {k: c})
        value = self.value(node.body, {**inner, key: substitute(inner[key], {k: c})})[0]
        return s.when(substitute(condition, {k: c}), value)

    def _fold(self, node: tree.Fold, holes: Sequence[Term], condition: Term, body: Term) -> Term:
        if node.op == "prod":
            if node.sort is not Sort.SCALAR:
                decline(node)
            body = s.choice(condition, body, s.ONE)
            return reduce(lambda x, i: m.product_of(m.tabulated(i, ONLY, x)), reversed(holes), body)
        i, j, *others = [*holes, ONLY] if len(holes) == 1 else holes
        if self._is_sum(node):
            body = self._fold(node, others, condition, body) if others else s.when(condition, body)
            return m.total(m.tabulated(i, j, body))
        if others:
            decline(node)
        among, X = m.tabulated(i, j, s.when(condition, s.ONE)), m.tabulated(i, j, body)
        return m.entry(X, s.symbol("low_row", among, X), s.symbol("low_column", among, X))

    def _compare(self, op: str, x: Term, y: Term) -> Term:
        if op in ("==", "!="):
            equal = s.equal(x, y) if x.kind == SCALAR else m.alike(x, y)
            return equal if op == "==" else s.negated(equal)
        if (op[0] == "<") != self.algebra.maximizing:
            x, y = y, x
        if x.kind == SCALAR:
            return s.le(x, y) if op[1:] else s.lt(x, y)
        return m.below(x, y) if op[1:] else m.entrywise(x, lambda i, j: s.lt(m.entry(x, i, j), m.entry(y, i, j)))
