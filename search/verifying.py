"""Checking every claim of a file, with the claims that are derived from them."""

import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import fields, replace
from os import PathLike

from ..theory import InputError
from .catalogue.claim_files import load_claims
from .catalogue.entries import Catalogue, Entry
from .checking import open_runner, work_settings
from .language.cases import check_fits
from .language.errors import suggestion
from .language.tree import Defined
from .results.records import PrintedWitness, Result, Results
from .running.runner import Progress, Runner
from .settings import Settings, engine_names

DEFAULT_EFFORT = 0.25
DEFAULT_MAX_N = 6

STATED_PROOF_EFFORT = 1.0
"""What an author states is proved by `verify` whenever `check` would prove it. The other claims are too many."""

_DESCRIBING = [f.name for f in fields(Entry) if f.name not in ("claim", "refutes", "derive", "mend")]


def select(catalogue: Catalogue, only: str | Iterable[str] | None) -> tuple[list[Entry], set[str]]:
    """The entries that `only` asks for, each with its derived ones, and the ids that it names outright."""
    everything = [member for entry in catalogue.entries for member in entry.family()]
    ids = {name: entry.id for entry in everything for name in (entry.id, *entry.aliases)}
    names = [only] if isinstance(only, str) else list(only or ())
    for name in names:
        if name not in ids:
            raise InputError(f"no claim has the id {name!r}{suggestion(name, ids)}")
    named = {ids[name] for name in names}
    return [entry for entry in everything if not named or {entry.id, entry.parent} & named], named


def _printed(example: Entry, entry: Entry) -> PrintedWitness:
    """The example's `where` names are the witness."""
    n, value = example.claim.size or 1, example.claim.on(example.claim.size or 1, {})
    names = (node for node in example.claim.nodes if isinstance(node, Defined) and not node.args and not node.variables)
    case = {node.name: value(node) for node in names if node.name in entry.claim.variables}
    try:
        check_fits(entry.claim, n, case)
    except InputError as error:
        raise InputError(f"claim {example.id!r} cannot refute {entry.id!r}: {error}") from None
    return PrintedWitness(example.id, n, case, entry.claim.is_refuted_by(n, case))


def _each(
    job: Callable[[Entry], Result], entries: list[Entry], runner: Runner, tick: Callable[[], None]
) -> list[Result]:
    """A thread for each claim in hand only decides what to run next and waits; the workers do the work."""
    if not (workers := runner.workers()):
        results = []
        for entry in entries:
            results.append(job(entry))
            tick()
        return results
    with ThreadPoolExecutor(2 * workers) as threads:
        futures = []
        try:
            futures = [threads.submit(job, entry) for entry in entries]
            for future in as_completed(futures):
                future.result()
                tick()
        except BaseException as cause:
            runner.stop(cause)
            if not isinstance(cause, KeyboardInterrupt):
                raise
    return [future.result() for future in futures]


def _is_open(result: Result | None) -> bool:
    """Whether more batches could refute it."""
    if result is None or result.verdict != "unrefuted" or result.proved_for_every_n:
        return False
    undecided = result.counted_up_to or any(row.counterexample == "undecided" for row in result.by_size)
    return bool(undecided) and any(row.engine == "batch" for row in result.coverage)


def _with_time_left(job: Callable[[Entry, float], Result], entries: list[Entry], runner: Runner) -> dict[str, Result]:
    """Share what is left of a time-out among the claims. The runner remembers the work that each has already had."""
    results = {}
    for done, entry in enumerate(entries):
        if runner.deadline is not None and not runner.stopped and (now := time.time()) < runner.deadline:
            result = job(entry, now + (runner.deadline - now) / (len(entries) - done))
            if result.verdict == "refuted" or not (result.timed_out or result.partial):
                results[entry.id] = result
    return results


def verify(
    file: str | PathLike[str] | None = None,
    *,
    only: str | Iterable[str] | None = None,
    algebra: str | None = None,
    engine: str | Sequence[str] | None = None,
    max_n: int | None = None,
    effort: float | None = None,
    timeout: float | None = None,
    seed: int = 0,
    mend: bool = True,
    jobs: int = 1,
    scheduler: str | None = None,
    checkpoint: str | PathLike[str] | None = None,
    resume: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Check a claim file, a manuscript, "classics" or, by default, "paper". `timeout` is for the whole run.

    >>> verify(only="thm-3.12/converse")[0].witness
    {'A': Matrix('[1]'), 'B': Matrix('[1]')}
    """
    from .planning.examining import examine
    from .planning.proofs import FIRST_EFFORT

    size, effort = DEFAULT_MAX_N if max_n is None else max_n, DEFAULT_EFFORT if effort is None else effort
    settings = Settings(engine_names(engine), size, effort, seed, timeout, deepen=max_n is not None)
    deadline, catalogue = settings.deadline(), load_claims(file, algebra)
    entries, named = select(catalogue, only)
    printed = {
        entry.id: _printed(example, entry)
        for example in catalogue.entries
        for entry in entries
        if example.refutes == entry.id and example.claim.algebra == entry.claim.algebra
    }
    run = {"claims": [[entry.id, entry.claim.text, entry.claim.algebra.name] for entry in entries], "seed": seed}
    results: dict[str, Result] = {}
    done, total = 0, len(entries)

    def job(entry: Entry, until: float | None = None) -> Result:
        # An equivalence is mended one direction at a time.
        split = entry.derive and bool(entry.claim.sides)
        mending = mend and entry.mend and entry.group == "stated" and not split
        proof_effort = STATED_PROOF_EFFORT if entry.group == "stated" and effort >= DEFAULT_EFFORT else FIRST_EFFORT
        result = examine(entry.claim, settings, runner, mending, until=until, proof_effort=proof_effort)
        return replace(result, printed=printed.get(entry.id), **{name: getattr(entry, name) for name in _DESCRIBING})

    def tick() -> None:
        nonlocal done
        done += 1
        if progress:
            progress("checking claims", done, total)

    with open_runner(run, deadline, jobs, scheduler, checkpoint, resume, None) as runner:
        first = [entry for entry in entries if entry.group != "hypothesis" or entry.id in named]
        results |= {result.id: result for result in _each(job, first, runner, tick)}
        # Hypotheses are dropped only from the claims that survive.
        surviving = {result.id for result in results.values() if result.verdict == "unrefuted" and not result.partial}
        second = [entry for entry in entries if entry.id not in results and entry.parent in surviving]
        total = len(first) + len(second)
        results |= {result.id: result for result in _each(job, second, runner, tick)}
        results |= _with_time_left(job, [entry for entry in entries if _is_open(results.get(entry.id))], runner)
        late = {entry.id for entry in second if entry.parent and results[entry.parent].verdict == "refuted"}
        listed = tuple(results[entry.id] for entry in entries if entry.id in results.keys() - late)
        partial = runner.stopped or any(result.timed_out for result in listed)
        stored = {**work_settings(settings), "algebra": algebra}
        unchecked = catalogue.unclaimed, catalogue.unread
        return runner.finish(Results(listed, catalogue.title, catalogue.citation, stored, partial, *unchecked))
