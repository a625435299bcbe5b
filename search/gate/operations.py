"""The operations that an adapter may offer, and the exact answer of each."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from ... import theory as t
from ...theory.factorization import linear_factors_by_definition
from ..language.tree import Sort
from ..language.vocabulary import ALIASES, WORDS
from ..language.word import Word

EXPONENT = ""
"""The shape of the k in `power(A, k)`."""


@dataclass(frozen=True)
class Operation:
    """What the gate knows about one function of an adapter."""

    name: str
    shapes: tuple[str, ...]
    """A letter for each axis of each argument. Axes with one letter have one length."""

    result: Literal["matrix", "number", "truth", "order", "factors"]
    exact: Callable[..., Any]
    strategy: str | None = None
    companion: str | None = None
    variadic: bool = False
    largest: int = 6
    """The largest size that is drawn. An adapter that tries all permutations must not run out of time."""

    takes_roots: bool = False
    spelling_of: str | None = None

    def shapes_of(self, count: int) -> tuple[str, ...]:
        """The shapes in a call with this many arguments."""
        return self.shapes + self.shapes[-1:] * (count - len(self.shapes))


def _meaning(word: Word) -> Callable[..., Any]:
    """The literal definition where it is cheap, which is where failures end up once they are shrunk."""
    return lambda A, *more: (word.fast if word.fast and A.n > 3 else word.meaning)(A, *more)


def _order(*family: t.Matrix) -> tuple[int, ...] | None:
    return next(t.triangularizing_orders(*family), None)


def _predicate(word: Word) -> Operation:
    shapes = tuple("nn" if sort is Sort.MATRIX else "n" for sort in word.parameters)
    if word.variadic and len(shapes) == 1:
        shapes *= 2
    largest = 5 if len(shapes) == 1 else 4
    return Operation(word.name, shapes, "truth", _meaning(word), word.strategy, word.companion, word.variadic, largest)


def _is_offered_as_predicate(word: Word) -> bool:
    # Words about the paper's printed algorithms are no part of anyone's library.
    arrays_only = set(word.parameters) <= {Sort.MATRIX, Sort.VECTOR}
    return word.result is Sort.FORMULA and arrays_only and not word.name.startswith("algorithm_")


_ONE, _TWO, _FAMILIES = ("nn",), ("nn", "nn"), "simultaneously_triangularizable_families"
_ENTRIES = (
    Operation("add", ("mn", "mn"), "matrix", t.Matrix.__add__),
    Operation("product", ("mk", "kn"), "matrix", t.Matrix.__matmul__),
    Operation("power", ("nn", EXPONENT), "matrix", t.Matrix.__pow__),
    Operation("tdet", _ONE, "number", _meaning(WORDS["tdet"])),
    Operation("cycle_mean", _ONE, "number", _meaning(WORDS["cycle_mean"]), takes_roots=True),
    Operation("star", _ONE, "matrix", _meaning(WORDS["star"]), "convergent_matrices"),
    Operation("commutator", _TWO, "matrix", t.commutator),
    Operation("triangularize", _ONE, "order", _order, "triangularizable_matrices"),
    Operation("simultaneously_triangularize", _TWO, "order", _order, _FAMILIES, largest=5),
    Operation(
        "linear_factorization", _TWO, "factors", linear_factors_by_definition, _FAMILIES, largest=3, takes_roots=True
    ),
    *map(_predicate, filter(_is_offered_as_predicate, WORDS.values())),
)

OPERATIONS = {operation.name: operation for operation in _ENTRIES}
OPERATIONS |= {
    alias: replace(OPERATIONS[name], name=alias, spelling_of=name)
    for alias, name in ALIASES.items()
    if name in OPERATIONS
}
