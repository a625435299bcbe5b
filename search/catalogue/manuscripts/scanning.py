"""A walk through a manuscript in TeX's order: into its includes and macros, and past what is verbatim or hidden.

Text is passed over only if TeX is known to pass over it. Where that cannot be told, it is read.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ....theory import InputError, LimitError
from .assignments import assign, hides
from .conditions import Conditions
from .cursor import Cursor, Origin, Source, Token, written
from .includes import Includes
from .macros import Macro
from .meanings import INCLUDES, Meanings, Primitive
from .sources import Folder, Place, check_nesting

_SKIP = re.compile(r"(?i)%\s*+maxcheck:?\s++skip\s*+$")
_OF_THE_TEXT = ("begin", "[", "$$", "title")
_INLINE = ("verb", "Verb", "lstinline", "mintinline", "url", "href", "path")


@dataclass(frozen=True)
class Comment:
    text: str
    place: Place
    alone: bool
    """Whether nothing stands before it on its line."""


@dataclass(frozen=True)
class Command:
    """A command that the walk leaves to its reader, who may look at what follows it."""

    name: str
    place: Place
    rest: Cursor
    environment: str = ""
    """What a `begin` or an `end` names."""
    inside: tuple[str, ...] = ()
    """The last few commands in whose braces it stands."""


Events = Iterator[Comment | Command]


@dataclass
class _File:
    """The state of the walk in one file."""

    cursor: Cursor
    within: tuple[str, ...]
    """The files that are being read, from the outermost."""
    base: Path
    """The folder that `import` or `subfile` has made the current one."""
    floor: int
    """How many conditionals were open at its start."""
    sure: bool = True
    """Whether TeX is known to read it as far as this."""
    skips: set[int] = field(default_factory=set)
    """The lines that end with `% maxcheck skip`."""
    steered: int = 0
    """The last line that had an include or a conditional, and so may end in that way."""
    groups: list[str] = field(default_factory=list)
    """For each open brace, the command before it. Whether that command runs its argument is not known."""
    subfile: bool = False


def _comment(token: Token) -> Comment:
    return Comment(token.text, token.place, token.alone)


def _skip_inline(name: str, cursor: Cursor) -> None:
    if name in ("lstinline", "mintinline", "Verb"):
        cursor.verbatim(r"\[[^\]\n]{0,500}+\]")
    if name == "mintinline":
        cursor.verbatim(r"\{[^{}\n]*+\}")
    braced = name != "verb" and cursor.verbatim(r"\{(?:[^{}\n]++|\{[^{}\n]*+\})*+\}")
    if not braced and name not in ("href", "path"):
        cursor.verbatim(r"\*?+(\S)[^\n]{0,500}?\1")


class Scanner:
    """One walk through one manuscript. After a `first` walk, it reads every version that switches could choose."""

    def __init__(self, path: Path, first: "Scanner | None" = None) -> None:
        self._path, self.folder, self._meanings = path, Folder(path.parent), Meanings()
        self._conditions = Conditions(self._meanings, every_version=first is not None)
        self._includes = Includes(path, self.folder, self._meanings)
        self._hidden: set[tuple[Place, str]] = first._hidden if first else set()
        """The environments whose text is hidden, each with its place."""
        self._packages, self._environments, self._begun, self._ended = set[str](), 0, False, False
        self.passed: dict[Place, str] = {}
        """Why each line was passed over. Line 0 stands for a whole file."""

    @property
    def has_versions(self) -> bool:
        return self._conditions.has_versions

    def events(self) -> Events:
        return self._scan(self._path, (), self.folder.path, Origin(), sure=True)

    def _scan(self, path: Path, within: tuple[str, ...], base: Path, origin: Origin, sure: bool) -> Events:
        text, doubts = self.folder.read(path), self._conditions.doubts
        cursor = Cursor(Source(text, path, self.folder, origin))
        file = _File(cursor, (*within, os.path.realpath(path)), base, len(doubts), sure)
        file.skips = {k for k, line in enumerate(text.split("\n"), 1) if _SKIP.search(line)}
        inline, last = False, ""
        try:
            for token in cursor.markup():
                if token.kind == "command":
                    last = token.name
                    yield from self._command(token, file)
                    if self._ended:
                        self._pass_rest(cursor, cursor.at, "it comes after \\end{document}")
                        return
                elif token.kind == "comment":
                    if not (token.line == file.steered and token.line in file.skips):
                        yield _comment(token)
                elif token.text == "{":
                    file.groups.append(last)
                elif token.text == "}":
                    del file.groups[-1:]
                    last = ""
                elif token.text == "$" and not inline and (second := cursor.ahead().next()) and second.text == "$":
                    cursor.next()
                    yield Command("$$", token.place, cursor.ahead())
                elif token.text == "$" or token.kind == "paragraph":
                    # A dollar begins or ends inline mathematics, and the end of a paragraph ends it.
                    inline = token.text == "$" and not inline
        finally:
            del doubts[file.floor :]

    def _sure(self, token: Token, file: _File) -> bool:
        """Whether TeX is known to obey this command, if it reads the file."""
        doubts = self._conditions.doubts
        return token.origin.sure and not file.groups and doubts[-1] == doubts[file.floor - 1]

    def _pass(self, tokens: Iterable[Token], reason: str) -> None:
        self.passed |= {token.place: reason for token in tokens if token.kind == "comment"}

    def _pass_lines(self, cursor: Cursor, first: int, text: str, reason: str) -> None:
        lines = enumerate(text.split("\n"), first)
        self.passed |= {Place(cursor.source.path, k): reason for k, line in lines if "%" in line}

    def _pass_rest(self, cursor: Cursor, end: int, reason: str) -> None:
        """Make the file end here."""
        self._pass_lines(cursor, cursor.line, cursor.source.text[end:], reason)
        cursor.source.text = cursor.source.text[:end]

    def _command(self, token: Token, file: _File) -> Events:
        cursor, meaning = file.cursor, self._meanings[token.name]
        if isinstance(meaning, Macro) and token.name in token.origin.macros:
            # A macro that uses itself is a loop, and one round of it is read.
            meaning = Primitive(token.name if token.name in INCLUDES else "")
        name = meaning.name if isinstance(meaning, Primitive) else token.name
        if name not in ("begin", "end"):
            yield Command(name, token.place, cursor.ahead(), inside=tuple(file.groups[-5:]))
        if isinstance(meaning, Macro):
            if self._meanings.matters(name):
                self._expand(meaning, token, cursor)
            elif name in ("url", "href"):
                _skip_inline(name, cursor)
            return
        token = token.doubted(unless=meaning.sure)
        if name in ("begin", "end"):
            yield from self._environment(name, token, file)
        elif name in INCLUDES:
            yield from self._include(name, token, file)
        elif name in ("usepackage", "RequirePackage", "documentclass", "LoadClass"):
            yield from self._load(".sty" if name.lower().endswith("package") else ".cls", token, file)
        elif not self._conditional(name, token, file) and not self._steer(name, token, file):
            lasting = file.sure and self._sure(token, file) and not self._environments
            # A claim in a definition may belong to no theorem, but it is not to be lost.
            yield from map(_comment, assign(self._meanings, name, token, cursor, lasting))

    def _conditional(self, name: str, token: Token, file: _File) -> bool:
        cursor, conditions, line = file.cursor, self._conditions, token.line
        if negated := name == "unless":
            following = self._meanings[written(cursor.item()).removeprefix("\\")]
            name = following.name if isinstance(following, Primitive) else "if?"
            token = token.doubted(unless=following.sure)
        if name in ("else", "or", "fi"):
            passed = conditions.leave(name, token, cursor, file.floor)
        elif name[:2] not in ("if", "If", "no", "@i"):
            return False
        elif (
            left := conditions.choose(name, token, cursor, lambda x: self._includes.exists(x, file.base, token, cursor))
        ) is not None:
            passed = left
        elif conditions.opens(name, cursor):
            passed = conditions.enter(name, token, cursor, negated)
        else:
            return False
        self._pass(passed, f"it is in a branch that is not taken, after the {token.text} at line {line}")
        file.steered = cursor.line
        return True

    def _steer(self, name: str, token: Token, file: _File) -> bool:
        """Heed one of the other commands that change what is read next."""
        cursor = file.cursor
        if name in _INLINE:
            line, start = cursor.line, cursor.at
            _skip_inline(name, cursor)
            self._pass_lines(cursor, line, cursor.source.text[start : cursor.at], f"it is verbatim text of \\{name}")
        elif name == "endinput":
            if not self._stops(token, file):
                file.sure = False
            elif (end := cursor.source.text.find("\n", cursor.at)) >= 0:
                self._pass_rest(cursor, end, f"it comes after the \\endinput at line {token.line}")
        elif name in ("begingroup", "endgroup"):
            self._environments = max(self._environments + (1 if name == "begingroup" else -1), 0)
        elif name in ("string", "meaning", "show", "noexpand"):
            cursor.item()
        elif name == "csname":
            self._make_name(token, cursor)
        elif name == "expandafter":
            self._expand_after(cursor)
        elif name == "includeonly":
            self._includes.only = cursor.argument().replace(" ", "").split(",")
        else:
            return False
        return True

    def _stops(self, token: Token, file: _File) -> bool:
        """Whether an end is final. A brace or a conditional that is never closed casts no doubt on it."""
        if self._sure(token, file) or not token.origin.sure:
            return token.origin.sure
        depth = 0
        for later in file.cursor.ahead().markup():
            depth += (later.text == "{") - (later.text == "}")
            if depth < 0 or later.name == "fi":
                return False
        return True

    def _make_name(self, token: Token, cursor: Cursor) -> None:
        ahead, letters = cursor.ahead(), list[Token]()
        while (letter := self._meanings.expanded(ahead, spaces=True)) and letter.kind != "paragraph":
            if letter.name == "endcsname":
                known = all(x.origin.sure for x in letters)
                cursor.move_to(ahead)
                cursor.push([token.command(written(letters)).doubted(unless=known)])
            if letter.name in ("endcsname", "csname") or len(letters) > 100:
                return
            letters.append(letter)

    def _expand_after(self, cursor: Cursor) -> None:
        r"""Only a name is made first. After any other \expandafter, what a test compares is not known."""
        ahead = cursor.ahead()
        if first := ahead.single():
            if second := ahead.take("\\csname"):
                self._make_name(second, ahead)
            elif first.name.startswith("if"):
                first = first.doubted()
            else:
                ahead.take("\\expandafter")
            ahead.push([first])
            cursor.move_to(ahead)

    def _expand(self, macro: Macro, token: Token, cursor: Cursor) -> None:
        if (arguments := macro.arguments(cursor, token)) is None:
            return
        for k in macro.dropped:
            if macro.sure:
                self._pass(arguments[k], f"it is in an argument that {token.text} leaves out")
            else:
                opening, closing = (token._replace(kind="text", text=brace) for brace in "{}")
                cursor.push([opening, *arguments[k], closing])
        cursor.expand(token, macro.expansion(token, arguments))

    def _environment(self, how: str, token: Token, file: _File) -> Events:
        cursor = file.cursor
        name = written(self._meanings.spelled(cursor, cursor.group() or []))
        if name == "document":
            self._document(how, token, file)
        elif how == "begin" and (hides(self._meanings, name) or (token.place, name) in self._hidden):
            self._hidden.add((token.place, name))
            self._skip_environment(name, token, cursor)
        else:
            self._environments = max(self._environments + (1 if how == "begin" else -1), 0)
            yield Command(how, token.place, cursor.ahead(), name)
            use = token.command(name if how == "begin" else f"end{name}")
            code = self._meanings[use.name]
            if isinstance(code, Macro) and code.names & INCLUDES and use.name not in token.origin.macros:
                self._expand(code, use, cursor)

    def _document(self, how: str, token: Token, file: _File) -> None:
        if how == "begin":
            file.subfile, self._begun = self._begun and len(file.within) > 1, True
        elif not token.origin.packaged and self._stops(token, file):
            # A subfile is a document within the document, and its end is only its own.
            self._pass_rest(file.cursor, file.cursor.at, "it comes after \\end{document}")
            file.cursor.pending, self._ended = None, file.sure and not file.subfile
        elif file.subfile:
            file.sure = False

    def _skip_environment(self, name: str, start: Token, cursor: Cursor) -> None:
        reason = f"it is in the {name} environment that begins at line {start.line}"
        while cursor.pending and (token := cursor.next()):
            self._pass([token], reason)
            if token.name == "end" and cursor.argument() == name:
                return
        line, text = cursor.line, cursor.verbatim(rf"(?s).*?\\end\s*+\{{{re.escape(name)}\}}")
        if text is None:
            raise start.place.error(f"this {name} environment is never ended")
        self._pass_lines(cursor, line, text, reason)

    def _include(self, how: str, token: Token, file: _File) -> Events:
        cursor = file.cursor
        name, base = self._includes.read(how, cursor, file.base)
        file.steered = token.line if token.line in file.skips else cursor.line
        if file.steered in file.skips:
            with suppress(InputError):
                if path := self._includes.find(name, base, token, cursor):
                    self.passed[Place(path, 0)] = f"{token.place} says to skip this file"
        elif path := self._includes.require(how, name, base, token, cursor):
            if (real := os.path.realpath(path)) not in file.within:
                base = path.parent if how.startswith("subfile") else base
                yield from self._enter(path, base, token, file, Origin(packaged=cursor.source.origin.packaged))
            elif self._sure(token, file) and not token.origin.packaged:
                circle = [os.path.basename(x) for x in (*file.within[file.within.index(real) :], real)]
                raise token.place.error(f"the includes are circular: {' includes '.join(circle)}")

    def _enter(self, path: Path, base: Path, token: Token, file: _File, origin: Origin, sure: bool = True) -> Events:
        check_nesting(len(file.within), token.place)
        # Past a link, .. is not the folder that it seems to be.
        tidy = Path(os.path.normpath(path))
        path = tidy if os.path.realpath(tidy) == os.path.realpath(path) else path
        return self._scan(path, file.within, base, origin, sure and file.sure and self._sure(token, file))

    def _load(self, suffix: str, token: Token, file: _File) -> Events:
        """A package or class in the folder may declare theorems. It is a program, so it is read as far as it can be."""
        file.cursor.option()
        for name in {x.strip() + suffix: None for x in file.cursor.argument().split(",")}:
            if name in self._packages:
                continue
            self._packages.add(name)
            environments = self._environments
            try:
                if path := self._includes.find(name, file.base, token, file.cursor):
                    events = self._enter(path, file.base, token, file, Origin(packaged=True), sure=suffix == ".sty")
                    yield from (x for x in events if isinstance(x, Comment) or x.name not in _OF_THE_TEXT)
            except LimitError:
                raise
            except InputError:
                pass
            self._environments = environments
