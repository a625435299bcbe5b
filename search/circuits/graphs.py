"""Exact circuits for the words that look only at which entries are nonzero."""

from collections.abc import Iterator
from itertools import product

from .circuit import Circuit, Grid
from .gates import FALSE, TRUE, Bit

Edges = list[list[Bit]]


def pairs(n: int) -> Iterator[tuple[int, int]]:
    """Every (i, j)."""
    return product(range(n), range(n))


def edges(c: Circuit, *family: Grid, loops: bool = True) -> Edges:
    """The union of the digraphs."""
    E = c.support(c.add(*family))
    return [[bit if loops or i != j else FALSE for j, bit in enumerate(row)] for i, row in enumerate(E)]


def paths(c: Circuit, E: Edges) -> Edges:
    """Where there is a path of one or more edges, by Warshall's algorithm."""
    n = len(E)
    for k in range(n):
        E = [
            [E[i][j] if k in (i, j) else c.either(E[i][j], c.both(E[i][k], E[k][j])) for j in range(n)]
            for i in range(n)
        ]
    return E


def access(c: Circuit, *family: Grid) -> Edges:
    """Where there is a path, the empty one included."""
    return paths(c, edges(c, *family, c.identity(len(family[0]))))


def same_class(c: Circuit, *family: Grid) -> Edges:
    R = access(c, *family)
    return [[c.both(R[i][j], R[j][i]) for j in range(len(R))] for i in range(len(R))]


def _same(c: Circuit, E: Edges, F: Edges) -> Bit:
    return c.all(c.iff(E[i][j], F[i][j]) for i, j in pairs(len(E)))


def _orders(c: Circuit, E: Edges) -> tuple[Bit, Bit]:
    """Whether at least one, and at least two, permutations make every edge point strictly forward.

    All n! are covered, grouped by the set of vertices that they start with.
    """
    n = len(E)
    one, two = [TRUE], [FALSE]
    for start in range(1, 1 << n):
        members = [v for v in range(n) if start >> v & 1]
        last = [(start ^ 1 << v, c.all(~E[v][w] for w in members)) for v in members]
        ways = [c.both(one[rest], fits) for rest, fits in last]
        one.append(c.any(ways))
        two.append(c.any([c.two_of(ways), *(c.both(two[rest], fits) for rest, fits in last)]))
    return one[-1], two[-1]


def triangularizable(c: Circuit, *family: Grid) -> Bit:
    return _orders(c, edges(c, *family, loops=False))[0]


def has_topological_order(c: Circuit, A: Grid) -> Bit:
    return _orders(c, edges(c, A))[0]


def unicellular(c: Circuit, A: Grid) -> Bit:
    one, two = _orders(c, edges(c, A, loops=False))
    return c.both(one, ~two)


def nilpotent(c: Circuit, A: Grid) -> Bit:
    """A^n sends the all-ones vector to zero."""
    E, alive = edges(c, A), [TRUE] * len(A)
    for _ in A:
        alive = [c.any(map(c.both, row, alive)) for row in E]
    return ~c.any(alive)


def has_cycle(c: Circuit, A: Grid) -> Bit:
    return ~nilpotent(c, A)


def acyclic(c: Circuit, A: Grid) -> Bit:
    R = paths(c, edges(c, A, loops=False))
    return ~c.any(R[i][i] for i in range(len(A)))


def upper_triangular(c: Circuit, A: Grid) -> Bit:
    return ~c.any(c.nonzero(A[i][j]) for i, j in pairs(len(A)) if i > j)


def diagonal(c: Circuit, A: Grid) -> Bit:
    return ~c.any(c.nonzero(A[i][j]) for i, j in pairs(len(A)) if i != j)


def irreducible(c: Circuit, A: Grid) -> Bit:
    return c.all(bit for row in access(c, A) for bit in row)


def generalized_permutation(c: Circuit, A: Grid) -> Bit:
    E = edges(c, A)
    return c.all(c.both(c.any(line), ~c.two_of(line)) for line in [*E, *zip(*E, strict=True)])


def subgraph(c: Circuit, A: Grid, B: Grid) -> Bit:
    return c.all(c.implies(c.nonzero(A[i][j]), c.nonzero(B[i][j])) for i, j in pairs(len(A)))


def columns_avoid_rows(c: Circuit, A: Grid, C: Grid) -> Bit:
    columns = zip(*edges(c, A), strict=True)
    return ~c.any(c.both(c.any(column), c.any(row)) for column, row in zip(columns, edges(c, C), strict=True))


def common_frobenius_form(c: Circuit, *family: Grid) -> Bit:
    blocks = same_class(c, *family)
    return c.all(_same(c, same_class(c, A), blocks) for A in family)


def same_access(c: Circuit, A: Grid, B: Grid) -> Bit:
    return _same(c, access(c, A), access(c, B))


def same_reduced_digraph(c: Circuit, A: Grid, B: Grid) -> Bit:
    def between_classes(X: Grid) -> Grid:
        blocks = [[c.when(bit, c.one) for bit in row] for row in same_class(c, X)]
        links = [[c.when(bit, c.one) for bit in row] for row in edges(c, X)]
        return c.add(blocks, c.matmul(c.matmul(blocks, links), blocks))

    return c.both(_same(c, same_class(c, A), same_class(c, B)), c.same(between_classes(A), between_classes(B)))


def algorithm_1(c: Circuit, *family: Grid) -> Bit:
    """Vertices of indegree 0 are removed n times over, and none is left."""
    E, n = edges(c, *family, loops=False), len(family[0])
    removed = [FALSE] * n
    for _ in range(n):
        removed = [c.all(c.implies(E[u][v], removed[u]) for u in range(n)) for v in range(n)]
    return c.all(removed)


def algorithm_2(c: Circuit, A: Grid, B: Grid) -> Bit:
    return c.all([algorithm_1(c, A), algorithm_1(c, B), algorithm_1(c, A, B)])


def triangularizer(c: Circuit, *family: Grid) -> Grid:
    """The P of Algorithm 1, whose queue serves vertices in the order in which they came, and then by number."""
    E, n = edges(c, *family, loops=False), len(family[0])
    listed, earlier, columns = [FALSE] * n, dict.fromkeys(pairs(n), FALSE), []
    for _ in range(n):
        came = [c.all(c.implies(E[u][v], listed[u]) for u in range(n)) for v in range(n)]
        earlier = {(v, w): c.either(bit, c.both(came[v], ~came[w])) for (v, w), bit in earlier.items()}
        queue = [c.both(came[v], ~listed[v]) for v in range(n)]
        ahead = {(v, w): ~earlier[w, v] if v <= w else bit for (v, w), bit in earlier.items()}
        head = [c.all([queue[v], *(c.implies(queue[w], ahead[v, w]) for w in range(n))]) for v in range(n)]
        listed = list(map(c.either, listed, head))
        columns.append(head)
    return [[c.when(column[v], c.one) for column in columns] for v in range(n)]
