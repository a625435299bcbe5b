"""The four algebras. Each is an ordered group with a zero adjoined, and all four are isomorphic."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce

from .errors import InputError, UndefinedError
from .numbers import Number, Radical, bit_size, exact, format_number, is_boolean, plain, rational_power, shorten

__all__ = ["ALGEBRAS", "MAX_PLUS", "MAX_TIMES", "MIN_PLUS", "MIN_TIMES", "ZERO_SPELLINGS", "Algebra", "get_algebra"]

ZERO_SPELLINGS = frozenset({"ε", "ϵ", "𝜀", "eps", "epsilon", r"\varepsilon", r"\epsilon", ".", "·", "⋅", r"\cdot"})
"""Ways to write the zero of whichever algebra is in use."""


@dataclass(frozen=True, repr=False)
class Algebra:
    """A sum that is max or min, a product that is + or ×, and their identities.

    "Heavier" always refers to the algebra's own order, in which the zero is least: a ≼ b when a ⊕ b = b. In the two
    min algebras that is the reverse of the ordinary order.

    >>> MIN_PLUS.add(2, 3), MIN_PLUS.mul(2, 3), MIN_PLUS.le(3, 2)
    (2, 5, True)
    """

    name: str
    maximizing: bool
    additive: bool
    zero: Number
    one: Number

    def __repr__(self) -> str:
        return self.name

    @cached_property
    def add(self) -> Callable[[Number, Number], Number]:
        """a ⊕ b."""
        return max if self.maximizing else min

    @cached_property
    def le(self) -> Callable[[Number, Number], bool]:
        """a ≼ b."""
        return operator.le if self.maximizing else operator.ge

    @cached_property
    def lt(self) -> Callable[[Number, Number], bool]:
        """a ≺ b."""
        return operator.lt if self.maximizing else operator.gt

    @cached_property
    def times(self) -> Callable[[Number, Number], Number]:
        """a ⊗ b, where neither is the zero."""
        return operator.add if self.additive else operator.mul

    def mul(self, a: Number, b: Number) -> Number:
        """a ⊗ b."""
        return self.zero if a == self.zero or b == self.zero else self.times(a, b)

    def sum(self, terms: Iterable[Number]) -> Number:
        """The sum of the terms; the zero if there are none."""
        return reduce(self.add, terms, self.zero)

    def product(self, factors: Iterable[Number]) -> Number:
        """The product of the factors; the one if there are none."""
        return reduce(self.mul, factors, self.one)

    def power(self, a: Number, exponent: int | Fraction) -> Number:
        """`a` to a rational power. Any power 0 is the one, and the zero has no negative power."""
        if exponent == 0:
            return self.one
        if a == self.zero:
            if exponent < 0:
                raise UndefinedError("the zero has no inverse")
            return a
        return plain(a * exponent) if self.additive else rational_power(a, exponent)

    def inverse(self, a: Number) -> Number:
        """The b with a ⊗ b = one."""
        return self.power(a, -1)

    def div(self, a: Number, b: Number) -> Number:
        """a ⊗ b⁻¹."""
        return plain(self.mul(a, self.inverse(b)))

    def from_log(self, k: int | Fraction) -> Number:
        """The image of the max-plus number k under an isomorphism: 2^k, k, -k or 2^-k."""
        k = k if self.maximizing else -k
        return plain(k) if self.additive else rational_power(2, k)

    def number(self, value: object) -> Number:
        """`value` as an exact element of this algebra, or an error that says why it is none.

        True and false are the one and the zero, so that a Boolean matrix has the same digraph in every algebra.
        """
        if is_boolean(value):
            return self.one if value else self.zero
        if isinstance(value, str) and value.strip() in ZERO_SPELLINGS:
            return self.zero
        x = exact(value)
        if x == self.zero:
            return self.zero
        if isinstance(x, float):
            hint = "max-plus" if x < 0 else "min-plus"
            raise InputError(f"{x} is not in {self}, whose zero is {self.zero}; did you mean --algebra {hint}?")
        if self.additive and isinstance(x, Radical):
            raise InputError(f"{shorten(str(x))} is irrational, and {self} takes rational numbers")
        if not self.additive and x <= 0:
            why = "is negative, so it is" if x < 0 else "is"
            hint = self.name.replace("times", "plus")
            shown = format_number(x) if bit_size(x) < 100 else "this number"
            raise InputError(f"{shown} {why} not in {self}; did you mean --algebra {hint}?")
        return x


MAX_TIMES = Algebra("max-times", maximizing=True, additive=False, zero=0, one=1)
MAX_PLUS = Algebra("max-plus", maximizing=True, additive=True, zero=-math.inf, one=0)
MIN_PLUS = Algebra("min-plus", maximizing=False, additive=True, zero=math.inf, one=0)
MIN_TIMES = Algebra("min-times", maximizing=False, additive=False, zero=math.inf, one=1)

ALGEBRAS = {algebra.name: algebra for algebra in (MAX_TIMES, MAX_PLUS, MIN_PLUS, MIN_TIMES)}


def get_algebra(algebra: Algebra | str) -> Algebra:
    """An algebra, given itself or its name."""
    if isinstance(algebra, Algebra):
        return algebra
    if not isinstance(algebra, str) or algebra not in ALGEBRAS:
        raise InputError(f"unknown algebra {shorten(str(algebra))}; choose from {', '.join(ALGEBRAS)}")
    return ALGEBRAS[algebra]
