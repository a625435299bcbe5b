"""How the results of a run are arranged, whatever the format."""

import re
import string
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from urllib.parse import quote

from ..search import Coverage, Result, Results
from ..search.results import wording

SECTIONS = {
    "false": ("False statements", "Each counterexample was checked in exact arithmetic, from the definitions."),
    "unexpected": (
        "Expected to be refuted, but not refuted",
        "The source says that these fail, and no counterexample was found.",
    ),
    "stated": ("Statements without a counterexample", "Each stands only as far as its evidence goes."),
    "expected": ("Refuted, as expected", "The source itself says that these fail, and it is right."),
    "unchecked": ("Not checked", "The run ended before these were reached, so nothing is known of them."),
    "converse": ("Converses", "These were derived here. One that fails is no error in the source."),
    "hypothesis": ("Dropped hypotheses", "Each statement that stands, with one hypothesis left out at a time."),
    "variant": ("Other readings", "Variants of the statements, and open questions. The source does not claim these."),
    "repair": ("Repairs", "Offered here in place of the false statements. The source does not claim these."),
}

UNREAD = (
    "Claim lines that were not read",
    "The scan of the manuscript did not reach these, so nothing is known of them.",
)

BADGES = {
    "refuted": "refuted",
    "expected": "refuted as expected",
    "proved": "proved for every n",
    "axiom": "axiom",
    "unrefuted": "unrefuted",
    "vacuous": "vacuous",
    "unchecked": "not checked",
}
"""Each kind of outcome, in a word or two."""

AXIOMS = "only restates one of maxcheck's axioms"

MOST_UNREACHED = 200
"""If more derived claims than this were not reached, they are counted and not listed."""

_IN_ADDRESSES = "".join(sign for sign in string.punctuation if sign not in '"<>`')
"""The signs that a browser leaves as they are after the # of an address."""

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
    def denied(self) -> bool:
        """Whether the source says that it fails. A direction that fails bears out what is said of its equivalence."""
        if self.parent and self.result.derivation in ("forward", "backward"):
            return self.refuted and self.parent.result.expect == "refuted"
        return self.result.expect == "refuted"

    @cached_property
    def kind(self) -> str:
        """Its key in `BADGES`."""
        result = self.result
        if self.refuted:
            return "expected" if self.denied else "refuted"
        if result.verdict == "unrefuted" and result.proved_for_every_n:
            return "axiom" if result.restates_axiom else "proved"
        return result.verdict if result.reached else "unchecked"

    @property
    def section(self) -> str:
        """Its key in `SECTIONS`."""
        if self.kind == "unchecked" or self.result.group != "stated":
            return "unchecked" if self.kind == "unchecked" else self.result.group
        if self.denied:
            return "expected" if self.refuted else "unexpected"
        return "false" if self.refuted else "stated"

    @cached_property
    def brief(self) -> str:
        """The outcome, for a line of a table."""
        return brief(self.result)

    @property
    def numbered(self) -> bool:
        """Whether its source is like `Theorem 3.24`, and not a place in the running text."""
        return bool(re.fullmatch(r"\w+ [\d.]+", self.result.source) or self.result.location)

    @cached_property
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


def evidence(result: Result) -> str:
    """The summary of a claim with no counterexample, as it goes within a sentence."""
    text = result.summary.removeprefix("unrefuted: ")
    return text[0].lower() + text[1:]


def brief(result: Result) -> str:
    """The outcome, for a line of a table."""
    if result.dropped:
        return "; ".join([wording.necessity(result), *wording.obstacles(result)])
    if result.verdict == "refuted":
        return f"fails at {wording.size_name(result)} = {result.n}"
    return evidence(result)


def coverage_table(result: Result) -> tuple[list[str], dict[int, list[Coverage | None]]]:
    """The methods that were used; and for each size, what each method did."""
    # Two engines may try one finite set. The one that got to the end speaks for it.
    rows = sorted(result.coverage, key=lambda row: row.status in ("none", "found"))
    names = {**_METHODS, "batch": "Constructed cases"}
    cells = {
        (names.get(row.engine) or names.get(row.domain, f"All cases over {row.domain}"), row.n): row for row in rows
    }
    for row in result.coverage:
        by_sweep = result.unsatisfiable_up_to < row.n <= result.proved_up_to and not result.proved_for_every_n
        if row.engine == "exhaustive" and row.status == "none" and by_sweep:
            implied = Coverage("solver", row.n, "all reals", "none", note="since only the pattern matters")
            cells.setdefault((_METHODS["all reals"], row.n), implied)
    methods = sorted({method for method, _ in cells}, key=lambda method: (method != _METHODS["all reals"], method))
    return methods, {n: [cells.get((method, n)) for method in methods] for n in sorted({n for _, n in cells})}


