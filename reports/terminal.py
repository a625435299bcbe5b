"""Results as text for a terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.segment import Segment, Segments
from rich.text import Text

from ..search import Regression, Result, Results, Step
from ..search.engines.tasks import TOO_MANY_CASES
from ..search.printable import printable
from ..search.results.wording import counted, mend_evidence, necessity, nondegeneracy, share_kept, size_name, spans
from ..theory import Matrix, format_number
from .notation import abridged
from .outline import SECTIONS, UNREAD, Item, Outline, evidence, with_directions
from .tally import tally
from .terminal_matrix import matrix_lines

_STYLES = {"refuted": "bold red", "unrefuted": "green", "vacuous": "yellow"}

_STANDING = {
    "vacuous": "Statements whose hypotheses no case meets",
    "proved": "Statements proved for every n",
    "axiom": "Statements that only restate one of maxcheck's axioms",
    "unrefuted": "Statements with no counterexample",
}

_NARROWEST = 20
"""The last column of a table wraps, but not to fewer characters than this."""

MENDS_SHOWN = 8
"""How many mends of each claim `verify` prints. `check --mend` and the report have them all."""


def _text(text: str, style: str = "") -> Text:
    """Users' text is never markup, and never a control sequence."""
    return Text(printable(text), style)


class _Page:
    def __init__(self) -> None:
        self.console = Console(highlight=False, markup=False, emoji=False)

    def line(self, text: str = "", indent: int = 0, style: str = "") -> None:
        """A terminal gets wrapped lines with a hanging indent; a pipe gets each line whole."""
        if not self.console.is_terminal:
            self.console.print(_text(" " * indent + text), soft_wrap=True)
        else:
            self.console.print(Padding(_text(text, style), (0, 0, 0, indent), expand=False))

    def heading(self, text: str) -> None:
        self.line()
        self.line(text, style="bold")
        self.line("-" * len(text))

    def rows(self, rows: Sequence[Sequence[str]], indent: int = 2) -> None:
        """Aligned columns. Rich's own tables take seconds for the thousands of rows that a run may have."""
        cells = [[printable(cell) for cell in row] for row in rows]
        widths = [max(map(cell_len, column)) + 2 for column in list(zip(*cells, strict=True))[:-1]]
        margin, lines = indent + sum(widths), []
        room = self.console.width - margin
        wrapping = self.console.is_terminal and room >= _NARROWEST
        for *first, last in cells:
            lead = "".join(cell + " " * (width - cell_len(cell)) for cell, width in zip(first, widths, strict=True))
            if wrapping and cell_len(last) > room:
                last = ("\n" + " " * margin).join(x.plain.rstrip() for x in Text(last).wrap(self.console, room))
            lines.append((" " * indent + lead + last).rstrip())
        self._verbatim(lines)

    def _verbatim(self, lines: Iterable[str]) -> None:
        self.console.print(Segments([Segment("".join(f"{line}\n" for line in lines))]), crop=False)

    def values(self, case: Mapping[str, Any], indent: int) -> None:
        """The variables side by side, as far as they fit."""
        band: list[list[str]] = []
        for name, value in case.items():
            lines = matrix_lines(value) if isinstance(value, Matrix) else [format_number(value)]
            block = [f"{name} = {lines[0]}", *(" " * (len(name) + 3) + line for line in lines[1:])]
            if band and indent + sum(len(other[0]) + 4 for other in band) + len(block[0]) > self.console.width:
                self._band(band, indent)
                band = []
            band.append(block)
        self._band(band, indent)

    def _band(self, blocks: list[list[str]], indent: int) -> None:
        for pieces in zip_longest(*blocks, fillvalue=""):
            line = "    ".join(piece.ljust(len(block[0])) for piece, block in zip(pieces, blocks, strict=True))
            self._verbatim([" " * indent + printable(line.rstrip())])


def _value(step: Step) -> str:
    if isinstance(step.value, list):
        return "[" + "; ".join(" ".join(row) for row in step.value) + "]"
    return "undefined" if step.value is None else abridged(str(step.value)) or str(step.value).lower()


