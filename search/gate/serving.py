"""The worker process: it loads an adapter, and answers each line of JSON with another.

It runs as a script and imports nothing of maxcheck, so the adapter starts as it would in its own program.
"""

import importlib.machinery
import importlib.util
import inspect
import json
import math
import numbers
import os
import resource
import sys
import traceback
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np

_LONGEST = 2000


def _plain(value: Any, depth: int = 0) -> Any:
    """A result as JSON data. Whatever is no number, truth value, None or sequence of them becomes a description."""
    if hasattr(value, "tolist") and not inspect.isclass(value):
        value = value.tolist()
    elif hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if value is None or isinstance(value, bool | float):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) and abs(int(value)) < 2**53 else float(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set) and depth < 3:
        return [_plain(item, depth + 1) for item in islice(value, 100)]
    return f"the {type(value).__name__} {ascii(value)[:200]}"


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"[:_LONGEST]


def _takes_any_number(function: Any) -> bool:
    try:
        return any(p.kind is p.VAR_POSITIONAL for p in inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return False


def _load(path: str, names: list[str], scope: dict[str, Any]) -> dict[str, Any]:
    loader = importlib.machinery.SourceFileLoader("maxcheck_adapter", path)
    spec = importlib.machinery.ModuleSpec(loader.name, loader, origin=path)
    spec.has_location = True
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    try:
        loader.exec_module(module)
    except BaseException as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
        return {"error": f"line {lines[-1]}: {_described(error)}" if lines else _described(error)}
    functions = {name: value for name, value in vars(module).items() if callable(value)}
    scope.update({name: functions[name] for name in names if name in functions})
    return {
        "functions": {name: _takes_any_number(function) for name, function in functions.items()},
        "declared": {name: str(value) for name in ("ALGEBRA", "DIVERGENT_STAR") if (value := vars(module).get(name))},
    }


def _call(request: dict[str, Any], scope: dict[str, Any], kept: list[Any]) -> dict[str, Any]:
    exec(request["setup"], scope)
    arguments = {name: scope[name] for name in request["variables"]}
    watched = {name: value for name, value in arguments.items() if isinstance(value, np.ndarray)}
    earlier = scope.pop("came", None)
    if isinstance(earlier, np.ndarray) and not any(np.may_share_memory(earlier, A) for A in watched.values()):
        watched["earlier"] = earlier
    # No array is freed, so that no later one takes its id by chance: what is found must happen again in a reproducer.
    kept += watched.values()
    before = {name: (array.shape, array.tobytes(), array.copy()) for name, array in watched.items()}
    reply: dict[str, Any] = {}
    try:
        scope["came"] = scope[request["name"]](*arguments.values())
        reply["value"] = _plain(scope["came"])
    except BaseException as error:
        reply["raised"] = _described(error)
    reply["changed"] = {
        name: _plain(array)
        for name, array in watched.items()
        if (array.shape, array.tobytes()) != before[name][:2] and not np.array_equal(array, before[name][2])
    }
    return reply


def _serve(requests_fd: int, replies_fd: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with open(requests_fd, encoding="utf-8") as requests, open(replies_fd, "w", encoding="utf-8") as replies:
        start = json.loads(requests.readline())
        sys.argv = [start["path"]]
        sys.path[:] = [os.path.dirname(start["path"]), *start["sys.path"], os.getcwd()]
        scope: dict[str, Any] = {"np": np, "inf": math.inf}
        kept: list[Any] = []
        print(json.dumps(_load(start["path"], start["names"], scope)), file=replies, flush=True)
        for line in requests:
            print(json.dumps(_call(json.loads(line), scope, kept)), file=replies, flush=True)


if __name__ == "__main__":
    _serve(*map(int, sys.argv[1:]))
