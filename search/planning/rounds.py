"""The search for a counterexample to one claim: which engine runs next, at which size, and with how much effort."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from ...theory import LimitError, Number
from .. import limits
from ..circuits.boolean import check_time
from ..circuits.supports import depends_on_supports_only
from ..engines.exhaustive.sweeping import Sweep
from ..engines.shrinking import LARGE
from ..engines.solver.solving import Solve
from ..engines.tasks import Outcome
from ..language.claim import Claim
from ..running.runner import Runner
from ..settings import Settings
from .batches import Batches
from .counters import Counts, furthest
from .ledger import REALS, Ledger, domain_of

SWEEP_BUDGET = 2e9
"""Operations on words that one sweep may take at effort 1."""

FIRST_EFFORT = 0.25
QUICK_EFFORT = 0.01
SMALL_SIZE, SMALL_EFFORT = 3, 4.0

_SAMPLED_SIZES = (6, 7, 8, 10, 12, 16, 24, 32)
"""Large cases are slow to judge, and shrinking brings a counterexample down to the sizes between."""

_SAMPLED_INSTANCES = 8

_FURTHER_COUNTS = (4, 5, 6, 7, 8, 9, 10, 12, 16, 20, 30)

_TRIED_COUNTS = 16
"""In looking for counts that meet the hypotheses, n² instances are tried, and this many more."""

_ADDED_INSTANCES = 300
"""What one smaller size may gain when the counters go further."""

Run = Callable[[Claim, int], Outcome]
"""An engine's work on one instance, with its n."""


def run_sweep(runner: Runner, task: Sweep) -> Outcome:
    """All the parts of a sweep, added up. A sweep that time cut short keeps its witness, with status `timeout`."""
    total, merged = runner.run(task), Ledger(task.claim, ()).merged
    parts, cases = total.parts, total.cases
    if parts > 2:
        runner.workers()
    for done, part in enumerate(runner.map(replace(task, part=k) for k in range(1, parts)), 2):
        total = replace(merged([total, part]), cases=cases)
        if part.status not in ("none", "found"):
            break
        runner.progress(f"sweeping size {task.n}", done, parts)
    return total


