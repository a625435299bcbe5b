"""Conditionals. A test is true, false, or None where the manuscript alone does not settle it."""

import operator
import re
from collections.abc import Callable

from .cursor import Cursor, Token, Tokens, written
from .macros import NO_VALUE, Macro, spelling
from .meanings import Meanings, Primitive

_OF_TEX = re.compile(
    r"if(|true|false|x|cat|num|dim|odd|case|defined|csname|[vhm]mode|inner|void|[hv]box|eof|fontchar|incsname)"
)
_HIDING = ("iffalse", "iftrue", "if")
"""The tests with which an author puts text away for good."""

_UNDEFINED = ("undefined", "@undefined", "relax")
_RELATIONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_XPARSE = re.compile(r"If(Boolean|NoValue|Value|Blank)(TF|T|F)")


class Conditions:
    """The conditionals that are open, and the tests that open them."""

    def __init__(self, meanings: Meanings, every_version: bool) -> None:
        self._meanings, self._every_version, self._guessing = meanings, every_version, True
        self.has_versions = False
        """Whether a switch has chosen a branch, where another setting would choose the other."""
        self.doubts = [0]
        """After each open conditional, how many of those so far are not settled. Both of their branches are read."""

    def opens(self, name: str, cursor: Cursor) -> bool:
        r"""Whether a command that the manuscript does not define is ended by \fi.

        Of one from a package, only the look can tell: \ifthenelse and its like take several arguments in braces.
        """
        if _OF_TEX.fullmatch(name):
            return True
        if not name.startswith("if") or name in ("iff", "ifthenelse", "ifoot"):
            return False
        ahead = cursor.ahead()
        if not ahead.take("{"):
            return True
        depth = 1
        for token in ahead.markup():
            if not (depth := depth + (token.text == "{") - (token.text == "}")):
                break
        return not ahead.take("{")

    def enter(self, name: str, token: Token, cursor: Cursor, negated: bool = False) -> list[Token]:
        """Open a conditional, and move to the branch that is taken. Return the comments that are passed over."""
        if name == "ifcase":
            case = self._number(cursor)
        else:
            holds = self._test(name, cursor)
            case = None if holds is None else 0 if holds != negated else -1
        passed: list[Token] = []
        if case is not None and token.name not in _HIDING and not self._chooses(token):
            case = None
        end = None if case is None or not token.origin.sure else "or"
        while case and end == "or":
            end, case = self._skip(token, cursor, passed, ("or", "else", "fi")[name != "ifcase" :]), case - 1
        if end != "fi":
            self.doubts.append(self.doubts[-1] + (end is None))
        return passed

    def _chooses(self, token: Token) -> bool:
        """Whether a settled test is heeded. Within a macro it is part of a program, and not a choice of version."""
        self.has_versions |= not token.origin.macros
        return bool(token.origin.macros) or not self._every_version

    def leave(self, name: str, token: Token, cursor: Cursor, floor: int) -> list[Token]:
        r"""Heed an \else, \or or \fi. The first `floor` conditionals are not this file's to close."""
        passed: list[Token] = []
        if len(self.doubts) > floor:
            settled = self.doubts[-1] == self.doubts[-2]
            if name == "fi" or (settled and self._skip(token, cursor, passed, ("fi",))):
                self.doubts.pop()
        return passed

    def _skip(self, start: Token, cursor: Cursor, passed: list[Token], ends: tuple[str, ...]) -> str | None:
        """Move past the first of the `ends` that belongs to this conditional, and return it."""
        ahead, depth, comments, previous = cursor.ahead(), 0, [], ""
        for token in ahead.markup():
            comments += [token] * (token.kind == "comment")
            if not token.name:
                continue
            name = meaning.name if isinstance(meaning := self._meanings[token.name], Primitive) else ""
            if name in ends and not depth:
                cursor.move_to(ahead)
                passed += comments
                return name
            guessed = self._guessing and previous != "newif" and self.opens(name, ahead)
            depth += bool(guessed or _OF_TEX.fullmatch(name)) - (name == "fi")
            previous = name
        if self._guessing:
            # Something that only looks like a conditional has taken the \fi.
            self._guessing = False
            return self._skip(start, cursor, passed, ends)
        if start.origin.macros or start.name not in ("iffalse", "if"):
            return None
        raise start.place.error("the text that is hidden from here on is never ended by \\fi")

    def _test(self, name: str, cursor: Cursor) -> bool | None:
        match name:
            case "iftrue" | "iffalse":
                return name == "iftrue"
            case "ifx":
                return self._same_meaning(cursor.single(), cursor.single(spaces=True))
            case "ifdefined":
                return self._defined(written(cursor.item()))
            case "if":
                return self._same_character(cursor)
            case "ifodd":
                return None if (number := self._number(cursor)) is None else number % 2 == 1
            case "ifnum":
                left = self._number(cursor)
                relation = next((x for x in _RELATIONS if left is not None and cursor.take(x)), "")
                right = self._number(cursor) if relation else None
                return None if left is None or right is None else bool(_RELATIONS[relation](left, right))
        return None

    def _defined(self, command: str) -> bool | None:
        """What the manuscript does not define, a package or the command line may."""
        meaning = self._meanings[command.removeprefix("\\")]
        return (isinstance(meaning, Macro) and meaning.sure) or None

    def _same_meaning(self, first: Token | None, second: Token | None) -> bool | None:
        if not first or not second or not (first.name and second.name):
            return None
        a, b = self._meanings[first.name], self._meanings[second.name]
        if not (a.sure and b.sure):
            return None
        if isinstance(a, Primitive) or isinstance(b, Primitive):
            names = [x.name for x in (a, b) if isinstance(x, Primitive)]
            return a == b or (False if len(names) == 1 and names[0] in _UNDEFINED else None)
        if spelling(a.body) != spelling(b.body):
            return False
        # Macros with the same text still differ if one is \long, and that depends on the release of LaTeX.
        return (a.definer == b.definer and a.parameters == b.parameters == ()) or None

    def _same_character(self, cursor: Cursor) -> bool | None:
        ahead = cursor.ahead()
        first, second = (self._meanings.expanded(ahead, spaces=True) for _ in range(2))
        if not first or not second or first.name or second.name not in ("", "begin", "relax"):
            return None
        if not (first.origin.sure and second.origin.sure):
            return None
        if spelling([first]) != spelling([second]):
            cursor.move_to(ahead)
            cursor.push([second])
            return False
        cursor.move_to(ahead)
        return True

    def _number(self, cursor: Cursor) -> int | None:
        """Move past a number that is written out, here or in a macro."""
        digits, ahead = "", cursor.ahead()
        while len(digits) < 12:
            after = ahead.ahead()
            token = self._meanings.expanded(after, spaces=bool(digits))
            if not token or not token.origin.sure:
                return None
            if not re.fullmatch(r"-?[0-9]*", digits + token.text):
                break
            digits, ahead = digits + token.text, after
        if not digits.strip("-"):
            return None
        cursor.move_to(ahead)
        return int(digits)

    def choose(
        self, name: str, token: Token, cursor: Cursor, exists: Callable[[Tokens], bool | None]
    ) -> list[Token] | None:
        """Heed a conditional whose branches are arguments, if it is settled. Return the branch that is left out."""
        xparse, ahead = _XPARSE.fullmatch(name), cursor.ahead()
        kind, letters = (xparse[1], xparse[2]) if xparse else (name, "TF")
        holds = exists(ahead.item() or []) if kind == "IfFileExists" else self._argument_test(kind, ahead)
        if holds is None or not self._chooses(token):
            return None
        branches = {letter: ahead.item() or [] for letter in letters}
        cursor.move_to(ahead)
        cursor.push(branches.get("T" if holds else "F", []))
        return branches.get("F" if holds else "T", [])

    def _argument_test(self, kind: str, cursor: Cursor) -> bool | None:
        match kind:
            case "ifthenelse":
                inner = cursor.within(cursor.item() or [])
                holds = self._argument_test(written(inner.item()), inner)
                return None if inner.single() else holds
            case "\\not" | "\\NOT":
                return _negation(self._argument_test(written(cursor.item()), cursor))
            case "iftoggle" | "ifbool" | "\\boolean":
                return self._meanings.value(switch_name(kind, cursor.argument()))
            case "nottoggle" | "notbool":
                return _negation(self._meanings.value(switch_name(kind, cursor.argument())))
            case "\\equal" | "ifdefstring":
                texts = [self._meanings.spelled(cursor, cursor.item() or []) for _ in range(2)]
                known = all(token.origin.sure and not token.name for text in texts for token in text)
                return spelling(texts[0]) == spelling(texts[1]) if known else None
            case "ifdef" | "ifcsdef":
                return self._defined(written(cursor.item()))
            case "ifundef" | "ifcsundef" | "@ifundefined" | "\\isundefined":
                return _negation(self._defined(written(cursor.item())))
            case "Blank" | "ifblank" | "ifstrempty" | "\\isempty":
                return not written(cursor.item())
            case "Boolean":
                return {"\\BooleanTrue": True, "\\BooleanFalse": False}.get(written(cursor.item()))
            case "NoValue" | "Value":
                return (written(cursor.item()) == f"\\{NO_VALUE}") == (kind == "NoValue")
        return None


def _negation(holds: bool | None) -> bool | None:
    return None if holds is None else not holds


def switch_name(command: str, name: str) -> str:
    """Where the value of a toggle or a boolean is kept among the meanings."""
    return f"toggle {name}" if "toggle" in command else f"if{name}"
