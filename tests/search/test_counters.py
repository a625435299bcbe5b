"""How far a bounded proof takes a free whole number, and which sizes it may count."""

from itertools import product

import pytest

from maxcheck.search import check
from maxcheck.search.engines.solver.solving import Solve
from maxcheck.search.parsing import parse
from maxcheck.search.planning.counters import Counters

BOUNDED = {"engine": "solver", "max_n": 5, "effort": 1}


@pytest.mark.parametrize(
    ("hypotheses", "counts"),
    [
        ("k >= 1", {"k": 3}),
        ("k >= n", {"k": 6}),
        ("late(k) where late(k) = k > 2*n", {"k": 12}),
        ("k + n >= 8", {"k": 8}),
        ("k >= n and l > k", {"k": 6, "l": 7}),
        ("k > n + count(i: A[i,i] == zero)", {"k": 12}),
        ("(k >= n and A == O or k >= n + 1)", {"k": 6}),
    ],
)
def test_counters_go_one_past_what_the_hypotheses_need(hypotheses, counts):
    hypotheses, where, definitions = hypotheses.partition(" where ")
    both = "A^k*A^l" if "l" in counts else "A^k"
    result = check(f"nilpotent(A) and {hypotheses} => nilpotent({both}*A){where}{definitions}", **BOUNDED)
    assert (result.proved_up_to, result.counted_up_to) == (5, counts)
    assert f"up to n = 5, for k = 0 to {counts['k']}" in result.summary


@pytest.mark.parametrize("engine", ["solver", "exhaustive"])
def test_a_claim_that_fails_only_where_k_is_past_the_usual_values_is_refuted(engine):
    result = check("nilpotent(A) and k >= n and n >= 4 => A^(k-1) == O", **BOUNDED | {"engine": engine})
    assert (result.verdict, result.n, result.witness["k"]) == ("refuted", 4, 4)


def test_the_bound_on_k_holds_at_every_size_below(monkeypatch):
    asked, run = set(), Solve._run
    monkeypatch.setattr(Solve, "_run", lambda task, end: asked.add((task.n, task.claim.fixed["k"])) or run(task, end))
    result = check("nilpotent(A) and k >= 2*n => A^k == O", **BOUNDED)
    assert result.counted_up_to == {"k": 11}
    assert asked >= {(n, k) for n, k in product(range(1, 6), range(12)) if k >= 2 * n}


def test_a_smaller_size_that_fails_at_a_later_k_is_found():
    result = check("k >= 4*n and n != 3 => A^k == A^k and (n != 2 or k != 13)", **BOUNDED)
    assert (result.n, result.witness["k"]) == (2, 13)


@pytest.mark.parametrize(
    ("hypotheses", "proved"),
    [
        ("k >= n and k <= 3", 3),
        ("k >= n and n <= 2", 2),
        ("k >= 10^6", 0),
        ("k >= 400*n", 1),
        ("k == n - 3 and k <= 1", 4),
        ("k > 1000*(count(i, j: A[i,j] == zero) - 4)", 2),
    ],
)
def test_no_size_is_counted_at_which_no_k_that_was_tried_meets_the_hypotheses(hypotheses, proved):
    result = check(f"A == O and {hypotheses} => A^(k+1) == O", **BOUNDED)
    assert (result.verdict, result.proved_up_to) == ("unrefuted", proved)
    assert all(row.counterexample == "undecided" for row in result.by_size[proved:])


def test_a_sweep_names_only_the_sizes_at_which_k_met_the_hypotheses():
    result = check("k == n + 3 and n <= 2 => trace(A^k) >= trace(A)^k", engine="exhaustive", max_n=3, effort=0.1)
    assert "over {0, 1} at n = 1, 2, for k = 0 to 3 and as far as the hypotheses need" in result.summary


@pytest.mark.parametrize("names", ["k", "k + l", "k + l + k2"])
def test_the_rising_values_miss_none_and_repeat_none(names):
    counters = Counters(parse(f"A^({names}) == A"))
    values = [tuple(x[name] for name in counters.usual) for x in counters.rising(1)]
    assert sorted(values[: 4 ** len(counters.usual)]) == [*product(range(4), repeat=len(counters.usual))]


@pytest.mark.parametrize("size", [1, 2, 4])
def test_the_sizings_are_those_whose_largest_is_the_size(size):
    claim = parse("forall A in matrices(m, n), B in matrices(n, p - 1): A*B == O")
    due = [x for x in sorted(product(range(1, size + 1), repeat=3), key=sum) if max(x) == size and x[2] > 1]
    assert [(x["m"], x["n"], x["p"]) for x in claim.sizings(size)] == due
