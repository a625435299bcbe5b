"""What a check establishes, and its JSON form."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, overload

from ..language.cases import write_case
from .evidence import Evidence
from .sizes import Verdict
from .wording import summary

FORMAT = 1

Group = Literal["stated", "converse", "hypothesis", "variant", "repair"]


class Displayed:
    """Shown as mathematics in a notebook, by whatever is installed as the entry point `maxcheck.display`."""

    def _repr_html_(self) -> str | None:
        from importlib.metadata import entry_points

        return next((str(point.load()(self)) for point in entry_points(group="maxcheck.display", name="html")), None)


@dataclass(frozen=True)
class PrintedWitness:
    """A counterexample that the source itself prints, as the claim with id `source`, re-checked by `theory`."""

    source: str
    n: int
    witness: dict[str, Any]
    verified: bool


@dataclass(frozen=True)
class Unclaimed:
    """A theorem of a manuscript that has no claim."""

    label: str
    """Its label; empty if it has none."""
    name: str
    """Such as `Lemma`, with its title if it has one."""
    location: str


@dataclass(frozen=True)
class Unread:
    """A `% maxcheck` line in a manuscript's folder that the scan did not reach, and so did not check."""

    location: str
    """`file:line`."""
    text: str
    """The line as it is written."""
    reason: str = ""
    """Why it was not reached, as a clause."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Displayed, Evidence):
    """The verdict on one claim, with its evidence and its place among the others."""

    printed: PrintedWitness | None = None
    title: str = ""
    source: str = ""
    note: str = ""
    aliases: tuple[str, ...] = ()
    group: Group = "stated"
    parent: str | None = None
    derivation: str | None = None
    """`converse`, `forward`, `backward` or `without-K`, if the claim is derived from `parent`."""
    dropped: str | None = None
    """The hypothesis that a `without-K` claim leaves out."""
    repairs: str | None = None
    """The id of the false claim that this one is offered in place of."""
    location: str = ""
    """`file:line`, for a claim that stands in a manuscript."""
    expect: Verdict | None = None
    """The verdict that its file says it should get."""

    @property
    def random_cases(self) -> int:
        """Distinct random cases that met the hypotheses."""
        return sum(row.valid or 0 for row in self.coverage if row.engine == "random")

    @cached_property
    def summary(self) -> str:
        """The verdict in words, with its bound."""
        return summary(self)

    @property
    def command(self) -> str:
        """The shell command that checks this claim again."""
        algebra = [] if self.algebra == "max-times" else ["--algebra", self.algebra]
        sizes = ["--max-n", str(self.n)] if (self.n or 0) > 8 else []
        return shlex.join(["maxcheck", "check", *algebra, *sizes, " ".join(self.claim.split())])

    def to_json(self) -> dict[str, Any]:
        """The result as `check --json` prints it and `results.json` holds it."""
        return {**_plain(self), "summary": self.summary}

    def __repr__(self) -> str:
        shown = "".join(f", {name} = {value}" for name, value in (self.witness or {}).items())
        return f"<{self.id}: {self.summary}{shown}>"


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if hasattr(value, "__dataclass_fields__"):
        parts = {f.name: getattr(value, f.name) for f in fields(value)}
        return {name: write_case(x) if name == "witness" and x else _plain(x) for name, x in parts.items()}
    return value


@dataclass(frozen=True, repr=False)
class Results(Displayed, Sequence[Result]):
    """The results of one run, by position, id or alias."""

    results: tuple[Result, ...]
    title: str = ""
    citation: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    partial: bool = False
    """Whether the run was cut short, by Ctrl-C, a lost worker or its time-out."""
    unclaimed: tuple[Unclaimed, ...] = ()
    """The theorems of a manuscript that have no claim, and so were not checked."""
    unread: tuple[Unread, ...] = ()

    @overload
    def __getitem__(self, key: int | str) -> Result: ...
    @overload
    def __getitem__(self, key: slice) -> Sequence[Result]: ...
    def __getitem__(self, key: int | str | slice) -> Result | Sequence[Result]:
        if not isinstance(key, str):
            return self.results[key]
        for result in self.results:
            if key == result.id or key in result.aliases:
                return result
        raise KeyError(key)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def derived(self, parent: Result) -> list[Result]:
        """The results that are derived from one of them."""
        return [result for result in self.results if result.parent == parent.id]

    def to_json(self) -> dict[str, Any]:
        """The document in `results.json`."""
        head = {"format": FORMAT, "title": self.title, "citation": self.citation, "partial": self.partial}
        head |= {"unclaimed": _plain(self.unclaimed), "unread": _plain(self.unread)}
        return {**head, "settings": self.settings, "results": [result.to_json() for result in self.results]}

    def __repr__(self) -> str:
        refuted = sum(result.verdict == "refuted" for result in self.results)
        return f"<{len(self)} results, {refuted} refuted{', partial' * self.partial}>"
