"""What each command means at this point of a manuscript, and whether that is certain."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from .cursor import Cursor, Token, Tokens
from .macros import DEFINERS, Macro

INPUTS = ("input", "include", "subfile", "subfileinclude", "includestandalone", "InputIfFileExists", "@@input")
IMPORTS = ("import", "inputfrom", "includefrom", "subimport", "subinputfrom", "subincludefrom")
INCLUDES = frozenset({*INPUTS, *IMPORTS})

_STRUCTURE = INCLUDES | {"begin", "end", "label", "newtheorem"}
# Packages define these again in terms of their own workings, and they go on meaning the same.
_FIXED = frozenset({"begin", "end", "label", "newtheorem", "let", "newif", "else", "fi", "[", "]", *DEFINERS})
_STEERING = re.compile(
    r"if(?!f$).*|If.*|else|fi|endinput|let|csname|\w*(theorem|comment|version|toggle|bool)\w*|\w*(appto|addto@macro)"
)


@dataclass(frozen=True)
class Primitive:
    """A command that the manuscript does not define. Another name may be made to mean it."""

    name: str
    sure: bool = True


Meaning = Macro | Primitive


def _reach(meaning: Meaning) -> tuple[bool, int]:
    """Of two meanings that a command may have, the one that leads to more of the manuscript is followed."""
    if isinstance(meaning, Primitive):
        return meaning.name in _STRUCTURE, 0
    return not _STRUCTURE.isdisjoint(meaning.names), -len(meaning.dropped)


class Meanings:
    def __init__(self) -> None:
        self._known: dict[str, Meaning] = {"empty": Macro((), ()), "@empty": Macro((), ())}
        self._mattering, self._users = set[str](), defaultdict[str, set[str]](set)

    def __contains__(self, name: str) -> bool:
        return name in self._known

    def __getitem__(self, name: str) -> Meaning:
        return self._known.get(name) or Primitive(name)

    def assign(self, name: str, meaning: Meaning, sure: bool) -> None:
        """Give a command a meaning. Unless that is `sure` to happen and to last, the old one remains possible."""
        old = self[name]
        if name in _FIXED or (name in INCLUDES and isinstance(meaning, Macro) and meaning.packaged):
            return
        if not sure and meaning != old:
            rivals = (meaning, old) if name in self or name in INCLUDES else (meaning,)
            meaning = replace(max(rivals, key=_reach), sure=False)
        self._known[name] = meaning
        self._note_uses(name, meaning)

    def switch(self, name: str, value: bool | None, sure: bool) -> None:
        self.assign(name, Primitive("iftrue" if value else "iffalse", value is not None), sure)

    def value(self, name: str) -> bool | None:
        """That of a switch, if it is known."""
        return self[name] == Primitive("iftrue") or (False if self[name] == Primitive("iffalse") else None)

    def matters(self, name: str) -> bool:
        """Whether a macro can bear on which theorems there are. Most only make notation, and are not expanded."""
        return name in self._mattering

    def _note_uses(self, name: str, meaning: Meaning) -> None:
        if isinstance(meaning, Primitive):
            used, matters = frozenset({meaning.name}), False
        elif meaning.packaged and any("@" in x for x in meaning.names):
            # The workings of a package are a program, which could not be followed far.
            used, matters = meaning.names & _STRUCTURE, False
        else:
            claims = any(token.kind == "comment" and "check" in token.text.lower() for token in meaning.body)
            used, matters = meaning.names, claims or bool(meaning.dropped)
        for other in used:
            self._users[other].add(name)
        if matters or any(x in _STRUCTURE or x in DEFINERS or self.matters(x) or _STEERING.fullmatch(x) for x in used):
            waiting = [name]
            while waiting:
                self._mattering.add(name := waiting.pop())
                waiting += self._users.pop(name, ())

    def expanded(self, cursor: Cursor, *, spaces: bool = False) -> Token | None:
        """Move past the next token that is left when macros are expanded."""
        while (token := cursor.single(spaces=spaces)) and token.name:
            macro = self[token.name]
            if not isinstance(macro, Macro) or token.name in token.origin.macros:
                break
            if (arguments := macro.arguments(cursor, token)) is None:
                break
            cursor.expand(token, macro.expansion(token, arguments))
        return token

    def spelled(self, cursor: Cursor, tokens: Tokens) -> list[Token]:
        """The tokens with their macros expanded, as in the name of a file."""
        inner = cursor.within(tokens)
        return list(iter(lambda: self.expanded(inner, spaces=True), None))
