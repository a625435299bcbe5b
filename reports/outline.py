"""How the results of a run are arranged, whatever the format."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import quote

from ..search import Coverage, Mend, Result, Results, wording

SECTIONS = {
    "false": ("False statements", "Each counterexample was checked in exact arithmetic, from the definitions."),
    "stated": ("Statements without a counterexample", "Each stands only as far as its evidence goes."),
    "converse": ("Converses", "These were derived here. One that fails is no error in the source."),
    "hypothesis": ("Dropped hypotheses", "Each statement that stands, with one hypothesis left out at a time."),
    "variant": ("Other readings", "Variants of the statements, and open questions. The source does not claim these."),
    "repair": ("Repairs", "Offered here in place of the false statements. The source does not claim these."),
}

_DERIVATIONS = {"converse": "converse", "forward": "left to right", "backward": "right to left"}
_METHODS = {"all reals": "All real entries", "random": "Random cases", "the one case": "Exact evaluation"}
STATUSES = {"none": "none", "found": "found", "unknown": "undecided", "declined": "not tried", "timeout": "timed out"}


@dataclass(eq=False)
class Item:
    """A result, with its place among the others."""

    result: Result
    anchor: str
    aliases: list[str]
    """Further anchors."""
    label: str = ""
    """A short name that tells it from the others, if it has one."""
    parent: "Item | None" = None
    repaired: "Item | None" = None
    example: "Item | None" = None
    """The example in which the source prints its own counterexample."""
    directions: list["Item"] = field(default_factory=list)
    converses: list["Item"] = field(default_factory=list)
    weakenings: list["Item"] = field(default_factory=list)
    repairs: list["Item"] = field(default_factory=list)

    @property
    def refuted(self) -> bool:
        """Whether there is a counterexample."""
        return self.result.verdict == "refuted"

    @property
    def numbered(self) -> bool:
        """Whether its source is like `Theorem 3.24`, and not a place in the running text."""
        return bool(re.fullmatch(r"\w+ [\d.]+", self.result.source))

    @property
    def name(self) -> str:
        """Its place in the source, such as `Theorem 3.24, left to right`, or else its id."""
        result = self.result
        if not result.source:
            return "The claim" if result.id == "claim" else result.id
        how = f"without {result.dropped}" if result.dropped else _DERIVATIONS.get(result.derivation or "")
        return f"{result.source}, {how}" if how else result.source

    @property
    def title(self) -> str:
        """What it says, unless its name tells that already."""
        return "" if self.result.derivation and self.result.source else self.result.title

    @property
    def told_by_direction(self) -> bool:
        """Whether one of its two directions has the same counterexample, which is then shown there only."""
        return self.refuted and any(item.result.witness == self.result.witness for item in self.directions)


def brief(result: Result) -> str:
    """The outcome, for a line of a table."""
    if result.dropped:
        return "; ".join([wording.necessity(result), *wording.obstacles(result)])
    if result.verdict == "refuted":
        return f"fails at n = {result.n}"
    return result.summary.removeprefix("unrefuted: ")


def mend_evidence(result: Result, mend: Mend) -> str:
    """How far a false claim holds with an extra hypothesis."""
    if not mend.proved_up_to:
        return "not proved at any size"
    return brief(Result(claim=mend.claim, verdict="unrefuted", proved_up_to=mend.proved_up_to, size=result.size))


def coverage_table(result: Result) -> tuple[list[str], dict[int, list[Coverage | None]]]:
    """The methods that were used; and for each size, what each method did."""
    # Two engines may try one finite set. The one that got to the end speaks for it.
    rows = sorted(result.coverage, key=lambda row: row.status in ("none", "found"))
    cells = {(_METHODS.get(row.domain, f"All cases over {row.domain}"), row.n): row for row in rows}
    for row in result.coverage:
        if row.engine == "exhaustive" and row.status == "none" and row.n <= result.proved_up_to:
            implied = Coverage("solver", row.n, "all reals", "none", note="since only the pattern matters")
            cells.setdefault((_METHODS["all reals"], row.n), implied)
    methods = sorted({method for method, _ in cells}, key=lambda method: (method != _METHODS["all reals"], method))
    return methods, {n: [cells.get((method, n)) for method in methods] for n in sorted({n for _, n in cells})}


def _items(results: Results) -> list[Item]:
    taken: Counter[str] = Counter()

    def anchor(name: str) -> str:
        # Quoting leaves no colon, so the page's own anchors, which all have one, are safe.
        text = quote(name, errors="replace") or "claim"
        taken[text] += 1
        return text if taken[text] == 1 else f"{text}:{taken[text]}"

    items = [Item(result, anchor(result.id), []) for result in results]
    by_id = {item.result.id: item for item in items}
    names = Counter(item.name for item in items)
    for item in items:
        result = item.result
        item.aliases = [anchor(alias) for alias in result.aliases]
        item.label = item.name if not result.source or (names[item.name] == 1 and len(item.name) <= 20) else ""
        item.parent, item.repaired = by_id.get(result.parent or ""), by_id.get(result.repairs or "")
        item.example = by_id.get(result.printed.source) if result.printed else None
        if item.repaired:
            item.repaired.repairs.append(item)
        if parent := item.parent:
            if result.group in ("converse", "hypothesis"):
                (parent.converses if result.group == "converse" else parent.weakenings).append(item)
            # A false direction must not hide inside an equivalence for which the search fell short.
            elif not parent.result.parent and (parent.refuted or not item.refuted):
                parent.directions.append(item)
    return items


def _strength(item: Item) -> tuple[bool, bool, int]:
    result = item.result
    return result.verdict == "vacuous", bool(result.size), 0 if result.size else -result.proved_up_to


class Outline:
    """The results by section. The two directions of an equivalence go with it, and are not counted again."""

    def __init__(self, results: Results) -> None:
        self.results, self.items = results, _items(results)
        self.partial = results.partial or any(result.partial for result in results)
        self.sections: dict[str, list[Item]] = {key: [] for key in SECTIONS}
        for item in self.items:
            if not (item.parent and item in item.parent.directions):
                group = item.result.group
                self.sections["false" if item.refuted and group == "stated" else group].append(item)
        # A numbered theorem matters more than a remark in the running text.
        self.sections["false"].sort(key=lambda item: not item.numbered)

    @property
    def title(self) -> str:
        """The title of the claim file, or a plain one."""
        return self.results.title or ("Check of a claim" if len(self.items) == 1 else "Check of claims")

    @property
    def headline(self) -> str:
        """The outcome in one sentence, without its full stop."""
        false, stated = len(self.sections["false"]), len(self.sections["false"]) + len(self.sections["stated"])
        if len(self.items) == 1:
            headlines = {"refuted": "The claim is false", "vacuous": "The claim is vacuous, as far as it was checked"}
            return headlines.get(self.items[0].result.verdict, "No counterexample was found")
        if not stated:
            refuted = sum(item.refuted for item in self.items)
            return f"{wording.counted(len(self.items), 'claim')} checked, {refuted} refuted"
        if stated == 1:
            return "The statement is false" if false else "No counterexample to the statement was found"
        if not false:
            return f"No counterexample was found to any of the {stated} statements"
        return f"{false} of the {stated} statements {'is' if false == 1 else 'are'} false"

    def by_evidence(self) -> dict[str, list[Item]]:
        """The statements without a counterexample, gathered by their summary, the furthest checked first."""
        groups = defaultdict(list)
        for item in sorted(self.sections["stated"], key=_strength):
            result = item.result
            # A finished proof is gathered by its bound alone. Its entry tells why the bound is no higher.
            finished = (
                result.verdict == "unrefuted" and result.proved_up_to and not (result.timed_out or result.partial)
            )
            groups[brief(result).split("; ")[0] if finished else brief(result)].append(item)
        return groups


def with_directions(items: Iterable[Item]) -> list[Item]:
    """Each item, followed by its directions."""
    return [member for item in items for member in (item, *item.directions)]
