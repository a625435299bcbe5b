"""What the claim language knows about one word."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from .tree import Sort


@dataclass(frozen=True)
class Word:
    """A predicate or a function of the claim language. Only `meaning` defines it; the rest helps the engines."""

    name: str
    parameters: tuple[Sort, ...]
    result: Sort
    doc: str
    meaning: Callable[..., Any]
    """The literal definition in `theory`."""

    fast: Callable[..., Any] | None = None
    """The same function, for sizes at which the literal one is too slow."""

    variadic: bool = False
    """Whether more arguments like the last may follow."""

    symmetric: bool = False
    """Whether the order of the arguments makes no difference."""

    ordered: bool = False
    """Whether relabelling the vertices can change the answer. It turns off every use of symmetry."""

    support: Literal["decides", "keeps"] | None = None
    """What replacing each nonzero entry by the one does. "decides": a predicate's answer stays, or a value is
    replaced likewise. "keeps": a true predicate stays true, or a defined value stays defined and is replaced
    likewise."""

    circuit: Callable[..., Any] | None = None
    """(circuit, *arguments) -> the exact encoding."""

    domain: Callable[..., int] | None = None
    """(circuit, *arguments) -> whether the value exists, for a function that can be undefined."""

    shortcut: Callable[..., Any] | None = None
    """(circuit, want, *arguments) -> an encoding for the solver that serves one polarity; see `circuits.shortcuts`."""

    rests_on: tuple[str, ...] = ()
    """Words that `fast` and `shortcut` are justified by. A claim that has one of them gets the literal forms."""

    strategy: str | None = None
    """The name in `maxcheck.strategies` that draws all the arguments so that the predicate holds."""

    companion: str | None = None
    """The name in `maxcheck.strategies` that draws the last argument, given the others."""

    why: Callable[..., str] | None = None
    """(*arguments) -> the reason for the answer, for a person to check."""

    @property
    def signature(self) -> str:
        """The word with sample arguments, such as `in_kernel(A, v)`."""
        scalars = ["s"] if self.parameters.count(Sort.SCALAR) == 1 else ["z1", "z2"]
        names = {Sort.MATRIX: iter("ABCDEFGH"), Sort.VECTOR: iter("vwxy"), Sort.SCALAR: iter(scalars)}
        return f"{self.name}({', '.join([next(names[sort]) for sort in self.parameters] + ['...'] * self.variadic)})"
