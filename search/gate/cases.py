"""The calls that the gate makes: every small one, drawn ones, and the edges where libraries fail."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, product
from random import Random
from typing import Any

import hypothesis
from hypothesis import strategies as st

from ... import strategies
from ...theory import Algebra, Matrix, Number
from ..engines.sampling import quiet_home
from .calls import LAYOUTS, REFILLED, Call, is_float, plain_call
from .operations import EXPONENT, OPERATIONS, Operation

_GRID_CASES = 729
"""The most cases in the grid of one shape."""

_EXPONENTS = (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 33)
_LARGE = ({"m": 9, "k": 9, "n": 9}, {"m": 16, "k": 17, "n": 18}, {"m": 2, "k": 67, "n": 3}, {"m": 35, "k": 2, "n": 33})
"""Vector kernels work in blocks, and go wrong in the remainders."""

_CLASSES = sorted({op.strategy for op in OPERATIONS.values() if op.strategy and op.shapes == ("nn",)})


def plain_values(algebra: Algebra) -> list[Number]:
    """The zero, the one, and a number on each side of the one."""
    return [algebra.zero, *map(algebra.from_log, (0, 1, -1))]


def _dimensions(shape: str, lengths: dict[str, int]) -> tuple[int, int]:
    return lengths[shape[0]], lengths[shape[1]] if len(shape) == 2 else 1


def _filled(entries: Sequence[Number], width: int, algebra: Algebra) -> Matrix:
    rows = (entries[start : start + width] for start in range(0, len(entries), width))
    return Matrix.from_nonzero(({j: x for j, x in enumerate(row) if x != algebra.zero} for row in rows), width, algebra)


def _letters(operation: Operation) -> list[str]:
    return sorted(set("".join(operation.shapes)))


def _small(operation: Operation, algebra: Algebra) -> Iterator[Call]:
    """Every case of each small shape, over as many of the plain values as the grid has room for."""
    letters = _letters(operation)
    for sizes in sorted(product((1, 2, 3) if len(letters) == 1 else (1, 2), repeat=len(letters)), key=sum):
        lengths = dict(zip(letters, sizes, strict=True))
        dimensions = [_dimensions(shape, lengths) for shape in operation.shapes if shape != EXPONENT]
        cells = sum(height * width for height, width in dimensions)
        values = [x for k, x in enumerate(plain_values(algebra), 1) if k**cells <= _GRID_CASES]
        if len(values) > 1:
            grids = [[_filled(e, w, algebra) for e in product(values, repeat=h * w)] for h, w in dimensions]
            exponents = [range(4)] * operation.shapes.count(EXPONENT)
            yield from (plain_call(operation.name, *arguments) for arguments in product(*grids, *exponents))


def _sample(strategy: st.SearchStrategy[Any], count: int, seed: object) -> list[Any]:
    """Up to `count` draws, less the first, which is always the plainest."""
    drawn = []

    @hypothesis.seed(str(seed))
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count + 1,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        verbosity=hypothesis.Verbosity.quiet,
        # The gate may run on a busy machine, or inside a user's own Hypothesis test.
        suppress_health_check=[hypothesis.HealthCheck.too_slow, hypothesis.HealthCheck.nested_given],
    )
    @hypothesis.given(strategy)
    def collect(value: Any) -> None:
        drawn.append(value)

    with quiet_home():
        collect()
    return drawn[1:]


@lru_cache(maxsize=256)
def _pool(name: str, n: int, algebra: Algebra, count: int, seed: int) -> list[Any]:
    """Members of a class. Drawing costs more than testing, so the operations share them."""
    return _sample(getattr(strategies, name)(n=n, algebra=algebra), count, (name, n, seed))


def _drawn(operation: Operation, algebra: Algebra, count: int, seed: int, rng: Random) -> Call:
    """A call on members of the operation's own class, or of any other."""
    n = rng.randint(2, operation.largest)

    def member(name: str, share: int) -> Any:
        return rng.choice(_pool(name, n, algebra, 2 + count // share, seed))

    shapes = operation.shapes_of(len(operation.shapes) + (operation.variadic and rng.random() < 0.5))
    aimed = rng.random() < 0.5
    drawn = member(operation.strategy, 4) if aimed and operation.strategy else ()
    arguments = list(drawn) if isinstance(drawn, tuple) else [drawn]
    for shape in shapes[len(arguments) :]:
        if shape == EXPONENT:
            arguments.append(rng.choice(_EXPONENTS))
        elif aimed and arguments and operation.companion:
            arguments += _sample(getattr(strategies, operation.companion)(*arguments), 1, rng.random())
        elif shape == "n" or rng.random() < 0.5:
            arguments.append(member("vectors" if shape == "n" else "matrices", 4))
        else:
            arguments.append(member(rng.choice(_CLASSES), 40))
    return plain_call(operation.name, *arguments)


def restricted(call: Call, kept: dict[str, Sequence[int]]) -> Call:
    """The call on the given indices of each axis."""
    arguments = (
        A if shape == EXPONENT else A.submatrix(kept[shape[0]], kept[shape[1]] if len(shape) == 2 else [0])
        for shape, A in zip(call.shapes, call.arguments, strict=True)
    )
    return replace(call, arguments=tuple(arguments))


def with_argument(call: Call, k: int, argument: object) -> Call:
    """The call with another k-th argument."""
    return replace(call, arguments=(*call.arguments[:k], argument, *call.arguments[k + 1 :]))


def with_entry(call: Call, k: int, i: int, j: int, x: Number) -> Call:
    """The call with one entry of its k-th argument changed."""
    A = call.arguments[k]
    row = {column: y for column, y in (A.rows[i] | {j: x}).items() if y != A.algebra.zero}
    return with_argument(call, k, Matrix.from_nonzero([*A.rows[:i], row, *A.rows[i + 1 :]], A.shape[1], A.algebra))


def with_weights(call: Call, change: Callable[[Number], Number]) -> Call:
    """The call with every nonzero entry changed."""
    for k, A in enumerate(call.matrices):
        rows = ({j: change(x) for j, x in row.items()} for row in A.rows)
        call = with_argument(call, k, Matrix.from_nonzero(rows, A.shape[1], A.algebra))
    return call


def _near_miss(call: Call, rng: Random) -> Call:
    k = rng.randrange(len(call.matrices))
    i, j = map(rng.randrange, call.matrices[k].shape)
    return with_entry(call, k, i, j, rng.choice(plain_values(call.algebra)))


def _extreme(call: Call, rng: Random) -> Call:
    """Weights that overflow or round in 32 bits, pass a stand-in for the zero, or fall within an epsilon."""
    algebra = call.algebra
    if call.operation.result in ("matrix", "number") and rng.random() < 0.3:
        step = Fraction(1, 2 ** (30 if algebra.additive else 25))
        return with_weights(call, lambda x: x + step * rng.randrange(2))
    scale = Fraction(2) ** (rng.choice((-1, 1)) * rng.choice((31, 40, 70, 200)))
    if algebra.additive:
        shift = rng.choice((0, 0, 1, -1))
        return with_weights(call, lambda x: (x + shift) * scale)
    return with_weights(call, (lambda x: x * scale) if rng.random() < 0.6 else (lambda x: x**40))


def _variants(call: Call, rng: Random) -> Iterator[Call]:
    if len(lengths := call.lengths()) > 1 and rng.random() < 0.5:
        call = restricted(call, {letter: range(rng.randint(1, length)) for letter, length in lengths.items()})
    yield call
    yield replace(_near_miss(call, rng), layouts=(REFILLED,) * len(call.layouts))
    yield _extreme(call, rng)
    layouts = (LAYOUTS[0] if shape == EXPONENT else rng.choice(LAYOUTS[:-1]) for shape in call.shapes)
    yield replace(call, layouts=tuple(layouts))


def _large(operation: Operation, algebra: Algebra, rng: Random) -> Iterator[Call]:
    values = [algebra.zero, *map(algebra.from_log, range(12))]
    for lengths in _LARGE if len(_letters(operation)) > 1 else ():
        dimensions = (_dimensions(shape, lengths) for shape in operation.shapes)
        yield plain_call(operation.name, *(_filled(rng.choices(values, k=h * w), w, algebra) for h, w in dimensions))


def cases(operation: Operation, algebra: Algebra, count: int, seed: int) -> Iterator[Call]:
    """The small cases, smallest first, then `count` drawn ones, each with its variants."""
    rng = Random(f"{seed} {operation.name}")
    yield from _small(operation, algebra)
    drawn = (_drawn(operation, algebra, count, seed, rng) for _ in range(count))
    for call in chain(drawn, _large(operation, algebra, rng)):
        if all(map(is_float, call.weights())):
            yield from _variants(call, rng)
