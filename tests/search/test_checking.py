import threading
import time
from fractions import Fraction

import pytest
from hypothesis import strategies as st

from maxcheck.search import InternalError, check, count
from maxcheck.search.circuits.boolean import OutOfTime
from maxcheck.search.engines.solver.solving import Solve
from maxcheck.search.engines.tasks import Outcome
from maxcheck.search.parsing import parse
from maxcheck.strategies import nilpotent_matrices
from maxcheck.theory import InputError, LimitError, Matrix

FAR_APART = "irreducible(A) and cycle_mean(A) == 1 and trace(A) == 1 => A^20 == A^21"


def test_the_solver_finds_what_no_small_grid_holds():
    assert check(FAR_APART, engine="exhaustive", max_n=2).verdict == "unrefuted"
    result = check(FAR_APART)
    assert (result.n, result.found_by, result.minimal) == (2, "solver", {"size": True, "entries": True})


@pytest.mark.parametrize("claim", [FAR_APART, "tdet(A*B) == tdet(A)*tdet(B)", "trace(A*A) == trace(A)"])
def test_a_minimal_witness_owes_nothing_to_the_seed(claim):
    results = [check(claim, seed=seed) for seed in range(3)]
    assert all(result.minimal["entries"] and result.witness == results[0].witness for result in results)


def test_values_are_zero_and_one_where_that_is_possible_and_else_small(algebra):
    assert check("tdet(A*B) == tdet(A)*tdet(B)", algebra=algebra).witness["A"].entry(0, 0) == algebra.one
    weighted = check("trace(A*A) == trace(A)", algebra=algebra).witness["A"]
    assert weighted == Matrix([[1 if algebra.additive else 2]], algebra)


@pytest.mark.parametrize(
    ("low", "high", "plainest"),
    [("6", "7", "13/2"), ("2", "2.3", "9/4"), ("1", "1.0000000000000001", None), ("1e15", "1000000000000001", None)],
)
def test_a_value_between_two_constants_is_found(low, high, plainest):
    s = check(f"s > {low} and s < {high} => false", max_n=1).witness["s"]
    assert Fraction(low) < s < Fraction(high) and plainest in (None, str(s))


def test_a_value_just_past_a_constant_is_preferred():
    assert check("trace(A) <= 1000").witness == {"A": Matrix([[1001]])}


def test_values_that_depend_on_each_other_become_plain_together():
    A = check("trace(A) == 3 and tdet(A) == 5 => cycle_mean(A) <= 4").witness["A"]
    assert all(Fraction(x).denominator < 100 for _, _, x in A.nonzero())


def test_a_case_that_the_solver_cannot_make_exact_is_not_called_vacuous():
    result = check(f"s > 1 and s < 1.{'0' * 400}1 => false", engine="solver", max_n=1)
    assert result.verdict == "unrefuted" and not result.proved_up_to and "suspects" in result.summary


def test_the_solver_tells_linear_factors_from_diagonal_ones():
    assert check("linear_factors(A, B) => diagonal_factors(A, B)", engine="solver").n == 2
    claim = "A == [1 1; 0 0] and B == [1 0; 1 0] => linear_factors(A, B)"
    assert check(claim, engine="solver").proved_up_to == 2


def test_a_finite_search_of_a_weighted_claim_proves_nothing():
    result = check("trace(A*B) == trace(B*A)", engine=["exhaustive", "random"], max_n=2, effort=0.1)
    assert (result.verdict, result.proved_up_to) == ("unrefuted", 0)
    assert "not proved at any size" in result.summary
    refuted = check("trace(A*B) == trace(A)*trace(B)", engine="exhaustive")
    assert (refuted.n, refuted.minimal) == (2, {"size": False, "entries": False})


def test_a_zero_one_sweep_proves_a_claim_on_supports():
    assert check("nilpotent(A) => triangularizable(A)", engine="exhaustive", max_n=4).proved_up_to == 4
    assert check("nilpotent(A) => triangularizable(A)", engine="exhaustive", max_n=2, supports=False).proved_up_to == 0


@pytest.mark.parametrize("engine", [None, "exhaustive", "solver"])
def test_contradictory_hypotheses_are_vacuous(engine):
    assert check("nilpotent(A) and trace(A) != 0 => diagonal(A)", engine=engine, max_n=2, effort=1).verdict == "vacuous"


def test_hypotheses_that_need_a_size_say_so():
    result = check("nilpotent(A) and A^2 != O => triangularizable(A)", max_n=4, effort=1)
    assert (result.verdict, result.satisfiable_at, result.unsatisfiable_up_to) == ("unrefuted", 3, 2)
    assert "first satisfiable at n = 3" in result.summary


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("cycle_mean(A) == 7 => trace(A) <= 7", "unrefuted"),
        ("nilpotent(A) and trace(A) != 0 => tdet(A*B) >= tdet(A)*tdet(B)", "vacuous"),
    ],
)
def test_running_out_of_time_does_not_decide_whether_a_claim_is_vacuous(claim, verdict, monkeypatch):
    def run(task, deadline, usual=Solve._run):
        if task.n == 3 and task.claim.text == claim:
            raise OutOfTime
        return usual(task, deadline)

    monkeypatch.setattr(Solve, "_run", run)
    result = check(claim, max_n=4, engine="solver")
    assert (result.verdict, result.timed_out, result.proved_up_to) == (
        verdict,
        True,
        2 if verdict == "unrefuted" else 4,
    )


