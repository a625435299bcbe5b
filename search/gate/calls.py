"""One call of an adapter's function, and the Python source that makes it.

The worker runs the same source that a reproducer shows, so the two cannot drift apart.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...theory import Algebra, Matrix, Number, Radical
from .operations import EXPONENT, OPERATIONS, Operation

CONTIGUOUS, REFILLED = "contiguous", "refilled"
LAYOUTS = (CONTIGUOUS, "transposed", "strided", "reversed", REFILLED)
"""How an argument lies in memory. A refilled one is the array of the call before, with new entries."""

_MANTISSA_BITS, _EXPONENT_RANGE, _ORDINARY_BITS = 53, 1000, 20


@dataclass(frozen=True)
class Call:
    """A function of the adapter, its exact arguments (matrices, or an exponent), and the layout of each."""

    name: str
    arguments: tuple[Any, ...]
    layouts: tuple[str, ...]

    @property
    def operation(self) -> Operation:
        return OPERATIONS[self.name]

    @property
    def algebra(self) -> Algebra:
        return self.matrices[0].algebra

    @property
    def shapes(self) -> tuple[str, ...]:
        return self.operation.shapes_of(len(self.arguments))

    @property
    def matrices(self) -> list[Matrix]:
        return [A for A in self.arguments if isinstance(A, Matrix)]

    @property
    def variables(self) -> list[str]:
        return [{EXPONENT: "k", "n": "v"}.get(shape, "ABC"[k]) for k, shape in enumerate(self.shapes)]

    @property
    def expression(self) -> str:
        return f"{self.name}({', '.join(self.variables)})"

    def weights(self) -> set[Number]:
        """The nonzero entries."""
        return {x for A in self.matrices for row in A.rows for x in row.values()}

    def lengths(self) -> dict[str, int]:
        """The length of the axes with each letter."""
        pairs = zip(self.shapes, self.arguments, strict=True)
        return {letter: A.shape[axis] for shape, A in pairs for axis, letter in enumerate(shape)}

    def traits(self) -> frozenset[str]:
        """What is special about the call. Failures that need different traits are different failures."""
        weights = self.weights()
        present = {
            "transposed": "transposed" in self.layouts,
            "strided": "strided" in self.layouts or "reversed" in self.layouts,
            "rectangular": len(set(self.lengths().values())) > 1,
            "weighted": bool(weights - {self.algebra.one}),
            "extreme weights": any(max(abs(x.numerator), x.denominator) >> _ORDINARY_BITS for x in weights),
            "power 0": self.arguments[-1] == 0,
            "positive power": self.shapes[-1] == EXPONENT and self.arguments[-1] > 0,
        }
        return frozenset(trait for trait, holds in present.items() if holds)


def plain_call(name: str, *arguments: Any) -> Call:
    """The call on new, contiguous arrays."""
    return Call(name, arguments, (CONTIGUOUS,) * len(arguments))


def is_float(x: Number) -> bool:
    """Whether a float holds the number exactly."""
    try:
        return not isinstance(x, Radical) and float(x) == x
    except OverflowError:
        return False


def is_exact(call: Call) -> bool:
    """Whether floats hold the entries, and every product of as many entries as the operation multiplies."""
    weights = call.weights() - {call.algebra.one}
    if not all(map(is_float, weights)):
        return False
    if not weights or call.name == "add":
        return True
    if call.shapes[-1] == EXPONENT:
        factors = max(1, call.arguments[-1])
    else:
        factors = 2 if call.name in ("product", "commutator") else max(2, call.lengths()["n"])
    # Each weight is an odd number times a power of two, which is its unit.
    units = {x: Fraction(x.numerator & -x.numerator, x.denominator) for x in weights}
    if call.algebra.additive:
        return bool(4 * factors * max(map(abs, weights)) / min(units.values()) < 2**_MANTISSA_BITS)
    odd = max(x / unit for x, unit in units.items())
    # Predicates and factors may divide, and only powers of two do that exactly.
    room = 2**_MANTISSA_BITS if call.operation.result in ("matrix", "number", "order") else 1
    return bool(odd**factors <= room) and 2 * factors * max(abs(math.log2(x)) for x in weights) < _EXPONENT_RANGE


def literal(value: Any) -> str:
    """Nested lists of numbers as Python source for the nearest floats, given a name `inf`."""
    return f"[{', '.join(map(literal, value))}]" if isinstance(value, list | tuple) else repr(float(value))


def _entries(A: Matrix, shape: str) -> list[Any]:
    rows = [[row.get(j, A.algebra.zero) for j in range(A.shape[1])] for row in A.rows]
    return rows if len(shape) == 2 else [x for (x,) in rows]


def _array(A: Matrix, shape: str, layout: str) -> str:
    if layout == "transposed" and len(shape) == 2:
        return f"np.array({literal(_entries(A.transpose(), shape))}).T"
    array = f"np.array({literal(_entries(A, shape))})"
    if layout == "strided":
        return f"{array}.repeat(2, axis=-1)[..., ::2]"
    return f"np.flip(np.flip({array}).copy())" if layout == "reversed" else array


def setup_lines(call: Call, previous: Call | None) -> Iterator[str]:
    """The statements that bind the variables of a call, after those of the previous call have run."""
    alike = previous is not None and (previous.shapes, previous.lengths()) == (call.shapes, call.lengths())
    for name, shape, A, layout in zip(call.variables, call.shapes, call.arguments, call.layouts, strict=True):
        if shape == EXPONENT:
            yield f"{name} = {A}"
        elif layout == REFILLED and alike:
            yield f"{name}[...] = {literal(_entries(A, shape))}"
        else:
            yield f"{name} = {_array(A, shape, layout)}"
