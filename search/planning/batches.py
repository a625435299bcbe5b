"""How the batch engine's work is shared among the sizes of a claim."""

import math
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, islice, takewhile
from random import Random

from ..circuits.boolean import check_time
from ..engines.batch import OVERRUN
from ..engines.shrinking import shrink_roughly
from ..engines.tasks import Outcome, Task
from ..language.claim import Claim
from ..language.tree import Compare, Constant, Sort, walk
from ..running.runner import Runner
from ..settings import Settings
from .ledger import Ledger

WORK = 2e9
"""What one claim gets at effort 1. A billion take about a second."""

FIRST_UNIT, LARGEST_UNIT, COSTLIEST_UNIT = 2e7, 2e8, 2e9
"""Units treble from the first to the largest. They go past that only where one batch needs it."""

AFTERWARDS = 0.2
"""The share of that work which goes to the smaller sizes after each counterexample."""

MOST_COUNT, FARTHEST_COUNT = 30, 2000
"""How far counters go at effort 1; and how far at most, to pass a number that the claim compares them with."""

_NOTHING = Outcome("unknown")

_ALTERNATING = 3
"""Past this size, one case of a claim whose quantifiers over reals alternate keeps the solver for many seconds."""

_LISTED, _GUESSES = 2000, 200
"""A size with more shapes than the first has them drawn, with so many tries for one that has cases."""

_ROOMY = 5
"""Sizes below this one have few different cases, and get less work."""


def _share(size: int) -> float:
    return min(1.0, size / _ROOMY) ** 3


def _thresholds(claim: Claim) -> Iterator[int]:
    for node in claim.nodes:
        if (
            isinstance(node, Compare)
            and node.left.sort is Sort.WHOLE
            and any(x.name in claim.counters for x in node.free)
        ):
            yield from (int(x.value) for x in walk(node) if isinstance(x, Constant) and x.sort is Sort.WHOLE)


