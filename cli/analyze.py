"""`maxcheck analyze`: every property of the given matrices, with certificates."""

import argparse
import re
from pathlib import Path

from .options import add_json, add_reading, chosen_readings, print_json
from .streams import say


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    parser.add_argument(
        "matrices",
        nargs="+",
        metavar="MATRIX",
        help='a file, pasted text such as "[1 2; 0 1]", or - for standard input; NAME=... names it',
    )
    parser.add_argument("--at", metavar="Z1,Z2", help="also give the eigenvectors of each pair at this point")
    parser.add_argument("--effort", type=int, default=1, metavar="K", help="try K times the usual sizes and steps")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write DIR/report.html and DIR/analysis.json")
    add_reading(parser)
    add_json(parser)
    # Otherwise argparse takes the point in `--at -1,2` for an option.
    parser._negative_number_matcher = re.compile(r"-(?:[0-9.∞]|[Ii]nf)")


def run(args: argparse.Namespace) -> int:
    """Print the analysis."""
    from ..reports.analysis_text import analysis_text
    from ..search.analysis import analyze, read_arguments
    from ..search.files import check_writable

    if args.out:
        check_writable(args.out)
    names, matrices = read_arguments(args.matrices, args.algebra, chosen_readings(args))
    analysis = analyze(*matrices, names=names, at=args.at, effort=args.effort)
    if args.out:
        from ..reports.writing import write_analysis

        write_analysis(analysis, args.out)
        say(f"The report is {args.out / 'report.html'}")
    if args.json:
        print_json(analysis.to_json())
    else:
        print(analysis_text(analysis))
    return 0
