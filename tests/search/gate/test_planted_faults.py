"""At its default settings, the gate passes a correct library, and catches each of 27 faults that are planted in it.

Each fault is run against the one operation that shows it, which gets the same cases as in a whole gate.
"""

import pytest

from maxcheck.search.gate import gate

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("whole_grids")]

# The start of the first failure's summary, which names the operation, and the code with the fault.
FAULTS = {
    "one power too many": (
        "power gives a wrong answer (positive power)",
        "def power(A, k): return raise_to(A, k + (k > 0))",
    ),
    "blocks padded with 0": (
        "product gives a wrong answer, from size 33",
        """
        def product(A, B):
            pad = -len(B) % 32 * (max(*A.shape, *B.shape) > 32)
            return multiply(np.pad(A, [(0, 0), (0, pad)]), np.pad(B, [(0, pad), (0, 0)]))
        """,
    ),
    "square only": ("add gives a wrong answer (rectangular)", "def add(A, B): return PLUS(A, B)[:, : len(A)]"),
    "a digraph in 64 bits": (
        "nilpotent gives a wrong answer, from size 65",
        "def nilpotent(A): return not reaches(A[:64, :64]).diagonal().any()",
    ),
    "a stand-in for the zero": (
        "nilpotent gives a wrong answer (extreme weights, weighted)",
        "def nilpotent(A, f=nilpotent): return f(np.where(A < -1e9, ZERO, A))",
    ),
    "a convention at size 1": (
        "irreducible gives a wrong answer, at size 1 only",
        "def irreducible(A): return reaches(A).all()",
    ),
    "walks that are too short": (
        "irreducible gives a wrong answer, from size 18",
        "def irreducible(A): return (raise_to(PLUS(A, eye(len(A))), 16) != ZERO).all()",
    ),
    "memory order": (
        "triangularize gives a wrong answer (transposed)",
        "def triangularize(A): return order_of(A.ravel('K').reshape(A.shape) != ZERO)",
    ),
    "the inverse order": (
        "triangularize gives a wrong answer, from size 3",
        "def triangularize(A, f=triangularize): return None if f(A) is None else np.argsort(f(A))",
    ),
    "contiguous arrays only": (
        "projector raises an exception (strided)",
        "def projector(A, f=projector): assert A.flags.forc; return f(A)",
    ),
    "equality within an epsilon": (
        "projector gives a wrong answer (extreme weights, weighted)",
        "def projector(A): return np.allclose(multiply(A, A), A)",
    ),
    "a third matrix": (
        "simtri gives a wrong answer",
        "def simtri(*family): return triangularize(PLUS(*family[:2])) is not None",
    ),
    "no cycle": (
        "cycle_mean gives a wrong answer, with no cycle",
        "def cycle_mean(A): return 0.0 if nilpotent(A) else heaviest_mean(A)",
    ),
    "a rounded mean": (
        "cycle_mean gives a wrong answer",
        "def cycle_mean(A): return round(heaviest_mean(A), 9)",
    ),
    "32 bits": ("tr gives a wrong answer (extreme weights", "def tr(A, f=tr): return np.float32(f(A))"),
    "a maximum that starts at 0": (
        "tr gives a wrong answer",
        "def tr(A): return PLUS.reduce(A.diagonal(), initial=0.0)",
    ),
    "NaN from the zero": (
        "hadamard gives a wrong answer, with a zero entry",
        "def hadamard(A, B): return A + B + 0 * A",
    ),
    "an argument as scratch space": (
        "nilpotent changes an argument",
        "def nilpotent(A, f=nilpotent): A[A != ZERO] = ONE; return f(A)",
    ),
    "a line left from debugging": (
        "symmetric prints to standard output, at size 3 only",
        "def symmetric(A, f=symmetric): len(A) == 3 and print(A); return f(A)",
    ),
    "a crash": (
        "symmetric crashes, from size 17",
        "import os\ndef symmetric(A, f=symmetric): return os.abort() if len(A) > 16 else f(A)",
    ),
    "a cache keyed by identity": (
        "tr gives a wrong answer (after earlier calls)",
        "def tr(A, f=tr, seen={}): return seen.setdefault(id(A), f(A))",
    ),
    "the largest period": (
        "cyclicity gives a wrong answer, from size 5",
        "def cyclicity(A): return max(periods(A), default=1)",
    ),
    "a vector that becomes a column": (
        "residual gives a wrong answer (vector)",
        "def residual(A, B): return divided(A, B.reshape(len(A), -1))",
    ),
    "a short cut for a square": (
        "hadamard gives a wrong answer (one array twice",
        "def hadamard(A, B): return A if A is B else TIMES(A, B)",
    ),
    "32 bits in the kernel for large matrices": (
        "tr gives a wrong answer (extreme weights, weighted), from size 17",
        "def tr(A, f=tr): return f(np.float32(A) if len(A) > 16 else A)",
    ),
    "a cache that outlives a sum": (
        "cycle_mean gives a wrong answer (a result of add)",
        "def add(M, N): return Mat(PLUS(M.entries, N.entries), M.mean)",
    ),
    "a result that shares its entries": (
        "assign changes the result of an earlier call (a result of scale)",
        "def scale(M, s, f=scale): return copy.copy(M) if s == ONE else f(M, s)\nimport copy",
    ),
}


def takes_objects(code):
    return "(M, " in code


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault, adapter, reproduces):
    summary, code = FAULTS[fault]
    name = summary.split()[0]
    result = gate(adapter(code, objects=takes_objects(code)), only=name)
    failure = result.operations[name].failures[0]
    assert not result.ok
    assert failure.witness.summary().startswith(summary)
    if len(failure.witness.calls) > 1 or failure.witness.calls[0].size > 6 or failure.witness.calls[0].vector:
        assert reproduces(failure)


@pytest.mark.parametrize("objects", [False, True])
def test_the_library_itself_passes_where_the_faults_were_planted(objects, adapter):
    names = [summary.split()[0] for summary, code in FAULTS.values() if takes_objects(code) == objects]
    result = gate(adapter(objects=objects), only=names)
    assert [text for r in result.operations.values() for text in r.complaints()] == []
    assert min(r.cases for r in result.operations.values()) > 700
