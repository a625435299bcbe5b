"""Time and peak memory of the exact algorithms, against their targets and against plain baselines.

    python benchmarks/theory.py [sparse] [dense] [spectral] [factors] [small] [growth]

Each case runs in a process of its own, under the default limit on work, and times are CPU seconds. The exit status is
1 if a target is missed.
"""

import argparse
import multiprocessing
import random
import resource
import sys
import time
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy  # noqa: F401  (loaded before the clock starts)

from maxcheck import theory
from maxcheck.theory import ALGEBRAS, MAX_PLUS, MAX_TIMES, Matrix
from maxcheck.theory.determinant import tdet_by_definition
from maxcheck.theory.kleene import star_by_definition
from maxcheck.theory.matrix import product_by_definition
from maxcheck.theory.spectral import cycle_mean_by_definition
from maxcheck.theory.work import STEPS


def rank_one(r, n, algebra):
    u = [Fraction(r.randint(1, 1000), r.randint(1, 1000)) for _ in range(n)]
    return lambda i, j: algebra.div(u[i], u[j])


KINDS = {
    "integers": lambda r, n, algebra: lambda i, j: r.randint(1, 1000),
    "all ties": lambda r, n, algebra: lambda i, j: Fraction(7, 3),
    "rank one": rank_one,
    "near ties": lambda r, n, algebra: lambda i, j: 3 + Fraction(r.randint(0, 1000), 10**30),
    "decimals": lambda r, n, algebra: lambda i, j: r.uniform(0.1, 10),
    "denominators": lambda r, n, algebra: lambda i, j: Fraction(r.randint(1, 10**6), r.randint(1, 10**6)),
    "huge and tiny": lambda r, n, algebra: lambda i, j: r.randint(1, 9) * Fraction(10) ** r.randint(-300, 300),
    "i times j": lambda r, n, algebra: lambda i, j: (i + 1) * (j + 1) if algebra.additive else 10**6 + i * j,
    "line metric": lambda r, n, algebra: lambda i, j: algebra.from_log(-abs(i - j)),
}


def dense(kind, n, algebra, seed=0):
    entry = KINDS[kind](random.Random(seed), n, algebra)
    return Matrix([[entry(i, j) for j in range(n)] for i in range(n)], algebra)


def convergent(A):
    """A, scaled so that its star converges."""
    if A.algebra.le(theory.cycle_mean(A), A.algebra.one):
        return A
    return A.scaled(A.algebra.inverse(A.algebra.sum(x for _, _, x in A.nonzero())))


def sparse(n, m, seed):
    """m random edges that point forward in one hidden order."""
    order, r = random.Random(0).sample(range(n), n), random.Random(seed)
    rows = [{} for _ in range(n)]
    while m:
        i, j = sorted(r.sample(range(n), 2))
        m -= order[j] not in rows[order[i]]
        rows[order[i]][order[j]] = 1
    return Matrix.from_nonzero(rows, n, MAX_TIMES)


def factorable(n, algebra, swapped):
    """A dense pair with n distinct factors. Swapped, they are not the diagonal ones, so that no shortcut applies."""
    r = random.Random(0)
    A, B = ([[algebra.div(algebra.from_log(-60), r.randint(1, 9)) for _ in range(n)] for _ in range(n)] for _ in "AB")
    for i in range(n):
        A[i][i], B[i][i] = (Fraction(r.randint(100, 999), 100) for _ in "AB")
    if swapped:
        A[0][0] = A[0][1] = B[0][0] = B[1][0] = algebra.one
        A[1][1] = B[1][1] = algebra.from_log(-8)
    return Matrix(A, algebra), Matrix(B, algebra)


def dense_case(operation, kind, n, algebra):
    A = dense(kind, n, algebra)
    if operation in ("product", "triple loop"):
        B = dense(kind, n, algebra, seed=kind != "rank one")
        return partial(Matrix.__matmul__ if operation == "product" else product_by_definition, A, B)
    return partial(getattr(theory, operation), convergent(A) if operation == "star" else A)


def sparse_case(operation, n):
    if operation == "algorithm_2":
        return partial(theory.algorithm_2, sparse(n, 5 * n, 1), sparse(n, 5 * n, 2))
    A = sparse(n, 10 * n, 1)
    if operation == "NetworkX":
        return lambda: list(nx.topological_sort(nx.DiGraph((i, j) for i, j, _ in A.nonzero())))
    if operation == "shortest_cycle":
        v = start = theory.algorithm_1(A).order[0]
        while A.rows[v]:
            v = min(A.rows[v])
        A.rows[v][start] = 1
    return partial(getattr(theory, operation), A)


def factor_case(operation, n, algebra):
    A, B = factorable(n, algebra, swapped=operation == "linear_factorization")

    def run():
        if not getattr(theory, operation)(A, B):
            raise AssertionError("this pair was built to have factors")

    return run


