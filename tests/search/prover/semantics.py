"""The value of a term of a proof in one case, by `theory`. Each choice that a rule names is made one way here."""

from fractions import Fraction
from functools import reduce
from itertools import product
from operator import add, matmul

from maxcheck import theory as t
from maxcheck.search.engines.prover.terms import WHOLE
from maxcheck.theory import Matrix

WHOLES = range(16)
"""What a quantifier over whole numbers is tried at, which is enough for the sizes here."""


class Infinite(Exception):
    """A quantifier over reals has no value by trial."""


class Model:
    def __init__(self, algebra, sizes, values, reals=None):
        self.reals = reals
        """If given, from a shape or () to the few values that a quantifier over reals is to run over."""
        self.algebra, self.sizes, self.values, self.known = algebra, {"1": 1, **sizes}, values, {}

    def __call__(self, x, bound=None):
        bound = bound or {}
        key = (x, *(bound[y] for y in x.free))
        if key not in self.known:
            if x.op in ("all", "table", "witness", "last"):
                self.known[key] = getattr(self, x.op)(x, bound)
            elif x.op in ("bound", "var"):
                self.known[key] = bound[x] if x.op == "bound" else self.values[x.data]
            else:
                self.known[key] = self.apply(x, *(self(y, bound) for y in x.args))
        return self.known[key]

    def domain(self, x):
        if x.kind[0] != "vertex" and x.kind != WHOLE:
            if self.reals is None:
                raise Infinite
            return self.reals(tuple(self.sizes[size] for size in x.kind[1:]))
        return WHOLES if x.kind == WHOLE else range(self.sizes[x.kind[1]])

    def failures(self, F, bound):
        variable, body = F.args
        return (value for value in self.domain(variable) if not self(body, {**bound, variable: value}))

    def all(self, F, bound):
        return next(self.failures(F, bound), None) is None

    def witness(self, x, bound):
        return next(self.failures(x.args[0], bound), 0)

    def last(self, x, bound):
        return max(0, self.witness(x, bound) - 1) if x.args[0].op == "all" else 0

    def table(self, X, bound):
        i, j, body = X.args
        return self.matrix(X, lambda a, b: self(body, {**bound, i: a, j: b}))

    def matrix(self, X, entry):
        rows, columns = (range(self.sizes[size]) for size in X.kind[1:])
        nonzero = [{j: x for j in columns if (x := entry(i, j)) != self.algebra.zero} for i in rows]
        return Matrix.from_nonzero(nonzero, len(columns), self.algebra)

    def indicator(self, X, members):
        return self.matrix(X, lambda i, _: self.algebra.one if i in members else self.algebra.zero)

    def apply(self, x, *args):
        algebra, zero = self.algebra, self.algebra.zero
        nothing = self.matrix(x, lambda i, j: zero) if x.kind[0] == "matrix" else None
        meanings = {
            "only": lambda: 0,
            "and": lambda *Fs: all(Fs),
            "or": lambda *Fs: any(Fs),
            "not": lambda F: not F,
            "same": lambda i, j: i == j,
            "at_most": lambda k, l: k <= l,
            "whole": lambda *ks: int(x.data) + sum(ks),
            "size": lambda: self.sizes[x.data] - 1,
            "nonzero": lambda s: s != zero,
            "le": algebra.le,
            "max": lambda *ss: algebra.sum(ss),
            "times": lambda *ss: algebra.product(ss),
            "when": lambda F, s: s if F else zero,
            "power": lambda s: zero if s == zero else algebra.power(s, Fraction(x.data)),
            "raised": algebra.power,
            "root": lambda s, k: algebra.power(s, Fraction(1, k)) if k else zero,
            "gap": lambda k, l: max(0, l - k),
            "length": lambda X: len(t.critical_cycle(X) or [0]) - 1,
            "linear_factors": t.has_linear_factors,
            "log": lambda: algebra.from_log(Fraction(x.data)),
            "prime": lambda: algebra.number(Fraction(x.data) ** (1 if algebra.maximizing else -1)),
            "entry": lambda X, i, j: X.entry(i, j),
            "product": lambda v: algebra.product(row[0] for row in v.tolist()),
            "sum": lambda *Xs: reduce(add, Xs, nothing),
            "word": lambda *Xs: reduce(matmul, Xs) if Xs else Matrix.identity(nothing.n, algebra),
            "scaled": lambda s, X: X.scaled(s),
            "transposed": Matrix.transpose,
            "iterated": lambda X, k: X**k,
            "below": lambda X, Y: X + Y == Y,
            "convergent": t.is_convergent,
            "irreducible": t.is_irreducible,
            "unicellular": t.is_unicellular,
            "mean": t.cycle_mean,
            "tdet": t.tdet,
            "star": lambda X: t.star(X) if t.is_convergent(X) else nothing,
            "inverse": lambda X: t.inverse(X) if t.is_invertible(X) else nothing,
            "loopless": lambda X: self.matrix(x, lambda i, j: zero if i == j else X.entry(i, j)),
            "residual": lambda X, Y: t.residual(X, Y) if has_no_zero_column(X) else nothing,
            "unit": lambda i: self.indicator(x, [i]),
            "ratio": self.ratio,
            "rank": lambda X, i: algebra.from_log(order(X).index(i)),
            "next": lambda X, i: following(order(X), i),
            "height": self.height,
            "cycle": lambda X: self.indicator(x, shortest_cycle(X)),
            "after": lambda X, i: following(shortest_cycle(X), i),
            "before": lambda X, i: following(shortest_cycle(X)[::-1], i),
            "critical": lambda X: self.indicator(x, t.critical_cycle(X) or ()),
            "onward": lambda X, i: following(t.critical_cycle(X) or (), i),
            "closed": lambda X: self.indicator(x, closed_class(X)),
            "matched": lambda X, i: t.optimal_permutation(X)[i],
            "unmatched": lambda X, i: t.optimal_permutation(X).index(i),
            "via": lambda X, Y, i, j: self.best(range(Y.shape[0]), lambda k: algebra.mul(X.entry(i, k), Y.entry(k, j))),
            "limiting": self.limiting,
        }
        places = {
            "top": lambda X: self.best(cells(X), lambda c: X.entry(*c)),
            "low": lambda among, X: self.best(sorted(among.support()) or [(0, 0)], lambda c: X.entry(*c), light=True),
            "off": lambda X, Y: next((c for c in cells(X) if algebra.lt(Y.entry(*c), X.entry(*c))), (0, 0)),
        }
        if x.op in ("tail", "head"):
            return self.drop(*args)[x.op == "head"]
        stem, _, side = x.op.partition("_")
        return places[stem](*args)[side == "column"] if stem in places else meanings[x.op](*args)

    def best(self, options, weight, light=False):
        beats = (lambda a, b: self.algebra.lt(b, a)) if light else self.algebra.lt
        return reduce(lambda a, b: b if beats(weight(a), weight(b)) else a, options)

    def ratio(self, X, v):
        i, _ = self.best(cells(v), lambda c: v.entry(*c))
        return self.algebra.zero if v.is_zero() else self.algebra.div((X @ v).entry(i, 0), v.entry(i, 0))

    def height(self, X, i):
        if (mean := t.cycle_mean(X)) == self.algebra.zero:
            return self.algebra.one
        return self.algebra.sum(t.star(X.scaled(self.algebra.inverse(mean))).tolist()[i])

    def drop(self, X, v):
        """An edge along which v drops, to the zero if there is one."""
        drops = [(i, j) for i, j in sorted(X.support()) if self.algebra.lt(v.entry(j, 0), v.entry(i, 0))]
        return min(drops, key=lambda edge: v.entry(edge[1], 0) != self.algebra.zero, default=(0, 0))

    def limiting(self, X, Y, j, k):
        rows = [i for i, column in sorted(X.support()) if column == j] or [0]
        if (rows[0], j) not in X.support():
            return 0
        return self.best(rows, lambda i: self.algebra.div(Y.entry(i, k), X.entry(i, j)), light=True)


def cells(X):
    return [*product(*map(range, X.shape))]


def has_no_zero_column(X):
    return len({j for _, j in X.support()}) == X.shape[1]


def order(X):
    return min(t.topological_orders(X)) if t.has_topological_order(X) else tuple(range(X.n))


def shortest_cycle(X):
    return min(t.cycles(X), key=len, default=())


def following(cycle, i):
    return cycle[(cycle.index(i) + 1) % len(cycle)] if i in cycle else 0


def closed_class(X):
    return next(part for part in t.classes(X) if all(j in part for i, j in X.support() if i in part))
