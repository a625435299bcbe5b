"""What the prover proves, and what it must not. MAXCHECK_FUZZ multiplies the number of random claims."""

import os
import random
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from maxcheck.search import InternalError, check, load_results
from maxcheck.search.catalogue.claim_files import load_claims
from maxcheck.search.engines.batch.searching import Batch
from maxcheck.search.engines.prover import scalars as s
from maxcheck.search.engines.prover.arguing import argument
from maxcheck.search.engines.prover.proving import Prove
from maxcheck.search.engines.prover.rules import RULES
from maxcheck.search.engines.solver.solving import Solve
from maxcheck.search.parsing import parse
from maxcheck.theory import ALGEBRAS, InputError

from ..test_whole_language import DEFINITIONS, random_text

ROOT = Path(__file__).parents[3]
FUZZ = int(os.environ.get("MAXCHECK_FUZZ", "1"))
_LISTED = tomllib.loads((ROOT / "benchmarks" / "prover_statements.toml").read_text())
STATEMENTS = {name: row for name, row in _LISTED.items() if "false" in row}
PAPER = {entry.id: entry for stated in load_claims().entries for entry in stated.family()}

LITTLE = 0.03 * FUZZ
"""The effort for a false claim, on which the prover spends all that it is given."""


def proof(claim, algebra="max-times", effort=1.0):
    claim = parse(claim, algebra) if isinstance(claim, str) else claim
    return Prove(claim.skolemized, 0, effort).run().proof


@pytest.mark.parametrize("name", [name for name, row in STATEMENTS.items() if row["set"] != "held-out"])
def test_ordinary_statements_are_proved_and_argued(name):
    claim = parse(STATEMENTS[name]["true"], ["max-times", "max-plus"][len(name) % 2])
    sentences = argument(claim, proof(claim))
    assert sentences and not any("arbitrary" in text or "hole" in text for text in sentences)


@pytest.mark.slow
@pytest.mark.parametrize("name", STATEMENTS)
def test_a_near_twin_is_false_and_is_not_proved(name):
    claim = parse(STATEMENTS[name]["false"], "max-plus")
    instances = ((n, x) for size in (1, 2, 3, 4) for n, x in claim.instances(size, range(3)))
    assert any(Solve(instance, n, 1.0).run().status == "found" for n, instance in instances)
    assert not proof(claim, effort=LITTLE)


@pytest.mark.parametrize(
    "name",
    """obs-3.2 cor-3.4 lem-3.6 lem-3.7 lem-3.8 thm-3.9 thm-3.9-triangularizable cor-3.10 cor-3.10/without-5
    cor-3.10/without-6 cor-3.10/without-3 cor-3.10/without-4 thm-3.12 rem-families-3.9 rem-families-3.12 rem-min-3.9
    rem-min-3.12 repair-3.17 repair-eigenvector-cone text-star-idempotent text-star-converges
    thm-3.22 rem-min-3.22 repair-3.27 prop-1.1 text-invertible text-critical-eigenvectors""".split(),  # noqa: SIM905
)
def test_the_true_results_of_the_paper_are_proved(name):
    assert proof(PAPER[name].claim)


@pytest.mark.slow
def test_no_false_claim_of_the_catalogues_is_proved():
    false = [x for name in ("paper", "classics") for x in load_results(ROOT / "baselines" / f"{name}.json") if x.n]
    assert len(false) > 80
    assert not [x.id for x in false if proof(x.claim, x.algebra, LITTLE)]


TRAPS = {
    "false only at n = 1": ["irreducible(A) => not nilpotent(A)", "exists i, j: i != j and A[i,j] == A[i,j]"],
    "first false at n = 8": ["nilpotent(A) => A^7 == O", "convergent(A) => star(A) == (I + A)^6", "n <= 7 or A == O"],
    "may be the zero": ["s*A == s*B => A == B", "s / s == one", "A*x == s*x => eigenvalue(A, s)"],
    "may diverge": ["I + star(A) == star(A)", "star(A) == star(A)", "convergent(A) => defined(star(A + B))"],
    "true only of infinite matrices": ["(forall i: exists j: A[i,j] != zero) => exists i, j: i != j and A == A"],
    "needs a bound on the counter": ["A^k == O => A^3 == O", "A^k == A^k => forall k, l in 0..k: l <= k and A == A"],
    "empty ranges": ["min(j with j != j: A[j,j]) == min(j with j != j: A[j,j])", "exists k in 2..n: A^k == A^k"],
    "first and last index": ["A[1,1] == A[n,n]", "A[1,n] == zero => A[1,1] != zero", "exists i in 2..n: x[i] == x[i]"],
    "a range that is too short": [
        "cycle_mean(A) == sum(k in 1..7: trace(A^k)^(1/k))",
        "cycle_mean(A) == min(k in 1..n: trace(A^k)^(1/k))",
    ],
    "a root of order 0": ["s^(1/k) == s^(1/k)"],
    "other factors": ["linear_factors(A, B) => diagonal_factors(A, B)"],
    "near constants": ["3^12*s == 2^19*s", "s*1000000 == s*1000001"],
}


@pytest.mark.parametrize("text", [text for texts in TRAPS.values() for text in texts])
def test_traps(text, algebra):
    assert not proof(text, algebra, 0.1 if algebra.name == "max-times" else LITTLE)