def _run(case, arguments, steps):
    with theory.work_limit(steps):
        call = case(*arguments)
        start = time.process_time()
        call()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak / (2**20 if sys.platform == "darwin" else 2**10)


def measure(case, *arguments, steps=STEPS):
    """CPU seconds of the call, and the peak megabytes of a process that also built its input."""
    with multiprocessing.Pool(1) as pool:
        return pool.apply(_run, (case, arguments, steps))


def row(*cells):
    print("| " + " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells) + " |", flush=True)


def header(title, *cells):
    print(f"\n{title}\n")
    row(*cells)
    row(*["---"] * len(cells))


def bench_sparse():
    header("100,000 vertices, a million edges; target 5 s and 1,000 MB", "", "s", "MB", "time / NetworkX")
    base = measure(sparse_case, "NetworkX", 100_000)
    row("NetworkX", base[0], round(base[1]), 1.0)
    for operation in ("algorithm_1", "algorithm_2", "shortest_cycle"):
        seconds, peak = measure(sparse_case, operation, 100_000)
        row(operation, seconds, round(peak), seconds / base[0])
        yield seconds <= 5 and peak <= 1000


def bench_dense():
    operations = ("product", "tdet", "cycle_mean", "star")
    header("n = 200, the slowest of the four algebras, in seconds; target 2 s", "data", *operations, "MB")
    for kind in KINDS:
        runs = [[measure(dense_case, op, kind, 200, algebra) for algebra in ALGEBRAS.values()] for op in operations]
        slowest = [max(results)[0] for results in runs]
        row(kind, *slowest, round(max(peak for results in runs for _, peak in results)))
        yield max(slowest) <= 2
    header("The max-times product at n = 200 against the exact triple loop", "data", "s", "loop, s", "ratio")
    for kind in ("integers", "denominators"):
        fast, plain = (measure(dense_case, op, kind, 200, MAX_TIMES)[0] for op in ("product", "triple loop"))
        row(kind, fast, plain, fast / plain)


def bench_spectral():
    operations = ("critical_vertices", "eigenspaces")
    header("n = 200, the slower of max-times and max-plus, in seconds", "data", *operations)
    for kind in KINDS:
        row(kind, *(max(measure(dense_case, op, kind, 200, a)[0] for a in (MAX_TIMES, MAX_PLUS)) for op in operations))
    return ()


def bench_factors():
    header("Dense pairs that have factors, in seconds; target 5 s", "", *ALGEBRAS, "MB")
    for operation, n in (("diagonal_factorization", 50), ("linear_factorization", 15)):
        seconds, peaks = zip(*(measure(factor_case, operation, n, a) for a in ALGEBRAS.values()), strict=True)
        row(f"{operation}, n = {n}", *seconds, round(max(peaks)))
        yield max(seconds) <= 5


def bench_small():
    header("Microseconds a call on max-times integers: fast / literal", "", "n = 2", "n = 4", "n = 6")
    forms = {
        "product": (lambda A: A @ A, lambda A: product_by_definition(A, A)),
        "tdet": (theory.tdet, tdet_by_definition),
        "cycle_mean": (theory.cycle_mean, cycle_mean_by_definition),
        "star": (theory.star, star_by_definition),
    }

    def micros(form, n, name):
        cases = [dense("integers", n, MAX_TIMES, seed) for seed in range(100)]
        cases = [convergent(A) for A in cases] if name == "star" else cases
        start = time.process_time()
        for A in cases:
            form(A)
        return str(round((time.process_time() - start) * 10**4))

    for name, pair in forms.items():
        row(name, *(" / ".join(micros(form, n, name) for form in pair) for n in (2, 4, 6)))
    return ()


def bench_growth():
    header("Ten times the size, in max-plus, with no limit on work", "", "n", "s", "10 n, s", "growth", "10 n, MB")
    cases = [(op, 100_000, sparse_case, (), ()) for op in ("algorithm_1", "algorithm_2")]
    cases += [(op, 200, dense_case, ("integers",), (MAX_PLUS,)) for op in ("product", "tdet", "cycle_mean", "star")]
    cases += [("diagonal_factorization", 20, factor_case, (), (MAX_PLUS,))]
    cases += [("linear_factorization", 5, factor_case, (), (MAX_PLUS,))]
    for operation, n, case, before, after in cases:
        (usual, _), (large, peak) = (
            measure(case, operation, *before, size, *after, steps=None) for size in (n, 10 * n)
        )
        row(operation, f"{n:,}", usual, large, round(large / usual), round(peak))
    return ()


def main():
    parts = {name.removeprefix("bench_"): part for name, part in globals().items() if name.startswith("bench_")}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help="by default, all but growth, which takes minutes and 3 GB")
    chosen = parser.parse_args().parts or [name for name in parts if name != "growth"]
    if unknown := set(chosen) - set(parts):
        parser.error(f"unknown part {min(unknown)!r}; choose from {', '.join(parts)}")
    missed = sum(not met for name in chosen for met in parts[name]())
    print(f"\n{missed} targets missed")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
