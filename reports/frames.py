"""Results as tidy pandas frames, and those as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from ..search import Result, Results, load_results
from ..search.printable import printable
from ..theory import InputError, Matrix, format_number
from .folders import without_folders

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = Results | Result | Iterable[Result] | str | PathLike[str]

# fmt: off
_CLAIMS = {
    "id": "str", "claim": "str", "verdict": "str", "n": "Int64", "witness": "object", "proved_up_to": "int64",
    "entries": "Int64", "minimal_size": "bool", "minimal_entries": "bool", "random_cases": "int64", "summary": "str",
    "group": "str", "source": "object", "title": "object", "aliases": "object", "parent": "object",
    "derivation": "object", "dropped": "object", "repairs": "object", "algebra": "str", "found_by": "object",
    "timed_out": "bool", "partial": "bool", "proved_for_every_n": "bool", "degenerate": "object",
    "nondegenerate_n": "Int64", "nondegenerate_witness": "object", "nondegenerate_none_up_to": "Int64",
    "warnings": "object", "location": "object",
}
_WITNESSES = {
    "id": "str", "variable": "str", "row": "Int64", "column": "Int64", "value": "str", "algebra": "str",
    "partial": "bool",
}
_COVERAGE = {
    "id": "str", "engine": "str", "n": "int64", "domain": "str", "status": "str", "cases": "object",
    "valid": "object", "by_hypothesis": "object", "note": "object", "partial": "bool", "starved_by": "object",
}
# fmt: on

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def as_results(source: Source) -> Results:
    """The results of a run, of one check, of any iterable, or of a file."""
    if isinstance(source, Results):
        return source
    if isinstance(source, str | PathLike):
        return load_results(source)
    items = tuple(source) if isinstance(source, Iterable) else (source,)
    for item in items:
        if not isinstance(item, Result):
            raise InputError(f"expected results or the path of a results file, and found a {type(item).__name__}")
    return Results(items, partial=any(item.partial for item in items))


def _frame(columns: Mapping[str, str], rows: list[dict[str, Any]]) -> DataFrame:
    import pandas as pd

    try:
        return pd.DataFrame({x: pd.Series([row[x] for row in rows], dtype=kind) for x, kind in columns.items()})
    except OverflowError:
        raise InputError("a size in these results is too large to be one that was checked") from None


def _witness_text(witness: Mapping[str, Any] | None) -> str | None:
    if witness is None:
        return None
    return ", ".join(f"{name} = {x if isinstance(x, Matrix) else format_number(x)}" for name, x in witness.items())


def _nondegenerate(result: Result) -> dict[str, Any]:
    other = result.nondegenerate
    return {
        "degenerate": other and ", ".join(other.causes),
        "nondegenerate_n": other and other.n,
        "nondegenerate_witness": other and _witness_text(other.witness),
        "nondegenerate_none_up_to": other and other.none_up_to,
    }


def _claim_rows(run: Results) -> list[dict[str, Any]]:
    return [
        {
            **vars(result),
            **_nondegenerate(result),
            "witness": _witness_text(result.witness),
            "warnings": " ".join(result.warnings),
            "minimal_size": result.minimal["size"],
            "minimal_entries": result.minimal["entries"],
            "random_cases": result.random_cases,
            "summary": result.summary,
            "aliases": ", ".join(result.aliases),
            "partial": run.partial or result.partial,
        }
        for result in run
    ]


def to_frame(results: Source) -> DataFrame:
    """One row for each claim. `partial` is true in every row of a run that was cut short.

    >>> from maxcheck.search import check
    >>> to_frame(check("AB == BA", engine="exhaustive"))[["claim", "verdict", "n"]]
          claim  verdict  n
    0  AB == BA  refuted  2
    """
    return _frame(_CLAIMS, _claim_rows(as_results(results)))


def _entries(value: Any) -> list[tuple[int | None, int | None, str]]:
    if not isinstance(value, Matrix):
        return [(None, None, format_number(value))]
    return [(i, j, x) for i, row in enumerate(value.to_strings(), 1) for j, x in enumerate(row, 1)]


def _witness_rows(run: Results) -> list[dict[str, Any]]:
    return [
        dict(zip(_WITNESSES, (result.id, name, *entry, result.algebra, run.partial or result.partial), strict=True))
        for result in run
        for name, value in (result.witness or {}).items()
        for entry in _entries(value)
    ]


def witness_frame(results: Source) -> DataFrame:
    """One row for each entry of each counterexample, as exact text. Places count from 1; a scalar has none."""
    return _frame(_WITNESSES, _witness_rows(as_results(results)))


def _coverage_rows(run: Results) -> list[dict[str, Any]]:
    return [
        {**vars(row), "id": result.id, "partial": run.partial or result.partial}
        for result in run
        for row in result.coverage
    ]


def coverage_frame(results: Source) -> DataFrame:
    """One row for what each engine did at each size. Counts are Python integers, as a sweep can outgrow 64 bits."""
    return _frame(_COVERAGE, _coverage_rows(as_results(results)))


def _inert(cell: Any) -> Any:
    """A cell on one line, which a spreadsheet will not take for a formula."""
    if isinstance(cell, tuple):
        return " ".join(map(str, cell))
    if not (cell and isinstance(cell, str)):
        return cell
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def _csv(columns: Mapping[str, str], rows: list[dict[str, Any]]) -> str:
    """Without pandas, which takes longer to import than a large run takes to write."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    # The entries of a witness were read as numbers, and so hold no formula.
    writer.writerows([row[x] if x == "value" else _inert(row[x]) for x in columns] for row in rows)
    return file.getvalue()


def csv_files(results: Results) -> dict[str, str]:
    """The three frames, by the names of their files."""
    run = without_folders(results)
    return {
        "claims.csv": _csv(_CLAIMS, _claim_rows(run)),
        "witnesses.csv": _csv(_WITNESSES, _witness_rows(run)),
        "coverage.csv": _csv(_COVERAGE, _coverage_rows(run)),
    }
