"""A hang is shrunk with short waits, and reported only once it has had the whole time-out."""

import pytest

from maxcheck.search.gate import gate
from maxcheck.search.gate.supervisor import Worker

pytestmark = pytest.mark.slow

TIMEOUT = 3


def sleeping(name, condition, seconds=600):
    return f"import time\ndef {name}(A, f={name}):\n    if {condition}: time.sleep({seconds})\n    return f(A)\n"


@pytest.fixture
def whole_waits(monkeypatch):
    """The last call of each process that was given the whole time-out, and did not return."""
    waits, read = [], Worker._read

    def counting(worker, seconds):
        history, reply = worker.history, read(worker, seconds)
        if reply.get("hung") and seconds == TIMEOUT:
            waits.append(history[-1])
        return reply

    monkeypatch.setattr(Worker, "_read", counting)
    return waits


def found(result):
    return [failure for operation in result.operations.values() for failure in operation.failures]


def test_each_reported_hang_costs_one_whole_wait(adapter, whole_waits, tmp_path):
    path = adapter(sleeping("tr", "len(A) == 3") + sleeping("tdet", "len(A) >= 4"))
    options = {"only": ["tr", "tdet", "plus"], "cases": 10, "timeout": TIMEOUT, "known": tmp_path / "known.json"}
    failures = found(gate(path, record=True, **options))
    assert [failure.witness.summary() for failure in failures] == [
        "tr does not return in time, at size 3 only",
        "tdet does not return in time, from size 4",
    ]
    assert len(whole_waits) == 3 and set(whole_waits[1:]) == {failure.witness.calls[0] for failure in failures}
    assert gate(path, **options).ok


def test_a_slow_call_beside_a_hang_is_no_hang_and_is_still_judged(adapter):
    slow = sleeping("tdet", "A.tolist() == [[0.0]]", TIMEOUT / 5)
    wrong = "def tdet(A, f=tdet): return f(A) - (A.tolist() == [[0.0]])\n"
    result = gate(adapter(sleeping("tr", "True") + slow + wrong), only=["tr", "tdet"], cases=1, timeout=TIMEOUT)
    assert [(f.witness.operation, f.witness.kind) for f in found(result)] == [("tr", "hung"), ("tdet", "wrong")]
