"""Comparing a run with a baseline."""

from collections.abc import Collection, Iterable, Iterator
from os import PathLike
from typing import Any

from ...theory import InputError, MaxcheckError
from ..language.syntax import read
from ..language.tree import Call
from ..parsing import parse
from .audit import Regression, no_longer_refutes, witness_fault
from .records import Result, Results
from .storage import load_results


def _witness_fault(stored: Result, now: Result) -> Iterator[Regression]:
    """Why the stored witness does not refute the claim as it now stands, if it does not."""
    if stored.verdict != "refuted" or stored.witness is None or stored.n is None:
        return
    try:
        fault = witness_fault(parse(now.claim, now.algebra).skolemized, stored.n, stored.witness)
    except MaxcheckError as error:
        fault = str(error)
    if fault:
        yield Regression(stored.id, "witness", no_longer_refutes(stored.witness, fault))


def _edited_definitions(old: Result, new: Result) -> Iterator[Regression]:
    """The words whose meaning has changed, also by starting or ceasing to hide a built-in word."""
    if old.claim == new.claim:
        return
    try:
        claims = [parse(result.claim, result.algebra) for result in (old, new)]
    except MaxcheckError:
        return
    before, after = (
        {node.spelling: None for node in claim.nodes if isinstance(node, Call)}
        | {name: read(f"true where {source}") for name, source in claim.definitions.items()}
        for claim in claims
    )
    for name in sorted(before.keys() & after.keys()):
        if before[name] != after[name]:
            detail = f"the definition of {name} has changed, so the stored result is about another claim"
            yield Regression(old.id, "definition", detail)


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
    if baseline.settings.get("deepen") is False:
        # It was the default, and to ask for it would also search past each proof for every n.
        stored.pop("max_n", None)
    return baseline, {key.removesuffix("s"): value for key, value in stored.items()}


def improvements(baseline: Iterable[Result], results: Results) -> list[str]:
    """The ids of the claims that have gained a proof for every n."""
    bounded = {old.id for old in baseline if not old.proved_for_every_n}
    return [new.id for new in results if new.proved_for_every_n and new.id in bounded]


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
        found += _edited_definitions(old, new)
        if new.verdict != old.verdict:
            found.append(Regression(old.id, "verdict", f"it was {old.verdict}, and is now {new.summary}"))
        found += _witness_fault(old, new)
        if old.proved_for_every_n and new.verdict == "unrefuted" and not new.proved_for_every_n:
            found.append(Regression(old.id, "proof", f"it was proved for every n, and is now {new.summary}"))
        # After a proof for every n only the smallest sizes are searched, and they may have no valid case.
        if new.verdict == old.verdict == "unrefuted" and not new.proved_for_every_n:
            now = _valid_cases(new)
            for engine, before in _valid_cases(old).items():
                ran = engine in results.settings.get("engines", [engine])
                # Batches go only to the sizes that are not proved.
                needless = engine == "batch" and new.proved_up_to > old.proved_up_to
                if before and not now.get(engine) and ran and not needless:
                    found.append(Regression(old.id, "coverage", f"valid {engine} cases fell from {before:,} to none"))
    return found
