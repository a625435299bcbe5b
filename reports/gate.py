"""The gate's result as terminal text and as JUnit XML."""

from textwrap import fill
from xml.etree import ElementTree

from ..search.gate import TOLERANCE, GateResult, OperationResult
from ..search.gate.worker import printable

__all__ = ["gate_junit", "gate_text", "operation_line"]


def operation_line(result: OperationResult) -> str:
    """One operation's outcome."""
    known = ", as known" if result.failures and all(failure.known for failure in result.failures) else ""
    return f"{result.status:8}{result.name} ({result.cases:,} {'case' if result.cases == 1 else 'cases'}{known})"


def gate_text(result: GateResult) -> str:
    """Each operation's outcome, each failure in full, and the verdict."""
    results = result.operations.values()
    offered = [r for r in results if r.offered]
    lines = [f"{printable(result.adapter)} in {result.algebra}", *map(operation_line, offered)]
    if missing := [r.name for r in results if not r.offered]:
        lines.append(fill(", ".join(missing), 100, initial_indent="missing ", subsequent_indent=" " * 8))
    lines += [f"The function {name} is not tested; did you mean {like}?" for name, like in result.misspelt.items()]
    notes = [
        f"Answers must be exact, except that one which floats cannot reach may be off by {TOLERANCE:g} of its size."
    ]
    if result.divergent_star is None and any(r.name == "star" for r in offered):
        notes.append("Divergent stars are not tested, since the adapter declares no DIVERGENT_STAR.")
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
