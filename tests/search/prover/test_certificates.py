"""A proof for every n as users meet it: its result, its certificate, replay, baselines and SMT-LIB."""

import json
import random
from pathlib import Path

import cvc5
import pytest

from maxcheck.search import check, load_results, replay
from maxcheck.search.engines.prover.certificates import sealed
from maxcheck.search.engines.prover.checking import CertificateError, check_certificate
from maxcheck.search.engines.prover.exporting import smtlib
from maxcheck.search.parsing import parse

BASELINES = Path(__file__).parents[3] / "baselines"
TRUE = "simtri(A, B) => triangularizable(A*B)"
CLAIM = parse(TRUE)


@pytest.fixture(scope="module")
def result():
    return check(TRUE)


def test_the_verdict_stays_and_the_summary_says_so(result, cli):
    stored = json.loads(cli("check", TRUE, "--json")[1])
    assert (stored["verdict"], stored["proved_for_every_n"]) == ("unrefuted", True)
    assert result.summary.startswith("Proved for every n") and "known law" not in result.summary
    assert "Take a shortest cycle of A*B" in cli("check", TRUE, "--argument")[1]
    assert "shortest cycle" not in cli("check", TRUE)[1]


def test_only_small_sizes_are_searched_unless_more_are_asked_for(result):
    def solved(result):
        return max(row.n for row in result.coverage if row.engine != "exhaustive")

    assert solved(result) <= 3 and solved(check(TRUE, max_n=6)) == 6


@pytest.mark.parametrize(
    "text, law",
    [
        ("cycle_mean(A*B) == cycle_mean(B*A)", "λ(XY) = λ(YX)"),
        ("A*(B + C) == A*B + A*C", "the laws of a semiring"),
        ("nilpotent(A) <=> cycle_mean(A) == zero", "nilpotent exactly if"),
        ("convergent(A) => A^k <= star(A)", "X^k ≼ star(X)"),
    ],
)
def test_a_claim_that_is_a_rule_says_that_it_rests_on_it(text, law):
    summary = check(text, engine="prover").summary
    assert "rests on the known law" in summary and law in summary


@pytest.mark.parametrize(
    "text, options, why",
    [
        ("tropical_rank(A) <= n", {}, "the word tropical_rank has no rules"),
        ("mine(A) => mine(A)", {"predicates": {"mine": lambda A: True}}, "the word mine has no rules"),
        (
            "nilpotent(A) => nilpotent(A^2)",
            {"predicates": {"nilpotent": lambda A: True}},
            "the word nilpotent has no rules",
        ),
        ("A*B == I => B*A == I", {"effort": 0.01}, "its budget ran out"),
    ],
)
def test_a_failure_says_why(text, options, why):
    result = check(text, engine="prover", **options)
    assert (result.proved_for_every_n, result.no_proof) == (False, why)


def test_a_counter_beyond_those_tried_is_no_ground_for_vacuous():
    result = check("k >= 4000 and A == A => A^k == A", max_n=2, effort=0.1)
    assert result.verdict == "unrefuted" and "no valid case was seen" in result.summary


@pytest.mark.slow
def test_mends_and_dropped_hypotheses_are_proved_too(cli):
    mends = check("nilpotent(A) and nilpotent(B) => nilpotent(A + B)", mend=True, max_n=3, effort=0.25).mends
    assert {mend.hypothesis: mend.proved_for_every_n for mend in mends}["commute(A, B)"]
    Path("own.toml").write_text('[claims.own]\nstatement = "symmetric(A) and nilpotent(A) => nilpotent(A^2)"\n')
    cli("verify", "own.toml", "--out", "out")
    assert "not needed, for every n" in Path("out/report.html").read_text()


def test_a_certificate_belongs_to_one_claim_in_one_algebra(result):
    certificate = result.proof.certificate
    check_certificate(CLAIM, certificate)
    for other, cause in ((parse(TRUE, "min-plus"), "another algebra"), (parse("A == B"), "another claim")):
        with pytest.raises(CertificateError, match=cause):
            check_certificate(other, certificate)


def test_a_resealed_certificate_proves_no_false_claim(result):
    terms, steps = result.proof.certificate["terms"], result.proof.certificate["steps"]
    with pytest.raises(CertificateError, match="was altered"):
        check_certificate(CLAIM, {**result.proof.certificate, "steps": steps[1:]})
    for k in range(len(steps)):
        with pytest.raises(CertificateError, match="do not prove"):
            check_certificate(CLAIM, sealed(CLAIM, terms, steps[:k] + steps[k + 1 :]))
    false, rng = parse("triangularizable(A) and triangularizable(B) => triangularizable(A*B)"), random.Random(0)
    words = " ".join(terms + steps).split()
    for _ in range(150):
        lines = [[rng.choice(words) if rng.random() < 0.02 else x for x in line.split()] for line in terms + steps]
        lines = [*map(" ".join, lines)]
        with pytest.raises(CertificateError):
            check_certificate(false, sealed(false, lines[: len(terms)], lines[len(terms) :]))


@pytest.mark.parametrize("damaged", [None, [], {"format": 2}, {"format": 1, "terms": 3, "steps": []}])
def test_what_is_no_certificate_is_refused(damaged):
    with pytest.raises(CertificateError):
        check_certificate(CLAIM, damaged)


