"""The entries of a catalogue, and the claims that are derived from them."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, get_args

from ...theory import InputError
from ..language.claim import Claim
from ..language.printing import show
from ..parsing import parse
from ..results.records import Group, Unclaimed, Unread
from ..results.sizes import Verdict

_CHOICES = {"group": ("stated", "variant", "repair"), "expect": get_args(Verdict)}

Postponed = Callable[[Iterable[str]], bool]
"""Whether the claim with this id and these aliases is to be listed without being parsed."""


@dataclass(frozen=True)
class Entry:
    """A claim, with what its file says about it. The fields after `claim` pass to its result unchanged."""

    id: str
    claim: Claim
    title: str = ""
    source: str = ""
    note: str = ""
    aliases: tuple[str, ...] = ()
    group: Group = "stated"
    parent: str | None = None
    derivation: str | None = None
    dropped: str | None = None
    repairs: str | None = None
    expect: Verdict | None = None
    location: str = ""
    refutes: str | None = None
    derive: bool = True
    mend: bool = True
    parsed: bool = True
    """False if there was no time to read it. Its `claim` then holds only the text and the algebra."""

    @classmethod
    def unparsed(cls, name: str, text: str, algebra: str, **fields: Any) -> "Entry":
        claim = replace(parse("false", algebra), text=text.strip())
        return replace(cls(name, claim, **fields), derive=False, parsed=False)

    def _derived(self, how: str, claim: Claim, group: Group, title: str, dropped: str | None = None) -> "Entry":
        aliases = tuple(f"{alias}/{how}" for alias in self.aliases)
        child = Entry(f"{self.id}/{how}", claim, title, self.source, aliases=aliases, group=group, derive=False)
        return replace(child, parent=self.id, derivation=how, dropped=dropped, mend=self.mend, location=self.location)

    def reversals(self) -> Iterator["Entry"]:
        """The converse, or the two directions."""
        titles = {"converse": "The converse", "forward": "From left to right", "backward": "From right to left"}
        for how, claim in self.claim.reversals() if self.derive else ():
            yield self._derived(how, claim, "converse" if how == "converse" else self.group, titles[how])

    def weakenings(self) -> Iterator["Entry"]:
        """The claim without each hypothesis."""
        if self.derive and self.group == "stated":
            for (how, claim), node in zip(self.claim.weakenings(), self.claim.hypotheses, strict=True):
                yield self._derived(how, claim, "hypothesis", f"Without {show(node)}", show(node))

    def family(self) -> list["Entry"]:
        """This entry, and all that are derived from it."""
        try:
            return [self, *self.reversals(), *self.weakenings()]
        except InputError as error:
            raise type(error)(f"{self.location or f'claim {self.id!r}'}: {error}") from None

    def names(self, stems: Container[str]) -> list[str]:
        """Its id and aliases, and those derived from them if any is among the `stems`. Deriving takes time."""
        members = self.family() if any(name in stems for name in (self.id, *self.aliases)) else [self]
        return [name for member in members for name in (member.id, *member.aliases)]


def stems_of(names: Iterable[str]) -> set[str]:
    """The ids from which these could be derived, as `a/converse` is from `a`."""
    return {name.rpartition("/")[0] for name in names if "/" in name}


@dataclass(frozen=True)
class Catalogue:
    """The contents of a claim file or a manuscript."""

    entries: tuple[Entry, ...]
    title: str
    citation: str
    unclaimed: tuple[Unclaimed, ...] = ()
    unread: tuple[Unread, ...] = ()
    lines_read: tuple[str, ...] = ()
    """The `file:line` of each `% maxcheck` line of a manuscript that was read."""


def check_choices(fields: Mapping[str, Any]) -> None:
    """Refuse a group or an expected verdict that there is not."""
    for key, choices in _CHOICES.items():
        if key in fields and fields[key] not in choices:
            raise InputError(f"{key} must be one of {', '.join(choices)}, and it is {fields[key]!r}")
