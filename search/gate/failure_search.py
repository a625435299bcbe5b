"""Testing one operation, and sorting all its faults into distinct failures."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from .call import CONTIGUOUS, REFILLED, Call, Calls, plain_call
from .conditions import tested
from .failure_kinds import (
    DEGENERATE,
    GAINED_BY_SHRINKING,
    KEPT_OBJECTS,
    Scope,
    Sighting,
    fitted,
    made_by,
    scope_of,
    traits,
)
from .findings import Failure, Witness
from .judging import Fault, due_of
from .recorded_answers import bad_answer, mark
from .reproducer import reproducer
from .shrink_candidates import made_afresh, relinked
from .shrinking import shrink
from .trial import FATAL, Outcome, Prepared, Trial

_TRIED_ALONE, _TRIED_AFRESH = 3, 100
_MOST_NEW, _MOST_NEW_HANGS = 12, 2
"""Past so many new failures of an operation the gate has long failed, and only recording looks for more."""

_SLOW_SEARCH, _SLOW_IN_ALL = 0.01, 0.3
"""Large cases stop once one search, or all of them together, have taken this share of the time-out."""


def _simplest_first(seen: Sighting) -> tuple[int, ...]:
    if seen.call.in_sequence:
        return 1, sum(not trait.startswith("after") for trait in seen.traits), seen.call.size
    special, degenerate = seen.traits - GAINED_BY_SHRINKING, seen.traits.intersection(DEGENERATE[:-1])
    return 0, seen.call.size, len(special), -len(degenerate) if seen.call.size < 7 else 0, seen.call.cells


def _on_new_arrays(call: Call) -> Call:
    return replace(call, layouts=tuple(CONTIGUOUS if layout == REFILLED else layout for layout in call.layouts))


def _makes_redundant(general: Witness, special: Witness) -> bool:
    """Whether a failure that was found later accounts for another, which is no kind of its own."""
    a, b = general.scope, special.scope
    if not (a and b) or (general.kind, a.symptom) != (special.kind, b.symptom) or len(general.calls) > 1:
        return False
    own_kind = b.one_size or (b.needs - a.needs).intersection(DEGENERATE[:-1]) or len(special.calls) > 1
    return not (own_kind or a.one_size) and a.size <= b.size and a.needs <= b.needs and b.directions <= a.directions


@dataclass
class Inquiry:
    """What is known so far about one operation."""

    name: str
    trial: Trial
    record: bool
    cases: int = 0
    too_slow_at: int | None = None
    failures: list[Failure] = field(default_factory=list)
    made: list[Outcome] = field(default_factory=list)
    """The outcomes of the calls that are in no sequence."""

    _sightings: list[Sighting] = field(default_factory=list)
    _met: list[Sighting] = field(default_factory=list)
    """Faults that showed only when the conditions of a failure were tested."""

    _sizes: Counter[int] = field(default_factory=Counter)
    _unfitted: list[Failure] = field(default_factory=list)

    def _scope(self, kind: str, calls: Calls, fault: Fault) -> Scope:
        def fails(call: Call) -> bool:
            if self._would_be_fatal(call):
                return False
            other = self.trial.replay([call], alone=False, tried=kind == "hung").get(kind)
            return other is not None and other.symptom == fault.symptom

        return scope_of(calls, fault, fails)

    def _tested(self, witness: Witness) -> tuple[Scope, list[Sighting]]:
        """The scope without the conditions that a search refutes, and the other faults that the search met."""
        scope, call = witness.scope, witness.calls[-1]
        assert scope
        if len(witness.calls) > 1 or call.in_sequence:
            return scope, []

        def search(calls: Iterable[Call]) -> Sighting | None:
            for outcome in self.trial.run(calls, tried=True, skip=self._would_be_fatal):
                seen = outcome.sightings.get(witness.kind)
                if seen and seen.fault.symptom == scope.symptom and not self._is_stated(seen):
                    return seen
                if FATAL & outcome.sightings.keys():
                    break
            return None

        return tested(scope, call, search)

    def _failure(self, kind: str, calls: Calls, fault: Fault, scope: Scope, **flags: bool) -> Failure:
        worker = self.trial.worker
        script = reproducer(worker, calls, kind, due_of(calls[-1], self.trial.conventions))
        return Failure(Witness(kind, calls, scope), fault.came, fault.due, script, objects=worker.objects, **flags)

    def admit(self, known: Witness) -> bool:
        """Take in a known failure, if it still happens."""
        if known.calls[-1].in_sequence and not self.trial.worker.objects:
            return False
        fault = self.trial.replay(known.calls).get(known.kind)
        if not fault or (known.scope and known.scope.symptom != fault.symptom):
            return False
        scope = known.scope if known.scope and not self.record else self._scope(known.kind, known.calls, fault)
        call = known.calls[-1]
        if not known.scope and 3 < scope.size <= call.operation.largest:
            # Witnesses without a scope come from a gate that swept only the smallest sizes.
            swept = len(call.arguments) == 1 and "weighted" not in scope.needs
            scope = replace(scope, size=4 if swept else 3, one_size=False)
        self.failures.append(self._failure(known.kind, known.calls, fault, scope, known=True))
        if scope is not known.scope:
            self._unfitted.append(self.failures[-1])
        return True

    def _would_be_fatal(self, call: Call) -> bool:
        """Each hang or crash costs a process, so the calls that one accounts for are skipped."""
        scopes = [f.witness.scope for f in self.failures if f.witness.kind in FATAL and len(f.witness.calls) == 1]
        return any(scope and scope.reaches(call.size, traits(call)) for scope in scopes)

    def unconfirmed(self) -> list[Calls]:
        """The calls that were taken to hang after a short wait. All that is found rests on them."""
        patience, hangs = self.trial.patience, [f.witness for f in self.failures if f.witness.kind == "hung"]
        own = (seen for seen in patience.cut_short if seen.call.name == self.name)
        others = [s for s in own if not (any(w.covers(s) for w in hangs) or self._would_be_fatal(s.call))]
        return [*dict.fromkeys([*(w.calls for w in hangs if patience.hurried), *(s.own_calls for s in others)])]

    def _note(self, outcome: Outcome) -> bool:
        """Count a case, and say whether to go on."""
        self.cases += 1
        self.made.append(outcome)
        self._sizes[outcome.call.size] += 1
        for seen in outcome.sightings.values():
            if seen.kind in FATAL:
                self._explain(seen)
                hangs = sum(f.witness.kind == "hung" and not f.known for f in self.failures)
                return self.record or hangs < _MOST_NEW_HANGS
            self._sightings.append(seen)
        return True

    def test(self, small: Iterable[Call] | Prepared, large: Iterable[Call]) -> None:
        """Make every small call, and the large ones for as long as the library is quick."""
        if not all(map(self._note, self.trial.run(small, skip=self._would_be_fatal))):
            return
        spent, timeout = 0.0, self.trial.worker.timeout
        for outcome in self.trial.run(large, batch=1, skip=self._would_be_fatal):
            call, hung = outcome.call, "hung" in outcome.sightings
            spent += outcome.seconds
            slow = spent > timeout * _SLOW_IN_ALL
            if call.operation.large == "search":
                slow |= hung or outcome.seconds > timeout * _SLOW_SEARCH * max(1, call.size / 32) ** 2
            if not (slow and hung) and not self._note(outcome):
                return
            if slow:
                self.too_slow_at = call.size
                return

    def add_from_sequences(self, cases: int, sightings: Iterable[Sighting]) -> None:
        """Take in the faults of calls in sequences. One that new objects have too is no fault of its sequence."""
        self.cases += cases
        afresh = [(seen, plain_call(seen.call.name, *seen.call.arguments)) for seen in sightings]
        outcomes = self.trial.run(dict.fromkeys(call for _, call in afresh), skip=self._would_be_fatal)
        found = {}
        for outcome in outcomes:
            found[outcome.call] = outcome.sightings
            self._note(outcome)
        for seen, call in afresh:
            again = found.get(call, {}).get(seen.kind) if seen.kind != "overwrote" else None
            if call in found and not (again and again.fault.symptom == seen.fault.symptom):
                self._sightings.append(seen)

    def _is_new(self, seen: Sighting) -> bool:
        return not any(f.witness.covers(seen) for f in self.failures)

    def _is_stated(self, seen: Sighting) -> bool:
        """Whether the words for some failure take in a fault. They do not say in which direction it errs."""
        return not self._is_new(replace(seen, fault=replace(seen.fault, directions=frozenset())))

    def _is_new_alone(self, seen: Sighting) -> bool:
        return not any(f.witness.covers(seen) for f in self.failures if not f.witness.needs_history)

    def _fitted(self, failure: Failure) -> Failure:
        witness = failure.witness
        assert witness.scope
        alike = [seen for seen in self._sightings if seen.kind == witness.kind]
        scope = fitted(witness.scope, witness.calls[-1], alike, self._sizes)
        return replace(failure, witness=replace(witness, scope=scope))

    def _widened(self, failure: Failure) -> Failure:
        scope, met = self._tested(failure.witness)
        self._met += met
        return replace(failure, witness=replace(failure.witness, scope=scope))

    def _worded(self, failure: Failure) -> Failure:
        """A known failure goes on excusing only what it did, but its conditions are tested like any others."""
        witness = failure.witness
        stated = self._tested(witness)[0] if failure.known and not self.record else witness.scope
        assert stated
        kinds = Counter((f.witness.kind, f.witness.scope and f.witness.scope.symptom) for f in self.failures)
        # Nearly every matrix is weighted. Beside a least size, that is worth saying only to tell two failures apart.
        if stated.needs == {"weighted"} and stated.size > 2 and kinds[witness.kind, stated.symptom] == 1:
            stated = replace(stated, needs=frozenset())
        return replace(failure, witness=replace(witness, stated=stated))

    def _explain(self, seen: Sighting, *, alone: bool = False) -> None:
        """Add failures until one accounts for the fault. Its first witness may turn out to be of a narrower kind."""
        is_new = self._is_new_alone if alone else self._is_new
        while is_new(seen) and (self.record or sum(not f.known for f in self.failures) < _MOST_NEW):
            if shrunk := shrink(self.trial, seen, is_new, self._would_be_fatal):
                calls, fault = shrunk
                new = self._failure(seen.kind, calls, fault, self._scope(seen.kind, calls, fault))
            elif seen.kind == "hung" or alone:
                # A time-out that does not come again is the machine's doing.
                return
            else:
                calls = seen.calls[-2:] if seen.kind == "overwrote" and not seen.call.in_sequence else seen.own_calls
                scope = Scope(seen.fault.symptom, seen.fault.directions, seen.traits & {KEPT_OBJECTS})
                new = self._failure(seen.kind, calls, seen.fault, scope, repeatable=False)
            new = self._fitted(self._widened(new) if new.repeatable else new)
            self.failures = [f for f in self.failures if f.known or not _makes_redundant(new.witness, f.witness)]
            self.failures.append(new)
            if len(calls) > 1 and not seen.call.in_sequence and alone:
                return

    def _look_behind_history(self) -> None:
        """A failure that needs earlier calls must not hide a fault that needs none, which fails in any order."""
        doubtful = [s for s in self._sightings if s.kind != "overwrote" and not s.call.in_sequence]
        if not any(f.witness.needs_history for f in self.failures) or not doubtful:
            return
        self.trial.worker.stop()
        calls = [_on_new_arrays(seen.call) for seen in reversed(doubtful) if self._is_new_alone(seen)]
        again = [
            replace(seen, earlier=0)
            for outcome in self.trial.run(calls)
            for seen in outcome.sightings.values()
            if seen.kind != "overwrote"
        ]
        for seen in sorted(again, key=_simplest_first)[:: 1 + len(again) // _TRIED_ALONE]:
            if self._is_new_alone(seen) and seen.kind in self.trial.replay([seen.call]):
                self._explain(seen, alone=True)

    def _look_behind_sequences(self) -> None:
        """An object has a long past. A fault that stays when the blamed operations are taken out of it is another."""
        for seen in [s for s in self._sightings if s.call.in_sequence and s.kind not in FATAL][:_TRIED_AFRESH]:
            blamed = {trait for f in self.failures if f.witness.scope for trait in f.witness.scope.needs}
            *earlier, last = seen.own_calls
            calls = relinked([*((made_by(c.name) in blamed and made_afresh(c)) or c for c in earlier), last])
            if calls and (fault := self.trial.replay(calls, alone=False).get(seen.kind)):
                self._explain(Sighting(seen.kind, fault, calls[-1], calls, len(calls) - 1))

    def answers_repeat(self) -> bool:
        """Whether there are bad answers, and each comes again in a new process and in the opposite order."""
        bad = [outcome for outcome in reversed(self.made) if bad_answer(outcome)]
        if not bad or any(f.witness.needs_history and f.witness.kind != "overwrote" for f in self.failures):
            return False
        self.trial.worker.stop()
        again = self.trial.run(_on_new_arrays(outcome.call) for outcome in bad)
        return all(mark(first) == mark(second) for first, second in zip(bad, again, strict=True))

    def add_changed(self, changed: Iterable[Sighting]) -> None:
        """Report the simplest bad answer that is not the recorded one. Smaller calls have no record to differ from."""
        unreported = [s for s in changed if not any(f.witness.covers(s) for f in self.failures if not f.known)]
        for seen in sorted(unreported, key=_simplest_first)[:_TRIED_ALONE]:
            calls = (_on_new_arrays(seen.call),)
            if fault := self.trial.replay(calls).get(seen.kind):
                scope = Scope(fault.symptom, fault.directions, size=seen.call.size)
                self.failures.append(self._failure(seen.kind, calls, fault, scope, changed=True))
                return

    def conclude(self) -> None:
        """Account for every fault that was seen, the simplest first."""
        for k, failure in enumerate(self.failures):
            if any(failure is other for other in self._unfitted):
                self.failures[k] = self._fitted(self._widened(failure) if self.record else failure)
        for seen in sorted(self._sightings, key=_simplest_first):
            self._explain(seen)
        self._look_behind_history()
        self._look_behind_sequences()
        while self._met:
            self._explain(self._met.pop(0))
        self.failures = list(map(self._worded, self.failures))
