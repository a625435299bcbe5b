"""What the gate found."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ...theory import Algebra, Matrix, format_number
from .calls import Call, is_float
from .judging import KINDS, TOLERANCE
from .reproducer import call_lines

FORMAT = 1
_SHOWN_LINES = 16


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_text, value))}]"
    if value is None or isinstance(value, str | float | bool):
        return str(value)
    return repr(float(value)) if is_float(value) else format_number(value)


def _json(value: Any) -> Any:
    if isinstance(value, Matrix):
        return value.to_strings()
    if isinstance(value, list | tuple):
        return list(map(_json, value))
    if value is None or isinstance(value, str | bool):
        return value
    return repr(value).removesuffix(".0") if isinstance(value, float) else format_number(value)


@dataclass(frozen=True)
class Witness:
    """The calls, in a new process, whose last one has a kind of fault. There are several if it needs earlier ones."""

    kind: str
    calls: tuple[Call, ...]

    @property
    def operation(self) -> str:
        """The name of the function at fault."""
        return self.calls[-1].name

    def traits(self) -> frozenset[str]:
        """What a call needs to show the fault. With a fault that earlier calls cause, nothing is known."""
        return self.calls[0].traits() if len(self.calls) == 1 else frozenset()

    def covers(self, kind: str, call: Call) -> bool:
        """Whether a fault in another call counts as this one."""
        return kind == self.kind and self.traits() <= call.traits()

    def summary(self) -> str:
        """One line, such as "product gives a wrong answer (transposed)"."""
        notes = sorted(self.traits()) if len(self.calls) == 1 else ["after earlier calls"]
        return f"{self.operation} {KINDS[self.kind]}" + (f" ({', '.join(notes)})" if notes else "")

    def to_json(self) -> dict[str, Any]:
        """The witness as a file of known failures holds it."""
        calls = [{"operation": c.name, "arguments": _json(c.arguments), "layouts": list(c.layouts)} for c in self.calls]
        return {"kind": self.kind, "calls": calls}


@dataclass(frozen=True)
class Failure:
    """A shrunk witness, what came of its last call, what was due, and a script that shows it."""

    witness: Witness
    came: Any
    due: Any
    reproducer: str
    known: bool = False
    repeatable: bool = True

    def _shown(self, value: Any) -> str:
        if self.witness.calls[-1].operation.result == "order" and isinstance(value, list | tuple):
            return f"a triangularizing order, such as {list(value)}" if value is self.due else str(value)
        return _text(value)

    def describe(self, *, reproducer: bool = True) -> str:
        """The failure as plain text."""
        call = call_lines(self.witness.calls)
        if len(call) > _SHOWN_LINES:
            call = [f"... {len(call) - _SHOWN_LINES} earlier lines", *call[-_SHOWN_LINES:]]
        fields = {"call": call, "came": [self._shown(self.came)], "due": [self._shown(self.due)]}
        if not self.repeatable:
            fields["note"] = ["The same calls did not repeat it in a new process, so it is not shrunk."]
        lines = [self.witness.summary()]
        for label, values in fields.items():
            lines += [f"  {'' if k else label + ':':6}{value}" for k, value in enumerate(values)]
        if reproducer:
            lines += ["  reproducer:", *(f"    {line}" for line in self.reproducer.splitlines())]
        return "\n".join(lines)

    def to_json(self) -> dict[str, Any]:
        """The failure as `--json` prints it."""
        return self.witness.to_json() | {
            "call": "\n".join(call_lines(self.witness.calls)),
            "came": _json(self.came),
            "due": _json(self.due),
            "reproducer": self.reproducer,
            "known": self.known,
            "repeatable": self.repeatable,
        }


@dataclass(frozen=True)
class OperationResult:
    """The outcome for one operation. `stale` holds its known failures that no longer happen."""

    name: str
    offered: bool
    cases: int = 0
    failures: tuple[Failure, ...] = ()
    stale: tuple[Witness, ...] = ()

    @property
    def status(self) -> Literal["passed", "failed", "missing"]:
        """An operation with a known failure has still failed."""
        return "failed" if self.failures else "passed" if self.offered else "missing"

    @property
    def ok(self) -> bool:
        """Whether its failures are exactly the known ones."""
        return not self.stale and all(failure.known for failure in self.failures)

    def complaints(self) -> list[str]:
        """A text for each reason why it is not `ok`."""
        change = "now passes" if self.offered else "is of an operation that the adapter no longer offers"
        return [
            *(failure.describe() for failure in self.failures if not failure.known),
            *(f"A known failure {change}: {w.summary()}. Record the known failures again." for w in self.stale),
        ]

    def to_json(self) -> dict[str, Any]:
        """The outcome as `--json` prints it."""
        return {
            "status": self.status,
            "ok": self.ok,
            "cases": self.cases,
            "failures": [failure.to_json() for failure in self.failures],
            "stale": [witness.to_json() for witness in self.stale],
        }


@dataclass(frozen=True)
class GateResult:
    """The outcome for each operation. `misspelt` maps a function of the adapter to the operation that it resembles."""

    adapter: str
    algebra: Algebra
    seed: int
    divergent_star: str | None
    operations: dict[str, OperationResult]
    misspelt: dict[str, str] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        """Whether the gate is passed: no new failure, and no known one that has stopped happening."""
        return all(result.ok for result in self.operations.values())

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` prints."""
        return {
            "format": FORMAT,
            "adapter": self.adapter,
            "algebra": self.algebra.name,
            "seed": self.seed,
            "tolerance": str(TOLERANCE),
            "divergent_star": self.divergent_star,
            "ok": self.ok,
            "operations": {name: result.to_json() for name, result in self.operations.items()},
        }
