"""What a call should give, and whether it did."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from ... import theory as t
from ...theory import Matrix, Number
from ..printable import printable
from .answers import exact_answer
from .call import Call, entries, is_exact, is_float
from .statements import variables
from .supervisor import Reply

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
DIRECTIONS = frozenset({"too heavy", "too light"})


@dataclass(frozen=True)
class Fault:
    """What came and what was due. Each is a description in words, or else a value, with matrices as lists of rows."""

    came: Any
    due: Any
    symptom: str = ""
    """What sets it apart within its kind, such as the type of an exception."""

    directions: frozenset[str] = frozenset()
    """Whether the wrong numbers are "too heavy" or "too light". One fault often gives both."""


@dataclass(frozen=True)
class Conventions:
    """What an adapter declares that it does where there is no answer. None leaves those calls out."""

    divergent_star: str | None = None
    undefined: str | None = None


def _truncated(A: Matrix, first: int) -> Matrix:
    """The first n terms of the series that begins with this power."""
    return A**first @ (Matrix.identity(A.n, A.algebra) + A) ** (A.n - 1)


def _unbounded(A: Matrix, first: int) -> list[list[Number]]:
    """The series, with the top of the order wherever a walk can go round a cycle heavier than the one."""
    algebra, walks = A.algebra, _truncated(A, 0)
    top = -algebra.zero if algebra.additive else 0 if algebra.zero else float("inf")
    gaining = [block[0] for block, root in t.perron_roots(A).items() if algebra.lt(algebra.one, root)]
    return [
        [top if any(v in walks.rows[i] and j in walks.rows[v] for v in gaining) else x for j, x in enumerate(row)]
        for i, row in enumerate(entries(_truncated(A, first)))
    ]


UNDEFINED: dict[str, Any] = {"raises": AN_EXCEPTION, "none": None}
"""What is due for an undefined value under each convention that an adapter may declare."""

_DIVERGENT_SUMS: dict[str, Callable[[Matrix, int], Any]] = {"infinite": _unbounded, "truncated": _truncated}
DIVERGENT_STARS = (*UNDEFINED, *_DIVERGENT_SUMS)
_FIRST_POWERS = {"star": 0, "plus": 1}


class UnfairCallError(Exception):
    """A correct library might not give the exact answer to this call."""


def _due_if_undefined(call: Call, conventions: Conventions) -> Any:
    first = _FIRST_POWERS.get(call.operation.word)
    convention = conventions.undefined if first is None else conventions.divergent_star
    if convention in UNDEFINED:
        return UNDEFINED[convention]
    # A long divergent series is slow to sum exactly, and leaves the range of floats.
    if convention is None or first is None or call.size > call.operation.largest:
        raise UnfairCallError
    return _DIVERGENT_SUMS[convention](call.arguments[0], first)


def due_of(call: Call, conventions: Conventions) -> Any:
    """The exact answer, with matrices as lists of rows."""
    if not is_exact(call):
        raise UnfairCallError
    try:
        answer = exact_answer(call)
    except t.UndefinedError:
        answer = _due_if_undefined(call, conventions)
    if call.operation.result == "truth":
        return bool(answer)
    return entries(answer, vector=call.vector) if isinstance(answer, Matrix) else answer


def allowance(call: Call, due: Number) -> float:
    """How far a float may lie from an exact number in the answer to this call."""
    algebra = call.algebra
    # Floats reach a root by way of an exponent 1/k or a logarithm, and hold neither.
    rounded_on_the_way = call.operation.takes_roots and not algebra.additive and due != algebra.zero
    if is_float(due) and not rounded_on_the_way:
        return 0.0
    return TOLERANCE * float(max(map(abs, call.weights)) if algebra.additive else due)


def _matches(call: Call, came: Any, due: Any) -> bool:
    if isinstance(due, list | tuple):
        flat = due and not isinstance(due[0], list | tuple)
        if flat and came == list(map(float, due)) and bool not in map(type, came):
            return True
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
        case "truth" | "whole":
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


def _differences(call: Call, came: Any, due: Any) -> Iterator[str]:
    if isinstance(due, list) and isinstance(came, list) and len(came) == len(due):
        for x, y in zip(came, due, strict=True):
            if x != y or type(x) is bool:
                yield from _differences(call, x, y)
    elif isinstance(due, list) or type(came) not in (int, float):
        yield "another shape or type"
    elif came != came:
        yield "NaN"
    else:
        yield "too light" if call.algebra.lt(came, float(due)) else "too heavy"


def _wrong(call: Call, came: Any, due: Any) -> Fault:
    if came is None or due is None or due is AN_EXCEPTION:
        return Fault(came, due, "no answer" if came is None else "an answer where there is none")
    if call.operation.result == "truth":
        return Fault(came, due, "a false no" if due else "a false yes")
    if call.operation.result in ("order", "factors"):
        return Fault(came, due)
    differences = frozenset(_differences(call, came, due))
    malformed = [symptom for symptom in ("another shape or type", "NaN") if symptom in differences]
    return Fault(came, due, malformed[0]) if malformed else Fault(came, due, directions=differences)


def faults(call: Call, due: Any, reply: Reply, timeout: float) -> dict[str, Fault]:
    """Everything that is wrong with a reply, by kind."""
    if reply.hung:
        return {"hung": Fault(f"no answer within {timeout:g} s", due)}
    if reply.crashed:
        return {"crashed": Fault(printable(reply.crashed), due)}
    found = {}
    if reply.raised is None:
        if not _is_right(call, reply.value, due):
            found["wrong"] = _wrong(call, reply.value, due)
    elif due is not AN_EXCEPTION:
        found["raised"] = Fault(printable(reply.raised), due, printable(reply.raised.partition(":")[0]))
    for name, new in reply.changed.items():
        what = "the earlier result" if name == "earlier" else name
        found["mutated" if name in variables(call) else "overwrote"] = Fault(
            f"{what} became {new}", f"{what} unchanged"
        )
    if reply.printed:
        found["printed"] = Fault(f"the output {reply.printed!r}", "no output")
    return found
