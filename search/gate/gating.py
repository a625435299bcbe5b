"""The gate itself: each operation of an adapter, on each case."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

from ...theory import Algebra, InputError
from ..files import check_writable
from .call import Call, Calls
from .failure_search import Inquiry
from .findings import GateResult, OperationResult, Witness
from .known_failures import read_answers, read_known, write_known
from .large_cases import large_cases
from .offers import Offer, resembles_an_operation
from .operations import Operation
from .patience import Patience
from .recorded_answers import RecordedAnswers
from .sequences import SequenceRun, run_sequences
from .small_cases import small_cases
from .supervisor import Worker
from .trial import Prepared, Trial
from .vigil import Vigil

File = str | os.PathLike[str]

CASES, TIMEOUT = 150, 10.0


@dataclass(frozen=True)
class _Run:
    """What the operations of one run share. The cases of each are the same whichever others are tested."""

    trial: Trial
    algebra: Algebra
    cases: int
    seed: int
    record: bool
    answers: dict[str, RecordedAnswers]
    """Those of the file of known failures, which recording brings up to date."""

    stored: Sequence[Witness]
    offered: Sequence[str]

    def _cases(self, operation: Operation, count: int, seed: int) -> tuple[Iterable[Call], Iterable[Call]]:
        return small_cases(operation, self.algebra, count, seed), large_cases(operation, self.algebra, seed)

    def _record_answers(self, operation: Operation, inquiry: Inquiry) -> None:
        self.answers.pop(operation.name, None)
        if inquiry.answers_repeat():
            groups = self._cases(operation, self.cases, self.seed)
            self.answers[operation.name] = RecordedAnswers.of(self.cases, self.seed, groups, inquiry.made)

    def _compare_answers(self, operation: Operation, inquiry: Inquiry, old: RecordedAnswers) -> None:
        alike = inquiry
        if (old.cases, old.seed) != (self.cases, self.seed):
            alike = Inquiry(operation.name, self.trial, record=False, failures=list(inquiry.failures))
            alike.test(*self._cases(operation, old.cases, old.seed))
        inquiry.add_changed(old.changes(self._cases(operation, old.cases, old.seed), alike.made))

    def _test(
        self, operation: Operation, small: Prepared, sequences: SequenceRun | None
    ) -> tuple[OperationResult, list[Calls]]:
        name, inquiry = operation.name, Inquiry(operation.name, self.trial, self.record)
        known = [witness for witness in self.stored if witness.operation == name]
        stale = tuple(witness for witness in known if not inquiry.admit(witness))
        inquiry.test(small, large_cases(operation, self.algebra, self.seed))
        if sequences:
            own = (seen for seen in sequences.sightings if seen.call.name == name)
            inquiry.add_from_sequences(sequences.cases[name], own)
        inquiry.conclude()
        if self.record:
            self._record_answers(operation, inquiry)
        elif name in self.answers and any(failure.known for failure in inquiry.failures):
            self._compare_answers(operation, inquiry, self.answers[name])
        failures = tuple(replace(f, known=f.repeatable) if self.record else f for f in inquiry.failures)
        result = OperationResult(name, True, inquiry.cases, failures, () if self.record else stale, inquiry.too_slow_at)
        return result, inquiry.unconfirmed()

    def results(self, tested: Mapping[str, Operation]) -> Iterator[OperationResult]:
        """The result of each operation, when it is certain. One that seems to hang is therefore among the last."""
        trial, worker = self.trial, self.trial.worker
        cases = {name: small_cases(op, self.algebra, self.cases, self.seed) for name, op in tested.items()}
        small = {name: Prepared(calls, trial.conventions) for name, calls in cases.items()}
        worker.chores = chain.from_iterable(prepared.ahead() for prepared in small.values())
        sequences = None
        if worker.objects:
            sequences = run_sequences(trial, self.offered, self.algebra, self.cases, self.seed)
            worker.stop()
        in_sequences = {seen.call.name for seen in trial.patience.cut_short}
        waiting: list[tuple[OperationResult, list[Future[bool]]]] = []
        with closing(Vigil(worker)) as vigil:
            for name, operation in tested.items():
                result, unconfirmed = self._test(operation, small[name], sequences)
                if unconfirmed or in_sequences:
                    waiting.append((result, [*map(vigil.watch, unconfirmed)]))
                else:
                    yield result
            slow = {result.name for result, hangs in waiting if not all(hang.result() for hang in hangs)}
        # What was only slow is tested again, with no hurry. Sequences that left it out were no full test of the rest.
        again = {name: op for name, op in tested.items() if name in slow or slow & in_sequences}
        yield from (result for result, _ in waiting if result.name not in again)
        if again:
            yield from replace(self, trial=replace(trial, patience=Patience(worker.timeout))).results(again)


def _offer(worker: Worker) -> Offer:
    loaded = worker.start()
    return Offer(worker.path, worker.objects, loaded["functions"], loaded["public"], loaded["declared"])


def offered_operations(adapter: File) -> list[str]:
    """The names of the operations that an adapter offers. An adapter that offers none is an error."""
    with Worker(Path(adapter), TIMEOUT) as worker:
        return _offer(worker).operations()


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
        offer = _offer(worker)
        offered, names, algebra = offer.operations(), offer.chosen(only), offer.algebra(algebra)
        trial = Trial(worker, offer.conventions(), Patience(timeout, may_hurry=True))
        stored = [] if known is None or (record and not Path(known).exists()) else read_known(Path(known), algebra)
        if known is not None and record:
            check_writable(Path(known).parent)
        if only is None:
            names = list(dict.fromkeys([*names, *(witness.operation for witness in stored)]))
        answers = read_answers(Path(known), algebra) if known and stored else {}
        run = _Run(trial, algebra, cases, seed, record, answers, stored, offered)
        missing = (
            OperationResult(name, False, stale=tuple(w for w in stored if w.operation == name and not record))
            for name in names
            if name not in offered
        )
        ready = {}
        for result in chain(run.results({name: offer.operation(name) for name in names if name in offered}), missing):
            ready[result.name] = result
            if progress:
                progress(result)
        results = {name: ready[name] for name in names}
    if known is not None and record:
        found = [failure.witness for result in results.values() for failure in result.failures if failure.known]
        found[:0] = (witness for witness in stored if witness.operation not in results)
        kept = {witness.operation for witness in found}
        write_known(Path(known), algebra, found, {name: run.answers[name] for name in kept & run.answers.keys()})
    untested, conventions = offer.untested(), trial.conventions
    misspelt = {name: like for name, like in untested.items() if like not in offered and resembles_an_operation(name)}
    return GateResult(
        str(adapter), algebra, seed, conventions.divergent_star, results, misspelt, untested, conventions.undefined
    )


def assert_passes(adapter: File, operation: str, **options: Any) -> None:
    """Raise `AssertionError`, with each failure in full, unless one operation passes. The options are `gate`'s."""
    __tracebackhide__ = True
    if complaints := gate(adapter, only=operation, **options).operations[operation].complaints():
        raise AssertionError("\n\n".join(complaints))
