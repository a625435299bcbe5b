"""The random engine: Hypothesis draws cases, and `theory` judges them."""

import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from random import Random
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, configuration
from hypothesis.errors import Unsatisfiable

from ..cases import check_fits, nonzero_entries, write_case
from ..circuits.gates import OutOfTime, check_time
from ..circuits.lowering import Cell, case_of, cells
from ..language.evaluation import Case
from ..shrinking import complexity
from . import recipes
from .tasks import Outcome, Sample

SHRINKS = 50
"""Further cases that Hypothesis may try in shrinking one counterexample."""

_HOME = threading.RLock()
"""Hypothesis has one home for the whole process, and a Dask worker runs units in several threads."""


class _Refuted(Exception):
    """Tells Hypothesis to shrink."""


class _Stop(BaseException):
    """Ends a run at once. Hypothesis would take an `Exception` for a failure, and try to shrink it."""


@contextmanager
def quiet_home() -> Iterator[None]:
    """Keep Hypothesis's caches out of the user's folder; it writes them even with no database."""
    with _HOME, tempfile.TemporaryDirectory(prefix="maxcheck-") as folder:
        home: Any = configuration.storage_directory(intent_to_write=False)
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(os.fspath(getattr(home, "path", home)))


def _neighbours(task: Sample, case: Case, seen: set[frozenset[Cell]], choices: Random) -> Iterator[dict[str, Any]]:
    """The new 0/1 cases on a walk from the support of a case, one entry a step. They cost far less than drawing."""
    claim, support = task.claim, frozenset(nonzero_entries(case, task.claim.algebra))
    for cell in choices.choices(cells(claim, task.n), k=task.neighbours):
        if (support := support ^ {cell}) not in seen:
            seen.add(support)
            yield case_of(claim, task.n, dict.fromkeys(sorted(support), claim.algebra.one))


def sample(task: Sample, deadline: float | None) -> Outcome:
    """Count distinct cases until the first counterexample, and return the simplest one that shrinking meets."""
    claim, n = task.claim, task.n
    verdicts: dict[tuple[Any, ...], list[bool]] = {}
    found: list[dict[str, Any]] = []
    calls_since, seen, choices = 0, set[frozenset[Cell]](), Random(task.seed)

    def judge(case: dict[str, Any]) -> None:
        nonlocal calls_since
        if found and (calls_since := calls_since + 1) > SHRINKS:
            raise _Stop(None)
        try:
            check_time(deadline)
            check_fits(claim, n, case)
            value = claim.on(n, case)
            met = [value(node) for node in claim.hypotheses]
            if not found:
                verdicts[tuple(case.values())] = met
            refuted = all(met) and not value(claim.conclusion)
            nearby = () if refuted or found else _neighbours(task, case, seen, choices)
            found.extend(islice((other for other in nearby if claim.is_refuted_by(n, other)), 1))
        except Exception as error:
            raise _Stop(error) from None
        if refuted:
            found.append(case)
            raise _Refuted
        if found and not calls_since:
            raise _Stop(None)

    # Every setting is given, since the profile in force is the caller's, or under CI=true another one.
    settings = hypothesis.settings(
        max_examples=task.cases,
        phases=(Phase.generate, Phase.shrink),
        database=None,
        deadline=None,
        derandomize=False,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        backend="hypothesis",
    )

    # Hypothesis reads the source of a test each time, so this one is kept short.
    @hypothesis.seed(f"{task.seed}/{n}")
    @settings
    @hypothesis.given(recipes.cases(claim, n, task.strategies))
    def test(case: dict[str, Any]) -> None:
        judge(case)

    cause = None
    with quiet_home(), suppress(_Refuted, Unsatisfiable):
        try:
            test()
        except _Stop as stop:
            cause = stop.args[0]
    if cause is not None and not isinstance(cause, OutOfTime) and not found:
        raise cause
    return Outcome(
        "found" if found else "timeout" if cause else "none",
        write_case(min(found, key=lambda case: complexity(claim, n, case))) if found else None,
        cases=len(verdicts),
        valid=sum(map(all, verdicts.values())),
        refuting=int(bool(found)),
        by_hypothesis=tuple(map(sum, zip(*verdicts.values(), strict=True))),
    )
