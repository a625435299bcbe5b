"""One question to Z3, within a budget of work and a deadline."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

import z3

from ....theory import LimitError, Number, parse_number
from ...circuits.boolean import FALSE, Bit, OutOfTime
from ...circuits.circuit import Circuit
from ...errors import InternalError
from ...language.cases import Cell
from .smtlib import Script

RESOURCES = {"reals": 36_000_000, "0/1": 12_000_000, "integers": 4_000_000, "quantified": 6_000_000}
"""Z3's own deterministic units of work that one call may use at effort 1: about a second for each kind of question."""

LONGEST_CALL = 2**32 - 1
"""Z3 holds its limit in 32 bits, so a larger budget is spent in several calls, which keep what they have learned."""

OPTIONS: dict[str, Any] = {"ctrl_c": False, "relevancy": 0, "arith.solver": 2}
"""Ctrl-C is left to Python. The older simplex, with no relevancy filter, is two to five times faster on these."""

SPENT = "the solver's budget of work ran out"

_PARTING = 0.4
"""Seconds to wait for an interrupted solver. One that takes longer is left to stop by itself."""


class Context(z3.Context):  # type: ignore[misc]
    """If Ctrl-C leaves one of Z3's own half made, its finalizer prints a traceback for want of this attribute."""

    owner = False


@dataclass(frozen=True)
class Answer:
    status: Literal["none", "found", "unknown"]
    note: str = ""
    proposals: Iterator[dict[Cell, Number]] = field(default_factory=lambda: iter(()))
    """Nonzero entries that may meet the goal, to be tried in turn."""
    exact: bool = False
    """Whether the first proposal is the solver's model itself, and so must meet the goal."""


def _work_done(solver: z3.Solver) -> int:
    statistics = solver.statistics()
    return int(statistics.get_key_value("rlimit count")) if "rlimit count" in statistics.keys() else 0  # noqa: SIM118


def _decide(solver: z3.Solver, text: str, resources: int, stopped: threading.Event) -> tuple[z3.CheckSatResult, str]:
    """The answer; and if it is unknown, why."""
    solver.from_string(text)
    while True:
        share, before = min(resources, LONGEST_CALL), _work_done(solver)
        solver.set(rlimit=share)
        if (answer := solver.check()) != z3.unknown:
            return answer, ""
        reason = solver.reason_unknown()
        # Z3 calls a spent budget by several names, among them the one for an interrupt, so the count decides.
        if (_work_done(solver) - before + 1) % 2**32 < share % LONGEST_CALL and "resource limit" not in reason:
            return answer, f"the solver gave up ({reason})"
        if (resources := resources - share) <= 0 or stopped.is_set():
            return answer, SPENT


def _check(solver: z3.Solver, text: str, resources: int, deadline: float | None) -> tuple[z3.CheckSatResult, str]:
    """Z3 runs in a thread, so that this one stays free to notice the deadline and Ctrl-C."""
    answers: list[Any] = []
    done, stopped = threading.Event(), threading.Event()

    def work() -> None:
        try:
            answers.append(_decide(solver, text, resources, stopped))
        except z3.Z3Exception as error:
            answers.append(error)
        finally:
            done.set()

    def stop() -> None:
        # An interrupt is lost if it comes before the search starts, so it is repeated for as long as that takes.
        solver.ctx.interrupt()
        while not done.wait(0.02):
            solver.ctx.interrupt()

    threading.Thread(target=work, daemon=True).start()
    try:
        if not done.wait(None if deadline is None else max(0.0, deadline - time.time())):
            raise OutOfTime
    finally:
        if not done.is_set():
            stopped.set()
            threading.Thread(target=stop, daemon=True).start()
            done.wait(_PARTING)
    if not isinstance(answers[0], z3.Z3Exception):
        return answers[0][0], answers[0][1]
    if "memory" in str(answers[0]):
        return z3.unknown, "the solver ran out of memory"
    if not any(cause in str(answers[0]) for cause in ("resource limit", "canceled")):
        raise InternalError(f"Z3 refused an encoding: {answers[0]}")
    return z3.unknown, SPENT


def ask(
    c: Circuit,
    goal: Bit,
    effort: float,
    deadline: float | None = None,
    most_entries: int | None = None,
    logs: tuple[int, int] | None = None,
    zero_one: bool = False,
) -> Answer:
    """Whether the entries can make `goal` true, with at most so many nonzero, and whole logarithms within `logs`."""
    if goal == FALSE:
        return Answer("none")
    script = Script(c, [goal, *c.requirements])
    flags = {key[0]: k for k in script.used["input"] if isinstance(key := c.gates[k][1], tuple)}
    unknowns = {key: k for k in script.used["unknown"] if isinstance(key := c.gates[k][1], tuple)}
    # A context of its own makes the answer, and the work counted, independent of earlier calls.
    if script.used["exists"]:
        solver, kind = z3.Then("simplify", "qsat", ctx=Context()).solver(), "quantified"
        solver.set(ctrl_c=False)
    else:
        solver, kind = z3.SimpleSolver(ctx=Context()), "0/1" if zero_one else "integers" if logs else "reals"
        solver.set(**({"ctrl_c": False} if logs else OPTIONS))
    try:
        text = script.text(list(flags.values()), most_entries, unknowns.values(), logs)
    except ValueError:
        raise LimitError("a constant has too many digits for the solver") from None
    answer, note = _check(solver, text, max(1, int(RESOURCES[kind] * effort)), deadline)
    if answer != z3.sat:
        return Answer("none" if answer == z3.unsat else "unknown", note)
    model = {symbol.name(): found[symbol] for found in [solver.model()] for symbol in found.decls()}
    nonzero = [cell for cell, k in flags.items() if z3.is_true(model.get(f"g{k}"))]

    def value(name: str) -> Fraction:
        return Fraction(parse_number(model[name].as_string())) if name in model else Fraction(0)

    logarithms, one = script.logarithms, c.algebra.one
    exact = logarithms.exact({k: value(f"g{k}") for cell, k in unknowns.items() if cell in nonzero})

    def proposals() -> Iterator[dict[int, Number]]:
        if exact is not None:
            yield exact
            return
        logs = {k: value(f"g{k}") for k in script.used["unknown"] + script.used["max"]}
        units = [Fraction(1), *(value(f"log{g}") for g in range(len(logarithms.generators) - 1))]
        ties = [
            (powers, constant)
            for powers, constant in script.comparisons()
            if sum(logs[u] * k for u, k in powers) + sum(map(Fraction.__mul__, logarithms.of(constant), units)) == 0
        ]
        yield from logarithms.rounded(logs, ties)

    cases = ({cell: values.get(unknowns.get(cell, -1), one) for cell in nonzero} for values in proposals())
    return Answer("found", proposals=cases, exact=exact is not None)
