"""The gate itself: each operation of an adapter, on each case."""

import math
import os
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ...theory import MAX_TIMES, Algebra, InputError, get_algebra
from ..files import check_writable
from .calls import Call
from .cases import cases as cases_of
from .judging import DIVERGENT_STARS, Fault, UnfairCallError, due_of
from .known import read_known, write_known
from .operations import OPERATIONS
from .reproducer import reproducer
from .results import Failure, GateResult, OperationResult, Witness
from .shrinking import Trial, shrink
from .worker import Worker

File = str | os.PathLike[str]

CASES, TIMEOUT = 150, 10.0


def _failure(trial: Trial, witness: Witness, fault: Fault, **flags: bool) -> Failure:
    due = due_of(witness.calls[-1], trial.divergent_star)
    script = reproducer(trial.worker.path, witness.calls, witness.kind, due, trial.worker.timeout)
    return Failure(witness, fault.came, fault.due, script, **flags)


def _replayed(trial: Trial, witness: Witness) -> Failure | None:
    with suppress(UnfairCallError):
        if fault := trial.replay(witness.calls).get(witness.kind):
            return _failure(trial, witness, fault, known=True)
    return None


def _investigated(trial: Trial, kind: str, fault: Fault, calls: tuple[Call, ...]) -> Failure | None:
    if shrunk := shrink(trial, kind, calls):
        return _failure(trial, Witness(kind, shrunk[0]), shrunk[1])
    # A time-out that does not come again is the machine's doing.
    return None if kind == "hung" else _failure(trial, Witness(kind, calls[-1:]), fault, repeatable=False)


def _ends_search(failure: Failure, record: bool) -> bool:
    """Whether to skip the calls that a failure covers.

    Each hang or crash costs a process. A new wrong answer fails the gate already, but behind one that is or will be
    known, the search goes on, so that it hides no fault of another kind.
    """
    kind = failure.witness.kind
    return kind in ("hung", "crashed") or (kind in ("wrong", "raised") and not failure.known and not record)


def _search(trial: Trial, calls: Iterable[Call], failures: list[Failure], record: bool) -> int:
    """Add each failure that none of `failures` covers, and return the number of calls that were judged."""
    judged = 0
    for call in calls:
        if any(_ends_search(f, record) and f.witness.covers(f.witness.kind, call) for f in failures):
            continue
        history = trial.worker.history
        earlier = len(history)
        try:
            found = trial.run(call)
        except UnfairCallError:
            continue
        judged += 1
        for kind, fault in found.items():
            if any(f.witness.covers(kind, call) for f in failures):
                continue
            if new := _investigated(trial, kind, fault, (*history[:earlier], call)):
                failures[:] = [f for f in failures if f.known or not _subsumes(new.witness, f.witness)] + [new]
                if not new.repeatable or (kind == "hung" and not record):
                    return judged
    return judged


def _subsumes(general: Witness, special: Witness) -> bool:
    """Whether a failure covers another, whose matrices are no smaller."""
    size, other = (max(witness.calls[-1].lengths().values()) for witness in (general, special))
    return len(general.calls) == 1 and size <= other and general.covers(special.kind, special.calls[-1])


def _tested(trial: Trial, name: str, calls: Iterable[Call], known: Sequence[Witness], record: bool) -> OperationResult:
    replayed = {witness: _replayed(trial, witness) for witness in known}
    failures = [failure for failure in replayed.values() if failure]
    judged = _search(trial, calls, failures, record)
    if record:
        return OperationResult(name, True, judged, tuple(replace(f, known=f.repeatable) for f in failures))
    return OperationResult(name, True, judged, tuple(failures), tuple(w for w in known if not replayed[w]))


def _resembled(name: str) -> str | None:
    return next(iter(get_close_matches(name.removeprefix("is_"), OPERATIONS, 1, 0.8)), None)


def _offered(path: Path, functions: Collection[str]) -> list[str]:
    if offered := [name for name in OPERATIONS if name in functions]:
        return offered
    hints = [f"; did you mean {like} for {name}?" for name in functions if (like := _resembled(name))]
    raise InputError(
        f"the adapter {path} offers no operation: it defines none of {', '.join(list(OPERATIONS)[:10])}, "
        f"and no predicate{''.join(hints[:1])}"
    )


