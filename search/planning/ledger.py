"""What has been established about one claim. Every counterexample is confirmed here before it counts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from ...theory import Number, format_number
from ..circuits.boolean import OutOfTime
from ..engines.tasks import Outcome
from ..errors import InternalError
from ..language.cases import as_witness, nonzero_entries, read_case, write_case
from ..language.claim import Claim
from ..language.evaluation import Case
from ..language.printing import show
from ..results.evidence import Coverage
from .counters import Counters, Counts

REALS = "all reals"


def domain_of(values: Iterable[Number]) -> str:
    """A set of values, as a row of coverage names it."""
    return "{" + ", ".join(map(format_number, sorted(values))) + "}"


class Ledger:
    """It only grows, so a search may be cut short at any point."""

    def __init__(self, claim: Claim, sizes: Sequence[int], deadline: float | None = None) -> None:
        self.claim, self.sizes = claim, list(sizes)
        self.counters = Counters(claim, deadline)
        self.counts: Counts = self.counters.usual
        """How far the counters are taken at every size that is cleared."""
        self.coverage: dict[tuple[str, int, str], Coverage] = {}
        self.cleared: set[int] = set()
        """Sizes with no real counterexample, among the `counts`."""
        self.idle: set[int] = set()
        """Those of them at which none of the counts is known to meet the hypotheses."""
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
    def proved(self) -> set[int]:
        """The cleared sizes that count. One that is idle says nothing, and counts only on the way to a larger one."""
        proved: set[int] = set()
        for n in sorted(self.cleared, reverse=True):
            if n not in self.idle or n + 1 in proved:
                proved.add(n)
        return proved

    def open_sizes(self) -> Iterator[int]:
        """The sizes that still matter, as that changes."""
        return (n for n in self.sizes if n not in self.cleared and (self.n is None or n < self.n))

    @property
    def smallest(self) -> int:
        """The least size at which there may be a counterexample. Proofs cover only some values of the counters."""
        return self.sizes[0] if self.claim.counters else next(self.open_sizes(), self.n or 1)

    def accept(self, engine: str, n: int, witness: Case) -> None:
        """Take a counterexample, once `theory` has confirmed it, unless the one in hand is smaller."""
        entries = len(nonzero_entries(witness, self.claim.algebra))
        if not self.claim.is_refuted_by(n, witness):
            raise InternalError(f"theory does not confirm the {engine} engine's counterexample to {self.claim.text!r}")
        if any(witness[name] not in range(most + 1) for name, most in self.counts.items()):
            self.cleared.discard(n)
            self.fewest.pop(n, None)
        if n in self.cleared or entries < self.fewest.get(n, 0):
            raise InternalError(f"the engines contradict each other about {self.claim.text!r} at size {n}: {witness}")
        self.met.add(n)
        if self.n is None or (n, entries) <= (self.n, self.entries):
            self.n, self.witness, self.found_by = n, witness, self.found_by if self.n == n else engine

    def labelled(self, outcome: Outcome, instance: Claim, n: int) -> Outcome:
        """The outcome for one instance, with a witness that says which instance that is."""
        if outcome.witness is None:
            return outcome
        return replace(
            outcome, witness=write_case(as_witness(instance, n, read_case(outcome.witness, instance.algebra)))
        )

    def merged(self, outcomes: Sequence[Outcome]) -> Outcome:
        """The outcomes for several instances or parts of one size, as one. It has the witness with fewest entries."""
        if not outcomes:
            return Outcome("none")
        algebra, order = self.claim.algebra, ("timeout", "declined", "unknown", "found", "none")
        witnesses = [x.witness for x in outcomes if x.witness is not None]
        return replace(
            min(outcomes, key=lambda x: order.index(x.status)),
            witness=min(witnesses, key=lambda x: len(nonzero_entries(read_case(x, algebra), algebra)), default=None),
            cases=sum(x.cases for x in outcomes),
            valid=sum(x.valid for x in outcomes),
            refuting=sum(x.refuting for x in outcomes),
            by_hypothesis=tuple(map(sum, zip_longest(*(x.by_hypothesis for x in outcomes), fillvalue=0))),
        )

    def record(self, engine: str, n: int, domain: str, outcome: Outcome) -> bool:
        """Note an outcome, and say whether the engine got to the end."""
        cases, valid = (outcome.cases, outcome.valid) if outcome.cases else (None, None)
        status = "found" if outcome.witness is not None and outcome.status != "timeout" else outcome.status
        row = Coverage(engine, n, domain, status, cases, valid, outcome.by_hypothesis, outcome.note, outcome.suspected)
        self.coverage[engine, n, domain] = replace(row, starved_by=self._starving(outcome))
        if outcome.valid:
            self.met.add(n)
        if outcome.witness is not None:
            self.accept(engine, n, read_case(outcome.witness, self.claim.algebra))
        if outcome.status == "timeout":
            raise OutOfTime
        return outcome.status in ("none", "found")

    def _starving(self, outcome: Outcome) -> str:
        """The hypothesis that the fewest cases met, if under one case in twenty was valid."""
        if not outcome.by_hypothesis or 20 * outcome.valid >= outcome.cases:
            return ""
        return show(self.claim.hypotheses[outcome.by_hypothesis.index(min(outcome.by_hypothesis))])

    def settled(self, n: int, domain: str) -> bool:
        rows = (self.coverage.get((engine, n, domain)) for engine in ("exhaustive", "solver"))
        return any(row and row.status in ("none", "found") for row in rows)