class Search(Ledger):
    """`glance` and `find` add to what is known of one claim."""

    def __init__(
        self,
        claim: Claim,
        settings: Settings,
        runner: Runner,
        strategies: Mapping[str, Any] | None = None,
        least: int = 1,
    ) -> None:
        super().__init__(claim, [claim.size] if claim.size else range(least, settings.max_n + 1), runner.deadline)
        self.settings, self.runner, self.strategies = settings, runner, strategies or {}
        self.batches = Batches(self, settings, runner)
        self.supports_only = settings.supports and depends_on_supports_only(claim)
        self.zero_one = (claim.algebra.zero, claim.algebra.one)
        self._proved: set[tuple[int, Claim, bool]] = set()
        """Instances that the solver need not be asked about again, while others of their size are still open."""
        self._needed: dict[int, Counts | None] = {}
        """For a size, how far the counters must go to meet the hypotheses; None if no values are known to."""
        self._instance_counts: dict[tuple[int, ...], int] = {}

    def _counts_at(self, size: int) -> Counts:
        if size not in self._needed:
            self._needed[size] = self.counters.needed(size)
        return furthest(self.counts, self._needed[size] or self.counts)

    def _instances(self, size: int) -> Iterator[Counts]:
        return self.counters.up_to(size, self._counts_at(size))

    def _instance_count(self, size: int) -> int:
        if (key := (size, *self._counts_at(size).values())) not in self._instance_counts:
            self._instance_counts[key] = max(1, sum(1 for _ in self._instances(size)))
        return self._instance_counts[key]

    def _over(self, instances: Iterable[Counts], run: Run, every: bool = False) -> Outcome:
        """One outcome for all. It ends where an engine stalls, and unless `every` is wanted, at a counterexample."""
        outcomes = []
        for wholes in instances:
            instance, n = self.claim.fixing(wholes), wholes["n"]
            outcomes.append(self.labelled(run(instance, n), instance, n))
            if outcomes[-1].status not in (("none", "found") if every else ("none",)):
                break
        return self.merged(outcomes)

    def _decide(self, engine: str, size: int, domain: str, run: Run, every: bool = False) -> bool:
        """Clear a size, with an engine that speaks for all reals, and say whether it got to the end.

        A proof has one bound on the counters for all its sizes. So where this size needs them to go further, the
        sizes that are cleared already are taken that far too.
        """
        if self.counters.depend_on_case:
            self._needed[size] = self._counts_that_meet(size, run)
        counts, outcome = self._counts_at(size), self._over(self._instances(size), run, every)
        for other in sorted(self.cleared) if counts != self.counts and outcome.status == "none" else ():
            added = [*islice(self.counters.up_to(other, counts, self.counts), _ADDED_INSTANCES + 1)]
            if len(added) > _ADDED_INSTANCES:
                note = " and ".join(f"{name} up to {most}" for name, most in counts.items())
                return self.record(engine, size, domain, Outcome("declined", note=f"the hypotheses need {note}"))
            if (more := self._over(added, run)).witness is not None:
                return self.record(engine, other, domain, more)
            if more.status != "none":
                return self.record(engine, size, domain, more)
        finished = self.record(engine, size, domain, outcome)
        if outcome.status == "none":
            self.idle |= {size} if self._needed[size] is None else set()
            if counts != self.counts:
                self.counts, self.fewest = counts, {}
            self.cleared.add(size)
        return finished

    def _counts_that_meet(self, size: int, run: Run) -> Counts | None:
        """One past the first counts at which the engine finds a case that meets the hypotheses, if it does."""
        denial = self.claim.denial(self.claim.hypotheses)
        for wholes in islice(self.counters.rising(size), size**2 + _TRIED_COUNTS):
            outcome = run(denial.fixing(wholes), wholes["n"])
            if outcome.witness is not None:
                return furthest(self.counters.past(wholes), self.counters.needed(size) or self.counts)
            if outcome.status != "none":
                break
        return None

    def _evaluate(self) -> None:
        """A claim with no variables has one case in each instance."""

        def one_case(instance: Claim, n: int) -> Outcome:
            check_time(self.runner.deadline)
            value = instance.on(n, {}, limits.ASSIGNMENTS if size == self.sizes[0] else 5 * limits.SEARCH_ASSIGNMENTS)
            try:
                valid = all(map(value, instance.hypotheses))
                refuted = valid and not value(instance.conclusion)
            except LimitError as error:
                if size == self.sizes[0] and not any(instance.fixed.get(name) for name in instance.counters):
                    raise
                return Outcome("declined", note=str(error))
            return Outcome("found" if refuted else "none", {} if refuted else None, 1, int(valid))

        for size in self.open_sizes():
            if not self._decide("theory", size, "the one case", one_case):
                return

    def _sweep(self, values: tuple[Number, ...], effort: float) -> None:
        decisive, domain = self.supports_only and values == self.zero_one, domain_of(values)

        def sweep(instance: Claim, n: int) -> Outcome:
            budget = SWEEP_BUDGET * effort / self._instance_count(size)
            return run_sweep(self.runner, Sweep(instance, n, values, budget, self.settings.symmetry))

        for size in self.open_sizes() if "exhaustive" in self.settings.engines else ():
            if not self.settled(size, domain):
                self.runner.progress(f"sweeping size {size}", 0, 0)
                if not decisive:
                    if not self.record("exhaustive", size, domain, self._over(self._instances(size), sweep, True)):
                        return
                elif not self._decide("exhaustive", size, domain, sweep, every=True):
                    return
                elif self.n == size and self.settled(size, domain):
                    self.fewest[size] = self.entries

    def ask(self, size: int, effort: float, zero_one: bool = False, **bounds: Any) -> Outcome:
        """The solver's answer for one size, with any further `bounds` on the counterexample."""
        return self._over(self._instances(size), self._solver(size, effort, zero_one, **bounds))

    def _solver(self, size: int, effort: float, zero_one: bool = False, **bounds: Any) -> Run:
        self.runner.progress(f"solving size {size}" if not bounds else f"minimizing at size {size}", 0, 0)
        zero_one = zero_one or self.supports_only

        def solve(instance: Claim, n: int) -> Outcome:
            if (n, instance, zero_one) in self._proved:
                return Outcome("none")
            outcome = self.runner.run(Solve(instance, n, effort, zero_one, self.settings.symmetry, **bounds))
            if outcome.status == "none" and not bounds:
                self._proved.add((n, instance, zero_one))
            return outcome

        return solve

    def _solve(self, effort: float, stalls: int, zero_one: bool = False, insist: bool = False) -> None:
        """A claim that is open at a very small size says little, so to `insist` is to give those sizes more."""
        domain = domain_of(self.zero_one) if zero_one else REALS
        for n in self.open_sizes() if "solver" in self.settings.engines else ():
            if not self.settled(n, domain):
                share = max(effort, SMALL_EFFORT) if insist and n <= SMALL_SIZE else effort
                if zero_one:
                    stalls -= not self.record("solver", n, domain, self.ask(n, share, zero_one))
                else:
                    stalls -= not self._decide("solver", n, domain, self._solver(n, share))
                if stalls == 0:
                    return

    def _count_further(self) -> None:
        """At the smallest sizes the solver is also asked about larger counters. That can refute, and proves no more."""
        further = _FURTHER_COUNTS if len(self.claim.counters) == 1 and "solver" in self.settings.engines else ()
        for size in (n for n in self.sizes[:2] if further and (self.n is None or n < self.n)):
            for n, instance in self.claim.instances(size, further):
                task = Solve(
                    instance, n, min(self.settings.effort, 1.0) / 10, self.supports_only, self.settings.symmetry
                )
                outcome = self.labelled(self.runner.run(task), instance, n)
                if outcome.status in ("found", "timeout"):
                    self.record("solver", size, REALS, outcome)
                if outcome.status != "none":
                    return

    def _sample(self) -> None:
        """Sizes that are proved are sampled too: `theory` then checks the proof independently of any circuit."""
        settings = self.settings
        alone = len(settings.engines) == 1 or not self.cleared
        # Batches make better use of more effort, unless the user has said how to draw.
        batched = "batch" in settings.engines and not self.strategies
        effort = min(settings.effort, 1 if batched else 10)
        cases = 300 * max(1.0, effort) if alone else 48 * effort
        nearby = 6 if alone and not self.strategies else 0

        def draw(count: int, instance: Claim, n: int) -> Outcome:
            from ..engines.sampling.drawing import Sample

            return self.runner.run(Sample(instance, n, count, settings.seed, self.strategies, nearby))

        for size in self.sizes if self.n is None else self.open_sizes():
            large = (alone or settings.effort >= 1) and (size in _SAMPLED_SIZES or size == settings.max_n)
            if (self.n is None or size < self.n) and (size <= 5 or large or self.claim.size):
                self.runner.progress(f"sampling size {size}", 0, 0)
                # Each instance starts Hypothesis anew, and batches reach the others for far less.
                step = -(-self._instance_count(size) // _SAMPLED_INSTANCES) if batched else 1
                instances = self._instance_count(size) / step
                share = (1 / 4 if size == 1 else min(1, 9 / size**2)) / instances
                count = max(5 if instances < 5 else 2, int(cases * share))
                chosen = islice(self._instances(size), (self._instance_count(size) - 1) % step, None, step)
                if not self.record("random", size, "random", self._over(chosen, partial(draw, count))):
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
            if self.n is None:
                self._solve(most, stalls=1)
            return self.batches.glance()
        effort, first = min(most, FIRST_EFFORT), True
        while True:
            self._solve(effort, stalls=1, insist=effort >= most >= 1)
            # Where the solver is at work, a long run gives finite sets a dwindling share of the effort.
            finite = min(effort, effort**0.5) if "solver" in self.settings.engines else effort
            if self.supports_only:
                self._sweep(self.zero_one, finite)
            self.batches.run(max(effort, min(most, 1.0)))
            if first:
                self._count_further()
            if self.found_by == "batch" and (self.n or 0) >= LARGE and most <= 1 and not self.supports_only:
                # More effort gains the solver one size at best, which is worth the wait if that makes this the least.
                last = len([*self.open_sizes()]) == 1
                return self._solve(1.0 if self.n == LARGE else 0.5, stalls=1) if last else None
            self._sweep(self.zero_one, finite)
            if first and most >= 1:
                self._solve(effort, stalls=2)
            for values in self._grids():
                self._sweep(values, finite if len(self.settings.engines) == 1 else finite / 8)
            if not self.supports_only:
                self._solve(finite / 4, stalls=1, zero_one=True)
            if first and "random" in self.settings.engines:
                self._sample()
            # Once there is a counterexample, only the smaller sizes are left, and they get one more round.
            limit = most if self.n is None else max(most, 1.0)
            if effort >= limit or next(self.open_sizes(), None) is None:
                return None
            effort, first = min(limit, effort * 4), False
