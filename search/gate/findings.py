"""What the gate found."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ...theory import Algebra, Matrix, format_number
from .call import Call, Calls, is_float
from .failure_kinds import Scope, Sighting
from .judging import KINDS, TOLERANCE
from .statements import call_lines

FORMAT = 1
_SHOWN_LINES, _SHOWN_WIDTH = 16, 400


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


def _call_json(call: Call) -> dict[str, Any]:
    optional = {"vector": call.vector, "held": list(call.held), "kept_as": call.kept_as}
    always = {"operation": call.name, "arguments": _json(call.arguments), "layouts": list(call.layouts)}
    return always | {key: value for key, value in optional.items() if value}


def _first_difference(came: Any, due: Any, place: tuple[int, ...] = ()) -> str:
    if isinstance(came, list) and isinstance(due, list) and len(came) == len(due):
        k = next((k for k in range(len(due)) if came[k] != due[k]), 0)
        return _first_difference(came[k], due[k], (*place, k))
    return f"At {list(place)} came {_text(came)}, and {_text(due)} was due." if place else ""


@dataclass(frozen=True)
class Witness:
    """The calls, in a new process, whose last one has a kind of fault. There are several if it needs earlier ones."""

    kind: str
    calls: Calls
    scope: Scope | None = None
    """The faults that count as this one. Files of format 1 do not say, and the gate then works it out."""

    stated: Scope | None = field(default=None, compare=False)
    """The conditions for a reader, if they are fewer than those of the scope."""

    @property
    def operation(self) -> str:
        """The name of the function at fault."""
        return self.calls[-1].name

    @property
    def needs_history(self) -> bool:
        """Whether it needs earlier calls that share no object with its last."""
        return len(self.calls) > 1 and not self.calls[-1].in_sequence

    def covers(self, seen: Sighting) -> bool:
        """Whether a fault in another call counts as this one."""
        return seen.kind == self.kind and self.scope is not None and self.scope.covers(seen)

    def summary(self) -> str:
        """One line, such as "product gives a wrong answer (transposed)"."""
        stated = self.stated or self.scope
        notes = " (after earlier calls)" if self.needs_history else stated.in_words() if stated else ""
        symptom = f": {self.scope.symptom}" if self.kind == "wrong" and self.scope and self.scope.symptom else ""
        return f"{self.operation} {KINDS[self.kind]}{notes}{symptom}"

    def to_json(self) -> dict[str, Any]:
        """The witness as a file of known failures holds it."""
        scope = self.scope and {k: sorted(x) if isinstance(x, frozenset) else x for k, x in asdict(self.scope).items()}
        return {"summary": self.summary(), "kind": self.kind, "scope": scope, "calls": [*map(_call_json, self.calls)]}


@dataclass(frozen=True)
class Failure:
    """A shrunk witness, what came of its last call, what was due, and a script that shows it."""

    witness: Witness
    came: Any
    due: Any
    reproducer: str
    known: bool = False
    repeatable: bool = True
    objects: bool = False
    """Whether the calls take the library's own objects."""

    changed: bool = False
    """Whether it is new only in that the call had another answer when the known failures were recorded."""

    def _shown(self, value: Any) -> str:
        if self.witness.calls[-1].operation.result == "order" and isinstance(value, list | tuple):
            return f"a triangularizing order, such as {list(value)}" if value is self.due else str(value)
        return _text(value)

    def describe(self, *, reproducer: bool = True) -> str:
        """The failure as plain text."""
        call = call_lines(self.witness.calls, self.objects)
        if len(call) > _SHOWN_LINES:
            call = [f"... {len(call) - _SHOWN_LINES} earlier lines", *call[-_SHOWN_LINES:]]
        fields = {"call": call, "came": [self._shown(self.came)], "due": [self._shown(self.due)]}
        if len(fields["due"][0]) > _SHOWN_WIDTH and (difference := _first_difference(self.came, self.due)):
            fields["note"] = [difference]
        if not self.repeatable:
            fields["note"] = ["The same calls did not repeat it in a new process, so it is not shrunk."]
        if self.changed:
            fields.setdefault("note", []).append("This call had another answer when the known failures were recorded.")
        lines = [self.witness.summary()]
        for label, values in fields.items():
            clipped = (value if len(value) <= _SHOWN_WIDTH else f"{value[:_SHOWN_WIDTH]} ..." for value in values)
            lines += [f"  {'' if k else label + ':':6}{value}" for k, value in enumerate(clipped)]
        if reproducer:
            lines += ["  reproducer:", *(f"    {line}" for line in self.reproducer.splitlines())]
        return "\n".join(lines)

    def to_json(self) -> dict[str, Any]:
        """The failure as `--json` prints it."""
        return self.witness.to_json() | {
            "call": "\n".join(call_lines(self.witness.calls, self.objects)),
            "came": _json(self.came),
            "due": _json(self.due),
            "reproducer": self.reproducer,
            "known": self.known,
            "repeatable": self.repeatable,
            "changed": self.changed,
        }


@dataclass(frozen=True)
class OperationResult:
    """The outcome for one operation. `stale` holds its known failures that no longer happen."""

    name: str
    offered: bool
    cases: int = 0
    failures: tuple[Failure, ...] = ()
    stale: tuple[Witness, ...] = ()
    too_slow_at: int | None = None
    """The size at which the large cases stopped, because the library was slow."""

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
            "too_slow_at": self.too_slow_at,
            "failures": [failure.to_json() for failure in self.failures],
            "stale": [witness.to_json() for witness in self.stale],
        }


@dataclass(frozen=True)
class GateResult:
    """The outcome for each operation.

    `untested` maps each public function of the adapter that is no operation to the nearest one. `misspelt` holds those
    that resemble an operation which the adapter does not offer.
    """

    adapter: str
    algebra: Algebra
    seed: int
    divergent_star: str | None
    operations: dict[str, OperationResult]
    misspelt: dict[str, str] = field(default_factory=dict)
    untested: dict[str, str] = field(default_factory=dict)
    undefined: str | None = None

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
            "undefined": self.undefined,
            "ok": self.ok,
            "untested": self.untested,
            "operations": {name: result.to_json() for name, result in self.operations.items()},
        }
