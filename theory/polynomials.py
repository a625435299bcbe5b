"""Polynomials in z1 and z2 over an algebra, expanded, and compared as functions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import combinations

from .algebra import Algebra
from .numbers import Number, format_number

__all__ = ["Polynomial"]

Exponents = tuple[int, int]


@dataclass(frozen=True)
class Polynomial:
    """⊕ c_ij z1^i z2^j, as its nonzero coefficients. `==` compares these; `same_function` compares values."""

    coefficients: Mapping[Exponents, Number]
    algebra: Algebra

    @classmethod
    def of_terms(cls, terms: Iterable[tuple[Exponents, Number]], algebra: Algebra) -> Polynomial:
        """The sum of monomials, which may repeat or be zero."""
        coefficients: dict[Exponents, Number] = {}
        for exponents, c in terms:
            if c != algebra.zero:
                coefficients[exponents] = algebra.add(coefficients.get(exponents, c), c)
        return cls(coefficients, algebra)

    @classmethod
    def linear(cls, constant: Number, alpha: Number, beta: Number, algebra: Algebra) -> Polynomial:
        """constant ⊕ alpha z1 ⊕ beta z2."""
        return cls.of_terms([((0, 0), constant), ((1, 0), alpha), ((0, 1), beta)], algebra)

    @classmethod
    def of_factors(cls, factors: Iterable[tuple[Number, Number]], algebra: Algebra) -> Polynomial:
        """The product of 1 ⊕ α z1 ⊕ β z2 over the pairs (α, β)."""
        linear = (cls.linear(algebra.one, alpha, beta, algebra) for alpha, beta in factors)
        return reduce(cls.__mul__, linear, cls({(0, 0): algebra.one}, algebra))

    def __add__(self, other: Polynomial) -> Polynomial:
        return self.of_terms([*self.coefficients.items(), *other.coefficients.items()], self.algebra)

    def __mul__(self, other: Polynomial) -> Polynomial:
        times, theirs = self.algebra.times, other.coefficients.items()
        terms = (((i + k, j + l), times(a, b)) for (i, j), a in self.coefficients.items() for (k, l), b in theirs)
        return self.of_terms(terms, self.algebra)

    def monomials_at(self, z1: object, z2: object) -> dict[Exponents, Number]:
        """The value of each monomial at a point."""
        algebra = self.algebra
        x, y = algebra.number(z1), algebra.number(z2)
        return {
            (i, j): algebra.product([c, algebra.power(x, i), algebra.power(y, j)])
            for (i, j), c in self.coefficients.items()
        }

    def __call__(self, z1: object, z2: object) -> Number:
        return self.algebra.sum(self.monomials_at(z1, z2).values())

    def has_root(self, z1: object, z2: object) -> bool:
        """Whether two different monomials attain the value at this point."""
        values = list(self.monomials_at(z1, z2).values())
        return values.count(self.algebra.sum(values)) >= 2

    def bounds(self, exponents: Exponents, c: Number) -> bool:
        """Whether c z1^i z2^j ≼ this polynomial for every z.

        By linear programming duality, that holds exactly when (i, j) is a convex combination of at most three of its
        exponents, and the same combination of their coefficients is at least c.
        """
        algebra, own = self.algebra, self.coefficients
        for count in (1, 2, 3):
            for points in combinations(own, count):
                if weights := _barycentric(exponents, points):
                    mean = algebra.product(algebra.power(own[p], w) for p, w in zip(points, weights, strict=True))
                    if algebra.le(algebra.power(c, sum(weights)), mean):
                        return True
        return False

    def same_function(self, other: Polynomial) -> bool:
        """Whether the two agree at every z: each bounds every monomial of the other.

        >>> from maxcheck.theory import MAX_TIMES
        >>> P = Polynomial({(0, 0): 1, (2, 0): 1}, MAX_TIMES)
        >>> P.same_function(Polynomial.of_factors([(1, 0), (1, 0)], MAX_TIMES))
        True
        """
        pairs = ((self, other), (other, self))
        return all(P.bounds(exponents, c) for P, Q in pairs for exponents, c in Q.coefficients.items())

    def roots_along(self, axis: int) -> list[Number]:
        """The roots in z1 (axis 0) or z2 (axis 1) when the other is zero, lightest first, with multiplicity."""
        algebra = self.algebra
        c = {exponents[axis]: x for exponents, x in self.coefficients.items() if exponents[1 - axis] == 0}
        roots: list[Number] = []
        k = min(c, default=0)
        while later := [m for m in c if m > k]:
            # The monomial that first overtakes z^k as z grows.
            gains = {m: algebra.power(algebra.div(c[m], c[k]), Fraction(1, m - k)) for m in later}
            best = algebra.sum(gains.values())
            m = max(m for m in later if gains[m] == best)
            roots += [algebra.inverse(best)] * (m - k)
            k = m
        return roots

    def __str__(self) -> str:
        """The polynomial in the claim language, such as `1 + 2*z1^2*z2`."""
        terms = []
        for (i, j), c in sorted(self.coefficients.items(), key=lambda term: (sum(term[0]), term[0][1])):
            powers = [z if k == 1 else f"{z}^{k}" for z, k in (("z1", i), ("z2", j)) if k]
            terms.append("*".join(powers if powers and c == self.algebra.one else [format_number(c), *powers]))
        return " + ".join(terms) or format_number(self.algebra.zero)


def _barycentric(target: Exponents, points: tuple[Exponents, ...]) -> tuple[int, ...] | None:
    """Positive whole weights whose mean of the affinely independent `points` is `target`, if there are any."""
    vectors = [(i - target[0], j - target[1]) for i, j in points]
    if len(vectors) == 1:
        return (1,) if vectors[0] == (0, 0) else None
    if len(vectors) == 2:
        (a, b), (c, d) = vectors
        return (abs(c) + abs(d), abs(a) + abs(b)) if a * d == b * c and a * c + b * d < 0 else None
    (a, b), (c, d), (e, f) = vectors
    areas = (c * f - d * e, e * b - f * a, a * d - b * c)
    return tuple(map(abs, areas)) if min(areas) > 0 or max(areas) < 0 else None
