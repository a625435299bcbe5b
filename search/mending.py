"""Single extra hypotheses that would save a false claim."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations

from .circuits.lowering import cells
from .engines.tasks import Sweep
from .language.claim import Claim, parse
from .language.printing import show
from .language.tree import Node, Sort, conjuncts
from .language.vocabulary import ALIASES, WORDS
from .results import Mend
from .searching import FIRST_EFFORT, SWEEP_BUDGET, Search, run_sweep
from .settings import Settings

COUNTED_CELLS = 28
"""Mends are ranked on the 0/1 cases of the largest size that has at most this many entries, up to size 4."""

_RESTATEMENTS = ("algorithm_", "acyclic", "has_topological_order", "generalized_permutation", "has_kernel")
"""Words that say what another says, and would only list its mend twice."""


def candidates(claim: Claim) -> Iterator[Node]:
    """Each predicate of the vocabulary, on each choice of the claim's variables."""
    short = {name: alias for alias, name in ALIASES.items()}
    for word in WORDS.values():
        if word.result is Sort.FORMULA and not word.name.startswith(_RESTATEMENTS) and len(word.parameters) <= 2:
            sorts = word.parameters * 2 if word.variadic and len(word.parameters) == 1 else word.parameters
            for names in (combinations if word.symmetric else permutations)(claim.variables, len(sorts)):
                if tuple(claim.variables[name] for name in names) == sorts:
                    yield parse(f"{short.get(word.name, word.name)}({', '.join(names)})", claim.algebra).conclusion


def find_mends(refuted: Search, mends: list[Mend]) -> None:
    """Fill `mends`, least restrictive first. They are added as they are found, so a time-out loses none."""
    claim, runner, conclusion = refuted.claim, refuted.runner, conjuncts(refuted.claim.conclusion)
    assert refuted.n is not None and refuted.witness is not None
    effort = min(refuted.settings.effort, 1.0) * FIRST_EFFORT
    reach = min(refuted.settings.max_n, max(5 if refuted.supports_only else 4, refuted.n + 1))
    settings = Settings(("exhaustive", "solver"), reach, effort, symmetry=refuted.settings.symmetry)
    known = [(refuted.n, refuted.witness)]
    size = claim.size or max([1, *(n for n in range(2, 5) if len(cells(claim, n)) <= COUNTED_CELLS)])

    def search(statement: Claim, least: int = 1, most: int = reach) -> Search:
        found = Search(statement, replace(settings, max_n=max(least, most)), runner, least=least)
        found.find(thorough=False)
        return found

    def count(statement: Claim) -> int | None:
        outcome = run_sweep(runner, Sweep(statement.denial(statement.hypotheses), size, refuted.zero_one, SWEEP_BUDGET))
        unused = len(cells(claim, size)) - len(cells(statement.denial(statement.hypotheses), size))
        return outcome.valid * 2**unused if outcome.status in ("none", "found") else None

    among, options = count(claim), list(candidates(claim))
    for done, extra in enumerate(options):
        runner.progress("trying extra hypotheses", done, len(options))
        if any(claim.on(n, case)(extra) for n, case in known):
            continue
        alone = claim.restated([], [extra], conclusion).at_size(claim.size)
        if search(alone, most=min(reach, refuted.n + 1)).witness is None:
            continue
        mended = claim.restated(claim.standing, [*claim.conditions, extra], conclusion)
        attempt = search(mended)
        if attempt.n and attempt.witness is not None:
            known.append((attempt.n, attempt.witness))
        # A hypothesis that rules out every case from the counterexample's size on has not mended anything.
        elif max(attempt.met, default=0) >= refuted.n or search(mended.denial(mended.hypotheses), refuted.n).n:
            mends.append(Mend(show(extra), mended.text, attempt.proved_up_to, count(mended), among, size))
            mends.sort(key=lambda mend: -(mend.kept or 0))
    # A counterexample found for a later candidate may be larger than an earlier one's search went.
    mends[:] = [
        m
        for m in mends
        if not any(claim.on(n, case)(parse(m.hypothesis, claim.algebra).conclusion) for n, case in known)
    ]
