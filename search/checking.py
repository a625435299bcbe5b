"""Checking one claim."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any

from ..theory import Algebra, InputError
from .parsing import parse
from .results.records import Result
from .running.checkpoints import Agreement, Checkpoint
from .running.runner import Progress, Runner
from .settings import DEFAULT_MAX_N, Settings, engine_names


def open_runner(
    run: dict[str, Any],
    deadline: float | None,
    jobs: int,
    scheduler: str | None,
    checkpoint: str | PathLike[str] | None,
    resume: bool,
    progress: Progress | None,
    agree: Agreement = operator.eq,
) -> Runner:
    """A runner whose checkpoint, if it has one, belongs to `run`."""
    if not isinstance(jobs, int) or not 1 <= jobs <= 1024:
        raise InputError(f"the number of jobs must be from 1 to 1024, and it is {jobs}")
    if resume and checkpoint is None:
        raise InputError("there is no checkpoint to resume from; name one with --checkpoint")
    journal = None if checkpoint is None else Checkpoint(Path(checkpoint), run, resume, agree)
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
    definitions: Mapping[str, str] | None = None,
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

    `predicates` and `definitions` add words. `strategies` maps a variable to a Hypothesis strategy, as a function of
    `n`, for the random engine. Asking for a `max_n` raises the default effort to 16, and with a `timeout` too, lifts
    its limit.

    >>> check("nilpotent(A) and nilpotent(B) => nilpotent(A + B)").witness
    {'A': Matrix('[0 1; 0 0]'), 'B': Matrix('[0 0; 1 0]')}
    """
    from .planning.examining import examine

    parsed = parse(claim, algebra, predicates, definitions)
    if effort is None:
        effort = 1.0 if max_n is None else 16.0 if timeout is None else 4.0**10
    size = DEFAULT_MAX_N if max_n is None else max_n
    settings = Settings(engine_names(engine), size, effort, seed, timeout, symmetry, supports, max_n is not None)
    if unknown := set(strategies or ()) - set(parsed.skolemized.variables):
        raise InputError(f"there is a strategy for {', '.join(sorted(unknown))}, which is not a variable of the claim")
    if (predicates or strategies) and (jobs != 1 or scheduler or checkpoint):
        raise InputError("a claim with its own predicates or strategies runs in this process, with no checkpoint")
    run = {"claims": parsed.text, "algebra": parsed.algebra.name, "seed": seed}
    with open_runner(run, settings.deadline(), jobs, scheduler, checkpoint, resume, progress) as runner:
        return runner.finish(examine(parsed, settings, runner, mend, strategies, runner.deadline))