def _step_lines(step: Step) -> Iterator[tuple[int, str]]:
    yield 0, f"{step.role} {step.text} is {_value(step)}" + (f": {step.why}" if step.why else "")
    for inner in step.steps:
        link = "=" if isinstance(inner.value, str | list) else "is"
        yield 4, f"{inner.text} {link} {_value(inner)}" + (f": {inner.why}" if inner.why else "")


def _counterexample(page: _Page, result: Result, indent: int, most_mends: int | None = None) -> None:
    if result.witness:
        page.line()
        page.values(result.witness, indent + 2)
        page.line()
    for step in result.explanation:
        for depth, line in _step_lines(step):
            page.line(line, indent + depth)
    if other := result.nondegenerate:
        page.line()
        page.line(nondegeneracy(result, other) + (":" if other.witness else "."), indent)
        if other.witness:
            page.line()
            page.values(other.witness, indent + 2)
    if result.mends:
        page.line()
        page.line("Each of these extra hypotheses leaves it unrefuted; the least restrictive come first:", indent)
        rows = [(mend.hypothesis, mend_evidence(result, mend), share_kept(mend)) for mend in result.mends]
        page.rows(rows[:most_mends], indent + 2)
        if most_mends and len(rows) > most_mends:
            page.line(f"and {len(rows) - most_mends} more, in the report", indent + 2)
    elif result.mends is not None and not (result.partial or result.timed_out):
        page.line("No single extra hypothesis was found that mends it without restating it.", indent)


def _coverage(result: Result) -> Iterator[tuple[str, str]]:
    """A line for each engine and set of values."""
    groups: dict[tuple[str, str], list[Any]] = {}
    for row in result.coverage:
        groups.setdefault((row.engine, row.domain), []).append(row)
    for (engine, domain), rows in groups.items():
        done = [row for row in rows if row.status == "none"]
        if rows[0].sampled:
            parts = [f"{row.valid or 0:,} of {row.cases or 0:,} at n = {row.n}" for row in done]
            text = "valid cases: " + ", ".join(parts) if parts else ""
            for hypothesis in dict.fromkeys(row.starved_by for row in done if row.starved_by):
                text += f"; few met {hypothesis} at n = {spans(row.n for row in done if row.starved_by == hypothesis)}"
        else:
            sizes = spans(row.n for row in done)
            cases = sum(row.cases or 0 for row in done)
            counts = f" ({counted(cases, 'case')}, {sum(row.valid or 0 for row in done):,} valid)" if cases else ""
            text = f"no counterexample over {domain} at n = {sizes}{counts}" if done else ""
        stop = next((f"n = {row.n} over {domain}: {row.note}" for row in rows if row.note), "")
        if text or (stop and rows[0].note != TOO_MANY_CASES):
            yield engine, "; ".join(filter(None, [text, stop.replace(f" over {domain}", "") if text else stop]))


def _warnings(page: _Page, result: Result, indent: int) -> None:
    for warning in result.warnings:
        page.line(f"Warning: {warning}", indent, "yellow")


def print_result(result: Result, argument: bool = False) -> None:
    """One claim in full; with the `argument` of its proof for every n, if that is asked for."""
    page = _Page()
    page.line(" ".join(result.claim.split()))
    _warnings(page, result, 0)
    page.line(result.summary[0].upper() + result.summary[1:] + ".", style=_STYLES[result.verdict])
    if result.verdict == "refuted":
        _counterexample(page, result, 0)
        return
    if argument and result.proof:
        page.line()
        page.rows([(f"{k}.", step) for k, step in enumerate(result.proof.argument, 1)])
    if rows := [*_coverage(result), *[("prover", f"no proof for every n: {result.no_proof}")] * bool(result.no_proof)]:
        page.line()
        page.rows(rows)


def _brief(result: Result) -> str:
    if result.verdict != "refuted":
        return evidence(result)
    text = f"fails at {size_name(result)} = {result.n}: " + ", ".join(
        f"{name} = {x}" for name, x in (result.witness or {}).items()
    )
    if printed := result.printed:
        outcome = "is verified" if printed.verified else "does NOT refute it"
        text += f"; the printed counterexample {printed.source} (n = {printed.n}) {outcome}"
    return text.removesuffix(": ")


