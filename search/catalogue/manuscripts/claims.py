"""From the directives of a manuscript to a catalogue. Every error names the file and the line."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count, groupby
from pathlib import Path
from typing import Any

from ....theory import InputError, get_algebra
from ...language.claim import Claim, read_claim
from ...language.definitions import unused_faults
from ...language.syntax import read
from ...parsing import dialect, parse
from ...printable import printable
from ...results.records import Unclaimed, Unread
from ..entries import Catalogue, Entry, Postponed, check_choices, stems_of
from .directives import HEAD, OPTIONS, Directive, read_directives
from .outline import Environment, Outline
from .scanning import Scanner
from .sources import Place
from .unread import find_unread, unread_line

_POSITION = re.compile(r"(?:line (\d+), )?column \d+ of the claim: ")


def _placed(error: InputError, lines: Sequence[tuple[Place, str]], others: Sequence[Directive] = ()) -> InputError:
    """The error in a text that begins with `lines`, at the comment that it is about."""
    position = _POSITION.match(str(error))
    first = next((k for k, (_, text) in enumerate(lines, 1) if text), 1)
    line = int(position[1] or first) if position else first
    place, problem = lines[min(line, len(lines)) - 1][0], str(error)[position.end() if position else 0 :]
    if line > len(lines):
        shown = problem.split("\n")[-2].strip(" .,")
        place = next((at for other in others for at, text in other.lines if shown in text), place)
    return type(error)(f"{place}: {problem}")


def _typed(directive: Directive) -> str:
    return "\n".join(text for _, text in directive.lines)


class _Definitions:
    """The definitions of a manuscript, each of which serves all of its claims."""

    def __init__(self, directives: Sequence[Directive]) -> None:
        self._by_name: dict[str, Directive] = {}
        self._table: dict[str, str] = {}
        for directive in directives:
            if not (head := HEAD.match(directive.text)):
                raise directive.place.error("a definition is written like normal(X) = BODY")
            try:
                bindings = read(f"true where\n{_typed(directive)}").children[2].children
            except InputError as error:
                raise _placed(error, [directive.lines[0], *directive.lines]) from None
            if len(bindings) > 1:
                raise directive.place.error("give each definition a % maxcheck define: line of its own")
            first = self._by_name.setdefault(name := str(bindings[0].children[0]), directive)
            if first.text != directive.text:
                raise directive.place.error(f"{name} is already defined at {first.place}")
            self._table[head[1].strip()] = directive.text[head.end() :]

    def parse(self, directive: Directive, algebra: str) -> Claim:
        texts = [text for _, text in directive.lines]
        for k in range(1, min(len(texts), 20)):
            # Side by side, the end of one and the start of the other could be read as a product.
            if self._is_claim(texts[:k], algebra) and self._is_claim(texts[k:], algebra):
                problem = "consecutive lines are one claim, and these are two; put a blank line or 'and' between them"
                raise directive.lines[k][0].error(problem)
        try:
            return parse(directive.text, algebra, definitions=self._table)
        except InputError as error:
            failure = error
        # Read with the lines as they were typed, the same error tells which of them it is on.
        try:
            read_claim(_typed(directive), dialect(algebra), {k: f"\n{_typed(x)}" for k, x in self._by_name.items()})
        except InputError as error:
            failure = error
        raise _placed(failure, directive.lines, list(self._by_name.values())) from None

    def check_unused(self, claims: Sequence[Claim]) -> None:
        for name, fault in unused_faults(self._table, claims):
            raise self._by_name[name].place.error(fault)

    def _is_claim(self, texts: Sequence[str], algebra: str) -> bool:
        with suppress(InputError):
            return bool(parse(" ".join(texts), algebra, definitions=self._table))
        return False


def _algebras(directives: Sequence[Directive], asked: str | None) -> dict[Place, str]:
    """The algebra of each claim. One that is named in a theorem is for that theorem, and any other holds from there."""
    claims = [directive for directive in directives if not directive.key]
    claimed = {claim.theorem for claim in claims}
    local: dict[Environment | None, str] = {}
    running: dict[Place, str | None] = {}
    current = None
    for directive in directives:
        if not directive.key:
            running[directive.place] = current
        if directive.key != "algebra":
            continue
        try:
            name = get_algebra(directive.text).name
        except InputError as error:
            raise _placed(error, directive.lines) from None
        if (theorem := directive.theorem) and (theorem.asserts or theorem in claimed):
            if local.setdefault(theorem, name) != name:
                raise directive.place.error(f"this {theorem.name} is already in {local[theorem]}")
        elif asked and asked != name and not running:
            raise directive.place.error(f"it is written for {name}, and {asked} was asked for")
        elif claims and len(running) == len(claims) and not current:
            raise directive.place.error("the algebra holds for the claims after it, and there are none; move it up")
        else:
            current = name
    return {x.place: local.get(x.theorem) or running[x.place] or asked or "max-times" for x in claims}


def _owners(directives: Sequence[Directive]) -> Iterator[tuple[Directive, Directive]]:
    """Each option with its claim: the one beside it, or else the only one in its theorem."""
    inside = defaultdict[Environment | None, list[Directive]](list)
    for claim in (x for x in directives if not x.key and x.theorem):
        inside[claim.theorem].append(claim)
    for _, run in groupby((x for x in directives if x.key in ("", *OPTIONS)), lambda x: x.block):
        block, owner = list(run), None
        # A block that begins with an option has each option above its claim.
        if block[0].key:
            block.reverse()
        first = [x for x in block if not x.key][:1]
        for directive in block:
            if not directive.key:
                owner = directive
            elif len(owners := [owner] if owner else first or inside[directive.theorem]) == 1:
                yield directive, owners[0]
            else:
                problem = f"put % maxcheck {directive.key}: on the line after the claim that it is about"
                raise directive.place.error(problem)


def _options(directives: Sequence[Directive]) -> dict[Place, dict[str, Any]]:
    options: dict[Place, dict[str, Any]] = {x.place: {} for x in directives if not x.key}
    for option, claim in _owners(directives):
        own, value = options[claim.place], option.text.strip("\"'")
        if own.setdefault(option.key, value) != value or not value:
            raise option.place.error(f"a claim takes one {option.key}")
        try:
            check_choices(own)
        except InputError as error:
            raise _placed(error, option.lines) from None
    return options


def _ids(claims: Sequence[Directive], options: Mapping[Place, Mapping[str, Any]], folder: Path) -> Iterator[str]:
    """The label of each claim's environment, with -2, -3... for its further claims. With no label, its place."""
    homes = [claim.theorem or next((x for x in claim.around if x.label), None) for claim in claims]
    taken, labelled = {home.label for home in homes if home}, dict[Environment, Iterator[int]]()
    for claim, home in zip(claims, homes, strict=True):
        if "id" in options[claim.place]:
            yield options[claim.place]["id"]
        elif not home or not home.label:
            yield f"{Path(os.path.relpath(claim.place.path, folder)).as_posix()}:{claim.place.line}"
        elif home not in labelled:
            labelled[home] = count(2)
            yield home.label
        else:
            taken.add(name := next(x for k in labelled[home] if (x := f"{home.label}-{k}") not in taken))
            yield name


