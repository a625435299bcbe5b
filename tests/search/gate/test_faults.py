"""The gate passes a correct library, and finds each kind of fault that is put into it."""

import pytest

from maxcheck.search.gate import gate

pytestmark = pytest.mark.slow


def failures(path, name, **options):
    return gate(path, only=name, **{"cases": 40} | options).operations[name].failures


def witness(failure):
    return [list(map(str, call.arguments)) for call in failure.witness.calls]


def test_a_correct_library_raises_no_false_alarm(adapter, algebra):
    result = gate(adapter(f"use({algebra.name!r})"), cases=20)
    assert [text for r in result.operations.values() for text in r.complaints()] == []
    assert result.algebra == algebra
    assert sum(r.status == "passed" and r.cases > 30 for r in result.operations.values()) == 25
    assert result.operations["unicellular"].status == "missing"
    assert "simultaneously_triangularizable" not in result.operations


FAULTS = {
    "one power too many": (
        "def power(A, k): return raise_to(A, k + (k > 0))",
        "power gives a wrong answer (positive power)",
        ["[1]", "1"],
    ),
    "power 0": (
        "def power(A, k): return raise_to(A, k or 1)",
        "power gives a wrong answer (power 0)",
        ["[-inf]", "0"],
    ),
    "square only": (
        "def add(A, B): return PLUS(A, B)[:, : len(A)]",
        "add gives a wrong answer (rectangular)",
        ["[-inf -inf]"] * 2,
    ),
    "memory order": (
        "def triangularize(A): return order_of(A.ravel('K').reshape(A.shape) != ZERO)",
        "triangularize gives a wrong answer (transposed)",
        None,
    ),
    "32 bits": (
        "def commutator(A, B, f=commutator): return f(A, B).astype(np.float32)",
        "commutator gives a wrong answer (",
        None,
    ),
    "a stand-in for the zero": (
        "def nilpotent(A): return (raise_to(A, len(A)) < -1e9).all()",
        "nilpotent gives a wrong answer (extreme weights, weighted)",
        [f"[{-(2**30)}]"],
    ),
    "acyclic": (
        "def cycle_mean(A, f=cycle_mean): return [f(A)][int(nilpotent(A))]",
        "cycle_mean raises an exception",
        ["[-inf]"],
    ),
    "a third matrix": (
        "def simtri(*family): return triangularize(PLUS(*family[:2])) is not None",
        "simtri gives a wrong answer",
        None,
    ),
    "in place": (
        "def star(A): A[...] = closure(A); return A",
        "star changes an argument",
        ["[-inf]"],
    ),
    "printing from C": (
        "import ctypes\ndef commutator(A, B, f=commutator): ctypes.CDLL(None).puts(b'hello'); return f(A, B)",
        "commutator prints to standard output",
        ["[-inf]"] * 2,
    ),
    "no exception": (
        "DIVERGENT_STAR = 'raises'",
        "star gives a wrong answer (weighted)",
        ["[1]"],
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_found_shrunk_and_reproduced(fault, adapter, reproduces):
    code, summary, arguments = FAULTS[fault]
    failure = failures(adapter(code), summary.split()[0])[0]
    assert failure.witness.summary().startswith(summary)
    assert max(failure.witness.calls[0].lengths().values()) <= 2
    assert arguments is None or witness(failure) == [arguments]
    assert ("IndexError" if fault == "acyclic" else "AssertionError") in reproduces(failure)
    adapter("def star(A): assert not diverges(A); return closure(A)")
    assert reproduces(failure) is None


def test_a_drawn_failure_is_shrunk_to_its_one_entry(adapter):
    code = "def commutator(A, B, f=commutator): return f(A, B) if len(A) < 4 or A.max() < 1 else A + 1"
    (failure,) = failures(adapter(code), "commutator")
    A, B = failure.witness.calls[0].arguments
    assert (A.n, [x for _, _, x in A.nonzero()], B.is_zero()) == (4, [1], True)


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("return seen.setdefault(A.shape, f(A, B))", "wrong"),
        ("return seen.setdefault(id(A), f(A, B))", "wrong"),
        ("out = seen.setdefault(A.shape, A.copy()); out[...] = f(A, B); return out", "overwrote"),
    ],
    ids=["keyed by shape", "keyed by id", "one buffer"],
)
def test_a_result_that_depends_on_an_earlier_call_comes_with_that_call(code, kind, adapter, reproduces, monkeypatch):
    monkeypatch.setattr("maxcheck.search.gate.shrinking._PROCESSES", 3)
    (failure,) = failures(adapter(f"def commutator(A, B, f=commutator, seen={{}}): {code}"), "commutator")
    assert (failure.witness.kind, len(failure.witness.calls)) == (kind, 2)
    assert "after earlier calls" in failure.describe()
    assert "AssertionError" in reproduces(failure)


def test_a_failure_that_does_not_recur_says_so(adapter, tmp_path):
    code = f"""
        import os
        def tdet(A, f=tdet):
            os.close(os.open({str(tmp_path / "once")!r}, os.O_CREAT))
            return 7.0 if first and first.pop() else f(A)
        first = [False] * 9 + [not os.path.exists({str(tmp_path / "once")!r})]
    """
    (failure,) = failures(adapter(code), "tdet")
    assert (failure.came, failure.repeatable) == (7.0, False)
    assert "did not repeat" in failure.describe()


def test_a_hang_and_a_crash_are_findings_and_the_rest_go_on(adapter, reproduces):
    code = """
        import os, signal, time
        print("printing while loading is no operation's fault")
        def tdet(A): time.sleep(600)
        def star(A): os.kill(os.getpid(), signal.SIGSEGV)
        def cycle_mean(A): raise SystemExit("no\\x1b[2J")
    """
    result = gate(adapter(code), only=["tdet", "star", "cycle_mean", "commutator"], cases=1, timeout=1)
    (hang,), (crash,), (leaving,), none = (r.failures for r in result.operations.values())
    assert (hang.witness.kind, hang.came, witness(hang)) == ("hung", "no answer within 1 s", [["[-inf]"]])
    assert (crash.witness.kind, "signal 11" in crash.came) == ("crashed", True)
    assert leaving.came == r"SystemExit: no\x1b[2J"
    assert none == ()
    assert "Timeout" in reproduces(hang)
    assert reproduces(crash) == "status -11"
