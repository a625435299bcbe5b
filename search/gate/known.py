"""The file of known failures."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...theory import Algebra, InputError, Matrix
from ..files import write_files
from .calls import LAYOUTS, Call, is_exact
from .judging import KINDS
from .operations import EXPONENT, OPERATIONS
from .results import Witness

FORMAT = 1


def _read_call(entry: Any, algebra: Algebra) -> Call:
    if (name := entry["operation"]) not in OPERATIONS:
        raise ValueError(f"{name!r} is no operation")
    operation, given, layouts = OPERATIONS[name], entry["arguments"], tuple(entry["layouts"])
    if not len(operation.shapes) <= len(given) == len(layouts) <= len(operation.shapes) + operation.variadic:
        raise ValueError(f"{name} does not take {len(given)} arguments with {len(layouts)} layouts")
    if not set(layouts) <= set(LAYOUTS):
        raise ValueError(f"the layouts are {', '.join(LAYOUTS)}")
    shapes = operation.shapes_of(len(given))
    arguments = [
        int(x) if shape == EXPONENT else Matrix(list(x), algebra) for shape, x in zip(shapes, given, strict=True)
    ]
    call = Call(name, tuple(arguments), layouts)
    lengths = call.lengths()
    for shape, A in zip(shapes, arguments, strict=True):
        if A.shape != (*map(lengths.get, shape), 1)[:2] if isinstance(A, Matrix) else A < 0:
            raise ValueError(f"these arguments do not fit {name}")
    if not is_exact(call):
        raise ValueError("its entries are not exact in floating point")
    return call


def _read_witness(entry: Any, algebra: Algebra) -> Witness:
    if entry["kind"] not in KINDS or not entry["calls"]:
        raise ValueError(f"it needs a call, and a kind among {', '.join(KINDS)}")
    return Witness(entry["kind"], tuple(_read_call(call, algebra) for call in entry["calls"]))


def read_known(path: Path, algebra: Algebra) -> list[Witness]:
    """The witnesses in a file of known failures."""
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read the known failures {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a file of known failures: {error}") from None
    if not isinstance(document, dict) or not isinstance(document.get("known_failures"), list):
        raise InputError(f'{path} is not a file of known failures: it has no list "known_failures"')
    if document.get("format") != FORMAT:
        raise InputError(f"{path} has format {document.get('format')!r}, and this version reads format {FORMAT}")
    if document.get("algebra") != algebra.name:
        raise InputError(f"{path} holds failures in {document.get('algebra')!r}, and this run is in {algebra}")
    witnesses = []
    for number, entry in enumerate(document["known_failures"], 1):
        try:
            witnesses.append(_read_witness(entry, algebra))
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            why = f"it has no {error}" if isinstance(error, KeyError) else error
            raise InputError(f"{path}, failure {number}: {why}") from None
    return witnesses


def write_known(path: Path, algebra: Algebra, witnesses: Iterable[Witness]) -> None:
    """Write a file of known failures, one to a line, so that a change to it is easy to review."""
    entries = ",".join(f"\n  {json.dumps({'summary': w.summary(), **w.to_json()})}" for w in witnesses)
    write_files({path: f'{{"format": {FORMAT}, "algebra": "{algebra}", "known_failures": [{entries}\n]}}\n'})
