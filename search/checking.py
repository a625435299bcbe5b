"""Checking one claim: the search, the question whether its hypotheses can be met, and the result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from os import PathLike
from pathlib import Path
from typing import Any

from ..theory import Algebra, InputError
from .checkpoints import Checkpoint
from .circuits.gates import OutOfTime
from .engines.tasks import INEXACT
from .language.claim import Claim, parse
from .language.explanation import explain
from .language.printing import show
from .mending import find_mends
from .results import Mend, Result, Verdict
from .runner import Progress, Runner, Stopped
from .searching import Search
from .settings import DEFAULT_MAX_N, Settings, engine_names


def _satisfiability(search: Search, premises: Search, thorough: bool) -> None:
    """A case that meets the hypotheses is a counterexample to their denial, so the same search finds the least."""
    sizes = [n for n in search.sizes if n < min(search.met, default=n + 1)]
    if sizes and search.claim.hypotheses:
        premises.sizes = sizes
        premises.find(thorough)


def examine(
    claim: Claim, settings: Settings, runner: Runner, mend: bool = False, strategies: Mapping[str, Any] | None = None
) -> Result:
    """The result for one claim, from whatever is established by the end, the deadline or a stop."""
    search = Search(claim, settings, runner, strategies)
    denial = claim.denial(claim.hypotheses)
    own = {name: s for name, s in (strategies or {}).items() if name in denial.variables}
    premises = Search(denial, replace(settings, effort=min(settings.effort, 1.0)), runner, own)
    mends: list[Mend] | None = None
    timed_out = partial = False
    try:
        search.glance()
        if not search.met:
            # Asked early too, or a search that uses all its time would leave it open whether the claim is vacuous.
            _satisfiability(search, premises, thorough=False)
        search.find()
        search.minimize()
        _satisfiability(search, premises, thorough=True)
        if mend and search.witness:
            mends = []
            find_mends(search, mends)
    except OutOfTime:
        timed_out = True
    except (Stopped, KeyboardInterrupt) as cause:
        runner.stop(cause)
        partial = True

    n, witness = search.n, search.witness
    met = search.met | premises.met if claim.hypotheses else {search.sizes[0]}
    never = premises.proved_up_to if premises.cleared else 0
    tried = any(row.status == "none" and row.cases for row in search.coverage.values())
    suspected = any(row.note == INEXACT for row in [*search.coverage.values(), *premises.coverage.values()])
    searched = not suspected and (never or (tried and not timed_out and not partial))
    verdict: Verdict = "refuted" if n else "vacuous" if not met and searched else "unrefuted"
    least_size = n is not None and all(smaller in search.cleared for smaller in search.sizes if smaller < n)
    return Result(
        claim=claim.text,
        verdict=verdict,
        n=n,
        witness=None if witness is None else dict(witness),
        proved_up_to=search.proved_up_to,
        minimal={"size": least_size, "entries": least_size and search.entries == search.fewest.get(n or 0, 0)},
        entries=search.entries if n else None,
        found_by=search.found_by or None,
        algebra=claim.algebra.name,
        size=claim.size,
        hypotheses=tuple(map(show, claim.hypotheses)),
        satisfiable_at=min(met, default=None),
        unsatisfiable_up_to=never,
        timed_out=timed_out,
        partial=partial,
        explanation=explain(claim, n, witness) if n and witness is not None else (),
        coverage=tuple(sorted(search.coverage.values(), key=lambda row: (row.engine, row.domain, row.n))),
        mends=None if mends is None else tuple(mends),
    )


def open_runner(
    run: dict[str, Any],
    deadline: float | None,
    jobs: int,
    scheduler: str | None,
    checkpoint: str | PathLike[str] | None,
    resume: bool,
    progress: Progress | None,
) -> Runner:
    """A runner whose checkpoint, if it has one, belongs to `run`."""
    if not isinstance(jobs, int) or not 1 <= jobs <= 1024:
        raise InputError(f"the number of jobs must be from 1 to 1024, and it is {jobs}")
    if resume and checkpoint is None:
        raise InputError("there is no checkpoint to resume from; name one with --checkpoint")
    journal = None if checkpoint is None else Checkpoint(Path(checkpoint), run, resume)
    return Runner(jobs, scheduler, journal, deadline, progress)


def work_settings(settings: Settings) -> dict[str, Any]:
    """The settings that decide a result, as JSON holds them."""
    return {
        **{key: value for key, value in asdict(settings).items() if key != "timeout"},
        "engines": [*settings.engines],
    }


def check(
    claim: str,
    *,
    algebra: Algebra | str = "max-times",
    engine: str | Sequence[str] | None = None,
    max_n: int | None = None,
    effort: float | None = None,
    timeout: float | None = None,
    seed: int = 0,
    mend: bool = False,
    predicates: Mapping[str, Callable[..., Any]] | None = None,
    strategies: Mapping[str, Any] | None = None,
    symmetry: bool = True,
    supports: bool = True,
    jobs: int = 1,
    scheduler: str | None = None,
    checkpoint: str | PathLike[str] | None = None,
    resume: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Find the smallest counterexample to a claim, or say how far it holds.

    `predicates` adds words. `strategies` maps a variable to a Hypothesis strategy, as a function of `n`, for the
    random engine. Asking for a `max_n` raises the default effort to 16, and with a `timeout` too, lifts its limit.

    >>> check("nilpotent(A) and nilpotent(B) => nilpotent(A + B)").witness
    {'A': Matrix('[0 1; 0 0]'), 'B': Matrix('[0 0; 1 0]')}
    """
    parsed = parse(claim, algebra, predicates)
    if effort is None:
        effort = 1.0 if max_n is None else 16.0 if timeout is None else 4.0**10
    size = DEFAULT_MAX_N if max_n is None else max_n
    settings = Settings(engine_names(engine), size, effort, seed, timeout, symmetry, supports)
    if unknown := set(strategies or ()) - set(parsed.variables):
        raise InputError(f"there is a strategy for {', '.join(sorted(unknown))}, which is not a variable of the claim")
    if (predicates or strategies) and (jobs != 1 or scheduler or checkpoint):
        raise InputError("a claim with its own predicates or strategies runs in this process, with no checkpoint")
    run = {"claims": parsed.text, "algebra": parsed.algebra.name, "seed": seed}
    with open_runner(run, settings.deadline(), jobs, scheduler, checkpoint, resume, progress) as runner:
        return runner.finish(examine(parsed, settings, runner, mend, strategies))
