"""Examining one claim: the search, the question whether its hypotheses can be met, and the result."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Any

from ...theory import InputError, LimitError
from ..circuits.boolean import OutOfTime
from ..engines.tasks import Outcome
from ..errors import InternalError
from ..language.cases import check_fits
from ..language.claim import Claim
from ..language.explanation import Step, explain, vouched_facts
from ..language.misreadings import misreadings
from ..language.printing import show
from ..results.evidence import Mend, Nondegenerate
from ..results.records import Result
from ..results.sizes import AtSize, conclusions
from ..running.backstop import by_deadline
from ..running.runner import Runner, Stopped
from ..settings import ENGINES, Settings
from .degeneracy import find_nondegenerate
from .mending import find_mends
from .minimizing import minimize
from .proofs import FIRST_EFFORT, attempt, proof_of
from .rounds import Search

CROSS_CHECKED = 3
"""The sizes that are searched before the prover is asked, and that still check a proof for every n."""

_ALL_REALS = ("what is said of all real values",)


class _Examination:
    """The search for a counterexample, beside that for a valid case. Either may end in a proof for every n."""

    def __init__(self, claim: Claim, settings: Settings, runner: Runner, strategies: Mapping[str, Any]) -> None:
        self.claim, self.sizes = claim, [claim.size] if claim.size else [*range(1, settings.max_n + 1)]
        wide = settings
        if settings.engines == ("prover",):
            # The prover can neither refute nor find a valid case, so the other engines still take the small sizes.
            wide = replace(settings, engines=ENGINES, effort=min(settings.effort, FIRST_EFFORT), deepen=False)
        self.settings, self.runner, self.alone = settings, runner, wide is not settings
        self.search = Search(claim, wide, runner, strategies)
        self.search.sizes = self.sizes[:CROSS_CHECKED] if self.alone else self.sizes
        denial = claim.denial(claim.hypotheses)
        own = {name: s for name, s in strategies.items() if name in denial.variables}
        self.premises = Search(denial, replace(wide, effort=min(wide.effort, 1.0), timeout=None), runner, own)
        self.proof = self.contradiction = Outcome("declined")

    def run(self, until: float | None, proof_effort: float) -> None:
        search, settings = self.search, self.settings
        search.glance()
        if not search.met and (settings.timeout or settings.effort > 1):
            # Asked early too, or a search that uses all its time would leave it open whether the claim is vacuous.
            self._satisfiability(thorough=False)
        if search.n is None and "prover" in settings.engines and not self.claim.size:
            with self._small_sizes():
                search.find(thorough=False)
            self._prove(proof_effort)
            if settings.timeout and self.proof.status == "unknown" and settings.effort > 1:
                # A long search uses all its time, and would leave the prover none.
                search.batches.run(FIRST_EFFORT)
                self._prove(settings.effort)
        with self._small_sizes() if self.proof.proof and not settings.deepen else nullcontext():
            search.find()
        if self.proof.status == "unknown" and settings.effort > proof_effort:
            self._prove(settings.effort)
        if search.n is None:
            self._satisfiability(thorough=True)
        if search.n is None and until and not (self.alone or self.proof.proof or self.contradiction.proof):
            search.batches.use_the_time(until)
        if search.n is not None:
            minimize(search)
            self.premises.settings = replace(self.premises.settings, effort=min(settings.effort, FIRST_EFFORT))
            self._satisfiability(thorough=False)

    @contextmanager
    def _small_sizes(self) -> Iterator[None]:
        search = self.search
        sizes, settings = search.sizes, search.settings
        search.sizes = sizes[:CROSS_CHECKED]
        search.settings = replace(settings, effort=min(settings.effort, FIRST_EFFORT), timeout=None)
        try:
            yield
        finally:
            search.sizes, search.settings = sizes, settings

    def _prove(self, effort: float) -> None:
        if self.search.n is None:
            self.proof = attempt(self.claim, self.settings, self.runner, effort)

    def _satisfiability(self, thorough: bool) -> None:
        """A case that meets the hypotheses is a counterexample to their denial, so the same search finds the least."""
        search, premises = self.search, self.premises
        sizes = [n for n in self.sizes if n < min(search.met, default=n + 1)]
        if not sizes or not self.claim.hypotheses:
            return
        if thorough and not search.met and not premises.met:
            self.contradiction = attempt(premises.claim, self.settings, self.runner)
        if self.contradiction.proof is None:
            premises.sizes = sizes
            premises.find(thorough)
        # Where valid cases are this hard to come by, the one in hand is worth trying on the conclusion.
        with suppress(InputError):
            if premises.n and premises.witness and search.n is None:
                check_fits(self.claim, premises.n, premises.witness)
                if self.claim.is_refuted_by(premises.n, premises.witness):
                    search.accept(premises.found_by, premises.n, premises.witness)

    def by_size(self) -> tuple[AtSize, ...]:
        """The one record of what is known at each size, from which the verdict and all its wording follow."""
        search, premises, every = self.search, self.premises, set(self.sizes)
        met = search.met | premises.met if self.claim.hypotheses else every
        if (self.proof.proof and search.n) or (self.contradiction.proof and met):
            raise InternalError(f"the prover and another engine contradict each other about {self.claim.text!r}")
        # The denial of the hypotheses may lack a size of the claim, and then its sizes are not the claim's.
        alike = set(premises.claim.sizes) == set(self.claim.sizes) or len(self.claim.sizes) < 2
        never = premises.cleared if alike else {n for n in every if premises.cleared >= set(range(1, n + 1))}
        never = (every if self.contradiction.proof else never) - met
        if premises.claim.counters and not self.contradiction.proof:
            # A counter beyond those that were tried may meet the hypotheses.
            never = set()
        clear = every if self.proof.proof else search.proved | never
        return tuple(
            AtSize(
                n,
                counterexample="found" if n == search.n else "none" if n in clear else "undecided",
                hypotheses="met" if n in met else "impossible" if n in never else "undecided",
            )
            for n in self.sizes
            if n <= (search.n or n)
        )


def _explanation(search: Search) -> tuple[Step, ...]:
    return explain(search.claim, search.n, search.witness) if search.n and search.witness is not None else ()


def _vouched(search: Search) -> tuple[str, ...]:
    """What the verdict takes from the solver, where it otherwise rests on evaluation alone."""
    claim = search.claim
    if not claim.asks_solver or (search.n is None and claim.variables) or not (search.n or search.cleared):
        return ()
    if search.n is None or search.witness is None:
        return _ALL_REALS
    value = claim.on(search.n, search.witness)
    for node in (*claim.hypotheses, claim.conclusion):
        value(node)
    return tuple(vouched_facts(value))


def examine(
    stated: Claim,
    settings: Settings,
    runner: Runner,
    mend: bool = False,
    strategies: Mapping[str, Any] | None = None,
    until: float | None = None,
    proof_effort: float = FIRST_EFFORT,
) -> Result:
    """The result for one claim, from whatever is established by the end, the deadline or a stop.

    A claim that is still open after all the planned work is tried on further batches `until` that time. The prover
    has `proof_effort` before the larger sizes are searched, and after them that of the settings, if that is more.
    """
    claim = stated.skolemized
    examination = _Examination(claim, settings, runner, strategies or {})
    search = examination.search
    mends: list[Mend] | None = None
    nondegenerate: Nondegenerate | None = None
    timed_out = partial = False

    def work() -> None:
        nonlocal mends, nondegenerate
        examination.run(until, proof_effort)
        if search.n is not None:
            with suppress(LimitError):
                nondegenerate = find_nondegenerate(search)
        if mend and search.witness:
            mends = []
            find_mends(search, mends)

    try:
        by_deadline(work, runner.deadline)
    except OutOfTime:
        timed_out = True
    except (Stopped, KeyboardInterrupt) as cause:
        runner.stop(cause)
        partial = True

    n, witness, by_size = search.n, search.witness, examination.by_size()
    known = conclusions(by_size)
    try:
        explanation, vouched = by_deadline(lambda: (_explanation(search), _vouched(search)), runner.deadline)
    except OutOfTime:
        explanation, vouched, timed_out = (), _ALL_REALS * claim.asks_solver, True
    # Beyond the counts that were covered, a counter may allow a smaller case.
    least_size = known.least_size and (not claim.counters or n == search.sizes[0])
    fewest = search.entries == search.fewest.get(n or 0, 0) and (not claim.counters or not search.entries)
    proof = proof_of(claim, examination.proof) if known.verdict == "unrefuted" else None
    return Result(
        claim=stated.text,
        verdict=known.verdict,
        n=n,
        witness=None if witness is None else dict(witness),
        proved_up_to=known.proved_up_to,
        proved_for_every_n=proof is not None,
        minimal={"size": least_size, "entries": least_size and fewest},
        entries=search.entries if n else None,
        found_by=search.found_by or None,
        algebra=claim.algebra.name,
        size=claim.size,
        hypotheses=tuple(map(show, claim.hypotheses)),
        satisfiable_at=known.satisfiable_at,
        unsatisfiable_up_to=known.unsatisfiable_up_to,
        timed_out=timed_out,
        partial=partial,
        explanation=explanation,
        coverage=tuple(sorted(search.coverage.values(), key=lambda row: (row.engine, row.domain, row.n))),
        mends=None if mends is None else tuple(mends),
        by_size=by_size,
        sizes=claim.sizes,
        counted_up_to=dict(search.counts),
        vouched=vouched,
        nondegenerate=nondegenerate,
        proof=proof,
        no_proof=examination.proof.note if known.verdict == "unrefuted" and proof is None else "",
        warnings=tuple(misreadings(stated, refuted=n is not None)),
    )