@pytest.mark.parametrize(
    "change", [{"claim": "triangularizable(A*B)"}, {"algebra": "min-plus"}, {"proof": None}, "steps"]
)
def test_replay_rejects_a_proof_that_was_changed(cli, change):
    stored = json.loads(cli("check", TRUE, "--json")[1])
    Path("result.json").write_text(json.dumps(stored))
    assert cli("replay", "result.json")[0] == 0
    if change == "steps":
        stored["proof"]["certificate"]["steps"].pop()
    Path("result.json").write_text(json.dumps(stored | ({} if change == "steps" else change)))
    assert cli("replay", "result.json")[0] == 1
    assert [fault.kind for fault in replay("result.json")] == ["proof"]


@pytest.mark.slow
def test_a_baseline_counts_a_lost_proof_and_a_gained_one(cli):
    Path("own.toml").write_text(f'[claims.own]\nstatement = "{TRUE}"\nderive = false\n')

    def run(out, engines, *options):
        options += tuple(f"--engine={name}" for name in engines.split(","))
        status, text, _ = cli("verify", "own.toml", "--max-n", 3, "--out", out, "--json", *options)
        return status, json.loads(text)

    run("with", "solver,prover")
    run("without", "solver")
    status, lost = run("new", "solver", "--baseline", "with")
    assert status == 1 and [fault["kind"] for fault in lost["regressions"]] == ["proof"]
    status, gained = run("new", "solver,prover", "--baseline", "without")
    assert status == 0 and len(gained["improvements"]) == 1


def by_cvc5(script):
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script.replace("(set-info :status unsat)", ""), "proof")
    answers = []
    while not (command := parser.nextCommand()).isNull():
        answers.append(command.invoke(solver, parser.getSymbolManager()))
    return "".join(answers).strip()


@pytest.mark.parametrize("name", ["paper", "classics"])
def test_cvc5_confirms_the_certificates_of_the_catalogues(name):
    proved = [x for x in load_results(BASELINES / f"{name}.json") if x.proved_for_every_n]
    assert len(proved) >= 15
    for x in proved:
        assert by_cvc5(smtlib(parse(x.claim, x.algebra).skolemized, x.proof.certificate)) == "unsat", x.id


def test_the_export_needs_its_steps(cli):
    Path("result.json").write_text(cli("check", TRUE, "--json")[1])
    assert cli("report", "result.json", "--format", "smtlib", "--out", "out")[0] == 0
    (script,) = (path.read_text() for path in Path("out").glob("*.smt2"))
    assert by_cvc5(script) == "unsat"
    assert by_cvc5(script[: script.rindex("(assert")] + "(check-sat)") == "sat"


def test_certificates_of_format_1_still_prove_their_claims():
    stored = load_results(Path(__file__).parents[2] / "formats" / "results-with-proofs-1.json")
    assert [x.proof.certificate["format"] for x in stored] == [1] * 4
    assert replay(stored) == []


def test_a_law_that_only_gives_convergence_is_not_credited_with_the_proof():
    assert not check("cycle_mean(A) == one => star(A)*star(A) == star(A)", engine="prover").proof.laws


def test_the_power_of_a_sum_is_not_credited_to_the_laws_of_a_semiring_alone():
    assert "a power of a sum" in check("(s + t)^k == s^k + t^k", engine="prover").summary
    assert "a power of a sum" not in check("s*(s + t) == s^2 + s*t", engine="prover").summary


def test_a_claim_that_restates_how_critical_edges_are_read_rests_on_that_law():
    closed = "N[i,j]*star(N)[j,i] >= one where N = A / cycle_mean(A)"
    result = check(f"forall i, j with cycle_mean(A) != zero: critical(A)[i,j] == one <=> {closed}", engine="prover")
    assert "known law that an edge is critical" in result.summary


def test_an_argument_names_its_scalars_first_and_writes_an_inequation_as_one():
    argument = check("simtri(A, B) => linear_factors(A, B)", engine="prover").proof.argument
    assert argument[1].startswith("Take r and s such that tdet(I + r*A + s*B) != prod(")


def test_an_argument_chooses_a_row_before_its_heaviest_entry():
    text = "full(A) and full(B) => full(A*B) where full(X) = forall i: sum(j: X[i,j]) == one"
    assert check(text, engine="prover").proof.argument[1].startswith("Take i at which full(A*B) fails")


@pytest.mark.parametrize(
    ("text", "axiom"),
    [
        ("triangularizable(A) <=> acyclic(A)", True),
        ("cycle_mean(A*B) == cycle_mean(B*A)", True),
        ("simtri(A, B) <=> acyclic(union(A, B))", False),
        ("nilpotent(A) and nilpotent(B) and commute(A, B) => nilpotent(A + B)", False),
        ("(A + B)^2 == A^2 + A*B + B*A + B^2", False),
        ("A <= B => A*C <= B*C", False),
    ],
)
def test_only_a_restated_axiom_is_called_one(text, axiom):
    result = check(text, engine="prover")
    assert result.proved_for_every_n and result.restates_axiom == axiom
    assert result.summary.startswith("Holds for every n, as one of maxcheck's axioms" if axiom else "Proved for")
