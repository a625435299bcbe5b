r"""Which file an \input, or one of its relatives, names."""

import os
import re
from contextlib import suppress
from pathlib import Path

from ....theory import InputError
from .cursor import Cursor, Token, Tokens, written
from .macros import Macro
from .meanings import IMPORTS, Meanings
from .sources import Folder

_PART_OF_TEX = ("glyphtounicode", "xy", "xypic", "epsf", "psfig", "pictex", "amssym", "mssymb", "pdfcolor")
_ADVICE = "; to go on without it, end the line with % maxcheck skip"


class Includes:
    def __init__(self, main: Path, folder: Folder, meanings: Meanings) -> None:
        self._main, self._folder, self._meanings = main, folder, meanings
        self._optional = set[str]()
        self.only: list[str] | None = None
        r"""What \includeonly lists. Other files are read too, but need not exist."""

    def _name(self, cursor: Cursor, tokens: Tokens) -> str:
        return written(self._meanings.spelled(cursor, tokens)).replace("\\jobname", self._main.stem).replace('"', "")

    def _bare_name(self, cursor: Cursor) -> list[Token]:
        """TeX's own form has no braces, and ends at a space."""
        tokens, quoted = list[Token](), False
        while token := self._meanings.expanded(ahead := cursor.ahead(), spaces=bool(tokens)):
            plain = token.kind == "text" and token.text not in ("{", "}")
            if not (plain or token.name == "jobname" or (quoted and token.text == " ")):
                break
            tokens.append(token)
            quoted ^= token.text == '"'
            cursor.move_to(ahead)
        return tokens

    def read(self, how: str, cursor: Cursor, base: Path) -> tuple[str, Path]:
        """Move past the arguments. Return the name of the file, and the folder that is the current one for it."""
        if how in IMPORTS:
            cursor.take("*")
            base = (base if how.startswith("sub") else self._folder.path) / self._name(cursor, cursor.item() or [])
        if how == "includestandalone":
            cursor.option()
        return self._name(cursor, cursor.group() or self._bare_name(cursor)), base

    def find(self, name: str, base: Path, use: Token, cursor: Cursor) -> Path | None:
        listed = self._meanings["input@path"]
        more = re.findall(r"\{([^{}]*)\}", self._name(cursor, listed.body)) if isinstance(listed, Macro) else []
        folders = [base, self._folder.path, *(self._folder.path / x for x in more), use.path.parent]
        self._folder.work(10 * len(folders), use.path, use.line)
        return self._folder.find([name] if name.endswith(".tex") else [f"{name}.tex", name], folders, use.place)

    def require(self, how: str, name: str, base: Path, use: Token, cursor: Cursor) -> Path | None:
        """As `find`, but a file that TeX would need has to be there, since it may have claims."""
        try:
            if path := self.find(name, base, use, cursor):
                return path
        except InputError as error:
            if use.origin.packaged:
                return None
            raise type(error)(f"{error}{_ADVICE}") from None
        left_out = how == "include" and self.only is not None and name not in self.only
        optional = how == "InputIfFileExists" or name.removesuffix(".tex") in self._optional
        if left_out or optional or use.origin.packaged or name.partition(".")[0] in _PART_OF_TEX:
            return None
        raise use.place.error(f"\\{how} names {name}, and there is no such file in {base}{os.sep}{_ADVICE}")

    def exists(self, tokens: Tokens, base: Path, use: Token, cursor: Cursor) -> bool | None:
        """A file that is not in the folder may be among TeX's own, or be written by it."""
        self._optional.add((name := self._name(cursor, tokens)).removesuffix(".tex"))
        with suppress(InputError):
            return bool(self.find(name, base, use, cursor)) or None
        return None