def _false_statement(page: _Page, result: Result, directions: list[Result]) -> None:
    page.line()
    place = f"{result.location}:" if result.location else ""
    page.line("  ".join(filter(None, [place, result.id, result.source, result.title])), style=_STYLES["refuted"])
    _warnings(page, result, 2)
    refuted = [direction for direction in directions if direction.verdict == "refuted"]
    if not refuted:
        page.line(" ".join(result.claim.split()), 2)
        page.line(result.summary[0].upper() + result.summary[1:] + ".", 2)
        _counterexample(page, result, 2, MENDS_SHOWN)
    for direction in refuted:
        page.line(f"{direction.id}: {direction.claim}", 2, "bold")
        page.line(direction.summary[0].upper() + direction.summary[1:] + ".", 2)
        _counterexample(page, direction, 2, MENDS_SHOWN)
        if direction is not refuted[-1]:
            page.line()


def _section(page: _Page, title: str, rows: Iterable[tuple[str, str]]) -> None:
    if rows := list(rows):
        page.heading(title)
        page.rows(rows)


def _briefly(items: Iterable[Item]) -> Iterator[tuple[str, str]]:
    for result in (item.result for item in items if item.result.reached):
        yield result.id, _brief(result)
        yield from (("", f"Warning: {warning}") for warning in result.warnings if not result.parent)


def _others(page: _Page, run: Outline) -> None:
    """A line for each claim that was checked, and is not a false statement."""
    for kind, title in _STANDING.items():
        _section(page, title, _briefly(item for item in run.sections["stated"] if item.kind == kind))
    for key in ("expected", "unexpected"):
        _section(page, SECTIONS[key][0], _briefly(run.sections[key]))
    _section(page, "Converses, which the source does not claim", _briefly(run.sections["converse"]))
    dropped = run.sections["hypothesis"]
    spare = [item.result for item in dropped if not (item.refuted and item.parent)]
    _section(page, "Hypotheses, dropped one at a time", ((r.id, f"{r.dropped}: {necessity(r)}") for r in spare))
    if 0 < len(spare) < len(dropped):
        page.line(f"The other {len(dropped) - len(spare)} are needed; the report has a counterexample for each.", 2)
    _section(page, "Other readings and questions", _briefly(with_directions(run.sections["variant"])))
    _section(page, "Repairs", _briefly(with_directions(run.sections["repair"])))


def _unchecked(page: _Page, run: Outline) -> None:
    results, unreached = run.results, (item.result for item in run.items if item.kind == "unchecked")
    _section(page, "Not checked, since the run ended first", ((r.id, r.title) for r in unreached))
    if run.unlisted:
        page.line(run.unlisted, 2)
    unclaimed = ((f"{x.location}:", "  ".join(filter(None, [x.label, x.name]))) for x in results.unclaimed)
    _section(page, "Not checked, since they have no claim", unclaimed)
    if results.unread:
        page.heading(UNREAD[0])
    for line in results.unread:
        page.line(f"{line.location}: {line.text.strip()}".rstrip(), 2, "bold yellow")
        if line.reason:
            page.line(f"not read, since {line.reason}", 4)


def print_results(results: Results) -> None:
    """The false statements in full, then a line for each of the others, then the count."""
    page, run, directions = _Page(), Outline(results), defaultdict(list)
    for result in results:
        if result.group == "stated":
            directions[result.parent].append(result)
    if run.sections["false"]:
        page.heading("False statements")
    for item in run.sections["false"]:
        _false_statement(page, item.result, directions[item.result.id])
    _others(page, run)
    _unchecked(page, run)
    page.line()
    if results.partial:
        page.line("PARTIAL: the run was cut short, and this is only what was established by then.", style="bold yellow")
    for sentence in tally(run, named=True):
        page.line(f"{sentence}.", style="bold")


def print_regressions(regressions: Sequence[Regression], all_well: str) -> None:
    """A line for each, or else `all_well`."""
    page = _Page()
    if regressions:
        page.line(f"{counted(len(regressions), 'regression')}:", style=_STYLES["refuted"])
        page.rows([(regression.id, regression.detail) for regression in regressions])
    else:
        page.line(all_well, style=_STYLES["unrefuted"])


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Aligned columns, of which the last wraps."""
    _Page().rows(rows, indent=0)
