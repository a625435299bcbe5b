"""Making a counterexample simpler by trial: fewer vertices, fewer nonzero entries, plainer values, a fixed labelling.

`theory` judges each step that is kept. This proves nothing about what is smallest; the solver and the sweeps do that.
"""

import time
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Context
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain, combinations, islice, permutations
from typing import Any

from ...theory import Algebra, LimitError, Number
from ...theory.numbers import plain, radical_parts
from ..language.cases import Cell, as_witness, case_of, cells, instance_of, nonzero_entries, size_of
from ..language.claim import Claim
from ..language.evaluation import Case
from ..language.extents import Extent
from ..language.sorts import Sort
from ..language.tree import Constant

Entries = dict[Cell, Number]

TRIALS = 3_000
"""Cases that shrinking one counterexample may evaluate. One that is large, or asks the solver, counts as many."""

LARGE = 5
"""From this size on, batches of trials do most of the work first."""

_PLAIN_TIMES = tuple(plain(Fraction(x)) for x in "1 2 3 4 5 1/2 1/3 1/4 2/3 3/2 8 1/8".split())  # noqa: SIM905
_PLAIN_PLUS = (0, 1, 2, 3, 4, 5, -1, -2, -3, -4, Fraction(1, 2), Fraction(-1, 2))


@lru_cache(maxsize=4096)
def _plainness(x: Number, algebra: Algebra) -> tuple[int, int]:
    """The one comes first, then whole numbers, fractions and roots, each by how long it is to write."""
    base, degree = radical_parts(x)
    kind = 0 if x == algebra.one else 3 if degree > 1 else 2 if base.denominator > 1 else 1
    return kind, (abs(base.numerator) + base.denominator) * degree + 8 * (base < 0)


@dataclass(frozen=True)
class _Trial:
    """A case of an instance, by its nonzero entries."""

    claim: Claim
    n: int
    entries: Entries

    @cached_property
    def complexity(self) -> tuple[Any, ...]:
        each = {cell: _plainness(x, self.claim.algebra) for cell, x in self.entries.items()}
        kinds = [kind for kind, _ in each.values()]
        totals = (max(kinds, default=0), sum(map(bool, kinds)), sum(length for _, length in each.values()))
        wholes, places = self.n + sum(self.claim.fixed.values()), cells(self.claim, self.n)
        return size_of(self.claim, self.n), len(each), wholes, totals, [each.get(cell, (4, 0)) for cell in places]

    @property
    def bulk(self) -> float:
        """How many small cases could be judged in the time that this one takes."""
        size = size_of(self.claim, self.n)
        return size * len(self.entries) / 30 if size >= LARGE else 0

    def having(self, entries: Entries) -> "_Trial":
        return replace(self, entries=entries)

    def where(self, name: str, value: int, entries: Entries) -> "_Trial | None":
        """With another value for a size or a counter, and without the entries that then fall outside."""
        claim, n = self.claim.fixing({**self.claim.fixed, name: value}), value if name == "n" else self.n
        shapes = {x: claim.shape(x, n) for x in claim.variables}
        kept = {(x, i, j): a for (x, i, j), a in entries.items() if i < shapes[x][0] and j < shapes[x][1]}
        return _Trial(claim, n, kept) if claim.has_cases({"n": n, **claim.fixed}) else None


def complexity(claim: Claim, n: int, case: Case) -> tuple[Any, ...]:
    """A key that orders the cases of an instance by nonzero entries, plainness, and how early those entries come."""
    return _Trial(claim, n, nonzero_entries(case, claim.algebra)).complexity


def relabelled(claim: Claim, entries: Entries, labels: Sequence[int | None], size: str = "n") -> Entries:
    """Among the rows and columns that `size` counts, v becomes labels[v], or goes. Entries that meet are added."""
    moved: Entries = {}
    counted = {name: [extent == Extent.of(size) for extent in x.shape] for name, x in claim.free.items()}
    for (name, i, j), x in entries.items():
        row, column = labels[i] if counted[name][0] else i, labels[j] if counted[name][1] else j
        if row is not None and column is not None:
            moved[name, row, column] = claim.algebra.add(x, moved.get((name, row, column), x))
    return moved


def _fewer_vertices(trial: _Trial, name: str, n: int) -> Iterator[_Trial | None]:
    claim, entries = trial.claim, trial.entries
    for size in range(1, n) if n <= 6 else [n - 1]:
        for kept in combinations(range(n), size):
            labels = [kept.index(v) if v in kept else None for v in range(n)]
            yield trial.where(name, size, relabelled(claim, entries, labels, name))
    for u, v in combinations(range(n), 2):
        yield trial.where(
            name, n - 1, relabelled(claim, entries, [u if w == v else w - (w > v) for w in range(n)], name)
        )


