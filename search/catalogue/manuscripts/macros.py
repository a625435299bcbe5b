"""Macros: how each kind of definition is written, how a use takes its arguments, and what it expands to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from .cursor import Cursor, Origin, Token, Tokens, written

DEFS = ("def", "gdef", "edef", "xdef")
DEFINERS = (
    *DEFS,
    *(f"{how}{what}" for how in ("new", "renew", "provide") for what in ("command", "robustcmd", "environment")),
    *(
        f"{how}{what}"
        for how in ("New", "Renew", "Provide", "Declare")
        for what in ("DocumentCommand", "ExpandableDocumentCommand", "DocumentEnvironment")
    ),
    *("DeclareRobustCommand", "NewEnviron", "RenewEnviron"),
)
NO_VALUE = "NoValue"
"""The command that stands for an optional argument that was left out, and has no default."""


@dataclass(frozen=True)
class Parameter:
    form: Literal["item", "between", "flag", "until", "fixed"] = "item"
    r"""In `\def\a(#1){}`, the ( is fixed, and the argument runs until the ). A flag is a star that may be there."""
    marks: str = ""
    default: Tokens | None = None

    def take(self, cursor: Cursor, use: Token) -> Tokens | None:
        """Move past the argument. There is none if the text does not fit."""
        match self.form:
            case "item":
                return cursor.item()
            case "between":
                given = cursor.group(self.marks)
                return next(x for x in (given, self.default, [use.command(NO_VALUE)]) if x is not None)
            case "flag":
                return [use.command("BooleanTrue" if cursor.take(self.marks) else "BooleanFalse")]
            case "until":
                return _until(cursor, self.marks)
            case "fixed":
                return [] if _until(cursor, self.marks) == [] else None


def _spelling(token: Token) -> str:
    """The text of a token as TeX compares it."""
    return "" if token.ignored else {"space": " ", "paragraph": "\\par"}.get(token.kind, token.text)


def spelling(tokens: Tokens) -> str:
    return "".join(map(_spelling, tokens))


def _until(cursor: Cursor, marks: str) -> list[Token] | None:
    taken, depth, recent = list[Token](), 0, ""
    while depth >= 0 and (token := cursor.next()):
        taken.append(token)
        depth += (token.text == "{") - (token.text == "}")
        recent = (recent + _spelling(token))[-len(marks) :]
        if not depth and recent == marks:
            while recent:
                recent = recent[: max(len(recent) - len(_spelling(taken.pop())), 0)]
            return taken
    return None


@dataclass(frozen=True)
class Macro:
    parameters: tuple[Parameter, ...] | None
    """None if its arguments are taken in a way that is not followed here."""
    body: Tokens
    definer: str = "def"
    packaged: bool = False
    sure: bool = True
    """Whether it is known to be TeX's meaning too. It is not if it was defined in a branch that may not be taken."""

    @cached_property
    def names(self) -> frozenset[str]:
        """The commands in its text."""
        return frozenset(token.name for token in self.body if token.name)

    @cached_property
    def dropped(self) -> list[int]:
        """The arguments that its text does not use, counted from 0."""
        used = {second.text for first, second in pairwise(self.body) if first.text == "#"}
        count = sum(parameter.form != "fixed" for parameter in self.parameters or ())
        return [k for k in range(count) if str(k + 1) not in used]

    def arguments(self, cursor: Cursor, use: Token) -> list[Tokens] | None:
        """Move past the arguments, if they are all there."""
        if self.parameters is None:
            return None
        ahead, arguments = cursor.ahead(), []
        for parameter in self.parameters:
            if (argument := parameter.take(ahead, use)) is None:
                return None
            arguments += [argument] * (parameter.form != "fixed")
        cursor.move_to(ahead)
        return arguments

    def expansion(self, use: Token, arguments: Sequence[Tokens] = ()) -> Iterator[Token]:
        """Its text, which stands at the line that uses it. Comments and arguments keep their own lines."""
        outer, numbered = use.origin, {str(k): argument for k, argument in enumerate(arguments, 1)}
        origin = Origin((*outer.macros, use.name), outer.sure and self.sure, outer.packaged or self.packaged)
        body = iter(self.body)
        for token in body:
            if token.text == "#" and (token := next(body, token)).text in numbered:
                yield from (x.doubted(unless=origin.sure) for x in numbered[token.text])
            else:
                yield token if token.kind == "comment" else Token(token.kind, token.text, use.path, use.line, origin)


def _def_parameters(cursor: Cursor) -> tuple[Parameter, ...] | None:
    """Those of TeX's own definitions, such as `[#1]#2`."""
    pattern: list[Token] = []
    while (token := (ahead := cursor.ahead()).next()) and token.text not in ("{", "}"):
        pattern.append(token)
        cursor.move_to(ahead)
    fixed, *numbered = spelling(pattern).split("#")
    if not all(part[:1].isdigit() for part in numbered):
        return None
    delimited = (Parameter("until", part[1:]) if part[1:] else Parameter() for part in numbered)
    return *([Parameter("fixed", fixed)] if fixed else []), *delimited


def _latex_parameters(cursor: Cursor) -> tuple[Parameter, ...] | None:
    """Those of LaTeX's definitions, such as `[2][default]`."""
    count, default = cursor.option() or "0", cursor.group("[]")
    if count not in list("0123456789"):
        return None
    first = Parameter() if default is None else Parameter("between", "[]", default)
    return (first, *[Parameter()] * 8)[: int(count)]


def _document_parameters(cursor: Cursor) -> tuple[Parameter, ...] | None:
    r"""Those of \NewDocumentCommand, such as `{s O{default} m}`."""
    letters, parameters = cursor.within(cursor.group() or []), []
    while token := letters.single():
        if (letter := token.text) in ("s", "t"):
            parameters.append(Parameter("flag", "*" if letter == "s" else written(letters.item())))
        elif letter.lower() in ("o", "g", "d", "r"):
            marks = {"o": "[]", "g": "{}"}.get(letter.lower()) or written(letters.item()) + written(letters.item())
            if len(marks) != 2:
                return None
            parameters.append(Parameter("between", marks, letters.item() if letter.isupper() else None))
        elif letter == "m":
            parameters.append(Parameter())
        elif letter not in ("+", "!"):
            return None
    return tuple(parameters)


def read_definition(how: str, cursor: Cursor, packaged: bool) -> list[tuple[str, Macro]]:
    """Move past a definition, and return what it defines. An environment is two macros, for its two ends."""
    cursor.take("*")
    name = written(cursor.item()).removeprefix("\\")
    read = _def_parameters if how in DEFS else _document_parameters if "Document" in how else _latex_parameters
    macros = [(name, Macro(read(cursor), cursor.item() or [], how, packaged))]
    if how.lower().endswith("environment"):
        macros.append((f"end{name}", Macro((), cursor.item() or [], how, packaged)))
    return macros
