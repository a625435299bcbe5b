"""`maxcheck replay`."""

import argparse
from dataclasses import asdict
from pathlib import Path

from ..reports.terminal import print_regressions
from ..search import load_results, replay
from ..search.wording import counted
from .options import add_json, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0; 1 if a witness no longer refutes its claim; 2 bad input."
    parser.add_argument("results", type=Path, help="a results.json, its folder, or the output of check --json")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    results = load_results(args.results)
    regressions, witnesses = replay(results), sum(result.verdict == "refuted" for result in results)
    if args.json:
        print_json({"witnesses": witnesses, "regressions": list(map(asdict, regressions))})
    else:
        print_regressions(regressions, f"{counted(witnesses, 'witness', 'witnesses')} re-checked; each still refutes.")
    return 1 if regressions else 0