class Batches:
    """Passes over the sizes that matter, with larger units in each, until the work is done."""

    def __init__(self, ledger: Ledger, settings: Settings, runner: Runner) -> None:
        self.ledger, self.settings, self.runner = ledger, settings, runner
        self.spent, self.passes = 0.0, 0
        self._found_at = 0.0
        """The work that had been done when the last counterexample was found."""
        self._until = math.inf
        self._parts = Counter[int]()
        self._totals: dict[int, Outcome] = {}
        self._needs: dict[int, float] = {}
        """For a size at which a unit did not get through one batch, the work to try next."""
        self._shapes: dict[int, list[dict[str, int]]] = {}

    def _sizes(self) -> list[int]:
        """A proof at one size covers only small values of the counters, so it does not close that size here."""
        ledger = self.ledger
        sizes = ledger.sizes if ledger.claim.counters else ledger.open_sizes()
        if ledger.claim.alternates and not self.settings.deepen:
            sizes = [n for n in sizes if n <= _ALTERNATING]
        usable = "batch" in self.settings.engines and ledger.claim.variables
        return [n for n in sizes if usable and (ledger.n is None or n < ledger.n) and self._shapes_at(n)]

    def glance(self) -> None:
        """One small unit at the least open size and at the two largest, unless there is a counterexample."""
        sizes = [n for n in self._sizes() if n not in self.ledger.cleared and self.ledger.n is None]
        self._run([(n, FIRST_UNIT * min(n / 6, 1.5) ** 3) for n in sorted({*sizes[:1], *sizes[-2:]})], shrinks=False)

    def run(self, effort: float) -> None:
        """Go on until the work for this effort is done.

        That falls quickly below effort 1, where there are many claims. Above, it rises slowly unless time is given.
        """
        growth = 1.8 if effort < 1 else 0.6 if self.settings.timeout is None else 1.0
        budget = WORK * effort**growth * (2 if self.settings.engines == ("batch",) else 1)
        while True:
            total = budget * min(1, sum(map(_share, self._sizes())) / 3)
            if not self._pass((total if self.ledger.n is None else self._found_at + total * AFTERWARDS) - self.spent):
                return

    def use_the_time(self, until: float) -> None:
        """Go on until there is a counterexample or the time has come. That cuts nothing short which was planned."""
        self._until = until
        while self.ledger.n is None and time.time() < until and self._pass(math.inf):
            pass
        self._until = math.inf
        if self.ledger.n is not None:
            self.run(1.0)

    def _pass(self, left: float) -> bool:
        """Two units for each size, of which the second climbs. False if what is left is not worth a pass."""
        sizes = self._sizes()
        unit = min(FIRST_UNIT * 3.0 ** min(self.passes, 20), LARGEST_UNIT, left / (2 * sum(map(_share, sizes)) or 1))
        # Sizes that were asked for by number are each tried, whatever that costs.
        owed = self.settings.deepen and self.ledger.n is None
        affordable = takewhile(lambda n: self._needs.get(n, 0) <= COSTLIEST_UNIT, sizes)
        untried = [n for n in affordable if not self.passes or (owed and not self._totals.get(n, _NOTHING).cases)]
        if self.passes and untried:
            unit = FIRST_UNIT
        elif self.passes and unit < FIRST_UNIT / 2:
            return False
        plan, needed = list[tuple[int, float]](), 0.0
        for size in sizes:
            needed = max(needed, self._needs.get(size, 0))
            for work in [max(unit * _share(size), needed, 1e6)] * 2:
                if (size in untried if untried else work <= left) and work <= COSTLIEST_UNIT:
                    plan.append((size, work))
                    left -= work
        self.passes += 1
        # A long pass keeps the workers busy, where a short one would have them wait for its last unit.
        repeats = int(min(8 // max(1, len(sizes)), left / max(1, sum(work for _, work in plan))))
        self._run(plan * (1 + repeats * (unit == LARGEST_UNIT)), shrinks=True)
        return bool(plan)

    def _run(self, plan: list[tuple[int, float]], shrinks: bool) -> None:
        """Run units of these sizes and amounts of work, until one has news that changes the plan."""
        ledger, tasks = self.ledger, [self._task(size, work) for size, work in plan]
        spread = any(work >= LARGEST_UNIT for _, work in plan)
        with closing(self.runner.map(tasks, spread)) as outcomes:
            for done, ((size, work), task, outcome) in enumerate(zip(plan, tasks, outcomes, strict=True)):
                if time.time() >= self._until and outcome.witness is None:
                    return
                self.runner.progress(f"trying batches at size {size}", done, len(plan))
                self.spent += work if outcome.cases else work * OVERRUN
                self._record(size, ledger.labelled(outcome, task.claim, task.n))
                if not outcome.cases:
                    self._needs[size] = max(work * 4, FIRST_UNIT)
                if not outcome.cases or outcome.witness is not None:
                    break
            else:
                return
        if shrinks and outcome.witness is not None and ledger.n is not None and ledger.witness is not None:
            self._found_at = self.spent
            if smaller := shrink_roughly(ledger.claim, ledger.n, ledger.witness, self.runner.deadline, ledger.smallest):
                ledger.accept("batch", *smaller)

    def _record(self, size: int, outcome: Outcome) -> None:
        """A size has one row, for all its units. One that did not get through a batch adds nothing to the others."""
        parts = [self._totals[size], outcome] if size in self._totals else [outcome]
        total = self.ledger.merged([x for x in parts if x.cases or x.status == "timeout"] or parts[-1:])
        self._totals[size] = replace(total, witness=None)
        self.ledger.record("batch", size, "random", total)

    def _is_listed(self, size: int) -> bool:
        width = len(self.ledger.claim.sizes)
        return bool(size**width - (size - 1) ** width <= _LISTED)

    def _drawn_shapes(self, size: int, choices: Random) -> Iterator[dict[str, int]]:
        claim = self.ledger.claim
        for _ in range(_GUESSES):
            shape = {"n": size} | {name: choices.randint(1, size) for name in claim.sizes}
            if claim.has_cases(shape := shape | {choices.choice(claim.sizes): size}):
                yield shape

    def _shapes_at(self, size: int) -> list[dict[str, int]]:
        """The values of the claim's sizes whose largest is this one, the smaller first. Of very many, just one."""
        if size not in self._shapes:
            check_time(self.runner.deadline)
            claim = self.ledger.claim
            largest = filter(claim.has_cases, [dict.fromkeys(("n", *claim.sizes), size)])
            one = islice(chain(largest, self._drawn_shapes(size, Random(size))), 1)
            self._shapes[size] = list(claim.sizings(size) if self._is_listed(size) else one)
        return self._shapes[size]

    def _shape(self, size: int, part: int) -> dict[str, int]:
        """The largest shape for the first unit, and then the larger of two, as it has more room for a fault."""
        shapes, choices = self._shapes_at(size), Random(f"{self.settings.seed} {size} {part}")
        if not part:
            return shapes[-1]
        if self._is_listed(size):
            return shapes[max(choices.choices(range(len(shapes)), k=2))]
        return max(islice(self._drawn_shapes(size, choices), 2), key=lambda x: sum(x.values()), default=shapes[-1])

    def _task(self, size: int, work: float) -> Task:
        from ..engines.batch.searching import Batch

        seed, part = self.settings.seed, self._parts[size]
        self._parts[size] += 1
        shape = self._shape(size, part)
        n, instance = shape["n"], self.ledger.claim.fixing(shape)
        most = MOST_COUNT * max(1.0, min(self.spent / WORK, 1000) ** 0.5)
        if part % 4 < 2:
            most = max([most, *(min(2 * k, FARTHEST_COUNT) for k in _thresholds(instance))])
        return Batch(instance, n, seed, part, round(work), int(most))
