"""The gate's result as terminal text and as JUnit XML."""

from textwrap import fill
from xml.etree import ElementTree

from ..search.gate import TOLERANCE, GateResult, OperationResult
from ..search.gate.operations import OPERATIONS
from ..search.printable import printable

__all__ = ["gate_junit", "gate_text", "operation_line"]


def operation_line(result: OperationResult) -> str:
    """One operation's outcome."""
    known = ", as known" if result.failures and all(failure.known for failure in result.failures) else ""
    return f"{result.status:8}{result.name} ({result.cases:,} {'case' if result.cases == 1 else 'cases'}{known})"


def _untested_line(result: GateResult, name: str) -> str:
    like = result.untested[name]
    if name not in result.misspelt:
        hint = f"the nearest operation is {like}."
    elif OPERATIONS[like].needs_objects and "from_array" not in result.operations:
        hint = f"the nearest operation is {like}, for adapters that have both from_array and to_array."
    else:
        hint = f"did you mean {like}?"
    return f"The function {printable(name)} is not tested; {hint}"


def gate_text(result: GateResult) -> str:
    """Each operation's outcome, each failure in full, and the verdict."""
    results = result.operations.values()
    offered = [r for r in results if r.offered]
    lines = [f"{printable(result.adapter)} in {result.algebra}", *map(operation_line, offered)]
    if missing := [r.name for r in results if not r.offered]:
        lines.append(fill(", ".join(missing), 100, initial_indent="missing ", subsequent_indent=" " * 8))
    lines += [_untested_line(result, name) for name in result.untested]
    notes = [
        f"Answers must be exact, except that one which floats cannot reach may be off by {TOLERANCE:g} of its size."
    ]
    if result.divergent_star is None and any(r.name in ("star", "plus") for r in offered):
        notes.append("Divergent stars are not tested, since the adapter declares no DIVERGENT_STAR.")
    if result.undefined is None and any(r.name in ("inverse", "residual") for r in offered):
        notes.append("Undefined values are not tested, since the adapter declares no UNDEFINED.")
    if slow := [f"{r.name} at size {r.too_slow_at}" for r in offered if r.too_slow_at]:
        notes.append(f"The large cases stopped where the library grew slow: {', '.join(slow)}.")
    failed = sum(r.status == "failed" for r in offered)
    counts = f"{len(offered) - failed} passed, {failed} failed, {len(missing)} missing"
    notes.append(f"The gate {'passes' if result.ok else 'fails'}: {counts}.")
    known = [f"Known: {f.describe(reproducer=False)}" for r in results for f in r.failures if f.known]
    return "\n\n".join(
        ["\n".join(lines), *known, *(text for r in results for text in r.complaints()), "\n".join(notes)]
    )


def gate_junit(result: GateResult) -> str:
    """One test case for each operation. Missing operations, and those with only known failures, are skipped."""
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name=f"maxcheck gate {printable(result.adapter)}")
    for r in result.operations.values():
        case = ElementTree.SubElement(suite, "testcase", classname=f"gate.{result.algebra}", name=r.name)
        if complaints := r.complaints():
            ElementTree.SubElement(case, "failure", message=complaints[0].splitlines()[0]).text = "\n\n".join(
                complaints
            )
        elif r.failures:
            ElementTree.SubElement(
                case, "skipped", message="; ".join(f"known: {f.witness.summary()}" for f in r.failures)
            )
        elif not r.offered:
            ElementTree.SubElement(case, "skipped", message="missing: the adapter does not offer it")
    for attribute, path in {"tests": "*", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}.items():
        suite.set(attribute, str(len(suite.findall(path))))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