@pytest.mark.parametrize("text", ["A {} A + B", "trace(A) {} cycle_mean(A)", "convergent(A) => I {} star(A)"])
def test_the_min_algebras_have_the_reversed_order(text, algebra):
    right, wrong = ("<=", ">=") if algebra.maximizing else (">=", "<=")
    assert proof(text.format(right), algebra)
    assert not proof(text.format(wrong), algebra, LITTLE)


@pytest.mark.parametrize(
    "text",
    [
        "(forall i: exists j: A[i,j] != zero) => not nilpotent(A)",
        "nilpotent(A) => exists j: forall i: A[i,j] == zero",
        "nilpotent(A) and x == A*x => x == O",
    ],
)
def test_facts_that_need_finitely_many_vertices_are_proved(text, algebra):
    assert proof(text, algebra)


@pytest.mark.parametrize(
    "text",
    [
        "commute(A, B) => (A*B)^k == A^k*B^k",
        "convergent(A) => star(A) == sum(k in 0..n-1: A^k)",
        "convergent(A + B) => star(A + B) == star(star(A) + star(B))",
        "convergent(A) => (irreducible(A) <=> finite(star(A)))",
        "eigenvalue(A, cycle_mean(A))",
        "finite(A) => kleene(residual(A, A))",
        "(forall x: A*x == B*x) => A == B",
        "cycle_mean(A) == sum(k in 1..n: trace(A^k)^(1/k))",
        "nilpotent(A) <=> forall k in 1..n: trace(A^k) == zero",
        "cycle_mean(A) == one => trace(plus(A)) == one",
        "convergent(A) => tdet(star(A)) == one",
        "s != zero => ((exists x: finite(x) and A*x >= s*x) <=> cycle_mean(A) >= s)",
        "irreducible(A) => finite((I + A)^(n-1))",
        "A + I == A and k <= l => A^k + A^l == A^l",
        "commute(A, B) and convergent(A) and convergent(B) => commute(star(A), star(B))",
        "cycle_mean(A^T*B^T) == cycle_mean(A*B)",
        "upper_triangular(A) <=> forall i: forall j in 1..i-1: A[i,j] == zero",
        "upper_triangular(A) => eigenvalue(A, A[1,1])",
        "triangularizable(A) and invertible(P) => triangularizable(inverse(P)*A*P)",
        "simtri(A, B) => exists v: eigenvector(A, v) and eigenvector(B, v)",
        "forall A in matrices(m, n), B in matrices(n, m): trace(A*B) == trace(B*A)",
        "heavy(A) and heavy(B) => heavy(A + B) where heavy(X) = forall i, j: X[i,j] + X[i,i] == X[i,i]",
    ],
)
def test_counters_shapes_quantifiers_and_definitions(text):
    assert proof(text, "min-plus")


def lawlike(rng):
    """A claim in the prover's own vocabulary, which is often true."""

    def matrix(depth):
        forms = ["({} + {})", "({}*{})", "({}*{})", "{}^T", "star({})", "plus({})", "(s*{})", "({})^2", "({})^k"]
        return rng.choice(forms).format(matrix(depth - 1), matrix(depth - 1)) if depth else rng.choice("AAABBI")

    def atom(depth):
        X, Y, relation = matrix(depth), matrix(rng.randint(0, depth)), rng.choice(["<=", ">=", "=="])
        measures = [rng.choice(["trace", "cycle_mean", "cycle_mean", "tdet"]) for _ in "XY"]
        words = ["nilpotent", "triangularizable", "convergent", "projector", "irreducible", "finite", "kleene"]
        forms = [f"{X} {relation} {Y}", f"{measures[0]}({X}) {relation} {measures[1]}({Y})", f"commute({X}, {Y})"]
        return rng.choice([*forms, *forms[:2], f"{X}*x {relation} s*x", *(f"{w}({X})" for w in rng.sample(words, 3))])

    return (
        " and ".join(atom(rng.choice([0, 0, 1])) for _ in range(rng.choice([1, 2]))) + f" => {atom(rng.choice([1, 2]))}"
    )


def proved_and_refuted(seeds):
    """For each random claim that is proved, whether another engine refutes it."""
    for seed in seeds:
        rng = random.Random(seed)
        try:
            text = lawlike(rng) if seed % 4 else random_text(rng)
            claim = parse(text, rng.choice([*ALGEBRAS]), definitions=DEFINITIONS).skolemized
        except InputError:
            continue
        if proof(claim, effort=0.02):
            tasks = [Solve(x, n, 0.05) for size in (1, 2) for n, x in claim.instances(size, range(3))]
            tasks += [Batch(claim, n, seed, 0, 10**6) for n in (3, 5) if claim.variables]
            yield claim, any(task.run().status == "found" for task in tasks)


@pytest.mark.slow
@pytest.mark.parametrize("part", range(4 * FUZZ))
def test_no_random_claim_is_both_proved_and_refuted(part):
    outcomes = dict(proved_and_refuted(range(30 * part, 30 * part + 30)))
    assert outcomes and not [claim for claim, refuted in outcomes.items() if refuted]


@pytest.fixture
def wrong_rule(monkeypatch):
    """That every star converges."""
    monkeypatch.setitem(
        RULES, "convergence", replace(RULES["convergence"], formula=lambda X: s.symbol("convergent", X))
    )


def test_the_random_claims_catch_a_planted_wrong_rule(wrong_rule):
    assert any(refuted for _, refuted in proved_and_refuted(range(400)))


def test_a_claim_that_is_proved_and_refuted_is_an_internal_error(wrong_rule):
    with pytest.raises(InternalError, match="contradict each other"):
        check("nilpotent(A) and A^3 != O => convergent(A + A^T)", max_n=4)
