"""The files of a report."""

from os import PathLike
from pathlib import Path

from ..search import Results
from ..search.files import write_files
from ..search.storage import results_text
from .frames import csv_files, to_frame


def write_report(results: Results, folder: str | PathLike[str]) -> list[Path]:
    """Write results.json, report.html, report.md and the three CSV files into a folder, all or none."""
    table = to_frame(results)[["id", "claim", "summary", "witness", "partial"]].to_html(index=False)
    texts = {"results.json": results_text(results), "report.html": f'<meta charset="utf-8">{table}', "report.md": table}
    files = {Path(folder) / name: text for name, text in (texts | csv_files(results)).items()}
    write_files(files)
    return list(files)
