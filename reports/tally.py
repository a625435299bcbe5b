"""The outcome of a run, in a few sentences."""

from collections import Counter
from collections.abc import Sequence

from ..search.results.records import Unread
from ..search.results.wording import counted
from .outline import Item, Outline

_ALONE = {
    "refuted": "The claim is false",
    "expected": "The claim is refuted, as its author expects",
    "proved": "The claim is proved for every n",
    "axiom": "The claim only restates one of maxcheck's axioms",
    "unrefuted": "No counterexample was found",
    "vacuous": "The claim is vacuous, as far as it was checked",
    "unchecked": "The claim was not checked",
}


def _agreeing(count: int, one: str, several: str) -> str:
    return f"{count:,} {one if count == 1 else several}"


def _ids(items: Sequence[Item], named: bool) -> str:
    return f": {', '.join(item.result.id for item in items)}" if named and items else ""


def _count(items: Sequence[Item], where: str, named: bool) -> str:
    """How many are false, how many are proved for every n or are axioms, and how many were not reached."""
    kinds, false = Counter(item.kind for item in items), [item for item in items if item.refuted]
    total = counted(len(items), where.format("statement"), where.format("statements"))
    parts = [f"{len(false):,} of {total} {'is' if 1 in (len(false), len(items)) else 'are'} false{_ids(false, named)}"]
    if proved := kinds["proved"]:
        parts.append(f"{_agreeing(proved, 'is', 'are')} proved for every n")
        if cited := sum(bool(x.kind == "proved" and x.result.proof and x.result.proof.laws) for x in items):
            parts[-1] += f", {cited:,} of them by citing a known law" if proved > 1 else ", by citing a known law"
    if kinds["axiom"]:
        parts.append(f"{_agreeing(kinds['axiom'], 'only restates', 'only restate')} one of maxcheck's axioms")
    if kinds["unchecked"]:
        parts.append(f"{_agreeing(kinds['unchecked'], 'was', 'were')} not checked")
    return "; ".join(parts)


def _statements(run: Outline, named: bool) -> list[str]:
    """Numbered results are kept apart from remarks in the text."""
    statements = run.statements
    numbered, loose = ([item for item in statements if item.numbered == kind] for kind in (True, False))
    if numbered and loose and all(item.result.source for item in loose):
        return [_count(numbered, "numbered {}", named), _count(loose, "{} in the running text", named)]
    return [_count(statements, "{}", named)] if statements else []


def _expectations(run: Outline, named: bool) -> list[str]:
    phrases = {
        "expected": ("claim is refuted, as its author expects", "claims are refuted, as their author expects"),
        "unexpected": (
            "claim that was expected to be refuted was not",
            "claims that were expected to be refuted were not",
        ),
    }
    found = {key: items for key in phrases if (items := run.sections[key])}
    return [_agreeing(len(items), *phrases[key]) + _ids(items, named) for key, items in found.items()]


def _unread(unread: Sequence[Unread]) -> str:
    """One with no text stands for a whole file or folder."""
    lines = sum(bool(x.text) for x in unread)
    parts = [f"{_agreeing(lines, 'claim line was', 'claim lines were')} not read"] * bool(lines)
    if places := len(unread) - lines:
        parts.append(f"{counted(places, 'file or folder', 'files or folders')} could not be searched for claims")
    return ", and ".join(parts)


def tally(run: Outline, named: bool = False) -> list[str]:
    """The count in sentences, without full stops; with the ids of the false statements if they are to be `named`."""
    sentences = _statements(run, named) + _expectations(run, named)
    if not sentences:
        refuted, reached = sum(x.refuted for x in run.items), sum(x.result.reached for x in run.items)
        sentences = [f"{counted(reached, 'claim')} checked, {refuted} refuted"]
    # In the first sentence, so that nobody can quote the count without it.
    if run.results.unread:
        sentences[0] += f"; but {_unread(run.results.unread)}"
    if unclaimed := len(run.results.unclaimed):
        subject = _agreeing(unclaimed, "theorem has no claim, and was", "theorems have no claim, and were")
        sentences.append(f"{subject} not checked")
    return sentences


def headline(run: Outline) -> str:
    """The outcome, without its last full stop."""
    if not run.single:
        return ". ".join(tally(run))
    return _ALONE[run.items[0].kind] + ", though it was expected to be refuted" * bool(run.sections["unexpected"])