def _labellings(trial: _Trial, n: int) -> Iterator[Sequence[int]]:
    """All of them while they are few. After that, those that follow the plainest edges from each vertex."""
    if n <= LARGE:
        yield from permutations(range(n))
        return
    edges = sorted((_plainness(x, trial.claim.algebra), i, j) for (_, i, j), x in trial.entries.items())
    onward = [[j for _, i, j in edges if i == v and j < n] for v in range(n)]
    for start in range(n):
        order = [start]
        while len(order) < n:
            reached = (j for v in reversed(order) for j in onward[v])
            order.append(next(v for v in chain(reached, range(n)) if v not in order))
        yield [order.index(v) for v in range(n)]


def _rescalings(claim: Claim, entries: Entries) -> Iterator[Entries]:
    """Make one entry the one, by scaling its whole variable, or by a diagonal similarity at one of its vertices."""
    algebra = claim.algebra
    for (name, i, j), x in entries.items():
        yield {cell: algebra.div(y, x) if cell[0] == name else y for cell, y in entries.items()}
        for vertex, sign in ((i, -1), (j, 1)) if i != j else ():
            powers = {
                (other, k, l): (k == vertex and sort is not Sort.SCALAR) - (l == vertex and sort is Sort.MATRIX)
                for (other, k, l) in entries
                for sort in [claim.variables[other]]
            }
            yield {cell: algebra.mul(y, algebra.power(x, sign * powers[cell])) for cell, y in entries.items()}


def _fewer_entries(claim: Claim, entries: Entries) -> Iterator[Entries]:
    groups: list[Any] = [[cell for cell in entries if cell[0] == name] for name in claim.variables]
    groups += [[cell] for cell in entries]
    groups += islice(combinations(entries, 2), 100)
    for group in groups:
        yield {cell: x for cell, x in entries.items() if cell not in group}


def _roundings(x: Number, algebra: Algebra) -> Iterator[Number]:
    """Short fractions near a long one, which the solver leaves just inside a bound."""
    for q in (1, 2, 3, 4, 5, 10, 100, 1000):
        if isinstance(x, Fraction) and x.denominator > q:
            near = (round(x * q) + step for step in (0, 1, -1))
            yield from (plain(Fraction(p, q)) for p in near if p > 0 or algebra.additive)


def shortest_fraction(x: Number, works: Callable[[Number], bool]) -> Number:
    """The shortest fraction in an interval around x on which `works` holds; x itself if none is shorter.

    It lies on the path to x in the Stern-Brocot tree, each straight stretch of which nears x from one side.
    """
    base, degree = radical_parts(x)
    context = Context(prec=40)
    root = (
        context.power(context.divide(base.numerator, base.denominator), context.divide(1, degree)) if degree > 1 else 0
    )
    rest, sign = abs(Fraction(root) or base), -1 if base < 0 else 1
    (p, q), (r, s) = (0, 1), (1, 0)
    for _ in range(40):
        steps, rest = divmod(rest, 1)

        def at(k: int, p: int = p, q: int = q, r: int = r, s: int = s) -> Number:
            return plain(sign * Fraction(p + k * r, q + k * s))

        if steps and works(at(steps)):
            return at(1 + bisect_left(range(1, min(steps, 2**62)), True, key=lambda k: works(at(k))))
        # The next stretch starts one step past x.
        if rest and works(at(steps + 1)):
            return at(steps + 1)
        if not rest:
            break
        (p, q), (r, s), rest = (r, s), (p + steps * r, q + steps * s), 1 / rest
    return x


def _plainer_values(trial: _Trial, refutes: Callable[[_Trial], bool], singly: bool) -> Iterator[Entries]:
    """All the entries of one value change together, and if `singly`, each alone as well."""
    claim, entries, algebra = trial.claim, trial.entries, trial.claim.algebra
    yield dict.fromkeys(entries, algebra.one)
    unplain = {cell: x for cell, x in entries.items() if x != algebra.one}
    if unplain and singly:
        yield from _rescalings(claim, entries)

    def changed(old: Number, new: Number) -> Entries:
        return {cell: new if x == old else x for cell, x in entries.items()}

    numerals = (x.value for x in claim.nodes if isinstance(x, Constant) and x.sort is Sort.SCALAR)
    beside = [x + step for x in numerals if type(x) is int and abs(x) > 4 for step in (1, -1)]
    for value in [*(_PLAIN_PLUS if algebra.additive else _PLAIN_TIMES), *beside]:
        yield from (changed(old, value) for old in dict.fromkeys(unplain.values()))
        yield from (entries | {cell: value} for cell in unplain if singly)
    for old in dict.fromkeys(unplain.values()):
        if not isinstance(old, int):
            yield changed(old, shortest_fraction(old, lambda new, old=old: refutes(trial.having(changed(old, new)))))  # type: ignore[misc]
        for value in _roundings(old, algebra):
            # Another entry may have to keep its product with this one, or its ratio to it.
            for ratio in (algebra.div(old, value), algebra.div(value, old)):
                others = (item for item in unplain.items() if item[1] != old and singly)
                yield from (changed(old, value) | {cell: algebra.mul(x, ratio)} for cell, x in others)


