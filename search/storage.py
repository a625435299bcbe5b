"""`results.json`: writing it, and reading it back with every field checked."""

import json
from dataclasses import MISSING, fields, is_dataclass, replace
from functools import cache
from os import PathLike
from pathlib import Path
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from ..theory import InputError, get_algebra
from ..theory.reading import decode_text
from . import limits
from .cases import read_case
from .files import read_bytes
from .results import FORMAT, Result, Results

_hints = cache(get_type_hints)


def results_text(results: Results) -> str:
    """The JSON document, with one result a line, so that a committed baseline has readable differences."""
    document = results.to_json()
    lines = ",\n".join(json.dumps(result) for result in document.pop("results"))
    return f'{json.dumps(document)[:-1]}, "results": [\n{lines}\n]}}\n'


def _fits(kind: Any, data: Any) -> bool:
    """Whether the outermost level of JSON `data` is of the type `kind`."""
    origin = get_origin(kind) or kind
    if origin is Literal:
        return isinstance(data, str) and data in get_args(kind)
    return kind is Any or type(data) is (dict if is_dataclass(kind) else list if origin is tuple else origin)


def _read(kind: Any, data: Any, place: str) -> Any:
    """JSON `data` as the type `kind`. Keys that a later release may add are passed over."""
    options = get_args(kind) if get_origin(kind) is UnionType else (kind,)
    kind = next((option for option in options if _fits(option, data)), MISSING)
    if kind is MISSING:
        raise InputError(f"{place} cannot be {json.dumps(data)[:40]}")
    if get_origin(kind) in (tuple, list):
        return get_origin(kind)(_read(get_args(kind)[0], item, f"{place}[{k}]") for k, item in enumerate(data))
    if get_origin(kind) is dict:
        return {key: _read(get_args(kind)[1], item, f"{place}.{key}") for key, item in data.items()}
    if not (is_dataclass(kind) and isinstance(kind, type)):
        return data
    for field in fields(kind):
        if field.name not in data and field.default is MISSING and field.default_factory is MISSING:
            raise InputError(f"{place or 'the document'} has no {field.name!r}")
    hints = _hints(kind)
    return kind(
        **{key: _read(hints[key], item, f"{place}.{key}".lstrip(".")) for key, item in data.items() if key in hints}
    )


def _with_matrices(result: Result) -> Result:
    try:
        algebra, printed = get_algebra(result.algebra), result.printed
        if result.verdict == "refuted" and (result.witness is None or not 1 <= (result.n or 0) <= limits.SIZE):
            raise InputError(f"it is refuted, so it needs a witness and a size n from 1 to {limits.SIZE}")
        return replace(
            result,
            witness=None if result.witness is None else read_case(result.witness, algebra),
            printed=printed and replace(printed, witness=read_case(printed.witness, algebra)),
            minimal={"size": False, "entries": False, **result.minimal},
        )
    except InputError as error:
        raise type(error)(f"result {result.id!r}: {error}") from None


def results_path(path: str | PathLike[str]) -> Path:
    """The results file that a path stands for."""
    return Path(path) / "results.json" if Path(path).is_dir() else Path(path)


def load_results(path: str | PathLike[str]) -> Results:
    """Read a `results.json`, the folder that holds one, or the output of `check --json`."""
    path = results_path(path)
    text = decode_text(read_bytes(path, limits.RESULTS_BYTES), str(path))
    try:
        document = json.loads(text)
        if not isinstance(document, dict) or not {"results", "verdict"} & document.keys():
            raise InputError("this is not a file of maxcheck results")
        if document.get("format") != FORMAT:
            raise InputError(f"it has format {document.get('format')!r}, and this maxcheck reads format {FORMAT}")
        results: Results = _read(Results, document if "results" in document else {"results": [document]}, "")
        return replace(results, results=tuple(map(_with_matrices, results)))
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON: {error}") from None