def test_a_timeout_returns_what_was_established():
    result = check("tropical_rank(A*B) <= tropical_rank(A)", max_n=30, timeout=1)
    assert result.timed_out and result.verdict == "unrefuted" and result.proved_up_to < 30
    assert "time ran out" in result.summary


def test_a_deadline_interrupts_the_solver_itself():

    task = Solve(parse("tdet(A*B) >= tdet(A)*tdet(B)"), 8, effort=1e6)
    before = set(threading.enumerate())
    assert task.run(time.time() + 1).status == "timeout"
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_an_unknown_from_the_solver_is_no_proof():
    result = check("cycle_mean(A*B) == cycle_mean(B*A)", engine="solver", max_n=5, effort=1e-4)
    assert "unknown" in {row.status for row in result.coverage}
    assert result.proved_up_to == min(row.n for row in result.coverage if row.status != "none") - 1


def test_a_witness_that_theory_rejects_is_never_a_verdict(monkeypatch):
    monkeypatch.setattr(Solve, "_run", lambda task, deadline: Outcome("found", {"A": [["1"]]}))
    with pytest.raises(InternalError, match="theory does not confirm"):
        check("A + A == A", engine="solver")


def test_a_proof_that_a_random_case_contradicts_is_never_a_verdict(monkeypatch):
    monkeypatch.setattr(Solve, "_run", lambda task, deadline: Outcome("none"))
    with pytest.raises(InternalError, match="contradict each other"):
        check("A*B == B*A", engine=["solver", "random"], max_n=3)


def test_a_claim_over_an_undefined_term_is_false_and_says_why():
    result = check("star(A) >= I")
    assert result.witness == {"A": Matrix([[2]])}
    assert "undefined" in result.explanation[-1].why


def test_own_predicates_and_strategies():
    def few_edges(A):
        return len(A.support()) < 3

    result = check("nilpotent(A) => few_edges(A)", predicates={"few_edges": few_edges})
    assert (result.n, result.entries, result.proved_up_to) == (3, 3, 0)
    assert "few_edges has no circuit form" in result.summary
    own = check("nilpotent(A)", engine="random", max_n=3, effort=1, strategies={"A": nilpotent_matrices})
    assert own.verdict == "unrefuted" and own.random_cases > 20
    with pytest.raises(InputError, match="A needs a matrix of size 1"):
        check("nilpotent(A)", engine="random", strategies={"A": st.just(3)})


def test_random_cases_are_counted_by_size_and_hypothesis():
    result = check("projector(A) and trace(A) == 1 => A^3 == A", engine="random", max_n=3, effort=1)
    row = next(row for row in result.coverage if row.n == 3)
    assert row.by_hypothesis[0] == row.cases > row.by_hypothesis[1] == row.valid > 0


@pytest.mark.slow
def test_a_mend_is_not_vacuous_and_does_not_give_the_conclusion_by_itself():
    result = check("nilpotent(A) and nilpotent(B) => simtri(A, B)", mend=True, effort=0.25)
    mends = {mend.hypothesis for mend in result.mends}
    assert {"commute(A, B)", "subgraph(A, B)"} <= mends
    assert not {"simtri(A, B)", "invertible(A)", "triangularizable(A)"} & mends
    fixed_size = check("A^2 != O => A == [1 0; 0 1]", mend=True)
    assert "nilpotent(A)" not in {mend.hypothesis for mend in fixed_size.mends}


@pytest.mark.parametrize("symmetry", [True, False])
def test_counts_are_of_labelled_cases(symmetry):
    assert count("A*B == B*A", 2, symmetry=symmetry).count == sum(A * B == B * A for A in square(2) for B in square(2))
    assert count("subgraph(A, B)", 3, symmetry=symmetry).count == 3**9
    assert count("A <= B", 3, values=[0, 1, 2], symmetry=symmetry).count == 6**9
    assert count("diagonal(A) => diagonal(B)", 3, symmetry=symmetry).count == 2**18 - 8 * (512 - 8)


def square(n):
    return [Matrix([[code >> i * n + j & 1 for j in range(n)] for i in range(n)]) for code in range(2 ** (n * n))]


def test_counts_of_known_sequences():
    # Labelled acyclic digraphs, and idempotent Boolean matrices.
    assert count("nilpotent(A)", 5).count == 29281
    assert count("projector(A)", 4).count == 2360


def test_a_count_with_one_value_has_one_case():
    assert count("commute(A, B)", 11, values=[1]).count == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_n": 0}, "from 1"),
        ({"max_n": 65}, "at most 64"),
        ({"engine": "z3"}, "unknown engine"),
        ({"timeout": float("nan")}, "timeout"),
        ({"effort": -1}, "effort"),
        ({"jobs": 0}, "jobs"),
        ({"resume": True}, "no checkpoint"),
        ({"algebra": "max-min"}, "max-times"),
        ({"strategies": {"B": nilpotent_matrices}}, "not a variable"),
        ({"predicates": {"and": bool}}, "cannot name a predicate"),
        ({"predicates": {"odd": 3}}, "must be a function"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        check("nilpotent(A)", **options)


def test_a_sweep_past_the_limit_is_refused():
    with pytest.raises(LimitError, match=r"2\^144 cases"):
        count("nilpotent(A)", 12)
