"""The source of every choice that a strategy makes.

Hypothesis spends tens of microseconds on each value that it draws, so a strategy draws one string of bytes and
reads all its choices from that. A smaller byte always means a plainer choice, which is how shrinking works.
"""

import reprlib
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, repeat
from numbers import Integral
from random import Random
from typing import TypeVar

from hypothesis import strategies as st

from ..theory.algebra import Algebra, get_algebra
from ..theory.errors import InputError
from ..theory.matrix import Matrix
from ..theory.numbers import Number, plain

T = TypeVar("T")
Rows = list[dict[int, Number]]

LARGEST_DEFAULT_SIZE = 4
LONGEST_DRAW = 512
"""Bytes in one draw. Hypothesis allows a test case about 8,000 in all."""

# The logarithms of the weights in a test case; None stands for generic weights. Four in ten cases are 0/1.
_PALETTES = (*[(0,)] * 4, (0, 1), (0, 1, -1), (0, 1, -1), (0, 1, -1, 2, -2, 3, -3), None, None)
_PALETTE = st.shared(st.integers(0, len(_PALETTES) - 1), key="maxcheck.strategies.palette")
_DENSITIES = (0.5, 0.5, 0.3, 0.3, 0.15, 0.7, 0.85, 1.0)


@cache
def _weights(algebra: Algebra, palette: int) -> tuple[Number, ...]:
    """The nonzero numbers of a palette, plainest first."""
    if logs := _PALETTES[palette]:
        return tuple(map(algebra.from_log, logs))
    whole = range(2, 98)
    if algebra.additive:
        generic = [x * sign for x in (1, *whole, *(Fraction(p, 4) for p in range(1, 41) if p % 4)) for sign in (1, -1)]
    else:
        generic = [*whole, *(Fraction(p, q) for q in (2, 3, 4, 8, 16) for p in range(1, 2 * q))]
    return tuple(dict.fromkeys([algebra.one, *map(plain, generic)]))


@cache
def _entries(algebra: Algebra, palette: int, density: float) -> tuple[Number | None, ...]:
    """The entry that each byte stands for; None for the zero."""
    weights, nonzero = _weights(algebra, palette), min(255, round(256 * density))
    return (*[None] * (256 - nonzero), *(weights[k * len(weights) // nonzero] for k in range(nonzero)))


def _continuation(drawn: bytes) -> Iterator[int]:
    """What a large matrix reads after the drawn bytes: noise that they determine, or zeros after zeros."""
    if not any(drawn):
        yield from repeat(0)
    noise = Random(drawn)
    while True:
        yield from noise.randbytes(LONGEST_DRAW)


class Tape:
    """Choices for n × n matrices over one algebra. On a tape of zeros, every method makes its plainest choice."""

    def __init__(self, n: int, algebra: Algebra, palette: int, drawn: bytes) -> None:
        self.n, self.algebra = n, algebra
        self._palette = palette
        self._weights = _weights(algebra, palette)
        self._next = chain(drawn, _continuation(drawn)).__next__

    def below(self, bound: int) -> int:
        """One of 0, ..., bound - 1."""
        return self._next() * bound >> 8

    def chance(self, probability: float) -> bool:
        """True with this probability."""
        return self._next() >= 256 * (1 - probability)

    def pick(self, options: Sequence[T]) -> T:
        """One of the options, of which the first is the plainest."""
        return options[self.below(len(options))]

    def order(self) -> list[int]:
        """A permutation of the vertices."""
        left = list(range(self.n))
        return [left.pop(self.below(k)) for k in range(self.n, 0, -1)]

    def weight(self) -> Number:
        """A nonzero number."""
        return self.pick(self._weights)

    def scalar(self) -> Number:
        """A number, which is the zero one time in four."""
        x = _entries(self.algebra, self._palette, 0.75)[self._next()]
        return self.algebra.zero if x is None else x

    def rows(self, columns: Callable[[int], Sequence[int]] | None = None, *, density: float | None = None) -> Rows:
        """The nonzero entries of a matrix, which in row i lie among `columns(i)`."""
        entries, byte = _entries(self.algebra, self._palette, density or self.pick(_DENSITIES)), self._next
        everywhere = range(self.n)
        return [
            {j: x for j in (columns(i) if columns else everywhere) if (x := entries[byte()]) is not None}
            for i in everywhere
        ]

    def forward_rows(self, order: Sequence[int], *, loops: bool) -> Rows:
        """Rows whose edges all point forward in `order`."""
        later = {v: order[k + (not loops) :] for k, v in enumerate(order)}
        return self.rows(later.__getitem__)

    def matrix(self, rows: Rows) -> Matrix:
        """The square matrix with these nonzero entries."""
        return Matrix.from_nonzero(rows, self.n, self.algebra)


@cache
def inverse(algebra: Algebra, weight: Number) -> Number:
    """The inverse of a weight from a palette."""
    return algebra.inverse(weight)


def light(algebra: Algebra, weight: Number) -> Number:
    """A weight from a palette or its inverse, whichever is at most the one."""
    return weight if algebra.le(weight, algebra.one) else inverse(algebra, weight)


def whole_number(name: str, value: object, least: int) -> int:
    """An option that counts something, or an error that names its value."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name}={value!r} is impossible: it must be a whole number, at least {least}")
    return int(value)


def check_matrices(*given: object) -> None:
    """Refuse an argument that should be a `Matrix` and is not."""
    for A in given:
        if not isinstance(A, Matrix):
            raise InputError(f"a Matrix is needed, and this is the {type(A).__name__} {reprlib.repr(A)}")


@cache
def _draws(length: int) -> st.SearchStrategy[tuple[int, bytes]]:
    return st.tuples(_PALETTE, st.binary(min_size=length, max_size=length))


def built(
    build: Callable[[Tape], T], n: int | None, algebra: Algebra | str, *, squares: int = 1, least: int = 1
) -> st.SearchStrategy[T]:
    """The strategy that runs `build` on a tape with `squares` bytes for each entry of a matrix, and a few more."""
    chosen = get_algebra(algebra)

    def of_size(size: int) -> st.SearchStrategy[T]:
        def construct(drawn: tuple[int, bytes]) -> T:
            return build(Tape(size, chosen, *drawn))

        return _draws(min(LONGEST_DRAW, squares * (size + 2) ** 2 + 1)).map(construct)

    if n is None:
        return st.integers(least, LARGEST_DEFAULT_SIZE).flatmap(cache(of_size))
    return of_size(whole_number("n", n, least))
