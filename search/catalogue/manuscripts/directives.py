"""The comments that speak to maxcheck. One that seems meant for it, and cannot be read, is an error."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher

from ...language.errors import nearest, suggestion
from .cursor import uncommented
from .outline import Environment
from .scanning import Comment
from .sources import Place
from .unread import is_addressed

OPTIONS = ("expect", "id")
"""What may be said of one claim."""

_KEYS = ("algebra", "define", *OPTIONS)
_DIRECTIVE = re.compile(r"%+\s*maxcheck(?:\s+(\w+))?\s*:(.*)", re.IGNORECASE)
_LIKE_ONE = re.compile(rf"%+[^\w%]*([\w-]+(?: check)?)(?:\s+(?:{'|'.join(_KEYS)}))?\s*:", re.IGNORECASE)
_FORMULA = re.compile(r"\w\(|[=<>≤≥≠⇒]")
_GOES_ON = re.compile(r"<?=>|[⇒⇔]|\\(implies|iff)\b|(and|or|where)\b")
_UNFINISHED = re.compile(r"(\b(and|or|not|where|with|if|then|else)|[=<>⇒⇔:,(+])$")
HEAD = re.compile(r"(\w+\s*(?:\([\w\s,]*\))?)\s*:?=(?![=>])")


@dataclass
class Directive:
    """A claim, whose key is empty; a definition; or a setting."""

    key: str
    lines: list[tuple[Place, str]]
    around: tuple[Environment, ...]
    block: int
    """Directives on consecutive lines have the same one."""

    @property
    def place(self) -> Place:
        return self.lines[0][0]

    @property
    def text(self) -> str:
        return " ".join(text for _, text in self.lines if text)

    @property
    def theorem(self) -> Environment | None:
        return next((environment for environment in self.around if environment.kind), None)


def _refuse_if_mistyped(comment: Comment, after_claim: bool) -> None:
    text, forms = comment.text.lstrip("% \t"), "% maxcheck: CLAIM, or % maxcheck KEY: VALUE"
    if "%" in comment.text.lstrip("%").lstrip()[:1]:
        return
    if after_claim and (link := _GOES_ON.match(text)) and (not link[0].isalpha() or _FORMULA.search(text)):
        raise comment.place.error("this seems to go on with the claim above; begin each of its lines with % maxcheck:")
    like = _LIKE_ONE.match(comment.text)
    if like and SequenceMatcher(None, like[1][:30].lower(), "maxcheck").ratio() >= 0.8:
        raise comment.place.error(f"this comment is mistyped; write {forms}")
    if said := re.match(r"(?i)max-?check\b\W*(\w*)(.*)", text):
        if said[1].lower() == "skip":
            raise comment.place.error("% maxcheck skip belongs at the end of the line of an \\input or \\include")
        if _FORMULA.search(text) or (nearest(said[1], _KEYS) and len(said[2].split()) <= 1):
            raise comment.place.error(f"a colon is missing or misplaced; write {forms}")


def _continues(last: Directive, key: str, text: str, alone: bool) -> bool:
    if key != last.key or key not in ("", "define"):
        return False
    if _GOES_ON.match(text) or _UNFINISHED.search(last.lines[-1][1]):
        return True
    return not HEAD.match(text) if key else alone


def read_directives(comments: Iterable[tuple[Comment, tuple[Environment, ...]]]) -> tuple[list[Directive], set[Place]]:
    """The directives in their order, with those of several lines joined; and the lines that only mention maxcheck."""
    directives: list[Directive] = []
    previous, commented_out, prose = None, 0, set()
    for comment, around in comments:
        place, above = comment.place, Place(comment.place.path, comment.place.line - 1)
        commented_out, previous = commented_out if previous == above else 0, place
        last = directives[-1] if directives and directives[-1].lines[-1][0] == above else None
        # Some authors begin every comment with %%, but so does a directive in a theorem that is commented out.
        if commented_out > 0 and comment.text.startswith("%%") and "maxcheck" in comment.text:
            continue
        if not (found := _DIRECTIVE.match(comment.text)):
            _refuse_if_mistyped(comment, after_claim=last is not None and last.key in ("", "define"))
            if is_addressed(comment.text):
                prose.add(place)
            commented_out += comment.text.count("\\begin{") - comment.text.count("\\end{")
            continue
        key, text = (found[1] or "").lower(), uncommented(found[2])
        if key and key not in _KEYS:
            hint = suggestion(key, _KEYS) or f"; the keys are {', '.join(_KEYS)}"
            raise place.error(f"unknown key {key!r}{hint}")
        if not key and (meant := re.match(rf"({'|'.join(_KEYS)})\b(?!\()", text)):
            raise place.error(f"write % maxcheck {meant[1]}: with the colon after {meant[1]}")
        if last and last.around == around and _continues(last, key, text, comment.alone):
            last.lines.append((place, text))
        else:
            block = last.block if last and last.around == around else len(directives)
            directives.append(Directive(key, [(place, text)], around, block))
    return directives, prose
