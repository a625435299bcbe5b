"""Heaviest paths into a few vertices: single columns of a Kleene star, without the rest."""

from collections import deque
from collections.abc import Mapping, Sequence
from itertools import islice

from .algebra import MAX_PLUS, Algebra
from .logarithms import log_rows, precisions
from .numbers import Number, bit_size
from .work import Budget, arithmetic_steps

__all__ = ["heaviest_paths", "relax"]

Rows = Sequence[Mapping[int, Number]]


def heaviest_paths(
    into: Rows, mean: Number, targets: Sequence[int], algebra: Algebra, budget: Budget
) -> list[dict[int, Number]]:
    """Column j of (A/mean)* for each target j, where `into` holds the columns of A. The star must converge.

    Exact arithmetic, which is slow when the mean is irrational, sees only the edges that logarithms cannot rule out.
    """
    inverse, columns = algebra.inverse(mean), []
    floors: dict[int, tuple[Rows, int]] = {}
    size = max(bit_size(x) for column in into for x in column.values())
    for target in targets:
        edges = into
        for bits in islice(precisions(size, algebra), 2):
            if sum(map(len, edges)) <= 3 * len(into):
                break
            if bits not in floors:
                floors[bits] = _floors(into, mean, algebra, bits, budget)
            logs, doubt = floors[bits]
            d = relax(logs, target, MAX_PLUS, 1, budget)
            edges = [
                {i: x for i, x in column.items() if j in d and d[i] - d[j] - logs[j][i] <= doubt}
                for j, column in enumerate(edges)
            ]
        scaled = [{i: algebra.times(x, inverse) for i, x in column.items()} for column in edges]
        cost = arithmetic_steps(max(bit_size(x) for column in scaled for x in column.values()))
        columns.append(relax(scaled, target, algebra, cost, budget))
    return columns


def _floors(into: Rows, mean: Number, algebra: Algebra, bits: int, budget: Budget) -> tuple[Rows, int]:
    """Logarithms of A/mean that are never too high, so that no cycle gains; and the most that a path can be too low."""
    (*logs, last), error = log_rows([*into, {0: mean}], algebra, bits, budget)
    return [{i: w - last[0] - 2 * error for i, w in column.items()} for column in logs], 4 * error * len(into)


def relax(into: Rows, target: int, algebra: Algebra, cost: int, budget: Budget) -> dict[int, Number]:
    """The heaviest path from each vertex to the target, by Bellman and Ford's method; empty if a cycle gains. O(nm)."""
    times, lt = algebra.times, algebra.lt
    best, length, queue, waiting = {target: algebra.one}, {target: 0}, deque([target]), {target}
    while queue:
        waiting.remove(j := queue.popleft())
        if length[j] >= len(into):
            return {}
        budget.spend(cost * len(into[j]))
        for i, x in into[j].items():
            weight = times(x, best[j])
            if i not in best or lt(best[i], weight):
                best[i], length[i] = weight, length[j] + 1
                if i not in waiting:
                    waiting.add(i)
                    queue.append(i)
    return best
