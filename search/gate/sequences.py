"""Sequences of calls on a library's own objects, which find state that outlives a change, such as a stale cache."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import cycle
from random import Random
from typing import Any

import hypothesis
from hypothesis import stateful
from hypothesis import strategies as st

from ... import strategies
from ...theory import Algebra, Matrix, UndefinedError
from ..engines.sampling.isolation import isolated
from .call import Call, plain_call
from .failure_kinds import Sighting
from .operations import EXPONENT, OPERATIONS, Operation
from .small_cases import other_argument
from .trial import FATAL, Trial

_STEPS, _QUESTIONS, _CASES_PER_SEQUENCE = 6, 3, 4
_COMMON = ("add", "product", "scale")
_UNARY = (("nn",), ("mn",))
_CLASSES = ("matrices", "convergent_matrices", "irreducible_matrices", "generalized_permutations")


@dataclass
class _Object:
    """A matrix that the library holds. Its number is None until the library has it, or once that has gone wrong."""

    exact: Matrix
    number: int | None = None
    source: tuple[Operation, _Object] | None = None
    """The operation that made it, and its first argument."""

    may_be_view: bool = False


@dataclass
class SequenceRun:
    """The calls of all the sequences, and the faults that they showed. A fault never ends a sequence."""

    trial: Trial
    operations: list[Operation]
    rng: Random
    cases: Counter[str] = field(default_factory=Counter)
    sightings: list[Sighting] = field(default_factory=list)
    _objects: list[_Object] = field(default_factory=list)
    _lost: set[str] = field(default_factory=set)
    """Operations that crashed or hung, which cost a process each time."""

    def begin(self) -> None:
        """Start a sequence. The objects so far are made again if they are needed."""
        for held in self._objects:
            held.number = None
        self._objects = []

    def _judge(self, *calls: Call) -> bool:
        """Whether the last call was made, and was right. If objects may be spoilt, the sequence begins again."""
        right = False
        for outcome in self.trial.run(call for call in calls if call.name not in self._lost):
            call, kinds = outcome.call, outcome.sightings.keys() - {"printed"}
            self.cases[call.name] += 1
            self.sightings += outcome.sightings.values()
            right = not kinds
            if kinds & FATAL:
                self._lost.add(call.name)
            if kinds - {"wrong", "raised"} or (kinds and (call.operation.in_place or call.kept_as)):
                self.begin()
                break
        return right

    def _keep(self, call: Call, result: _Object) -> bool:
        number = len(self._objects) + 1
        if kept := self._judge(replace(call, kept_as=number)):
            result.number = number
            self._objects.append(result)
        return kept

    def _has(self, objects: Sequence[_Object]) -> bool:
        """Whether the library has these objects, once it has made any that it lacks."""
        return all(held.number or self._keep(plain_call("from_array", held.exact), held) for held in objects)

    def _call(self, operation: Operation, objects: Sequence[_Object]) -> Call:
        A, arrays = objects[0].exact, objects[: sum(map(str.islower, operation.shapes))]
        others = [
            self.rng.randrange(4) if shape == EXPONENT else other_argument(shape, A.n, A.algebra, self.rng)
            for shape in operation.shapes[len(arrays) :]
        ]
        call = plain_call(operation.name, *(held.exact for held in arrays), *others)
        return replace(call, held=tuple(held.number or 0 for held in arrays))

    def _questions(self, before: Matrix, after: Matrix, more: int) -> list[Operation]:
        """The operations on one matrix whose answers a step changes, which a cache would get wrong, and some more."""
        possible = [op for op in self.operations if not op.in_place and before.n <= op.largest]
        self.rng.shuffle(possible)
        changed = [op for op in possible if op.shapes in _UNARY and _answer(op, before) != _answer(op, after)]
        # Some are left out, since state may also go wrong for want of a call.
        return [op for op in changed if self.rng.random() < 0.8] + possible[:more]

    def _ask(self, questions: Sequence[Operation], *objects: _Object) -> None:
        """Call each operation, and drop its result."""
        if self._has(objects):
            self._judge(*(self._call(operation, objects) for operation in questions))

    def _derive(self, call: Call, exact: Matrix, first: _Object) -> _Object:
        """The result of a call, or its first argument if that goes wrong."""
        operation = call.operation
        if operation.in_place:
            if self._judge(call):
                first.exact = exact
            return first
        # A transpose is often a view, and then an assignment rightly changes both matrices.
        result = _Object(exact, source=(operation, first), may_be_view=operation.word == "transpose")
        first.may_be_view |= result.may_be_view
        return result if self._keep(call, result) else first

    def step(self, operation: Operation | None, first: _Object, second: _Object, more: int) -> _Object:
        """Apply an operation, with questions about its arguments before and about its result after."""
        if operation is None or (operation.in_place and first.may_be_view):
            self._ask(self._questions(first.exact, first.exact, 2 * more), first, second)
            return first
        call = self._call(operation, (first, second))
        if (exact := result_of(call)) is None:
            return first
        questions = self._questions(first.exact, exact, more)
        if self.rng.random() < 0.8:
            self._ask(questions, first, second)
        if len(call.held) > 1 and self.rng.random() < 0.5:
            questions += (about_second := self._questions(second.exact, exact, 0))
            self._ask(about_second, second, first)
        if not self._has((first, second)):
            return first
        numbers = tuple(held.number or 0 for held in (first, second)[: len(call.held)])
        result = self._derive(replace(call, held=numbers), exact, first)
        self._ask(list(dict.fromkeys(questions)), result, second)
        if operation.in_place and first.source:
            maker, argument = first.source
            self._ask([maker], argument, second)
        return result


@lru_cache(maxsize=4096)
def _answer(operation: Operation, A: Matrix) -> object:
    try:
        return operation.exact(A)
    except UndefinedError:
        return None


def result_of(call: Call) -> Matrix | None:
    """The exact matrix that a call gives, if it is defined."""
    try:
        result: Matrix = call.operation.exact(*call.arguments)
    except UndefinedError:
        return None
    return result


def _machine(run: SequenceRun, algebra: Algebra, makers: Iterator[Operation]) -> type[stateful.RuleBasedStateMachine]:
    """No draw depends on the library's answers, so Hypothesis never finds the machine flaky."""
    sizes = st.shared(st.sampled_from((2, 3, 4)), key="maxcheck.gate.size")
    matrices = sizes.flatmap(
        lambda n: st.one_of([getattr(strategies, name)(n=n, algebra=algebra) for name in _CLASSES])
    )

    assign = OPERATIONS["assign"]

    class Machine(stateful.RuleBasedStateMachine):
        objects: stateful.Bundle[_Object] = stateful.Bundle("objects")

        @stateful.initialize(target=objects, A=matrices, B=matrices)
        def begin(self, A: Matrix, B: Matrix) -> Any:
            run.begin()
            return stateful.multiple(_Object(A), _Object(B))

        @stateful.rule(target=objects, first=objects, second=objects | matrices.map(_Object))
        def derive(self, first: _Object, second: _Object) -> _Object:
            if run.rng.random() < 0.3:
                first, second = second, first
            operation = next(makers, None)
            result = run.step(operation, first, second, _QUESTIONS)
            # Lazy libraries go wrong in long chains of one operation.
            for _ in range(run.rng.choice((0, 0, 0, 0, 3))):
                result = run.step(operation, result, second, 0)
            # An assignment shows whether a new result shares its entries with another object, or with a cache.
            if assign in run.operations and run.rng.random() < 0.5:
                run.step(assign, result, second, 0)
            return result

    return Machine


def run_sequences(trial: Trial, names: Sequence[str], algebra: Algebra, count: int, seed: int) -> SequenceRun:
    """Feed the results of the named operations back to them, with questions before and after each step."""
    operations = [OPERATIONS[name] for name in names if name != "from_array" and "n" not in OPERATIONS[name].shapes]
    run = SequenceRun(trial, operations, Random(f"{seed} sequences"))
    makers = [op for op in operations if op.result == "matrix" for _ in range(3 if op.name in _COMMON else 1)]
    machine = hypothesis.seed(seed)(_machine(run, algebra, cycle(run.rng.sample(makers * 8, 8 * len(makers)))))
    # The profile in force is the caller's, or under CI=true another one.
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=2 + count // _CASES_PER_SEQUENCE,
        stateful_step_count=_STEPS,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    isolated(lambda: stateful.run_state_machine_as_test(machine, settings=settings))
    return run
