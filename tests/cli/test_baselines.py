"""The regression gate passes when nothing has changed, and fails in each of the ways that it promises."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from maxcheck.search import compare, load_results, verify
from maxcheck.search.engines.sampling.drawing import Sample
from maxcheck.search.engines.tasks import Outcome
from maxcheck.search.language.claim import _read_once
from maxcheck.search.results.storage import results_text
from maxcheck.search.words import WORDS
from maxcheck.theory import InputError

TRUE = '[claims.true]\nstatement = "nilpotent(A) => triangularizable(A)"\nderive = false\n'
FALSE = '[claims.false]\nstatement = "projector(A)"\nmend = false\n'


@pytest.fixture
def gate(cli):
    """Record a baseline; the function then gates a claim file against it."""
    Path("claims.toml").write_text(TRUE + FALSE)
    assert cli("verify", "claims.toml", "--max-n", 2, "--out", "old", "--jobs", 1)[0] == 0

    def run(claims=TRUE + FALSE, *more):
        Path("claims.toml").write_text(claims)
        status, out, _ = cli("verify", "claims.toml", "--baseline", "old/results.json", "--json", "--jobs", 1, *more)
        return status, [(regression["id"], regression["kind"]) for regression in json.loads(out)["regressions"]]

    return run


def test_an_unchanged_run_passes_with_the_baselines_settings(gate):
    assert gate() == (0, [])
    assert Path("maxcheck-report/results.json").read_text() == Path("old/results.json").read_text()
    assert gate(TRUE + FALSE + FALSE.replace("claims.false", "claims.new")) == (0, [])
    assert gate(TRUE + FALSE, "--only", "true") == (0, [])


def test_a_changed_verdict_fails(gate):
    assert gate(TRUE.replace("triangularizable", "diagonal") + FALSE) == (1, [("true", "verdict")])


def test_a_missing_claim_fails(gate):
    assert gate(FALSE) == (1, [("true", "missing")])


def test_a_witness_that_no_longer_refutes_fails(gate):
    assert gate(TRUE + FALSE.replace("projector", "diagonal")) == (1, [("false", "witness")])


def test_valid_cases_that_fall_to_none_fail(gate, monkeypatch):
    bounded = TRUE.replace("triangularizable(A)", "tropical_rank(A) < n")
    gate(bounded + FALSE, "--out", "new")
    Path("new/results.json").replace("old/results.json")
    monkeypatch.setattr(Sample, "_run", lambda task, deadline: Outcome("none", cases=9))
    assert gate(bounded + FALSE) == (1, [("true", "coverage")])


def test_batches_are_not_missed_at_sizes_that_have_since_been_proved():
    new = verify(only="text-star-direct-sum", max_n=2, engine=["solver", "batch"])
    batches = verify(only="text-star-direct-sum", max_n=2, engine="batch", effort=0.01)[0].coverage
    assert compare([replace(new[0], coverage=batches, proved_up_to=1)], new) == []
    assert [x.kind for x in compare([replace(new[0], coverage=batches)], new)] == ["coverage"]


def test_a_failing_gate_never_replaces_its_baseline(gate):
    before = Path("old/results.json").read_text()
    assert gate(FALSE, "--out", "old")[0] == 1
    assert Path("old/results.json").read_text() == before


def test_a_gate_takes_no_timeout(gate, cli):
    status, _, err = cli("verify", "claims.toml", "--baseline", "old", "--timeout", 5)
    assert status == 2 and "slow machine" in err


def test_replay_notices_a_changed_definition(gate, cli, monkeypatch, request):
    text = "2 witnesses re-checked; each still refutes. 1 proof for every n re-checked; each still holds.\n"
    status, out, err = cli("replay", "old")
    assert (status, err) == (0, "") and out.startswith(f"{text}Left unchecked")
    monkeypatch.setitem(WORDS, "projector", replace(WORDS["projector"], meaning=lambda A: True))
    _read_once.cache_clear()
    request.addfinalizer(_read_once.cache_clear)
    status, out, _ = cli("replay", "old")
    assert status == 1 and "no longer refutes it: the conclusion is true" in out


def test_results_of_format_1_open_whole():
    stored = Path(__file__).parents[1] / "formats" / "results-1.json"

    def holds(new, old):
        if isinstance(old, dict):
            return all(holds(new[key], value) for key, value in old.items() if key != "summary")
        return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old

    assert holds(json.loads(results_text(load_results(stored))), json.loads(stored.read_text()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(format=2), "format 2"),
        (lambda d: d.pop("results"), "not a file of maxcheck results"),
        (lambda d: d["results"][1].update(verdict="true"), r"results\[1\].verdict"),
        (lambda d: d["results"][1].update(witness=None), "needs a witness"),
        (lambda d: d["results"][1].update(witness={"A": [["x"]]}), "result 'false'"),
        (lambda d: d["results"][0].pop("claim"), "has no 'claim'"),
    ],
)
def test_damaged_results_are_refused(gate, change, message):
    document = json.loads(Path("old/results.json").read_text())
    change(document)
    Path("bad.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=message):
        load_results("bad.json")
