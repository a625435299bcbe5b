"""Checking every claim of a file, with the claims that are derived from them."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import fields, replace
from os import PathLike
from typing import Any

from ..theory import InputError
from .catalogue.claim_files import load_claims
from .catalogue.entries import Catalogue, Entry, stems_of
from .checking import open_runner, work_settings
from .language.cases import check_fits
from .language.errors import suggestion
from .language.printing import show
from .language.tree import Defined
from .results.records import PrintedWitness, Result, Results
from .results.sizes import AtSize
from .running.runner import Progress, Runner
from .settings import Settings, engine_names

DEFAULT_EFFORT = 0.25
DEFAULT_MAX_N = 6

STATED_PROOF_EFFORT = 1.0
"""What an author states is proved by `verify` whenever `check` would prove it. The other claims are too many."""

_REPORTING = 0.0005
"""Seconds that are kept back from a time-out for each claim, which has to be reported whether or not it is reached."""

_PARSING = 1 / 2
"""Claims that are not parsed within this share of a time-out are only listed. They would not be reached anyway."""

_DERIVING, _BRIEF, _FEW = 1 / 16, 0.5, 300
"""Claims are derived for this share of the time that is left, and then checked. A few get at least these seconds."""

_DESCRIBING = [f.name for f in fields(Entry) if f.name not in ("claim", "refutes", "derive", "mend", "parsed")]


def select(catalogue: Catalogue, names: Sequence[str]) -> tuple[list[Entry], set[str]]:
    """The entries with these names, or all, and the ids that are named. Each stands for its derived ones too."""
    if not names:
        return list(catalogue.entries), set()
    stems, everything = stems_of(names), list[Entry]()
    for entry in catalogue.entries:
        everything += [entry] if stems.isdisjoint((entry.id, *entry.aliases)) else entry.family()
    ids = {name: entry.id for entry in everything for name in (entry.id, *entry.aliases)}
    for name in names:
        if name not in ids:
            raise InputError(f"no claim has the id {name!r}{suggestion(name, ids)}")
    named = {ids[name] for name in names}
    return [entry for entry in everything if entry.id in named and entry.parent not in named], named


def _derived(waiting: deque[Entry], deadline: float | None) -> list[Entry]:
    """Take the next entries, each with its derived ones. With a deadline, most of the time is left to check them."""
    start, entries, least = time.time(), list[Entry](), _BRIEF if len(waiting) <= _FEW else 0
    while waiting:
        entries += waiting.popleft().family()
        if deadline is not None and time.time() - start > max(least, (deadline - start) * _DERIVING):
            break
    return entries


def _agree(ours: Any, stored: Any) -> bool:
    """Earlier releases listed the derived claims in a checkpoint too. A claim that was not parsed has no text."""
    if ours == stored or not (isinstance(ours, list) and isinstance(stored, list)):
        return bool(ours == stored)
    ids = {row[0] for row in ours}
    rows = (row for row in stored if isinstance(row, list) and row and isinstance(row[0], str))
    written = [row for row in rows if row[0] in ids or row[0].rpartition("/")[0] not in ids]
    return len(ours) == len(written) and all(
        x[::2] == y[::2] and (x == y or None in x + y) for x, y in zip(ours, written, strict=True)
    )


def _unreached(entry: Entry, settings: Settings, runner: Runner) -> Result:
    """The result of a claim whose turn came after the run had ended."""
    claim = entry.claim
    sizes = [claim.size] if claim.size else range(1, settings.max_n + 1)
    return Result(
        claim=claim.text,
        verdict="unrefuted",
        algebra=claim.algebra.name,
        size=claim.size,
        sizes=claim.sizes,
        hypotheses=tuple(map(show, claim.hypotheses)),
        by_size=tuple(AtSize(n, "undecided", "undecided") for n in sizes),
        timed_out=not runner.stopped,
        partial=runner.stopped,
    )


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
    if runner.over or not (workers := runner.workers()):
        results = list[Result]()
        try:
            for entry in entries:
                results.append(job(entry))
                tick()
        except KeyboardInterrupt as cause:
            # It came between two searches, and must not cost the report.
            runner.stop(cause)
            results += map(job, entries[len(results) :])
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
        if runner.deadline is not None and not runner.over:
            now = time.time()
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
    deadline, names = settings.deadline(), [only] if isinstance(only, str) else list(only or ())
    parsed_by, wanted = time.time() + max(_BRIEF, (timeout or math.inf) * _PARSING), {*names, *stems_of(names)}
    catalogue = load_claims(file, algebra, lambda ids: time.time() > parsed_by and wanted.isdisjoint(ids))
    chosen, named = select(catalogue, names)
    if deadline is not None and timeout is not None:
        deadline -= min(timeout / 2, _REPORTING * len(chosen))
    texts = [[entry.id, entry.claim.text if entry.parsed else None, entry.claim.algebra.name] for entry in chosen]
    run = {"claims": texts, "seed": seed}
    examples = [example for example in catalogue.entries if example.refutes and example.parsed]
    waiting, entries = deque(chosen), list[Entry]()
    printed: dict[str, PrintedWitness] = {}
    results: dict[str, Result] = {}
    done = total = 0

    def admit(more: list[Entry]) -> list[Entry]:
        """List further entries, and return those of them that are checked whatever becomes of the others."""
        entries.extend(more)
        by_id = {entry.id: entry for entry in more if entry.parsed}
        for example in examples:
            if (entry := by_id.get(example.refutes or "")) and example.claim.algebra == entry.claim.algebra:
                printed[entry.id] = _printed(example, entry)
        return [entry for entry in more if entry.group != "hypothesis" or entry.id in named]

    def check_all(some: list[Entry]) -> None:
        nonlocal total
        total = done + len(some) + len(waiting)
        results.update((result.id, result) for result in _each(job, some, runner, tick))

    def job(entry: Entry, until: float | None = None) -> Result:
        # An equivalence is mended one direction at a time.
        split = entry.derive and bool(entry.claim.sides)
        mending = mend and entry.mend and entry.group == "stated" and not split
        proof_effort = STATED_PROOF_EFFORT if entry.group == "stated" and effort >= DEFAULT_EFFORT else FIRST_EFFORT
        if runner.over or not entry.parsed:
            result = _unreached(entry, settings, runner)
        else:
            result = examine(entry.claim, settings, runner, mending, until=until, proof_effort=proof_effort)
        return replace(result, printed=printed.get(entry.id), **{name: getattr(entry, name) for name in _DESCRIBING})

    def tick() -> None:
        nonlocal done
        done += 1
        if progress:
            progress("checking claims", done, total)

    first = admit(_derived(waiting, deadline))
    with open_runner(run, deadline, jobs, scheduler, checkpoint, resume, None, _agree) as runner:
        check_all(first)
        while waiting and not runner.over:
            check_all(admit(_derived(waiting, deadline)))
        # There is no time to derive anything from these, but they are listed.
        check_all(admit([waiting.popleft() for _ in range(len(waiting))]))
        # Hypotheses are dropped only from the claims that survive.
        surviving = {result.id for result in results.values() if result.verdict == "unrefuted" and not result.partial}
        second = [entry for entry in entries if entry.id not in results and entry.parent in surviving]
        check_all(second)
        results |= _with_time_left(job, [entry for entry in entries if _is_open(results.get(entry.id))], runner)
        late = {entry.id for entry in second if entry.parent and results[entry.parent].verdict == "refuted"}
        listed = tuple(results[entry.id] for entry in entries if entry.id in results and entry.id not in late)
        partial = runner.stopped or any(result.timed_out for result in listed)
        stored = {**work_settings(settings), "algebra": algebra}
        unchecked = catalogue.unclaimed, catalogue.unread
        return runner.finish(Results(listed, catalogue.title, catalogue.citation, stored, partial, *unchecked))
