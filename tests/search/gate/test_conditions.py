"""A condition that the gate states has survived a search for a failure without it."""

import json

import pytest

from maxcheck.search.gate import gate

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("whole_grids")]

PRUNED = """
from itertools import accumulate, permutations

def singular(A):
    best, walks = ZERO, [[A[i, j] for i, j in enumerate(p)] for p in permutations(range(len(A)))]
    for walk in walks:
        if all(start > best for start in [0, *accumulate(walk[:-1])]):
            best = max(best, sum(walk))
    return [sum(walk) for walk in walks].count(best) > 1
"""


def failures(path, name, **options):
    return gate(path, only=name, **options).operations[name].failures


def summaries(found):
    return sorted(failure.witness.summary().partition("answer")[2] for failure in found)


@pytest.mark.parametrize("seed", [0, 1])
def test_a_rare_fault_gets_no_condition_by_chance(seed, adapter):
    found = failures(adapter(PRUNED), "singular", seed=seed)
    assert summaries(found) == [", from size 3: a false no", ", from size 3: a false yes"]
    assert all(failure.witness.calls[0].weights <= {-1, 0, 1, 2, 3} for failure in found)


def test_a_recorded_condition_that_is_not_so_still_excuses_but_is_not_repeated(adapter, tmp_path):
    known = tmp_path / "known.json"
    path = adapter("def tr(A, f=tr): return 7.5 if (A == ZERO).any() else f(A)")
    failures(path, "tr", known=known, record=True, cases=5)
    (entry,) = (document := json.loads(known.read_text()))["known_failures"]
    assert entry["summary"].endswith("with a zero entry")
    known.write_text(json.dumps(document | {"answers": {}}))
    path = adapter("def tr(A, f=tr): return 7.5 if (A == ZERO).any() or A.tolist() == [[9]] else f(A)")
    (failure,) = failures(path, "tr", known=known, cases=5)
    assert failure.known and failure.witness.scope.needs == {"a zero entry"} and summaries([failure]) == [""]


@pytest.mark.parametrize(
    ("name", "condition", "stated"),
    [
        ("tr", "len(A) > 2 and (A == ZERO).any()", [", from size 3, with a zero entry"]),
        ("tr", "len(A) > 2 and A[0, 0] == A[1, 1] + 2 == A[2, 2] + 1 > ZERO", [", from size 3"]),
        ("tr", "len(A) in (21, 33)", [", from size 21"]),
        ("power", "len(A) == 2", [", at size 2 only"]),
    ],
)
def test_only_the_conditions_that_hold_are_stated(name, condition, stated, adapter):
    code = f"def {name}(A, *k, f={name}): return np.full_like(f(A, *k), 1e6 + 0.1) if {condition} else f(A, *k)"
    assert summaries(failures(adapter(code), name, cases=40)) == stated
