"""Testing the conditions of a failure before they are stated, by a search for a failure that lacks one.

Shrinking leaves a witness with traits that its fault may not need, since it changes one entry at a time and a rare
fault survives few such changes. So this search draws whole new calls.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, cycle, islice
from random import Random

from ...theory import Matrix, Number
from .call import ALIASED, CONTIGUOUS, Call
from .edits import dimensions, filled, reindexed, with_argument, with_matrices, with_weights
from .failure_kinds import DEGENERATE, GAINED_BY_SHRINKING, Scope, Sighting, traits

Search = Callable[[Iterable[Call]], Sighting | None]
"""The first of the calls that fails as the witness does, and that no other failure accounts for."""

_DRAWS = 1000
"""For each condition, at size 3. Larger sizes get fewer."""

_LOGS = ((0,), (0, 1), (0, 1, 2), (0, 1, 2, 3), range(10), (-1, 0), (-1, 0, 1), range(-3, 4), range(-9, 0))
_DENSITIES = (1.0, 0.8, 1.0, 0.5, 1.0, 0.25, 0.9)
_FILLINGS = (0, 1, -1, 3, -3, 9, -9, -19)
_POWERS = (0, 1, 2, 3, 4, 5, 8)

_WEIGHTS = frozenset({"weighted", "weights lighter than the one", "fractional weights", "extreme weights"})
_LAYOUTS = {"transposed": ("transposed",), "strided": ("strided", "reversed"), "one array twice": (ALIASED,)}
_OWN_KIND = frozenset(DEGENERATE[:-1])
"""A failure that needs one of these is a kind of its own, apart from any that needs other weights."""


def _at_size(call: Call, n: int) -> Call:
    """The longest sides become n, by losing their last indices or by repeating all of them."""
    sides = {letter: n if length == call.size else min(n, length) for letter, length in call.lengths().items()}
    return reindexed(call, {letter: [i % call.lengths()[letter] for i in range(m)] for letter, m in sides.items()})


def _redrawn(call: Call, rng: Random, *, zeros: bool = True) -> Iterator[Call]:
    """Calls that differ from this one in their entries alone. These are small whole logarithms, or its own weights."""
    algebra, n = call.algebra, call.size
    palettes = [[*map(algebra.from_log, logs)] for logs in _LOGS] + [sorted({algebra.one, *call.weights})]
    shapes = [dimensions(shape, call.lengths()) for shape in call.shapes if shape.islower()]
    count = _DRAWS * 9 // max(9, n * n) // (1 if n <= call.operation.largest else 10)
    styles = zip(cycle(palettes), cycle(_DENSITIES if zeros else [1.0]))
    for palette, density in islice(styles, max(count, 2)):
        matrices = [
            filled([rng.choice(palette) if rng.random() < density else algebra.zero for _ in range(h * w)], w, algebra)
            for h, w in shapes
        ]
        matrices = matrices[:1] * 2 if call.aliased else matrices
        yield replace(call, arguments=(*matrices, *call.arguments[len(matrices) :]))


def _without_zeros(call: Call, x: Number) -> Call:
    def change(A: Matrix) -> Matrix:
        return filled([row.get(j, x) for row in A.rows for j in range(A.shape[1])], A.shape[1], A.algebra)

    return with_matrices(call, change)


def _reweighed(call: Call) -> Iterator[Call]:
    """The same pattern with other weights, which keep their order."""
    algebra = call.algebra
    ranked = sorted(call.weights, reverse=not algebra.maximizing)
    for step in (0, 1) if len(ranked) < 20 else (0,):
        yield with_weights(call, {x: algebra.from_log(k * step) for k, x in enumerate(ranked)}.__getitem__)
    if ranked:
        lightest = Fraction(ranked[0])
        yield with_weights(call, lambda x: x - lightest if algebra.additive else x / lightest)


def _reshaped(call: Call, trait: str) -> list[Call]:
    """The call without a trait, if that is not about its entries."""
    if trait in _LAYOUTS:
        return [replace(call, layouts=tuple(CONTIGUOUS if x in _LAYOUTS[trait] else x for x in call.layouts))]
    if trait == "vector":
        return [replace(call, vector=False)]
    if trait == "rectangular":
        return [reindexed(call, {letter: [i % m for i in range(call.size)] for letter, m in call.lengths().items()})]
    if "power" in trait:
        return [other for k in _POWERS if trait not in traits(other := with_argument(call, 1, k))]
    return [call]


def _lacking(call: Call, trait: str, sizes: Iterable[int], rng: Random) -> Iterator[Call]:
    """Calls that lack a trait of this one: its neighbours, and then drawn ones of each size."""
    starts = _reshaped(call, trait)
    near = [*starts, *chain.from_iterable(map(_reweighed, starts))]
    if trait in DEGENERATE:
        near += [_without_zeros(other, call.algebra.from_log(log)) for other in near for log in _FILLINGS]
    drawn = (
        other
        for n in sizes
        for k, start in enumerate(starts)
        for other in islice(_redrawn(_at_size(start, n), rng, zeros=trait != DEGENERATE[-1]), k, None, len(starts))
    )
    return (other for other in chain(near, drawn) if trait not in traits(other))


def _gains(other: Call, call: Call) -> frozenset[str]:
    return traits(other) - traits(call) - GAINED_BY_SHRINKING


def plainer(call: Call) -> Iterator[Call]:
    """Calls of the same shape whose logarithms are whole numbers from 0 to 3, if those of this one are not."""
    small = {*map(call.algebra.from_log, range(4))}
    if not call.weights <= small | {call.algebra.from_log(-1)}:
        yield from (other for other in chain(_reweighed(call), _redrawn(call, Random(0))) if other.weights <= small)


def smaller(call: Call) -> Iterator[Call]:
    """Calls like this one at each smaller size, from the least."""
    rng = Random(0)
    for n in range(1, call.size):
        yield (cut := _at_size(call, n))
        if n <= 2 * call.operation.largest:
            yield from dict.fromkeys(_redrawn(cut, rng))


def tested(scope: Scope, call: Call, search: Search) -> tuple[Scope, list[Sighting]]:
    """The scope of a witness, less each condition that its fault can do without; and the other faults that were met.

    Those have a trait that the witness lacks, or lie at another size, and are to be reported beside it.
    """
    rng, n = Random(0), call.size
    met = [search(smaller(call))]
    if scope.one_size:
        # Size 1 has conventions of its own, so faults at size 2 do not show that it shares theirs.
        met.append(next_size := search(_redrawn(_at_size(call, n + 1), rng)))
        if next_size and n > 1 and not _gains(next_size.call, call):
            scope = replace(scope, one_size=False)
        elif n + 2 <= call.operation.largest:
            met.append(search(_redrawn(_at_size(call, n + 2), rng)))
    sizes = [n] if scope.one_size or n >= call.operation.largest else [n, n + 1]
    for trait in sorted(scope.needs, key=lambda trait: (trait not in _OWN_KIND, trait)):
        if trait not in scope.needs:
            continue
        by_chance = trait in GAINED_BY_SHRINKING and not scope.needs & _OWN_KIND
        free = _WEIGHTS | {"positive power"} if by_chance else frozenset()
        alike: list[Call] = []
        unlike: list[Call] = []
        for other in dict.fromkeys(_lacking(call, trait, sizes, rng)):
            (alike if _gains(other, call) <= free or other.matrices == call.matrices else unlike).append(other)
        if seen := search(alike):
            scope = replace(scope, needs=scope.needs & seen.traits)
        else:
            met.append(search(unlike))
    return scope, [seen for seen in met if seen]
