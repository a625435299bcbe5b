"""The number of rows or columns of a term, before the sizes are known."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Extent:
    """A whole number plus multiples of unknowns, such as 2n + 1.

    An unknown is the name of a size. Anything else, such as the size of a subset, is known only during evaluation.
    """

    constant: int = 0
    terms: frozenset[tuple[Hashable, int]] = frozenset()

    @classmethod
    def of(cls, unknown: Hashable) -> Extent:
        return cls(0, frozenset({(unknown, 1)}))

    def __add__(self, other: Extent) -> Extent:
        total = Counter(dict(self.terms))
        total.update(dict(other.terms))
        return Extent(self.constant + other.constant, frozenset(item for item in total.items() if item[1]))

    def __mul__(self, factor: int) -> Extent:
        return Extent(self.constant * factor, frozenset((x, k * factor) for x, k in self.terms if factor))

    def __sub__(self, other: Extent) -> Extent:
        return self + other * -1

    @property
    def sizes(self) -> dict[str, int]:
        """The multiple of each size."""
        return {x: k for x, k in self.terms if isinstance(x, str)}

    @property
    def varies(self) -> bool:
        """Whether the sizes alone do not settle it."""
        return len(self.sizes) < len(self.terms)

    @property
    def always_positive(self) -> bool:
        """Whether it is known to be at least 1, whatever the sizes are."""
        return not self.varies and min([self.at(dict.fromkeys(self.sizes, 1)), *self.sizes.values()]) > 0

    def at(self, sizes: Mapping[str, int]) -> int:
        """The value of an extent that does not vary."""
        return self.constant + sum(sizes[x] * k for x, k in self.sizes.items())

    def __str__(self) -> str:
        parts = [f"{k:+}{x}" if abs(k) > 1 else "-+"[k > 0] + x for x, k in sorted(self.sizes.items())]
        parts += ["+?"] * self.varies + [f"{self.constant:+}"] * bool(self.constant or not self.terms)
        return "".join(parts).removeprefix("+")


Shape: TypeAlias = tuple[Extent, Extent]
"""Rows and columns. Whatever is not a matrix or a vector counts as 1 × 1."""

ONE, N = Extent(1), Extent.of("n")