def _chosen(only: str | Iterable[str] | None, offered: list[str], path: Path) -> list[str]:
    if only is None:
        covered = {OPERATIONS[name].spelling_of for name in offered}
        return [name for name, op in OPERATIONS.items() if name in offered or not (op.spelling_of or name in covered)]
    names = [only] if isinstance(only, str) else list(dict.fromkeys(only))
    for name in names:
        if name not in offered:
            raise InputError(f"the adapter {path} does not offer {name!r}; it offers {', '.join(offered)}")
    if not names:
        raise InputError("no operation was chosen, so nothing would be tested")
    return names


def _conventions(path: Path, declared: dict[str, Any], asked: Algebra | str | None) -> tuple[Algebra, str | None]:
    algebra = get_algebra(asked or declared.get("ALGEBRA", MAX_TIMES))
    if declared.get("ALGEBRA", algebra.name) != algebra.name:
        raise InputError(f"the adapter {path} declares ALGEBRA = {declared['ALGEBRA']!r}, and this run is in {algebra}")
    if (star := declared.get("DIVERGENT_STAR")) not in (None, *DIVERGENT_STARS):
        choices = ", ".join(map(repr, DIVERGENT_STARS))
        raise InputError(f"the adapter {path} declares DIVERGENT_STAR = {star!r}; choose from {choices}")
    return algebra, star


def offered_operations(adapter: File) -> list[str]:
    """The names of the operations that an adapter offers. An adapter that offers none is an error."""
    with Worker(Path(adapter), TIMEOUT) as worker:
        return _offered(worker.path, worker.start()["functions"])


def gate(
    adapter: File,
    *,
    algebra: Algebra | str | None = None,
    only: str | Iterable[str] | None = None,
    known: File | None = None,
    record: bool = False,
    cases: int = CASES,
    seed: int = 0,
    timeout: float = TIMEOUT,
    progress: Callable[[OperationResult], object] | None = None,
) -> GateResult:
    """Test the operations of an adapter file, or `only` some, against the exact ones.

    `algebra` defaults to the adapter's `ALGEBRA`, and then to max-times. `known` is a file of known failures, which
    `record` creates or brings up to date. `cases` is the number of drawn cases for each operation, beside the small
    ones, and `timeout` the seconds that one call may take. `progress` gets each operation's result as it is ready.
    """
    if not isinstance(cases, int) or cases < 1:
        raise InputError(f"the number of cases must be a whole number, at least 1, and it is {cases!r}")
    if not 0 < timeout < math.inf:
        raise InputError(f"the time-out must be a positive number of seconds, and it is {timeout}")
    if record and known is None:
        raise InputError("recording needs a file of known failures to write")
    with Worker(Path(adapter), timeout) as worker:
        loaded = worker.start()
        functions = loaded["functions"]
        names = _chosen(only, _offered(worker.path, functions), worker.path)
        algebra, star = _conventions(worker.path, loaded["declared"], algebra)
        stored = [] if known is None or (record and not Path(known).exists()) else read_known(Path(known), algebra)
        if known is not None and record:
            check_writable(Path(known).parent)
        if only is None:
            names = list(dict.fromkeys([*names, *(witness.operation for witness in stored)]))
        results = {}
        for name in names:
            own = [witness for witness in stored if witness.operation == name]
            if name in functions:
                operation = replace(OPERATIONS[name], variadic=OPERATIONS[name].variadic and functions[name])
                results[name] = _tested(
                    Trial(worker, star), name, cases_of(operation, algebra, cases, seed), own, record
                )
            else:
                results[name] = OperationResult(name, False, stale=() if record else tuple(own))
            if progress:
                progress(results[name])
    if known is not None and record:
        found = [failure.witness for result in results.values() for failure in result.failures if failure.known]
        write_known(Path(known), algebra, [*(w for w in stored if w.operation not in results), *found])
    misspelt = {name: like for name in functions if (like := _resembled(name)) and like not in functions}
    return GateResult(str(adapter), algebra, seed, star, results, misspelt)


def assert_passes(adapter: File, operation: str, **options: Any) -> None:
    """Raise `AssertionError`, with each failure in full, unless one operation passes. The options are `gate`'s."""
    __tracebackhide__ = True
    if complaints := gate(adapter, only=operation, **options).operations[operation].complaints():
        raise AssertionError("\n\n".join(complaints))
