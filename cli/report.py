"""`maxcheck report`: render stored results again, without searching."""

import argparse
from pathlib import Path

from ..reports.writing import FORMATS, render_again
from ..search.printable import printable
from .options import add_json, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    parser.add_argument("results", type=Path, help="a results.json, its folder, or the output of `check --json`")
    parser.add_argument("--format", choices=FORMATS, default="html", help="default: %(default)s")
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: the folder of the results")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Write the files, and print their paths."""
    paths = [str(path) for path in render_again(args.results, args.format, args.out)]
    if args.json:
        print_json({"written": paths})
    else:
        print(*map(printable, paths), sep="\n")
    return 0