def _anchor(name: str, taken: set[str]) -> str:
    """A new anchor. It is the name as a browser spells it in an address, so that `#name` finds it."""
    # A browser would cut the address short at :~:
    text = quote(name, _IN_ADDRESSES, errors="replace").replace(":~:", ":%7E:") or "claim"
    if text in taken:
        text = next(other for k in count(2) if (other := f"{text}:{k}") not in taken)
    taken.add(text)
    return text


def _items(results: Sequence[Result], taken: set[str]) -> list[Item]:
    items = [Item(result, _anchor(result.id, taken), []) for result in results]
    by_id = {item.result.id: item for item in items}
    names = Counter(item.name for item in items)
    for item in items:
        result = item.result
        item.aliases = [_anchor(alias, taken) for alias in result.aliases]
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


def _listed(results: Results) -> list[Result]:
    """All the results, or all but the many that were not reached, and are derived from one that was not either."""
    unreached = {result.id for result in results if not result.reached}
    listed = [result for result in results if not (result.id in unreached and result.parent in unreached)]
    return listed if len(results) - len(listed) > MOST_UNREACHED else list(results)


def _strength(item: Item) -> tuple[bool, bool, bool, bool, int]:
    result = item.result
    bound = 0 if result.size or result.proved_for_every_n else -result.proved_up_to
    return result.verdict == "vacuous", not result.proved_for_every_n, item.kind == "axiom", bool(result.size), bound


class Outline:
    """The results by section. The two directions of an equivalence go with it, and are not counted again."""

    def __init__(self, results: Results) -> None:
        taken = set[str]()
        self.results, self.items = results, _items(_listed(results), taken)
        # The anchors of the page's own parts give way to those of the claims.
        self.parts = {x: _anchor(f"part:{x}", taken) for x in (*SECTIONS, "outcome", "claims", "notation")}
        self.partial = results.partial or any(result.partial for result in results)
        self.sections: dict[str, list[Item]] = {key: [] for key in SECTIONS}
        for item in self.items:
            if not (item.parent and item in item.parent.directions):
                self.sections[item.section].append(item)
        # A numbered theorem matters more than a remark in the running text.
        self.sections["false"].sort(key=lambda item: not item.numbered)

    @property
    def unlisted(self) -> str:
        """A sentence on the results that have no item, if there are any."""
        rest = len(self.results) - len(self.items)
        return (
            f"{rest:,} claims that are derived from these were not reached either, and are not listed." if rest else ""
        )

    @property
    def single(self) -> bool:
        """Whether one claim is all that there is to tell."""
        return len(self.items) == 1 and not self.results.unclaimed and not self.results.unread

    @property
    def title(self) -> str:
        """The title of the claim file, or a plain one."""
        return self.results.title or ("Check of a claim" if len(self.items) == 1 else "Check of claims")

    @property
    def statements(self) -> list[Item]:
        """What the source itself claims, the false ones first."""
        listed = (item for key in ("false", "stated", "unchecked") for item in self.sections[key])
        return [item for item in listed if item.result.group == "stated"]

    def by_evidence(self) -> dict[str, list[Item]]:
        """The statements without a counterexample, gathered by their summary, the furthest checked first."""
        groups = defaultdict(list)
        for item in sorted(self.sections["stated"], key=_strength):
            result = item.result
            # A finished proof is gathered by its bound alone. Its entry tells why the bound is no higher.
            finished = (
                result.verdict == "unrefuted"
                and result.proved_up_to
                and not (result.timed_out or result.partial)
                and result.satisfiable_at
            )
            text = item.brief.split("; ")[0] if finished else item.brief
            groups[AXIOMS if item.kind == "axiom" else text].append(item)
        return groups


def with_directions(items: Iterable[Item]) -> list[Item]:
    """Each item, followed by its directions."""
    return [member for item in items for member in (item, *item.directions)]
