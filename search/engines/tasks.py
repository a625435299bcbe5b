"""Units of work. Each is a pure function of its fields, so it can run anywhere, and its outcome can be stored."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ...theory import LimitError, Number
from ..circuits.gates import Declined, OutOfTime, TooManyGates, check_time
from ..language.claim import Claim

Status = Literal["none", "found", "unknown", "declined", "timeout"]

TOO_MANY_CASES = "too many cases"
INEXACT = "the solver suspects a case that it cannot make exact"


@dataclass(frozen=True)
class Outcome:
    """What one unit established."""

    status: Status
    """No counterexample; one found; the budget of work ran out; the engine cannot take it; or time ran out."""
    witness: dict[str, Any] | None = None
    cases: int = 0
    valid: int = 0
    """Cases that meet every hypothesis."""
    refuting: int = 0
    by_hypothesis: tuple[int, ...] = ()
    parts: int = 1
    """How many units the whole sweep has."""
    note: str = ""


@dataclass(frozen=True)
class Task:
    """A claim at one size."""

    claim: Claim
    n: int

    def run(self, deadline: float | None = None) -> Outcome:
        try:
            check_time(deadline)
            return self._run(deadline)
        except TooManyGates as error:
            return Outcome("unknown", note=str(error))
        except (Declined, LimitError) as error:
            return Outcome("declined", note=str(error))
        except OutOfTime:
            return Outcome("timeout", note="time ran out")

    def _run(self, deadline: float | None) -> Outcome:
        raise NotImplementedError


@dataclass(frozen=True)
class Sweep(Task):
    """One part of the cases whose entries come from `values`."""

    values: tuple[Number, ...]
    budget: float
    """Operations on 64-bit words that the whole sweep may take."""
    symmetry: bool = True
    restrict: bool = True
    """Whether each variable is first cut down to the values that meet the hypotheses about it alone."""
    part: int = 0

    def _run(self, deadline: float | None) -> Outcome:
        from .exhaustive import sweep

        return sweep(self, deadline)


@dataclass(frozen=True)
class Solve(Task):
    """Whether there is a counterexample among all real entries, or among the 0/1 ones."""

    effort: float
    zero_one: bool = False
    symmetry: bool = True
    shortcuts: bool = True
    most_entries: int | None = None
    logs: tuple[int, int] | None = None
    """If given, nonzero entries are whole numbers in this range; in the times algebras, their logarithms are."""

    def _run(self, deadline: float | None) -> Outcome:
        from .solver import solve

        return solve(self, deadline)


@dataclass(frozen=True)
class Sample(Task):
    """Random cases."""

    cases: int
    seed: int
    strategies: Mapping[str, Any] = field(default_factory=dict)
    neighbours: int = 0
    """How many 0/1 cases near each drawn one are tried as well. They are not counted."""

    def _run(self, deadline: float | None) -> Outcome:
        from .sampling import sample

        return sample(self, deadline)
