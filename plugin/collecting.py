"""A test for each claim. Its converse and its dropped hypotheses are not claimed, so they are not tested."""

import io
import os
from collections.abc import Container, Iterator, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import pytest
from rich.text import Text

from ..reports.terminal import print_result
from ..search import Result, check
from ..search.catalogue.entries import Catalogue, Entry
from ..search.catalogue.manuscripts.unread import unread_line
from ..search.printable import printable, printable_lines
from ..search.settings import Settings
from ..search.verifying import DEFAULT_EFFORT, DEFAULT_MAX_N
from ..theory import MaxcheckError
from .files import Claims, claim_files, escaped, parts_named


def _printed(result: Result) -> str:
    with redirect_stdout(io.StringIO()) as page:
        print_result(result)
    return Text.from_ansi(page.getvalue()).plain


class ClaimItem(pytest.Item):
    def __init__(self, *, entry: Entry, settings: Settings, **options: Any) -> None:
        super().__init__(**options)
        self.entry, self.settings = entry, settings
        self.extra_keyword_matches.update(entry.aliases)
        self.add_marker("claim")
        file, _, line = entry.location.rpartition(":")
        path = os.path.normpath(self.config.invocation_params.dir / file if file else self.path)
        self._place = Path(escaped(path)), int(line or 1) - 1

    def runtest(self) -> None:
        claim, settings, expected = self.entry.claim, self.settings, self.entry.expect or "unrefuted"
        result = check(claim.text, algebra=claim.algebra, max_n=settings.max_n, effort=settings.effort)
        self.user_properties.append(("maxcheck", result.summary))
        if result.verdict != expected:
            headline = f"{self.name} is {result.verdict}"
            headline += f", and was expected to be {expected}" if self.entry.expect else ""
            place = f"{self.entry.location}: " if self.entry.location else ""
            pytest.fail(f"{place}{headline}\n\n{_printed(result)}", pytrace=False)
        untried = not result.reached or (result.hypotheses and result.satisfiable_at is None)
        if result.verdict == "unrefuted" and untried and not result.proved_for_every_n:
            raise pytest.skip.Exception(printable(f"{self.name} is {result.summary}"), _use_item_location=True)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, MaxcheckError | pytest.fail.Exception):
            return printable_lines(str(excinfo.value))
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return *self._place, f"claim {self.name}"


class ClaimFile(pytest.Collector):
    """It is no `pytest.File`, since `--lf` passes over one that is not on the disk, as a shipped catalogue is not."""

    def __init__(self, *, claims: Claims, chosen: Container[str] | None, settings: Settings, **options: Any) -> None:
        super().__init__(name=claims.nodeid, path=claims.path, nodeid=claims.nodeid, **options)
        self.claims, self.chosen, self.settings = claims, chosen, settings

    def collect(self) -> Iterator[ClaimItem]:
        if isinstance(catalogue := self.claims.catalogue, MaxcheckError):
            raise self.CollectError(printable_lines(str(catalogue)))
        for entry in catalogue.entries:
            if self.chosen is None or entry.id in self.chosen:
                # Given as text, an id with brackets or :: is taken apart just as it is when `--lf` reads it back.
                name = escaped(entry.id)
                yield ClaimItem.from_parent(
                    self, name=name, nodeid=f"{self.nodeid}::{name}", entry=entry, settings=self.settings
                )


class ClaimTests:
    """The hooks of a run that has `--claims`."""

    def __init__(self, config: pytest.Config) -> None:
        config.addinivalue_line("markers", "claim: a claim that maxcheck checks")
        self.config, self.files = config, claim_files(config)
        self.chosen: dict[str, set[str]] = {}
        """The ids that the arguments name in each file. If they name none, every claim is tested."""
        size, effort = config.getoption("claims_max_n"), config.getoption("claims_effort")
        try:
            self.settings = Settings(
                max_n=DEFAULT_MAX_N if size is None else size, effort=DEFAULT_EFFORT if effort is None else effort
            )
        except MaxcheckError as error:
            raise pytest.UsageError(f"--claims: {error}") from None

    # This comes first, so that a wrong id is refused before xdist starts its workers.
    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self) -> None:
        """Take the ids of claims out of the arguments, in which pytest would look for Python's tests."""
        config = self.config
        for argument in list(config.args):
            for claims, name in parts_named(argument, self.files, config):
                self.chosen.setdefault(claims.file, set()).update(entry.id for entry in claims.named(name))
                config.args = [other for other in config.args if other != argument]
        for argument in list(config.option.deselect or ()):
            config.option.deselect += [f"{x.nodeid}::{name}" for x, name in parts_named(argument, self.files, config)]

    # This comes first, so that -k and -m choose among the claims too.
    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        for claims in self._tested():
            chosen = self.chosen.get(claims.file)
            node = ClaimFile.from_parent(session, claims=claims, chosen=chosen, settings=self.settings)
            items.extend(session.genitems(node))

    def _tested(self) -> list[Claims]:
        return [claims for claims in self.files if not self.chosen or claims.file in self.chosen]

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        def section(title: str, lines: Sequence[str], **style: bool) -> None:
            if lines:
                terminalreporter.section(printable(title), **style)
            for line in lines:
                terminalreporter.line(printable(line.rstrip()))

        for claims in self._tested():
            if isinstance(catalogue := claims.catalogue, Catalogue):
                theorems = [f"{x.location}: {x.name} {x.label}" for x in catalogue.unclaimed]
                section(f"theorems of {claims.file} that have no claim, and were not checked", theorems)
        section("maxcheck lines that were not read, and so not checked", self._unread(), yellow=True, bold=True)

    def _unread(self) -> list[str]:
        """Manuscripts may share a folder. A line that one of them reads is not lost, and no line is listed twice."""

        def real(location: str) -> str:
            file, colon, line = location.rpartition(":")
            return os.path.realpath(self.config.invocation_params.dir / file) + colon + line

        catalogues = [claims.catalogue for claims in self.files if isinstance(claims.catalogue, Catalogue)]
        read = {real(location) for catalogue in catalogues for location in catalogue.lines_read}
        unread = {real(x.location): x for catalogue in catalogues for x in catalogue.unread}
        return [unread_line(x) for location, x in unread.items() if location not in read]
