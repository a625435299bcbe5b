"""`maxcheck verify`."""

import argparse
import sys
from dataclasses import asdict
from functools import partial
from pathlib import Path

from ..reports import write_report
from ..reports.terminal import print_regressions, print_results, print_table
from ..search import Results, compare, verify
from ..search.catalogue.expectations import is_unexpected, surprise
from ..search.printable import printable
from ..search.results.baselines import improvements, load_baseline
from ..search.results.storage import results_path
from ..theory import ALGEBRAS, InputError
from .options import add_json, print_json
from .running import add_run_options, add_search_options, run_search, search_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0, also when claims are false; 1 on a regression from the baseline, "
        "or if a claim does not get the verdict that it expects; 2 bad input."
    )
    add = parser.add_argument
    add("file", nargs="?", help="a TOML claim file, a LaTeX manuscript, classics, or paper (the default)")
    add("--only", action="append", metavar="ID", help="check this claim and those derived from it; may be repeated")
    add("--out", type=Path, default=Path("maxcheck-report"), metavar="DIR", help="default: %(default)s")
    add("--baseline", type=Path, metavar="RESULTS", help="fail on a regression from these results, with their settings")
    add("--no-mend", action="store_true", help="do not look for extra hypotheses that would save false statements")
    add("--algebra", choices=list(ALGEBRAS), help="for the claims that name none (default: max-times)")
    add_json(parser)
    add_search_options(parser, max_n="6", effort="0.25")
    add_run_options(parser)


def run(args: argparse.Namespace) -> int:
    options = search_options(args) | ({"algebra": args.algebra} if args.algebra else {})
    baseline = None
    if args.baseline:
        if args.timeout is not None:
            raise InputError("--baseline cannot go with --timeout, or a slow machine could fail the gate; use --effort")
        baseline, stored = load_baseline(args.baseline)
        options = stored | options

    def deliver(results: Results) -> int:
        gated = baseline is not None and not results.partial
        regressions = compare(baseline or (), results, args.only) if gated else []
        gained = improvements(baseline or (), results)
        unexpected = [result for result in results if is_unexpected(result)]
        if args.json:
            document = results.to_json() | (
                {"regressions": [*map(asdict, regressions)], "improvements": gained} if gated else {}
            )
            print_json(document | ({"unexpected": [result.id for result in unexpected]} if unexpected else {}))
        else:
            print_results(results)
            if unexpected:
                print_table(
                    [(f"{result.location or 'Unexpected'}: {result.id}", surprise(result)) for result in unexpected]
                )
            if gained:
                print_table([("Newly proved for every n:", ", ".join(gained))])
            if gated:
                print_regressions(regressions, f"No regression from {args.baseline}.")
        in_place = args.baseline and results_path(args.baseline).resolve() == (args.out / "results.json").resolve()
        if in_place and (regressions or results.partial or args.only):
            print("No report is written, since it would replace the baseline; choose another --out", file=sys.stderr)
        else:
            write_report(results, args.out)
            print(printable(f"The report is {args.out / 'report.html'}"), file=sys.stderr if args.json else sys.stdout)
        return 1 if regressions or unexpected else 0

    return run_search(args, partial(verify, args.file, only=args.only, mend=not args.no_mend, **options), deliver)
