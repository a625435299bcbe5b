"""`maxcheck check`."""

import argparse
import sys
from functools import partial
from pathlib import Path

from ..search import Result, Results, check
from ..search.printable import printable
from ..search.results.records import FORMAT
from .options import add_algebra, add_json, print_json
from .running import add_run_options, add_search_options, run_search, search_options

_STATUS = {"unrefuted": 0, "refuted": 1, "vacuous": 3}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 unrefuted, 1 refuted, 2 bad input, 3 vacuous."
    parser.add_argument("claim", help="for example 'nilpotent(A) and nilpotent(B) => nilpotent(A + B)'")
    parser.add_argument("--mend", action="store_true", help="if it is false, list extra hypotheses that would save it")
    parser.add_argument("--argument", action="store_true", help="print the proof for every n, if there is one")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write a report here")
    add_algebra(parser)
    add_json(parser)
    add_search_options(parser, max_n="8", effort="1; 16 with --max-n; unlimited with --max-n and --timeout")
    add_run_options(parser)


def run(args: argparse.Namespace) -> int:
    def deliver(result: Result) -> int:
        if args.json:
            print_json({"format": FORMAT, **result.to_json()})
        else:
            from ..reports.terminal import print_result

            print_result(result, args.argument)
        if args.out:
            from ..reports import write_report

            write_report(Results((result,), partial=result.partial), args.out)
            print(printable(f"The report is {args.out / 'report.html'}"), file=sys.stderr)
        return _STATUS[result.verdict]

    search = partial(check, args.claim, algebra=args.algebra, mend=args.mend, **search_options(args))
    return run_search(args, search, deliver)
