"""Holding today's code to stored results: replaying witnesses, and comparing with a baseline."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from typing import Any

from ..theory import InputError, MaxcheckError
from .cases import check_fits
from .language.claim import parse
from .language.printing import show
from .results import Result, Results
from .storage import load_results


@dataclass(frozen=True)
class Regression:
    """One way in which a claim no longer agrees with its stored result."""

    id: str
    kind: str
    """`witness`, `verdict`, `missing` or `coverage`."""
    detail: str


def _witness_fault(stored: Result, now: Result) -> Iterator[Regression]:
    """Why the stored witness does not refute the claim as it now stands, if it does not."""
    if stored.verdict != "refuted" or stored.witness is None or stored.n is None:
        return
    try:
        claim = parse(now.claim, now.algebra)
        check_fits(claim, stored.n, stored.witness)
        value = claim.on(stored.n, stored.witness)
        failed = [f"the hypothesis {show(node)} is false" for node in claim.hypotheses if not value(node)]
        faults = failed or ["the conclusion is true"] * value(claim.conclusion)
    except MaxcheckError as error:
        faults = [str(error)]
    if faults:
        case = ", ".join(f"{name} = {x}" for name, x in stored.witness.items())
        yield Regression(stored.id, "witness", f"the stored witness {case} no longer refutes it: {faults[0]}")


def replay(results: Iterable[Result] | str | PathLike[str]) -> list[Regression]:
    """Re-check each stored witness by `theory`, with no search, and list those that no longer refute."""
    stored = load_results(results) if isinstance(results, str | PathLike) else results
    return [fault for result in stored for fault in _witness_fault(result, result)]


def _valid_cases(result: Result) -> dict[str, int]:
    engines = {row.engine for row in result.coverage if row.valid is not None}
    return {
        engine: sum(row.valid or 0 for row in result.coverage if row.engine == engine) for engine in sorted(engines)
    }


def load_baseline(path: str | PathLike[str]) -> tuple[Results, dict[str, Any]]:
    """Stored results, and the arguments with which `verify` repeats their run."""
    baseline = load_results(path)
    if baseline.partial or not baseline:
        raise InputError(f"{path} holds {'a partial run' if baseline.partial else 'no results'}, so it is no baseline")
    kinds = {"engines": (list,), "max_n": (int,), "effort": (int, float), "seed": (int,), "algebra": (str,)}
    stored = {key: value for key, value in baseline.settings.items() if key in kinds and value is not None}
    for key, value in stored.items():
        if type(value) not in kinds[key] or (key == "engines" and not all(isinstance(name, str) for name in value)):
            raise InputError(f"{path}: settings.{key} cannot be {value!r}")
    return baseline, {key.removesuffix("s"): value for key, value in stored.items()}


def compare(baseline: Iterable[Result], results: Results, only: Collection[str] | None = None) -> list[Regression]:
    """What has got worse since the baseline. New claims, and bounds that moved, are not regressions.

    If the run was restricted by `only`, claims outside it are not missed.
    """
    current, found = {result.id: result for result in results}, list[Regression]()
    for old in baseline:
        if (new := current.get(old.id)) is None:
            if not only or old.parent in current:
                found.append(Regression(old.id, "missing", f"the claim has disappeared; it was {old.verdict}"))
            continue
        if new.verdict != old.verdict:
            found.append(Regression(old.id, "verdict", f"it was {old.verdict}, and is now {new.summary}"))
        found += _witness_fault(old, new)
        if new.verdict == old.verdict == "unrefuted":
            now = _valid_cases(new)
            for engine, before in _valid_cases(old).items():
                if before and not now.get(engine) and engine in results.settings.get("engines", [engine]):
                    found.append(Regression(old.id, "coverage", f"valid {engine} cases fell from {before:,} to none"))
    return found
