"""The files of a report."""

import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..search import Results, load_results
from ..search.files import write_files
from ..search.printable import printable
from ..search.results.storage import results_text
from ..theory import InputError
from .frames import Source, as_results, csv_files
from .smtlib import outdated_scripts, scripts

if TYPE_CHECKING:
    from ..search.analysis import Analysis

FORMATS = ("html", "latex", "markdown", "csv", "smtlib")


def rendered(results: Results, format: str) -> dict[str, str]:
    """The text of each file of one format, by its name."""
    from . import documents

    match format:
        case "html":
            return {"report.html": documents.html_page(results)}
        case "latex":
            return {"report.tex": documents.latex_note(results)}
        case "markdown":
            return {"report.md": documents.markdown(results)}
        case "csv":
            return csv_files(results)
        case "smtlib":
            return scripts(results)
    raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")


def _write(texts: Mapping[str, str], folder: str | PathLike[str]) -> list[Path]:
    files = {Path(folder) / name: text for name, text in texts.items()}
    write_files(files)
    return list(files)


def write_report(results: Source, folder: str | PathLike[str]) -> list[Path]:
    """Write results.json, report.html, report.md and the three CSV files into a folder, all or none."""
    run = as_results(results)
    texts = {"results.json": results_text(run)}
    for format in ("html", "markdown", "csv"):
        texts |= rendered(run, format)
    return _write(texts, folder)


def write_analysis(analysis: "Analysis", folder: Path) -> list[Path]:
    """Write analysis.json and report.html into a folder, both or neither."""
    from .analysis_page import render_analysis

    document = json.dumps(analysis.to_json(), indent=1) + "\n"
    return _write({"analysis.json": document, "report.html": render_analysis(analysis)}, folder)


def render_again(path: Path, format: str, folder: Path | None = None) -> list[Path]:
    """Write stored results in one format, by default beside them."""
    folder = folder or (path if path.is_dir() else path.parent)
    texts = rendered(load_results(path), format)
    if any((folder / name).resolve() == path.resolve() for name in texts):
        raise InputError(f"the report would overwrite {printable(str(path))}; name another folder with --out")
    outdated = outdated_scripts(folder, texts) if format == "smtlib" else []
    written = _write(texts, folder)
    try:
        for script in outdated:
            script.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot remove {printable(str(script))}, of an earlier run: {error.strerror}") from None
    return written
