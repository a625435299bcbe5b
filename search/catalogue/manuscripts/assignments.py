"""The commands that give others their meaning: definitions, switches, and environments that hide their text."""

import re
from dataclasses import replace

from .conditions import switch_name
from .cursor import Cursor, Token, written
from .macros import DEFINERS, Macro, read_definition
from .meanings import INCLUDES, Meanings, Primitive

_HIDDEN = (
    *("verbatim", "Verbatim", "BVerbatim", "LVerbatim", "spverbatim", "alltt", "lstlisting", "minted", "tcblisting"),
    *("comment", "filecontents", "CCSXML"),
)
_VERSIONS = re.compile(r"(exclude|include|special|mark)(comment|version)")
_SWITCHES = re.compile(r"(new|provide|set)(toggle|bool|boolean)|(toggle|bool)(true|false)")


def hides(meanings: Meanings, environment: str) -> bool:
    """Whether the text in an environment is known not to be read as TeX."""
    key = f"hides {environment}"
    return bool(meanings.value(key)) if key in meanings else environment.rstrip("*") in _HIDDEN


def assign(meanings: Meanings, how: str, use: Token, cursor: Cursor, sure: bool) -> list[Token]:
    """Heed a command, if it is an assignment. Return the comments in the text that it stores."""
    if how in DEFINERS:
        macros = read_definition(how, cursor, use.origin.packaged)
        for name, macro in macros:
            _define(meanings, name, macro, cursor, sure)
        return [token for _, macro in macros for token in macro.body if token.kind == "comment"]
    if how in ("g@addto@macro", "appto", "gappto"):
        name, more = written(cursor.item()).removeprefix("\\"), cursor.ahead().item() or []
        old = meanings[name] if name != "input@path" or name in meanings else Macro((), ())
        if isinstance(old, Macro):
            cursor.source.folder.work(len(old.body), use.path, use.line)
            meanings.assign(name, replace(old, body=[*old.body, *more]), sure)
    elif how in ("let", "NewCommandCopy", "LetLtxMacro"):
        name, _, other = written(cursor.item()), cursor.take("="), cursor.single() if how == "let" else None
        known = other.text if other else written(cursor.item())
        meanings.assign(name.removeprefix("\\"), meanings[known[1:]] if known[:1] == "\\" else Primitive(""), sure)
    elif how == "newif":
        _new_switch(meanings, written(cursor.item()).removeprefix("\\"), use, sure)
    elif switch := _SWITCHES.fullmatch(how):
        name = switch_name(how, cursor.argument())
        if switch[1] == "set" or switch[4]:
            value = switch[4] or written(meanings.spelled(cursor, cursor.group() or [])).lower()
            meanings.switch(name, {"true": True, "false": False}.get(value), sure)
        elif name not in meanings:
            _new_switch(meanings, name, use, sure)
    elif version := _VERSIONS.fullmatch(how):
        meanings.switch(f"hides {cursor.argument()}", version[1] == "exclude", sure)
    elif how in ("lstnewenvironment", "DefineVerbatimEnvironment"):
        meanings.switch(f"hides {cursor.argument()}", True, sure=True)
    return []


def _define(meanings: Meanings, name: str, macro: Macro, cursor: Cursor, sure: bool) -> None:
    if macro.definer.lower().startswith("provide") and (name in meanings or name in INCLUDES):
        return
    if macro.definer in ("edef", "xdef") and macro.parameters == ():
        body = meanings.spelled(cursor, macro.body)
        macro = replace(macro, body=body, definer="def", sure=all(x.origin.sure and not x.name for x in body))
    if macro.definer.lower().endswith("environment"):
        hidden = written(macro.body).endswith(("\\comment", "\\verbatim"))
        if hidden or name == "comment":
            meanings.switch(f"hides {name}", hidden, sure)
    meanings.assign(name, macro, sure)


def _new_switch(meanings: Meanings, name: str, use: Token, sure: bool) -> None:
    r"""As in TeX, \newif\iflong defines \longtrue to be \let\iflong\iftrue."""
    # A package sets its own switches in code that is not followed.
    meanings.switch(name, None if use.origin.packaged and "@" in name else False, sure)
    if name.startswith("if") and not (use.origin.packaged and "@" in name):
        for value in ("true", "false"):
            setter = Macro((), [use.command(x) for x in ("let", name, f"if{value}")])
            meanings.assign(name[2:] + value, setter, sure=True)
