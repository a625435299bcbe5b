"""TeX source as tokens: a position among them, and the ways of moving on from it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from .sources import Folder, Place, check_nesting

COMMENT = r"%[^\n]*"

_MARKUP = rf"(?P<comment>{COMMENT})|(?P<command>\\(?:[A-Za-z@]+|.))|(?P<paragraph>\n[ \t]*+(?=\n))"
_ANY = re.compile(rf"{_MARKUP}|(?P<space>[ \t]++|\n[ \t]*+)|(?P<text>[A-Za-z]{{1,64}}|.)")
_NOT_PROSE = re.compile(rf"(?=[%\\\n${{}}])(?:{_MARKUP}|(?P<text>[${{}}]))")


def uncommented(text: str) -> str:
    r"""The text on one line, without its comments.

    >>> uncommented("50\\% of % not this\n  them")
    '50\\% of them'
    """
    return " ".join(re.sub(rf"(\\.)|{COMMENT}\n?[ \t]*", lambda found: found[1] or "", text).split())


class Origin(NamedTuple):
    """How a token came to be read."""

    macros: tuple[str, ...] = ()
    """Those whose text it is part of, from the outermost."""
    sure: bool = True
    """Whether TeX is known to give these macros the same meanings."""
    packaged: bool = False
    """Whether a package or a class wrote it."""


class Token(NamedTuple):
    kind: str
    """`command`, `comment`, `paragraph`, `space`, `text`, or `gap` for a space that TeX ignores."""
    text: str
    path: Path
    line: int
    origin: Origin
    alone: bool = False
    """Of a comment, whether nothing stands before it on its line."""

    @property
    def name(self) -> str:
        return self.text[1:] if self.kind == "command" else ""

    @property
    def place(self) -> Place:
        return Place(self.path, self.line)

    @property
    def ignored(self) -> bool:
        return self.kind in ("comment", "gap")

    def doubted(self, unless: bool = False) -> "Token":
        """The same token, which TeX may never come to."""
        return self if unless else self._replace(origin=self.origin._replace(sure=False))

    def command(self, name: str) -> "Token":
        """Another command in its place."""
        return self._replace(kind="command", text=f"\\{name}")


Tokens: TypeAlias = Sequence[Token]
_Pending: TypeAlias = "tuple[Token, _Pending] | None"


def written(tokens: Iterable[Token] | None) -> str:
    """The tokens as text on one line."""
    return uncommented("".join(token.text for token in tokens or ()))


@dataclass
class Source:
    """The text of a file, and what all the cursors in it share."""

    text: str
    path: Path
    folder: Folder
    origin: Origin
    unbracketed: range = range(0)
    """A stretch in which an optional argument was found never to end, so that no later one need look."""


@dataclass(slots=True)
class Cursor:
    """Reads on through a file, and through the text of the macros that are used in it."""

    source: Source
    at: int = 0
    line: int = 1
    pending: _Pending = None
    """Tokens that come before the rest of the file. They are a linked list, so that copies can share them."""
    in_gap: bool = False

    def ahead(self) -> "Cursor":
        """A copy, with which to look at what comes without moving past it."""
        return Cursor(self.source, self.at, self.line, self.pending, self.in_gap)

    def move_to(self, other: "Cursor") -> None:
        self.at, self.line, self.pending, self.in_gap = other.at, other.line, other.pending, other.in_gap

    def push(self, tokens: Tokens) -> None:
        """Put these tokens before all the others."""
        for token in reversed(tokens):
            self.pending = token, self.pending

    def expand(self, use: Token, expansion: Iterable[Token]) -> None:
        """Put the text of a macro in the place of its use."""
        check_nesting(len(use.origin.macros), use.place)
        tokens = []
        for token in expansion:
            self.source.folder.work(1, use.path, use.line)
            tokens.append(token)
        self.push(tokens)

    def next(self, *, prose: bool = True) -> Token | None:
        """Move past the next token. Without `prose`, words and spaces may be passed over on the way."""
        source, text = self.source, self.source.text
        if self.pending:
            source.folder.work(1, source.path, self.line)
            token, self.pending = self.pending
            return token
        found = (_ANY if prose else _NOT_PROSE).search(text, self.at)
        start, end = found.span() if found else (len(text), len(text))
        source.folder.work(1 + (end - self.at) // 64, source.path, self.line)
        line = self.line + text.count("\n", self.at, start)
        self.at, self.line = end, line + text.startswith("\n", start)
        if not found:
            return None
        kind = "gap" if found.lastgroup == "space" and self.in_gap else str(found.lastgroup)
        self.in_gap = kind != "text" and (kind != "command" or text[end - 1].isalpha())
        alone = kind == "comment" and not text[text.rfind("\n", 0, start) + 1 : start].strip()
        return Token(kind, found[0], source.path, line, source.origin, alone)

    def markup(self) -> Iterator[Token]:
        """Move past each token in turn, leaving out most of the prose."""
        while token := self.next(prose=False):
            yield token

    def single(self, *, spaces: bool = False) -> Token | None:
        """Move past one command or one character. A space counts as one only if `spaces` says so."""
        while (token := self.next()) and (token.ignored or (token.kind == "space" and not spaces)):
            pass
        if token and token.kind == "text" and len(token.text) > 1:
            self.push([token._replace(text=token.text[1:])])
            return token._replace(text=token.text[0])
        return token

    def take(self, text: str) -> Token | None:
        """Move past this command or character, if it comes next."""
        ahead = self.ahead()
        if (token := ahead.single()) and token.text == text:
            self.move_to(ahead)
            return token
        return None

    def verbatim(self, pattern: str) -> str | None:
        """Move past a match that starts here in the file itself, and return it."""
        found = None if self.pending else re.compile(pattern).match(self.source.text, self.at)
        if found:
            self.at, self.line, self.in_gap = found.end(), self.line + found[0].count("\n"), False
        return found[0] if found else None

    def group(self, brackets: str = "{}") -> list[Token] | None:
        """Move past an argument in these brackets, if one comes next, and return what is inside them."""
        ahead, optional = self.ahead(), brackets == "[]"
        if not (opening := ahead.take(brackets[0])):
            return None
        in_file, start = not ahead.pending, ahead.at
        if optional and in_file and start in self.source.unbracketed:
            return None
        inside, depth = list[Token](), 0
        while depth >= 0 and (token := ahead.next()) and not (optional and not depth and token.kind == "paragraph"):
            if token.text == brackets[1] and not depth:
                self.move_to(ahead)
                return inside
            depth += (token.text == "{") - (token.text == "}")
            inside.append(token)
        if brackets == "{}":
            raise opening.place.error("this { is never closed")
        if optional and in_file and self.source.text.find("]", start, ahead.at) < 0:
            self.source.unbracketed = range(start, ahead.at)
        return None

    def item(self) -> list[Token] | None:
        """Move past an argument as TeX takes it: a group, or else a single token."""
        if (group := self.group()) is not None:
            return group
        ahead = self.ahead()
        if not (token := ahead.single()) or token.text in ("}", "\\else", "\\fi"):
            return None
        self.move_to(ahead)
        return [token]

    def argument(self) -> str:
        """The next argument in braces, on one line."""
        return written(self.group())

    def option(self) -> str:
        """The next argument in square brackets, on one line."""
        return written(self.group("[]"))

    def within(self, tokens: Tokens) -> "Cursor":
        """A cursor that reads these tokens, and nothing after them."""
        inner = Cursor(self.source, len(self.source.text), self.line)
        inner.push(tokens)
        return inner
