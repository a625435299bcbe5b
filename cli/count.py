"""`maxcheck count`."""

import argparse
from dataclasses import asdict
from functools import partial

from ..search import Count, count
from .options import add_algebra, add_json, print_json
from .running import add_run_options, run_search


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", help="for example 'projector(A)'")
    parser.add_argument("--n", type=int, required=True, help="the size of the matrices")
    parser.add_argument("--values", metavar="0,1", help="what each entry ranges over (default: the zero and the one)")
    add_algebra(parser)
    add_json(parser)
    add_run_options(parser)


def run(args: argparse.Namespace) -> int:
    def deliver(result: Count) -> int:
        if args.json:
            print_json(asdict(result))
        else:
            print(f"{result.count} of {result.total}")
        return 0

    values = None if args.values is None else args.values.split(",")
    return run_search(args, partial(count, args.formula, args.n, values=values, algebra=args.algebra), deliver)