def shrink_roughly(
    claim: Claim, size: int, witness: Case, deadline: float | None, smallest: int, thorough: bool = False
) -> tuple[int, Case] | None:
    """A witness that batches of trials have made simpler, and its size. None if batches cannot judge this one.

    Unless it is `thorough`, it ends once no vertex can be dropped. `theory` judges only the last trial.
    """
    from .batch.simplifying import simplified

    n, instance, case = instance_of(claim, size, witness)
    best = _Trial(instance, n, nonzero_entries(case, claim.algebra))
    if not claim.variables or not (proposal := simplified(instance, n, case, smallest, deadline, thorough)):
        return None
    instance, n, case = proposal
    trial = _Trial(instance, n, nonzero_entries(case, claim.algebra))
    with suppress(LimitError):
        if trial.complexity < best.complexity and instance.is_refuted_by(n, case):
            best = trial
    return size_of(best.claim, best.n), _witness(best)


def shrink(
    claim: Claim, size: int, witness: Case, deadline: float | None = None, smallest: int = 1, *, least: bool = False
) -> tuple[int, Case]:
    """A simpler witness, and its size, from `smallest`. If it is known to be `least`, it keeps its entries."""
    rough = shrink_roughly(claim, size, witness, deadline, size if least else smallest, True) if size >= LARGE else None
    n, instance, case = instance_of(claim, *(rough or (size, witness)))
    best, trials = _Trial(instance, n, nonzero_entries(case, claim.algebra)), 0.0
    # Batches have tried the entries one by one, and are far quicker at it.
    polishing = rough is not None and rough[0] >= LARGE

    def refutes(trial: _Trial) -> bool:
        nonlocal trials
        trials -= max(20 if claim.asks_solver else 1, trial.bulk)
        try:
            fits = size_of(trial.claim, trial.n) >= smallest
            return (
                fits and trials > 0 and trial.claim.is_refuted_by(trial.n, case_of(trial.claim, trial.n, trial.entries))
            )
        except LimitError:
            trials -= TRIALS // 10
            return False

    def relabellings(trial: _Trial) -> Iterator[_Trial]:
        for name in claim.sizes:
            labellings = _labellings(trial, {"n": trial.n, **trial.claim.fixed}[name])
            moved = (trial.having(relabelled(claim, trial.entries, x, name)) for x in labellings)
            yield from sorted(moved, key=lambda x: x.complexity)

    def plainer(trial: _Trial) -> Iterator[_Trial]:
        return map(trial.having, _plainer_values(trial, refutes, singly=not polishing or len(trial.entries) < 16))

    def candidates(trial: _Trial) -> Iterator[_Trial | None]:
        wholes = {"n": trial.n, **trial.claim.fixed}
        if not least:
            for name in (claim.sizes or ["n"]) if claim.size is None else ():
                yield from _fewer_vertices(trial, name, wholes[name])
            yield from map(trial.having, _fewer_entries(claim, trial.entries))
        yield from (trial.where(name, k, trial.entries) for name in claim.counters for k in range(wholes[name]))
        yield from plainer(trial)
        yield from relabellings(trial)

    def better(options: Iterator[_Trial | None]) -> _Trial | None:
        nonlocal trials
        for trial in filter(None, options):
            if trials <= 0 or (deadline is not None and time.time() > deadline):
                break
            trials -= trial.bulk / 20
            if trial.complexity < best.complexity and refutes(trial):
                return trial
        return None

    for moves, share in [(plainer, 1 / 6), (relabellings, 1 / 20)] if polishing else [(candidates, 1)]:
        trials = TRIALS * share
        while simpler := better(moves(best)):
            best = simpler
    return size_of(best.claim, best.n), _witness(best)


def _witness(trial: _Trial) -> Case:
    return as_witness(trial.claim, trial.n, case_of(trial.claim, trial.n, trial.entries))
