"""Claim files, of which the shipped catalogues are two."""

import os
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from ...theory import InputError, get_algebra
from ...theory.reading import decode_text
from .. import limits
from ..files import read_bytes
from ..language.definitions import definition_sources, unused_faults
from ..language.errors import suggestion
from ..parsing import parse
from .entries import Catalogue, Entry, Postponed, check_choices, stems_of
from .manuscripts.claims import read_manuscript

FORMAT = 1

SHIPPED = ("paper", "classics")

_TEXT = ("statement", "same_as", "title", "source", "note", "algebra", "group", "refutes", "repairs", "expect")
_CLAIM_KEYS: dict[str, type] = {**dict.fromkeys(_TEXT, str), "aliases": list, "derive": bool, "mend": bool}
_FILE_KEYS: dict[str, type] = {
    "format": int,
    "title": str,
    "citation": str,
    "algebra": str,
    "definitions": dict,
    "claims": dict,
}
_KINDS = {str: "text in quotes", list: "a list", bool: "true or false", int: "a whole number", dict: "a table"}


def _check_keys(table: Mapping[str, Any], known: Mapping[str, type]) -> None:
    for key, value in table.items():
        if key not in known:
            raise InputError(f"unknown key {key!r}{suggestion(key, known)}")
        if type(value) is not known[key] or (type(value) is list and not all(isinstance(x, str) for x in value)):
            raise InputError(f"{key} must be {_KINDS[known[key]]}{' of text' * (known[key] is list)}")


def _tables(claims: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """TOML reads [claims.thm-3.17] as a table 17 inside a table thm-3; the dots are put back."""
    for name, table in claims.items():
        if not isinstance(table, dict):
            raise InputError(f"claim {prefix + name!r} must be a table, [claims.{prefix + name}], with a statement")
        inner = {key: value for key, value in table.items() if isinstance(value, dict)}
        if len(inner) < len(table) or not table:
            yield prefix + name, {key: value for key, value in table.items() if key not in inner}
        yield from _tables(inner, f"{prefix}{name}.")


def _entry(
    name: str,
    tables: Mapping[str, dict[str, Any]],
    algebra: str,
    definitions: Mapping[str, str],
    postponed: Postponed | None,
) -> Entry:
    fields = dict(tables[name])
    _check_keys(fields, _CLAIM_KEYS)
    if ("statement" in fields) == ("same_as" in fields):
        raise InputError("it needs a statement" if "same_as" not in fields else "it has both statement and same_as")
    original = fields.pop("same_as", name)
    if "statement" not in tables.get(original, {}):
        raise InputError(f"same_as names {original!r}, and no claim with a statement has that id")
    check_choices(fields)
    fields.pop("statement", None)
    text, algebra = tables[original]["statement"], fields.pop("algebra", algebra)
    fields["aliases"] = tuple(fields.get("aliases", ()))
    if postponed and isinstance(text, str) and postponed((name, *fields["aliases"])):
        return Entry.unparsed(name, text, algebra, **fields)
    return Entry(name, parse(text, algebra, definitions=definitions), **fields)


def _check_names(entries: Sequence[Entry]) -> None:
    """No two claims may share an id, and an id that a claim refers to must be there."""
    stems = stems_of(name for x in entries for name in (x.id, *x.aliases, x.refutes or "", x.repairs or ""))
    taken, unparsed = set[str](), {name for x in entries if not x.parsed for name in (x.id, *x.aliases)}
    for entry in entries:
        if twice := taken.intersection(names := entry.names(stems)):
            raise InputError(f"two claims have the id {min(twice)!r}")
        taken.update(names)
    for entry in entries:
        for key, target in (("refutes", entry.refutes), ("repairs", entry.repairs)):
            if target is not None and target not in taken and unparsed.isdisjoint(stems_of([target])):
                raise InputError(
                    f"claim {entry.id!r}: {key} names {target!r}, which is no id{suggestion(target, taken)}"
                )


def _catalogue(text: str, algebra: str | None, title: str, postponed: Postponed | None = None) -> Catalogue:
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = "; text with backslashes goes in 'single quotes'" if "\\" in str(error) else ""
        raise InputError(f"not valid TOML: {error}{hint}") from None
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(f"it has format {document['format']!r}, and this maxcheck reads format {FORMAT}")
    _check_keys(document, _FILE_KEYS)
    if algebra and document.get("algebra", algebra) != algebra:
        raise InputError(f"it is written for {document['algebra']}, and {algebra} was asked for")
    default = get_algebra(algebra or document.get("algebra", "max-times")).name
    definitions = document.get("definitions", {})
    definition_sources(definitions)
    try:
        listed = list(_tables(document.get("claims", {})))
    except RecursionError:
        raise InputError("its tables are nested too deeply") from None
    if not listed:
        raise InputError("it has no claims; each is a table [claims.ID] with a statement")
    entries, tables = [], dict(listed)
    for name, _ in listed:
        try:
            entries.append(_entry(name, tables, default, definitions, postponed))
        except InputError as error:
            raise type(error)(f"claim {name!r}: {error}") from None
    _check_names(entries)
    for _, fault in (
        unused_faults(definitions, [entry.claim for entry in entries]) if all(x.parsed for x in entries) else ()
    ):
        raise InputError(fault)
    return Catalogue(tuple(entries), document.get("title", title), document.get("citation", ""))


def load_claims(
    path: str | PathLike[str] | None = None, algebra: str | None = None, postponed: Postponed | None = None
) -> Catalogue:
    """Read a claim file, a manuscript or a shipped catalogue. `algebra` is for the claims that name none."""
    if path is None or (os.fspath(path) in SHIPPED and not os.path.isfile(path)):
        return _catalogue(files(__package__).joinpath(f"{path or 'paper'}.toml").read_text("utf-8"), algebra, "")
    if Path(path).suffix.lower() in (".tex", ".ltx", ".latex"):
        return read_manuscript(Path(path), algebra, postponed)
    text = decode_text(read_bytes(Path(path), limits.CLAIM_FILE_BYTES), str(path))
    try:
        return _catalogue(text, algebra, Path(path).stem, postponed)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
