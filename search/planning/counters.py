"""How far a bounded proof takes the free whole numbers of a claim, such as the k of A^k."""

from collections.abc import Iterator, Mapping
from itertools import count, islice, product

from ...theory import LimitError
from .. import limits
from ..circuits.boolean import check_time
from ..language.claim import Claim
from ..language.evaluation import Evaluation
from ..language.tree import Node, walk

Counts = Mapping[str, int]
"""A value for each counter; or the largest, where each runs from 0."""

_USUAL = {1: 3, 2: 3, 3: 2, 4: 1}
"""How far counters go unless the hypotheses need more, by how many counters there are."""

_EVALUATED = {1: 64, 2: 16, 3: 6, 4: 1}
"""The same for a claim with no other variables, whose cases only have to be evaluated."""

_LOOKED_AT = 2_000
"""Values of the counters among which to look for the first that the arithmetic allows."""


def furthest(*every: Counts) -> dict[str, int]:
    return {name: max(counts[name] for counts in every) for name in every[0]}


def _is_arithmetic(hypothesis: Node) -> bool:
    return not any(x.sort.shaped or x.variables for x in walk(hypothesis))


class Counters:
    """The instances of a claim that are worth trying: those that a hypothesis such as k >= n does not rule out."""

    def __init__(self, claim: Claim, deadline: float | None = None) -> None:
        self.claim, self.deadline = claim, deadline
        table = _USUAL if claim.variables or claim.asks_solver else _EVALUATED
        self.usual = {name: table[len(claim.counters)] for name in claim.counters}
        bearing = [x for x in claim.hypotheses if any(y.key in claim.counters for y in x.free)]
        self._guards = [x for x in claim.hypotheses if bearing and _is_arithmetic(x)]
        self.depend_on_case = not all(map(_is_arithmetic, bearing))
        """Whether it takes a search to tell which values meet the hypotheses, as with k > tropical_rank(A)."""
        self._first: dict[tuple[int, ...], Counts | None] = {}
        self._sizes = sorted({y.key for x in self._guards for y in x.free}.difference(claim.counters))

    def _allow(self, wholes: Counts) -> bool:
        check_time(self.deadline)
        try:
            return all(map(Evaluation(self.claim.dialect, wholes, {}, limit=limits.SEARCH_ASSIGNMENTS), self._guards))
        except LimitError:
            return True

    def _named(self, values: Iterator[tuple[int, ...]]) -> Iterator[Counts]:
        return (dict(zip(self.claim.counters, chosen, strict=True)) for chosen in values)

    def _rising(self) -> Iterator[Counts]:
        """Values of the counters, in the order of the largest among them."""
        width = len(self.claim.counters)
        shells = (
            (*before, top, *after)
            for top in count()
            for place in range(width)
            for before in product(range(top if place else 0), repeat=place)
            for after in product(range(top + 1 if place < width - 1 else 0), repeat=width - place - 1)
        )
        return islice(self._named(shells), _LOOKED_AT)

    def needed(self, size: int) -> Counts | None:
        """One past the first values that the arithmetic allows, for each shape of this size. None if it allows none."""
        if not self._guards:
            return self.usual
        firsts: list[Counts] = []
        for sizes in self.claim.sizings(size):
            check_time(self.deadline)
            if (key := tuple(sizes[name] for name in self._sizes)) not in self._first:
                self._first[key] = next((x for x in self._rising() if self._allow({**sizes, **x})), None)
            if first := self._first[key]:
                firsts.append(first)
        return self.past(furthest(*firsts)) if firsts else None

    def past(self, counts: Counts) -> Counts:
        """A bound is often met first in a degenerate way, so the next value is taken too."""
        return furthest(self.usual, {name: counts[name] + 1 for name in self.usual})

    def rising(self, size: int) -> Iterator[Counts]:
        """The sizes and the counters of the instances of one size, the smaller counters first."""
        return self._allowed(size, self._rising())

    def up_to(self, size: int, most: Counts, done: Counts | None = None) -> Iterator[Counts]:
        """The same for counters up to `most`, without those that are within what is `done`."""
        values = self._named(product(*(range(most[name] + 1) for name in self.claim.counters)))
        return self._allowed(size, (x for x in values if done is None or furthest(x, done) != done))

    def _allowed(self, size: int, values: Iterator[Counts]) -> Iterator[Counts]:
        every = ({**sizes, **counts} for counts in values for sizes in self.claim.sizings(size))
        return filter(self._allow, every)
