"""Single extra hypotheses that would save a false claim."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, permutations

from ...theory import InputError
from ..engines.exhaustive.sweeping import Sweep
from ..language.cases import cells
from ..language.claim import Claim, read_claim
from ..language.evaluation import Case
from ..language.printing import show
from ..language.sorts import Sort, bound_sort
from ..language.tree import Call, Node, conjuncts, walk
from ..results.evidence import Mend
from ..results.sizes import reach
from ..settings import Settings
from ..words import WORDS
from .proofs import attempt
from .rounds import FIRST_EFFORT, SWEEP_BUDGET, Search, run_sweep

COUNTED_CELLS = 28
"""Mends are ranked on the 0/1 cases of the largest size that has at most this many entries, up to size 4."""


def _predicates(claim: Claim) -> Iterator[tuple[str, tuple[Sort, ...], bool]]:
    """Each name that may be a predicate, the sorts that it takes, and whether their order makes no difference."""
    for name, source in claim.definitions.items():
        if head := re.match(r"\w+ ?\(([^)]*)\)", source):
            yield name, tuple(bound_sort(parameter.strip()) for parameter in head[1].split(",")), False
    for word in {**WORDS, **claim.dialect.own_words}.values():
        name = min((word.name, *word.aliases), key=len)
        hidden = name in claim.definitions or claim.dialect.words.get(name) is not word
        if word.result is Sort.FORMULA and not word.restates and not hidden and len(word.parameters) <= 2:
            for sorts in word.forms:
                yield name, sorts * 2 if word.variadic and len(sorts) == 1 else sorts, word.symmetric


def candidates(claim: Claim) -> Iterator[Node]:
    """Each predicate, the claim's own definitions among them, on each choice of the claim's variables."""
    for name, sorts, symmetric in _predicates(claim):
        for names in (combinations if symmetric else permutations)(claim.variables, len(sorts)):
            if tuple(claim.variables[x] for x in names) == sorts:
                # A definition may give a term, and a shape may not suit a word.
                with suppress(InputError):
                    if (node := claim.formula(f"{name}({', '.join(names)})")).variables <= claim.variables.keys():
                        yield node


def _spelled(node: Node) -> tuple[str, ...]:
    """The same for two formulas that differ only by an alias, or by an order of arguments that makes no difference."""
    if isinstance(node, Call):
        return node.word.name, *(sorted if node.word.symmetric else list)(map(show, node.args))
    return (show(node),)


class _Mender:
    def __init__(self, refuted: Search) -> None:
        assert refuted.n is not None and refuted.witness is not None
        self.refuted, self.claim, self.runner, self.n = refuted, refuted.claim, refuted.runner, refuted.n
        self.known: list[tuple[int, Case]] = [(refuted.n, refuted.witness)]
        """Counterexamples, each of which rules out every hypothesis that it meets."""
        largest = min(refuted.settings.max_n, max(5 if refuted.supports_only else 4, refuted.n + 1))
        effort = min(refuted.settings.effort, 1.0) * FIRST_EFFORT
        engines = ("exhaustive", "solver", *{"batch"}.intersection(refuted.settings.engines))
        self.settings = Settings(engines, largest, effort, refuted.settings.seed, symmetry=refuted.settings.symmetry)

    def search(self, claim: Claim, least: int = 1, most: int | None = None) -> Search:
        settings = replace(self.settings, max_n=max(least, most or self.settings.max_n))
        found = Search(claim.at_size(self.claim.size or claim.size), settings, self.runner, least=least)
        found.find(thorough=False)
        return found

    def survives(self, mended: Claim, most: int | None = None) -> Search | None:
        """The search of a mended claim, unless it finds a counterexample."""
        found = self.search(mended, most=most)
        if found.n is None or found.witness is None:
            return found
        self.known.append((found.n, found.witness))
        return None

    def is_worthwhile(self, extra: Node, mended: Claim) -> bool:
        """One that only restates the conclusion, or leaves nothing to speak of, has not mended anything."""
        conclusion = list(conjuncts(self.claim.conclusion))
        # That a star converges may be all that a conclusion lacks, and is then worth being told.
        total = not any(isinstance(node, Call) and node.word.domain for node in walk(*conclusion))
        restates = total and self.implies(conclusion, [extra]) and self.implies([extra], conclusion)
        return not restates and self.leaves_cases(mended)

    def are_equivalent(self, first: Node, second: Node) -> bool:
        """Under the claim's hypotheses, which may leave little to tell them apart below the counterexample's size."""
        pairs = permutations((first, second))
        return all(self.implies([*self.claim.hypotheses, x], [y], max(3, self.n)) for x, y in pairs)

    def implies(self, hypotheses: list[Node], conclusion: list[Node], small: int = 3) -> bool:
        """Whether that is so at the small sizes, which is enough for arranging a list."""
        # The solver may fail to see even this of a word that is hard for it.
        if {*map(_spelled, conclusion)} <= {*map(_spelled, hypotheses)}:
            return True
        small = min(small, self.settings.max_n)
        attempt = self.search(self.claim.restated([], hypotheses, conclusion), most=small)
        return attempt.n is None and attempt.sizes[-1] in attempt.cleared

    def rules_out_known(self, extra: Node) -> bool:
        return not any(self.claim.on(n, case)(extra) for n, case in self.known)

    def leaves_cases(self, mended: Claim) -> bool:
        """Whether some case from the counterexample's size on meets the hypotheses, with none of its matrices zero."""
        names = [name for name, sort in self.claim.variables.items() if sort is Sort.MATRIX]
        nonzero = [node for name in names if self._may_be(node := self.claim.formula(f"{name} != O"))]
        least = min(max(self.n, 2), self.settings.max_n)
        return self.search(mended.denial([*mended.hypotheses, *nonzero]), least, least + 1).n is not None

    def _may_be(self, node: Node) -> bool:
        """Whether the claim's own hypotheses allow it."""
        return self.search(self.claim.denial([*self.claim.hypotheses, node]), self.n, self.n + 1).n is not None

    def count(self, claim: Claim, size: int) -> int | None:
        denial = claim.denial(claim.hypotheses)
        outcome = run_sweep(self.runner, Sweep(denial, size, self.refuted.zero_one, SWEEP_BUDGET))
        unused = len(cells(self.claim, size)) - len(cells(denial, size))
        return outcome.valid * 2**unused if outcome.status in ("none", "found") else None