def _unclaimed(theorem: Environment) -> Unclaimed:
    return Unclaimed(theorem.label, theorem.kind + f" ({theorem.title})" * bool(theorem.title), str(theorem.place))


class NoClaims(InputError):
    """A walk through a manuscript has met no claim."""


def _no_claims(path: Path, unclaimed: Sequence[Unclaimed], unread: Sequence[Unread]) -> InputError:
    lines = [f"{path} has no claims; write one inside a theorem, as a comment % maxcheck: CLAIM"]
    lines += (f"{x.location}: {x.name} {x.label}".rstrip() for x in unclaimed)
    if unread:
        lines = [f"{path} has no claims that could be read", *map(unread_line, unread), *lines[1:]]
    return NoClaims("\n".join(map(printable, lines)))


def _stated(catalogue: Catalogue) -> set[tuple[object, ...]]:
    return {(x.id, x.location, x.claim.text, x.claim.algebra.name, x.expect) for x in catalogue.entries}


def read_manuscript(path: Path, algebra: str | None = None, postponed: Postponed | None = None) -> Catalogue:
    """The claims in the comments of a manuscript, and its theorems that have none.

    If switches choose between versions, those of all the versions are taken, provided that they go together.
    """
    scanner, typeset = Scanner(path), None
    try:
        typeset = read_version(scanner, path, algebra, postponed)
    except NoClaims as error:
        failure = error
    if scanner.has_versions and (typeset is None or typeset.unread):
        with suppress(InputError):
            every = read_version(Scanner(path, scanner), path, algebra, postponed)
            if typeset is None or _stated(typeset) < _stated(every):
                return every
    if typeset is None:
        raise failure
    return typeset


def read_version(
    scanner: Scanner, path: Path, algebra: str | None = None, postponed: Postponed | None = None
) -> Catalogue:
    """The catalogue of what one walk reads."""
    outline = Outline()
    for event in scanner.events():
        outline.add(event)
    directives, prose = read_directives(outline.comments)
    # A file that is included twice has its claims checked once.
    directives = list({x.place: x for x in directives}.values())
    reached = [*prose, *(place for directive in directives for place, _ in directive.lines)]
    unread = find_unread(scanner.folder, reached, scanner.passed)
    claims = [directive for directive in directives if not directive.key]
    claimed = {_unclaimed(claim.theorem) for claim in claims if claim.theorem}
    theorems = dict.fromkeys(_unclaimed(x) for x in outline.theorems if x.asserts)
    unclaimed = tuple(theorem for theorem in theorems if theorem not in claimed)
    definitions = _Definitions([directive for directive in directives if directive.key == "define"])
    algebras, options = _algebras(directives, algebra and get_algebra(algebra).name), _options(directives)
    if not claims:
        raise _no_claims(path, unclaimed, unread)
    entries, taken = [], dict[str, Place]()
    stems = stems_of(names := list(_ids(claims, options, path.parent)))
    for claim, name in zip(claims, names, strict=True):
        title = claim.theorem.title if claim.theorem else ""
        fields: dict[str, Any] = {
            "title": title,
            "expect": options[claim.place].get("expect"),
            "location": str(claim.place),
        }
        if postponed and postponed([name]):
            entries.append(Entry.unparsed(name, claim.text, algebras[claim.place], **fields))
        else:
            entries.append(Entry(name, definitions.parse(claim, algebras[claim.place]), **fields))
        for member in entries[-1].names(stems):
            if taken.setdefault(member, claim.place) != claim.place:
                problem = f"the claim at {taken[member]} also has the id {member!r}"
                raise claim.place.error(f"{problem}; change one label, or add a line % maxcheck id: NAME")
    if all(entry.parsed for entry in entries):
        definitions.check_unused([entry.claim for entry in entries])
    return Catalogue(tuple(entries), outline.title or path.stem, "", unclaimed, unread, tuple(map(str, reached)))
