"""`replay` checks all that a result holds evidence for, and lists the rest."""

import copy
import json
from pathlib import Path

import pytest

from maxcheck.search import check, verify
from maxcheck.search.results.audit import audit

FALSE = "nilpotent(A*B) => nilpotent(A)"


@pytest.fixture(scope="module")
def stored():
    result = check(FALSE, mend=True, max_n=3, effort=0.25)
    assert result.nondegenerate.witness and result.mends[0].proved_for_every_n
    return {"format": 1, **result.to_json()}


@pytest.fixture
def replayed(cli, stored):
    def run(change):
        change(changed := copy.deepcopy(stored))
        Path("result.json").write_text(json.dumps(changed))
        status, out, _ = cli("replay", "result.json", "--json")
        return status, json.loads(out), cli("replay", "result.json")[1]

    return run


def test_an_honest_result_passes_and_its_searches_are_listed(replayed, stored):
    status, found, text = replayed(lambda result: None)
    proved = sum(mend["proved_for_every_n"] for mend in stored["mends"])
    assert (status, found["witnesses"], found["other_witnesses"], found["other_proofs"]) == (0, 1, 1, proved)
    assert {"id": "claim", "kind": "minimality", "detail": "the second witness is least in size"} in found["unchecked"]
    assert "proof" not in {item["kind"] for item in found["unchecked"]} and "Left unchecked" in text


EYE, ZEROS = [["1", "0"], ["0", "1"]], [["0", "0"], ["0", "0"]]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda x: x["nondegenerate"].update(witness={"A": EYE, "B": EYE}), "second witness A = [1 0; 0 1]"),
        (lambda x: x["nondegenerate"].update(witness={"A": EYE, "B": ZEROS}), "degenerate too: B is zero"),
        (lambda x: x["nondegenerate"].update(n=3), "A needs a matrix of size 3"),
        (lambda x: x.update(entries=5), "has 1 nonzero entries, and not 5"),
        (lambda x: x["explanation"][0]["steps"][0].update(value=[["7"]]), "a wrong value for A*B"),
        (lambda x: x.update(verdict="unrefuted"), "it has a witness"),
        (lambda x: x["mends"][0]["certificate"]["steps"].append("size 0"), "the certificate was altered"),
        (lambda x: x["mends"][0].update(hypothesis="symmetric(A)"), "is about another claim"),
        (lambda x: x["mends"][0].update(claim="nilpotent(A*B) => true"), "is about another claim"),
        (
            lambda x: x["mends"][0].update(hypothesis="A != O", claim=f"A != O and {FALSE}", certificate=None),
            "the mend A != O is refuted by a stored witness",
        ),
        (
            lambda x: x.update(printed={"source": "x", "n": 2, "witness": {"A": EYE, "B": EYE}, "verified": True}),
            "printed witness",
        ),
    ],
)
def test_what_is_false_is_rejected(replayed, change, said):
    status, found, text = replayed(change)
    assert status == 1 and said in found["regressions"][0]["detail"] and "each still" not in text


def test_a_mend_without_its_certificate_is_named_and_not_vouched_for(replayed, stored):
    status, found, text = replayed(lambda x: x["mends"][0].pop("certificate"))
    (item,) = [item for item in found["unchecked"] if item["kind"] == "proof"]
    assert status == 0 and stored["mends"][0]["hypothesis"] in item["detail"]
    assert item["detail"] in " ".join(text.split()) and "each still holds" not in text


@pytest.mark.parametrize(
    ("text", "kind", "detail"),
    [
        ("tropical_rank(A) <= n", "bound", "there is no counterexample up to n = 2"),
        ("A < A => A == O", "hypotheses", "no real case meets the hypotheses up to n = 2"),
    ],
)
def test_bounds_and_vacuity_are_listed(text, kind, detail):
    found = audit([check(text, max_n=2, effort=0.1)])
    assert [(item.kind, item.detail) for item in found.unchecked] == [(kind, detail)]


def test_the_proof_that_only_degenerate_cases_fail_is_checked():
    result = check("A*I != O", max_n=2, effort=0.25)
    found = audit([result])
    assert result.nondegenerate.proved_for_every_n and (found.other_proofs, found.regressions) == (1, [])


@pytest.mark.slow
def test_a_mend_may_use_a_definition_that_its_claim_does_not(tmp_path):
    (tmp_path / "c.toml").write_text(
        '[definitions]\n"above(X, Y)" = "X <= Y and Y <= X"\n[claims.c]\nstatement = "forall X: A*X + B*X == A*X"\n'
    )
    results = verify(tmp_path / "c.toml", max_n=2)
    assert any(mend.hypothesis.startswith("above") and mend.certificate for mend in results["c"].mends)
    assert audit(results).regressions == []


@pytest.mark.slow
def test_a_mend_has_its_own_bound_on_k():
    result = check("k >= n => A^k == O", engine=["solver", "exhaustive"], mend=True, max_n=4, effort=1)
    (mend,) = [mend for mend in result.mends if mend.hypothesis == "nilpotent(A)"]
    assert (mend.proved_up_to, mend.counted_up_to, result.counted_up_to) == (4, {"k": 5}, {"k": 3})


def test_the_cases_that_are_not_degenerate_have_their_own_bound_on_k():
    options = {"engine": "solver", "max_n": 4, "effort": 1}
    other = check("k >= n and nilpotent(A) and A^k == A^k => A^k != A", **options).nondegenerate
    assert (other.none_up_to, other.counted_up_to) == (4, {"k": 5})
    text = "forall k in naturals: k >= 14 - 4*n => (A != O or n == 1) and (n != 2 or k != 11)"
    other = check(text, **options).nondegenerate
    assert other.n == 2 or other.counted_up_to["k"] < 11