def _promising(mender: _Mender) -> list[tuple[Node, Mend]]:
    """The extra hypotheses that survive the smallest sizes, the least restrictive first."""
    claim, conclusion, options = mender.claim, list(conjuncts(mender.claim.conclusion)), list(candidates(mender.claim))
    countable = not claim.counters and set(claim.sizes) <= {"n"} and not claim.asks_solver
    small = [n for n in range(2, 5) if countable and len(cells(claim, n)) <= COUNTED_CELLS]
    size, found = claim.size or max(small, default=1), []
    among = mender.count(claim, size) if countable else None
    for done, extra in enumerate(options):
        mender.runner.progress("trying extra hypotheses", done, len(options))
        if not mender.rules_out_known(extra):
            continue
        mended = claim.restated(claim.standing, [*claim.conditions, extra], conclusion)
        if mender.survives(mended, most=min(mender.settings.max_n, max(2, mender.n))):
            kept = mender.count(mended, size) if among is not None else None
            found.append((extra, Mend(show(extra), mended.text, 0, kept, among, size if countable else None)))
    return sorted(found, key=lambda item: -(item[1].kept or 0))


def _absorbing(mend: Mend, others: list[Mend]) -> Mend:
    return replace(mend, stronger=(*mend.stronger, *(name for x in others for name in (x.hypothesis, *x.stronger))))


def find_mends(refuted: Search, mends: list[Mend]) -> None:
    """Fill `mends`, least restrictive first. They are added as they are confirmed, so a time-out loses none."""
    mender, claim, nodes = _Mender(refuted), refuted.claim, dict[str, Node]()
    # What is assumed of each variable alone may help one mend to imply another. With every hypothesis, all mends would
    # imply the weakest, and only that would be left.
    classes = [node for node in claim.hypotheses if len(node.variables) == 1]
    classes = classes if len(classes) < len(claim.hypotheses) else []
    for extra, mend in _promising(mender):
        weaker = (k for k, other in enumerate(mends) if mender.implies([*classes, extra], [nodes[other.hypothesis]]))
        mended = read_claim(mend.claim, claim.dialect)
        if not mender.rules_out_known(extra):
            continue
        if (k := next(weaker, None)) is not None:
            if mender.is_worthwhile(extra, mended):
                mends[k] = replace(mends[k], stronger=(*mends[k].stronger, mend.hypothesis))
            continue
        if not mender.survives(mended, most=min(mender.settings.max_n, 3)) or not mender.is_worthwhile(extra, mended):
            continue
        if proof := attempt(mended, refuted.settings, refuted.runner, min(refuted.settings.effort, FIRST_EFFORT)).proof:
            mend = replace(mend, proved_up_to=refuted.sizes[-1], proved_for_every_n=True, certificate=proof)
        elif found := mender.survives(mended):
            mend = replace(mend, proved_up_to=reach(found.sizes, found.proved), counted_up_to=dict(found.counts))
        else:
            continue
        # Counts on 0/1 cases can tie, or be missing, so a stronger one may have come first.
        ties = (other for other in mends if other.kept == mend.kept)
        stronger = [other for other in ties if mender.implies([*classes, nodes[other.hypothesis]], [extra])]
        stronger = [other for other in stronger if not mender.are_equivalent(nodes[other.hypothesis], extra)]
        nodes[mend.hypothesis] = extra
        mends[:] = [*(other for other in mends if other not in stronger), _absorbing(mend, stronger)]
    # A counterexample found for a later candidate may be larger than an earlier one's search went.
    mends[:] = [mend for mend in mends if mender.rules_out_known(nodes[mend.hypothesis])]
    # Of those that say the same under the claim's hypotheses, the one that is proved furthest stays.
    for mend in sorted(mends, key=lambda x: (not x.proved_for_every_n, -x.proved_up_to)):
        ties = (x for x in mends if x is not mend and x.kept == mend.kept and mend in mends)
        same = [x for x in ties if mender.are_equivalent(nodes[x.hypothesis], nodes[mend.hypothesis])]
        mends[:] = [_absorbing(x, same) if x is mend and same else x for x in mends if x not in same]
