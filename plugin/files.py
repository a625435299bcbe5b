"""The files that `--claims` names, and the claims in them that pytest's arguments name."""

import os
import shlex
from collections.abc import Iterator, Sequence
from contextlib import chdir
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pytest

from ..search.catalogue.claim_files import load_claims
from ..search.catalogue.entries import Catalogue, Entry
from ..search.language.errors import suggestion
from ..theory import MaxcheckError


def escaped(name: str) -> str:
    """A name as it stands in a test's id. Names that differ in their control characters stay different."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in name)


@dataclass
class Claims:
    """One file of claims."""

    file: str
    """Its name, from the folder in which pytest was started."""
    config: pytest.Config

    @property
    def path(self) -> Path:
        return Path(os.path.normpath(self.config.invocation_params.dir / self.file))

    @property
    def nodeid(self) -> str:
        root = self.config.rootpath
        return escaped((self.path.relative_to(root) if self.path.is_relative_to(root) else self.path).as_posix())

    @cached_property
    def catalogue(self) -> Catalogue | MaxcheckError:
        # A test or a conftest.py may have moved to another folder.
        with chdir(self.config.invocation_params.dir):
            try:
                return load_claims(self.file)
            except MaxcheckError as error:
                return error

    @property
    def entries(self) -> tuple[Entry, ...]:
        return self.catalogue.entries if isinstance(self.catalogue, Catalogue) else ()

    def as_written(self, name: str) -> str:
        """pytest prints an id such as `a[1]b` with a further bracket at its end."""
        names = {escaped(x.id) for x in self.entries}
        return name[:-1] if name not in names and name.endswith("]") and name[:-1] in names else name

    def named(self, name: str) -> list[Entry]:
        """The claims that the part of an id after the file stands for. As for tests, `a` may stand for `a[1]`."""
        entries = self.entries
        found = [x for x in entries if not name or name in map(escaped, (x.id, *x.aliases))]
        found = found or [x for x in entries if escaped(x.id).startswith(f"{name}[")]
        if entries and not found:
            hint = suggestion(name, [escaped(x.id) for x in entries])
            raise pytest.UsageError(f"{escaped(self.file)} has no claim with the id {name!r}{hint}")
        return found


def _count(arguments: Sequence[str]) -> int:
    return sum(argument.partition("=")[0] == "--claims" for argument in arguments)


def claim_files(config: pytest.Config) -> list[Claims]:
    """Each file once. One that the configuration names is found from any folder of the project."""
    here, home = config.invocation_params.dir, config.inipath.parent if config.inipath else config.rootpath
    # pytest puts the options of its configuration first, and then those of the environment.
    configured = _count(config.getini("addopts"))
    untyped = configured + _count(shlex.split(os.environ.get("PYTEST_ADDOPTS", "")))
    files: dict[str, Claims] = {}
    for k, file in enumerate(config.getoption("claims")):
        at_home = k < untyped and here != home and not os.path.isabs(file) and os.path.isfile(home / file)
        moved = at_home and (k < configured or not os.path.isfile(here / file))
        claims = Claims(os.path.relpath(home / file, here) if moved else file, config)
        files.setdefault(os.path.realpath(claims.path), claims)
    return list(files.values())


def parts_named(argument: str, files: Sequence[Claims], config: pytest.Config) -> Iterator[tuple[Claims, str]]:
    """The file of claims and the id in an argument such as `draft.tex::thm:main`, if it names one.

    pytest prints some ids from the current folder, and others from the root of the project.
    """
    file, _, name = argument.partition("::")
    for folder in (config.invocation_params.dir, config.rootpath):
        for claims in files:
            if os.path.realpath(folder / file) in (os.path.realpath(claims.path), escaped(str(claims.path))):
                yield claims, claims.as_written(name)
                return
        if os.path.exists(folder / file):
            return
