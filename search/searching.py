"""The search for a counterexample to one claim: which engine runs next, and what has been established."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..theory import LimitError, Number, format_number
from .cases import nonzero_entries, read_case
from .circuits.gates import OutOfTime, check_time
from .circuits.supports import depends_on_supports_only
from .engines.tasks import Outcome, Sample, Solve, Sweep
from .errors import InternalError
from .language.claim import Claim
from .language.evaluation import Case
from .results import Coverage
from .runner import Runner
from .settings import Settings
from .shrinking import shrink

SWEEP_BUDGET = 2e9
"""Operations on words that one sweep may take at effort 1."""

FIRST_EFFORT = 0.25
QUICK_EFFORT = 0.01

REALS = "all reals"

_SAMPLED_SIZES = (6, 7, 8, 10, 12, 16, 24, 32)
"""Large cases are slow to judge, and shrinking brings a counterexample down to the sizes between."""

_PLAIN_LOGS = ((0, 1), (0, 2), (-2, 2), (-8, 8), (-64, 64), (-1024, 1024))


def run_sweep(runner: Runner, task: Sweep) -> Outcome:
    """All the parts of a sweep, added up. A sweep that time cut short keeps its witness, with status `timeout`."""
    total = runner.run(task)
    if total.parts > 2:
        runner.workers()

    def entries(outcome: Outcome) -> float:
        algebra = task.claim.algebra
        return (
            float("inf")
            if outcome.witness is None
            else len(nonzero_entries(read_case(outcome.witness, algebra), algebra))
        )

    parts = total.parts
    for done, part in enumerate(runner.map(replace(task, part=k) for k in range(1, parts)), 2):
        if part.status not in ("none", "found"):
            return replace(total, status=part.status, note=part.note)
        runner.progress(f"sweeping size {task.n}", done, parts)
        valid, refuting = total.valid + part.valid, total.refuting + part.refuting
        total = replace(min(total, part, key=entries), valid=valid, refuting=refuting)
    return total


class Search:
    """What is known about one claim. `find` and `minimize` add to it, and may be cut short at any point."""

    def __init__(
        self,
        claim: Claim,
        settings: Settings,
        runner: Runner,
        strategies: Mapping[str, Any] | None = None,
        least: int = 1,
    ) -> None:
        self.claim, self.settings, self.runner, self.strategies = claim, settings, runner, strategies or {}
        self.sizes = [claim.size] if claim.size else list(range(least, settings.max_n + 1))
        self.supports_only = settings.supports and depends_on_supports_only(claim)
        self.zero_one = (claim.algebra.zero, claim.algebra.one)
        self.coverage: dict[tuple[str, int, str], Coverage] = {}
        self.cleared: set[int] = set()
        """Sizes with no real counterexample."""
        self.met: set[int] = set()
        """Sizes at which some case met the hypotheses."""
        self.n: int | None = None
        self.witness: Case | None = None
        self.found_by = ""
        self.fewest: dict[int, int] = {}
        """For a size, the fewest nonzero entries that a real counterexample can have, where that is known."""

    @property
    def entries(self) -> int:
        return len(nonzero_entries(self.witness or {}, self.claim.algebra))

    @property
    def proved_up_to(self) -> int:
        """The size up to which there is no real counterexample."""
        first_open = next((n for n in self.sizes if n not in self.cleared), None)
        return self.sizes[-1] if first_open is None else 0 if first_open == self.sizes[0] else first_open - 1

    def _open(self) -> Iterator[int]:
        """The sizes that still matter, as that changes."""
        return (n for n in self.sizes if n not in self.cleared and (self.n is None or n < self.n))

    def _accept(self, engine: str, n: int, case: Case) -> None:
        """Take a counterexample, once `theory` has confirmed it, unless the one in hand is smaller."""
        entries = len(nonzero_entries(case, self.claim.algebra))
        if not self.claim.is_refuted_by(n, case):
            raise InternalError(f"theory does not confirm the {engine} engine's counterexample to {self.claim.text!r}")
        if n in self.cleared or entries < self.fewest.get(n, 0):
            raise InternalError(f"the engines contradict each other about {self.claim.text!r} at size {n}: {case}")
        self.met.add(n)
        if self.n is None or (n, entries) <= (self.n, self.entries):
            self.n, self.witness, self.found_by = n, case, self.found_by if self.n == n else engine

    def _record(self, engine: str, n: int, domain: str, outcome: Outcome, decisive: bool = False) -> bool:
        """Note an outcome, and say whether the engine got to the end. A `decisive` one speaks for all reals."""
        cases, valid = (outcome.cases, outcome.valid) if outcome.cases else (None, None)
        row = Coverage(engine, n, domain, outcome.status, cases, valid, outcome.by_hypothesis, outcome.note)
        self.coverage[engine, n, domain] = row
        if outcome.valid:
            self.met.add(n)
        if outcome.witness is not None:
            self._accept(engine, n, read_case(outcome.witness, self.claim.algebra))
        if outcome.status == "timeout":
            raise OutOfTime
        if outcome.status == "none" and decisive:
            self.cleared.add(n)
        return outcome.status in ("none", "found")

    def _settled(self, n: int, domain: str) -> bool:
        rows = (self.coverage.get((engine, n, domain)) for engine in ("exhaustive", "solver"))
        return any(row and row.status in ("none", "found") for row in rows)

    def _evaluate(self) -> None:
        """A claim with no variables has one case at each size."""
        for n in self._open():
            check_time(self.runner.deadline)
            value = self.claim.on(n, {})
            try:
                valid = all(map(value, self.claim.hypotheses))
                refuted = valid and not value(self.claim.conclusion)
            except LimitError as error:
                if n == self.sizes[0]:
                    raise
                self._record("theory", n, "the one case", Outcome("declined", note=str(error)))
                return
            outcome = Outcome("found" if refuted else "none", {} if refuted else None, 1, int(valid))
            self._record("theory", n, "the one case", outcome, decisive=True)

    def _sweep(self, values: tuple[Number, ...], effort: float) -> None:
        decisive = self.supports_only and values == self.zero_one
        for n in self._open() if "exhaustive" in self.settings.engines else ():
            if not self._settled(n, _domain(values)):
                self.runner.progress(f"sweeping size {n}", 0, 0)
                task = Sweep(self.claim, n, values, SWEEP_BUDGET * effort, self.settings.symmetry)
                if not self._record(
                    "exhaustive", n, _domain(values), outcome := run_sweep(self.runner, task), decisive
                ):
                    return
                if outcome.status == "found" and decisive:
                    self.fewest[n] = self.entries

    def _ask(self, n: int, effort: float, zero_one: bool = False, **bounds: Any) -> Outcome:
        self.runner.progress(f"solving size {n}" if not bounds else f"minimizing at size {n}", 0, 0)
        task = Solve(self.claim, n, effort, zero_one or self.supports_only, self.settings.symmetry, **bounds)
        return self.runner.run(task)

    def _solve(self, effort: float, stalls: int, zero_one: bool = False) -> None:
        domain = _domain(self.zero_one) if zero_one else REALS
        for n in self._open() if "solver" in self.settings.engines else ():
            if not self._settled(n, domain):
                stalls -= not self._record("solver", n, domain, self._ask(n, effort, zero_one), not zero_one)
                if stalls == 0:
                    return

    def _sample(self) -> None:
        """Sizes that are proved are sampled too: `theory` then checks the proof independently of any circuit."""
        settings = self.settings
        alone = len(settings.engines) == 1 or not self.cleared
        cases = 300 * max(1.0, min(settings.effort, 10)) if alone else 48 * min(settings.effort, 10)
        nearby = 6 if alone and not self.strategies else 0
        for n in (self.sizes if self.n is None else self._open()) if "random" in settings.engines else ():
            wanted = n <= 5 or ((alone or settings.effort >= 1) and (n in _SAMPLED_SIZES or n == settings.max_n))
            if (self.n is None or n < self.n) and (wanted or self.claim.size):
                self.runner.progress(f"sampling size {n}", 0, 0)
                share = 1 / 4 if n == 1 else min(1, 9 / n**2)
                task = Sample(self.claim, n, max(5, int(cases * share)), settings.seed, self.strategies, nearby)
                if not self._record("random", n, "random", self.runner.run(task)):
                    return

    def _grids(self) -> list[tuple[Number, ...]]:
        two, half = (1, -1) if self.claim.algebra.additive else (2, Fraction(1, 2))
        return [] if self.supports_only else [(*self.zero_one, two), (*self.zero_one, two, half)]

    def glance(self) -> None:
        """The 0/1 cases of the sizes that take only a moment. The runner answers a repeat from memory."""
        if self.claim.variables:
            self._sweep(self.zero_one, min(self.settings.effort, QUICK_EFFORT))
        else:
            self._evaluate()

    def find(self, thorough: bool = True) -> None:
        """Look for a counterexample of the least size, with four times the effort in each round.

        Unless it is `thorough`, the search ends at any counterexample, or when the solver first stalls.
        """
        self.glance()
        if not self.claim.variables:
            return None
        most = self.settings.effort
        if not thorough:
            return self._solve(most, stalls=1) if self.n is None else None
        effort, first = min(most, FIRST_EFFORT), True
        while True:
            self._solve(effort, stalls=1 + (first and most >= 1))
            # Where the solver is at work, a long run gives finite sets a dwindling share of the effort.
            finite = min(effort, effort**0.5) if "solver" in self.settings.engines else effort
            self._sweep(self.zero_one, finite)
            for values in self._grids():
                self._sweep(values, finite if len(self.settings.engines) == 1 else finite / 8)
            if not self.supports_only:
                self._solve(finite / 4, stalls=1, zero_one=True)
            if first:
                self._sample()
            # Once there is a counterexample, only the smaller sizes are left, and they get one more round.
            limit = most if self.n is None else max(most, 1.0)
            if effort >= limit or next(self._open(), None) is None:
                return None
            effort, first = min(limit, effort * 4), False

    def minimize(self) -> None:
        """Bring the counterexample down to the fewest nonzero entries, then to plain values and a fixed labelling."""
        if self.n is None or self.witness is None:
            return
        if self.fewest.get(self.n) != self.entries:
            self._shrink()
        if "solver" in self.settings.engines and self.claim.variables:
            self._fewer_entries(self.n)
            self._plain_values(self.n)
        self._shrink()

    def _shrink(self) -> None:
        assert self.n is not None and self.witness is not None
        least = self.fewest.get(self.n) == self.entries and next(self._open(), None) is None
        self._accept(self.found_by, *shrink(self.claim, self.n, self.witness, self.runner.deadline, least=least))

    def _refine(self, n: int, **bounds: Any) -> str:
        outcome = self._ask(n, max(self.settings.effort, 1.0), **bounds)
        if outcome.status == "timeout":
            raise OutOfTime
        if outcome.witness is not None:
            self._accept("solver", n, read_case(outcome.witness, self.claim.algebra))
        return outcome.status

    def _fewer_entries(self, n: int) -> None:
        while self.entries > self.fewest.get(n, 0):
            status = self._refine(n, most_entries=self.entries - 1)
            if status == "none":
                self.fewest[n] = self.entries
            elif status != "found":
                return

    def _plain_values(self, n: int) -> None:
        """Each question depends only on the size and the number of entries, so the answer owes nothing to the seed."""
        values = set(nonzero_entries(self.witness or {}, self.claim.algebra).values())
        if self.found_by == "exhaustive" and values <= set(self.zero_one):
            return
        questions: list[dict[str, Any]] = [{"zero_one": True}, *({"logs": logs} for logs in _PLAIN_LOGS), {}]
        for bounds in questions:
            if self._refine(n, most_entries=self.entries, **bounds) in ("found", "declined"):
                return


def _domain(values: tuple[Number, ...]) -> str:
    return "{" + ", ".join(map(format_number, sorted(values))) + "}"
