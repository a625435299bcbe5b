"""What a call should give, and whether it did."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from itertools import permutations
from typing import Any

from ... import theory as t
from ...theory import Matrix, Number
from .calls import Call, is_exact, is_float
from .worker import Reply, printable

TOLERANCE = 1e-12
"""The relative error allowed in an answer that no float holds."""

KINDS = {
    "wrong": "gives a wrong answer",
    "raised": "raises an exception",
    "mutated": "changes an argument",
    "overwrote": "changes the result of an earlier call",
    "printed": "prints to standard output",
    "crashed": "crashes",
    "hung": "does not return in time",
}

AN_EXCEPTION = "an exception"


@dataclass(frozen=True)
class Fault:
    """What came and what was due. Each is a description in words, or else a value, with matrices as lists of rows."""

    came: Any
    due: Any


def _unbounded_star(A: Matrix) -> list[list[Number]]:
    """The star with the top of the order wherever a walk can go round a cycle heavier than the one."""
    algebra, walks = A.algebra, _truncated_star(A)
    top = -algebra.zero if algebra.additive else 0 if algebra.zero else float("inf")
    gaining = [block[0] for block, root in t.perron_roots(A).items() if algebra.lt(algebra.one, root)]
    return [
        [top if any(v in walks.rows[i] and j in walks.rows[v] for v in gaining) else x for j, x in enumerate(row)]
        for i, row in enumerate(walks.tolist())
    ]


def _truncated_star(A: Matrix) -> Matrix:
    return reduce(Matrix.__add__, (A**k for k in range(A.n)))


DIVERGENT_STARS: dict[str, Callable[[Matrix], Any]] = {
    "raises": lambda A: AN_EXCEPTION,
    "none": lambda A: None,
    "infinite": _unbounded_star,
    "truncated": lambda A: _truncated_star(A).tolist(),
}
"""What is due for a divergent star under each convention that an adapter may declare."""


class UnfairCallError(Exception):
    """A correct library might not give the exact answer to this call."""


def due_of(call: Call, divergent_star: str | None) -> Any:
    """The exact answer, with matrices as lists of rows."""
    if not is_exact(call):
        raise UnfairCallError
    try:
        answer = call.operation.exact(*call.arguments)
    except t.DivergentStarError:
        if divergent_star is None:
            raise UnfairCallError from None
        return DIVERGENT_STARS[divergent_star](*call.arguments)
    if call.operation.result == "truth":
        return bool(answer)
    return answer.tolist() if isinstance(answer, Matrix) else answer


def allowance(call: Call, due: Number) -> float:
    """How far a float may lie from an exact number in the answer to this call."""
    algebra = call.algebra
    # Floats reach a root by way of an exponent 1/k or a logarithm, and hold neither.
    rounded_on_the_way = call.operation.takes_roots and not algebra.additive and due != algebra.zero
    if is_float(due) and not rounded_on_the_way:
        return 0.0
    return TOLERANCE * float(max(map(abs, call.weights())) if algebra.additive else due)


def _matches(call: Call, came: Any, due: Any) -> bool:
    if isinstance(due, list | tuple):
        return (
            isinstance(came, list)
            and len(came) == len(due)
            and all(_matches(call, x, y) for x, y in zip(came, due, strict=True))
        )
    if type(came) not in (int, float):
        return False
    return bool(came == float(due) or abs(came - float(due)) <= allowance(call, due))


def _triangularizes(call: Call, came: Any) -> bool:
    n = call.matrices[0].n
    if not (isinstance(came, list) and len(came) == n and all(v in came for v in range(n))):
        return False
    return all(t.is_upper_triangular(A.permuted([int(v) for v in came])) for A in call.matrices)


def _is_right(call: Call, came: Any, due: Any) -> bool:
    if due is None or due is AN_EXCEPTION:
        return came is due
    match call.operation.result:
        case "truth":
            return bool(came == due)
        case "order":
            return _triangularizes(call, came)
        case "factors":
            if not isinstance(came, list):
                return False
            # The factors are unique up to their order, and a constant one may be left out.
            padded = came + [[call.algebra.zero] * 2] * (len(due) - len(came))
            return any(_matches(call, padded, factors) for factors in permutations(due))
    return _matches(call, came, due)


def faults(call: Call, due: Any, reply: Reply, timeout: float) -> dict[str, Fault]:
    """Everything that is wrong with a reply, by kind."""
    if reply.hung:
        return {"hung": Fault(f"no answer within {timeout:g} s", due)}
    if reply.crashed:
        return {"crashed": Fault(printable(reply.crashed), due)}
    found = {}
    if reply.raised is None:
        if not _is_right(call, reply.value, due):
            found["wrong"] = Fault(reply.value, due)
    elif due is not AN_EXCEPTION:
        found["raised"] = Fault(printable(reply.raised), due)
    for name, entries in reply.changed.items():
        kind, what = ("overwrote", "the earlier result") if name == "earlier" else ("mutated", name)
        found[kind] = Fault(f"{what} became {entries}", f"{what} unchanged")
    if reply.printed:
        found["printed"] = Fault(f"the output {reply.printed!r}", "no output")
    return found
