"""A script that shows one failure, and needs only NumPy and the adapter."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from .calls import Call, literal, setup_lines
from .judging import AN_EXCEPTION, allowance


def call_lines(calls: Sequence[Call]) -> list[str]:
    """The statements that make the calls. The last line is the last call, as an expression."""
    lines: list[str] = []
    for previous, call in zip([None, *calls], calls, strict=False):
        lines += [*setup_lines(call, previous), call.expression]
    return lines


def _allowances(call: Call, due: Any) -> Any:
    return [_allowances(call, x) for x in due] if isinstance(due, list | tuple) else allowance(call, due)


def _answer_checks(call: Call, due: Any) -> Iterator[str]:
    result = call.operation.result
    if due is None or result == "truth":
        yield f"assert came {'is' if due is None else '=='} {due}, came"
    elif result == "order":
        yield "order = [int(v) for v in came]"
        yield "assert sorted(order) == list(range(len(A))), order"
        yield f"for M in [{', '.join(call.variables)}]:"
        yield f"    assert (M[np.ix_(order, order)][np.tril_indices(len(M), -1)] == {literal(call.algebra.zero)}).all()"
    elif result == "matrix":
        yield f"assert np.array_equal(came, {literal(due)}), came"
    elif result == "number":
        close = f" or abs(came - {literal(due)}) <= {error}" if (error := allowance(call, due)) else ""
        yield f"assert np.ndim(came) == 0 and (came == {literal(due)}{close}), came"
    else:
        yield f"due, error = np.array({literal(due)}), np.array({literal(_allowances(call, due))})"
        yield "came = list(came)"
        yield f"came += [{literal([call.algebra.zero] * 2)}] * (len(due) - len(came))"
        yield "assert any(np.isclose(p, due, rtol=0, atol=error).all() for p in itertools.permutations(came)), came"


def _last_call(call: Call, kind: str, due: Any, timeout: float) -> Iterator[str]:
    """The last call, among the statements that fail for as long as it has this kind of fault."""
    attempt = [call.expression]
    if due is AN_EXCEPTION:
        attempt = ["try:", f"    {call.expression}", "except Exception:", "    pass"]
    if kind == "wrong" and due is AN_EXCEPTION:
        yield from (*attempt, "else:", "    raise AssertionError('the star diverges, and nothing was raised')")
    elif kind == "wrong":
        yield from (f"came = {call.expression}", *_answer_checks(call, due))
    elif kind in ("mutated", "overwrote"):
        watched = "earlier" if kind == "overwrote" else ", ".join(call.variables)
        yield from (f"before = copy.deepcopy([{watched}])", *attempt)
        yield f"assert all(map(np.array_equal, [{watched}], before)), [{watched}]"
    elif kind == "printed":
        yield from ("output = tempfile.TemporaryFile()", "sys.stdout.flush()", "os.dup2(output.fileno(), 1)", *attempt)
        yield from ("sys.stdout.flush()", "ctypes.CDLL(None).fflush(None)", "assert output.tell() == 0, 'it printed'")
    elif kind == "hung":
        yield from (f"faulthandler.dump_traceback_later({timeout:g}, exit=True)", *attempt)
    else:
        yield from attempt


def reproducer(adapter: Path, calls: Sequence[Call], kind: str, due: Any, timeout: float) -> str:
    """The script. It fails while the adapter has the fault, and ends quietly once that is mended."""
    path = adapter.absolute()
    body = call_lines(calls)[:-1]
    if kind == "overwrote":
        k = len(call_lines(calls[:-1])) - 1
        body[k] = f"earlier = {body[k]}"
    body += _last_call(calls[-1], kind, due, timeout)
    optional = ("copy", "ctypes", "faulthandler", "itertools", "os", "tempfile")
    modules = sorted(["runpy", "sys", *(name for name in optional if any(f"{name}." in line for line in body))])
    head = [
        f"import {', '.join(modules)}",
        "import numpy as np",
        "from numpy import inf",
        f"sys.path[:0] = [{str(path.parent)!r}, '']",
        f"adapter = runpy.run_path({str(path)!r})",
        *(f"{name} = adapter[{name!r}]" for name in dict.fromkeys(call.name for call in calls)),
    ]
    return "\n".join([*head, *body]) + "\n"
