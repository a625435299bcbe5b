"""The solver engine: Z3 decides a claim at one size, for all real entries."""

import ctypes
import platform
import threading
import time
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from ...theory import LimitError, parse_number
from .. import limits
from ..cases import write_case
from ..circuits.circuit import Circuit
from ..circuits.gates import FALSE, OutOfTime
from ..circuits.lowering import Lowering, case_of
from ..errors import InternalError
from .smtlib import Script
from .tasks import INEXACT, Outcome, Solve

RESOURCES = {"reals": 36_000_000, "0/1": 12_000_000, "integers": 4_000_000}
"""Z3's own deterministic units of work that one call may use at effort 1: about a second for each kind of question."""

STEPS = 200_000
"""Steps of building that the circuit of one call may take at effort 1."""

OPTIONS: dict[str, Any] = {"ctrl_c": False, "relevancy": 0, "arith.solver": 2}
"""Ctrl-C is left to Python. The older simplex, with no relevancy filter, is two to five times faster on these."""


@cache
def _keep_freed_memory() -> None:
    """Otherwise glibc hands each Z3 context back to the kernel, and faulting in the next outlasts a small proof."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold, libc = -1, -3, ctypes.CDLL(None)
        libc.mallopt(trim_threshold, 64 << 20)
        libc.mallopt(mmap_threshold, 32 << 20)


def _check(solver: z3.Solver, text: str, deadline: float | None) -> z3.CheckSatResult:
    """Z3 runs in a thread, so that this one stays free to notice the deadline and Ctrl-C."""
    answers: list[Any] = []
    done = threading.Event()

    def work() -> None:
        try:
            solver.from_string(text)
            answers.append(solver.check())
        except z3.Z3Exception as error:
            answers.append(error)
        finally:
            done.set()

    threading.Thread(target=work, daemon=True).start()
    try:
        if not done.wait(None if deadline is None else max(0.0, deadline - time.time())):
            raise OutOfTime
    finally:
        # An interrupt is lost if it comes before the search starts, so it is repeated.
        for _ in range(20):
            if not done.is_set():
                solver.ctx.interrupt()
                done.wait(0.02)
    if isinstance(answers[0], z3.Z3Exception):
        if not any(cause in str(answers[0]) for cause in ("resource limit", "canceled", "memory")):
            raise InternalError(f"Z3 refused an encoding: {answers[0]}")
        return z3.unknown
    return answers[0]


def solve(task: Solve, deadline: float | None, relax: bool = True) -> Outcome:
    """Ask for a case that meets the hypotheses and fails the conclusion."""
    claim, algebra = task.claim, task.claim.algebra
    c = Circuit(algebra, int(min(limits.GATES, STEPS * max(task.effort, 0.05))), deadline)
    c.may_place = task.symmetry and task.shortcuts and claim.symmetric
    c.may_relax = relax
    lowering = Lowering(c, claim, task.n, (algebra.zero, algebra.one) if task.zero_one else None, task.shortcuts)
    goal = lowering.all_hold([*((node, True) for node in claim.hypotheses), (claim.conclusion, False)])
    if goal == FALSE:
        return Outcome("none")
    script = Script(c, [goal, *c.requirements])
    flags = {key[0]: k for k in script.used["input"] if isinstance(key := c.gates[k][1], tuple)}
    unknowns = {key: k for k in script.used["unknown"] if isinstance(key := c.gates[k][1], tuple)}

    _keep_freed_memory()
    # A context of its own makes the answer, and the work counted, independent of earlier calls.
    solver = z3.SimpleSolver(ctx=z3.Context())
    resources = int(RESOURCES["0/1" if task.zero_one else "integers" if task.logs else "reals"] * task.effort)
    solver.set(rlimit=max(1, resources) if resources < 2**32 else 0, **({"ctrl_c": False} if task.logs else OPTIONS))
    try:
        text = script.text(list(flags.values()), task.most_entries, unknowns.values(), task.logs)
    except ValueError:
        raise LimitError("a constant has too many digits for the solver") from None
    answer = _check(solver, text, deadline)
    if answer == z3.unsat:
        return Outcome("none")
    if answer != z3.sat:
        return Outcome("unknown", note="the solver's budget of work ran out")
    if c.relaxed:
        return solve(task, deadline, relax=False)

    model = {symbol.name(): found[symbol] for found in [solver.model()] for symbol in found.decls()}
    nonzero = [cell for cell, k in flags.items() if z3.is_true(model.get(f"g{k}"))]
    proposed = False
    for values in _proposals(script, model, [unknowns[cell] for cell in nonzero if cell in unknowns]):
        proposed = True
        case = case_of(claim, task.n, {cell: values.get(unknowns.get(cell, -1), algebra.one) for cell in nonzero})
        if claim.is_refuted_by(task.n, case):
            return Outcome("found", write_case(case))
    if proposed and len(script.logarithms.generators) <= 1:
        raise InternalError(f"theory does not confirm the solver's counterexample to {claim.text!r}: {case}")
    return Outcome("unknown", note=INEXACT)


def _proposals(script: Script, model: dict[str, Any], wanted: list[int]) -> Iterator[dict[int, Any]]:
    def value(name: str) -> Fraction:
        return Fraction(parse_number(model[name].as_string())) if name in model else Fraction(0)

    logarithms = script.logarithms
    if len(logarithms.generators) <= 1:
        return logarithms.proposals({k: value(f"g{k}") for k in wanted}, [])
    logs = {k: value(f"g{k}") for k in script.used["unknown"] + script.used["max"]}
    units = [Fraction(1), *(value(f"log{g}") for g in range(len(logarithms.generators) - 1))]
    ties = [
        (powers, constant)
        for powers, constant in script.comparisons()
        if sum(logs[u] * k for u, k in powers) + sum(map(Fraction.__mul__, logarithms.of(constant), units)) == 0
    ]
    return logarithms.proposals(logs, ties)
