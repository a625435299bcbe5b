"""What a check establishes, and its JSON form."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from importlib import import_module
from typing import Any, Literal, overload

from .cases import write_case
from .language.explanation import Step

FORMAT = 1

Verdict = Literal["refuted", "unrefuted", "vacuous"]
Group = Literal["stated", "converse", "hypothesis", "variant", "repair"]


class Displayed:
    """Shown as mathematics in a notebook. `reports` is a higher layer, so it is loaded by name, and only then."""

    def _repr_html_(self) -> str:
        return str(import_module("..reports.notebook", __package__).as_html(self))


@dataclass(frozen=True)
class Coverage:
    """What one engine did at one size."""

    engine: str
    n: int
    domain: str
    """"all reals", a set of values such as "{0, 1}", or "random"."""
    status: str
    """`none` (no counterexample), `found`, `unknown` (its budget ran out), `declined` or `timeout`."""
    cases: int | None = None
    valid: int | None = None
    """How many of the cases meet every hypothesis."""
    by_hypothesis: tuple[int, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Mend:
    """An extra hypothesis with which a false claim has no known counterexample."""

    hypothesis: str
    claim: str
    proved_up_to: int
    kept: int | None = None
    """Of the `among` 0/1 cases of size `n` that meet the claim's own hypotheses, how many meet this one too."""
    among: int | None = None
    n: int | None = None


@dataclass(frozen=True)
class PrintedWitness:
    """A counterexample that the source itself prints, as the claim with id `source`, re-checked by `theory`."""

    source: str
    n: int
    witness: dict[str, Any]
    verified: bool


@dataclass(frozen=True, kw_only=True)
class Result(Displayed):
    """The verdict on one claim, with its evidence. docs/verdicts.md says what each field guarantees."""

    id: str = "claim"
    claim: str
    verdict: Verdict
    n: int | None = None
    witness: dict[str, Any] | None = None
    """A `Matrix` or a number for each variable."""
    proved_up_to: int = 0
    minimal: dict[str, bool] = field(default_factory=lambda: {"size": False, "entries": False})
    entries: int | None = None
    found_by: str | None = None
    algebra: str = "max-times"
    size: int | None = None
    """The only size that the claim is about, if it writes out a matrix."""
    hypotheses: tuple[str, ...] = ()
    satisfiable_at: int | None = None
    """The least size at which a case is known to meet the hypotheses."""
    unsatisfiable_up_to: int = 0
    timed_out: bool = False
    partial: bool = False
    explanation: tuple[Step, ...] = ()
    coverage: tuple[Coverage, ...] = ()
    mends: tuple[Mend, ...] | None = None
    """None unless mends were looked for."""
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

    @property
    def random_cases(self) -> int:
        """Distinct random cases that met the hypotheses."""
        return sum(row.valid or 0 for row in self.coverage if row.engine == "random")

    @property
    def summary(self) -> str:
        """The verdict in words, with its bound."""
        from .wording import summary

        return summary(self)

    @property
    def command(self) -> str:
        """The shell command that checks this claim again."""
        algebra = [] if self.algebra == "max-times" else ["--algebra", self.algebra]
        sizes = ["--max-n", str(self.n)] if (self.n or 0) > 8 else []
        return shlex.join(["maxcheck", "check", *algebra, *sizes, " ".join(self.claim.split())])

    def to_json(self) -> dict[str, Any]:
        """The result as `check --json` prints it and `results.json` holds it."""
        document = {f.name: _plain(getattr(self, f.name)) for f in fields(self)}
        return {**document, "summary": self.summary}

    def __repr__(self) -> str:
        shown = "".join(f", {name} = {value}" for name, value in (self.witness or {}).items())
        return f"<{self.id}: {self.summary}{shown}>"


def _plain(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if hasattr(value, "__dataclass_fields__"):
        return {f.name: _plain(getattr(value, f.name)) for f in fields(value)}
    return write_case(value) if isinstance(value, dict) else value


@dataclass(frozen=True, repr=False)
class Results(Displayed, Sequence[Result]):
    """The results of one run, by position, id or alias."""

    results: tuple[Result, ...]
    title: str = ""
    citation: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    partial: bool = False
    """Whether the run was cut short, by Ctrl-C, a lost worker or its time-out."""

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
        return {**head, "settings": self.settings, "results": [result.to_json() for result in self.results]}

    def __repr__(self) -> str:
        refuted = sum(result.verdict == "refuted" for result in self.results)
        return f"<{len(self)} results, {refuted} refuted{', partial' * self.partial}>"
