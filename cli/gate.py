"""`maxcheck gate`: test another implementation against the exact one."""

import argparse
import sys
from pathlib import Path

from ..search.printable import printable
from ..theory.algebra import ALGEBRAS
from ..theory.errors import InputError
from .options import add_json, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    parser.add_argument("adapter", nargs="?", type=Path, help="a Python file whose functions call your library")
    parser.add_argument("--init", action="store_true", help="write a starter adapter (default name: adapter.py)")
    parser.add_argument("--algebra", choices=list(ALGEBRAS), help="default: the adapter's ALGEBRA, or max-times")
    parser.add_argument("--only", action="append", metavar="OPERATION", help="test this operation; may be repeated")
    known = parser.add_mutually_exclusive_group()
    known.add_argument("--known", type=Path, metavar="FILE", help="pass if the failures are exactly those in FILE")
    known.add_argument("--record", type=Path, metavar="FILE", help="write the present failures to FILE as known")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write the result as JUnit XML")
    unless_given = argparse.SUPPRESS
    parser.add_argument("--cases", type=int, default=unless_given, metavar="N", help="drawn cases (default: 150)")
    parser.add_argument("--seed", type=int, default=unless_given, metavar="K", help="default: 0")
    parser.add_argument("--timeout", type=float, default=unless_given, metavar="S", help="for one call (default: 10)")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Exit 0 if the gate passes, and 1 if it fails."""
    from ..reports.gate import gate_junit, gate_text, operation_line
    from ..search.files import check_writable, write_files
    from ..search.gate import OperationResult, gate, write_starter
    from ..search.running.executors import tune_own_process

    if args.init:
        path = args.adapter or Path("adapter.py")
        write_starter(path, args.algebra)
        if args.json:
            print_json({"written": str(path)})
        else:
            print(printable(f"Wrote {path}. Make its functions call your library, then run: maxcheck gate {path}"))
        return 0
    if args.adapter is None:
        raise InputError("name an adapter file, or write a starter with `maxcheck gate --init`")
    if args.junit:
        if args.junit.resolve() in (path.resolve() for path in (args.adapter, args.known, args.record) if path):
            raise InputError(f"--junit would overwrite {args.junit}, which this run needs")
        check_writable(args.junit.parent)

    def show(result: OperationResult) -> None:
        if result.offered and sys.stderr.isatty():
            print(f"\r\x1b[K{operation_line(result)}", end="", file=sys.stderr, flush=True)

    tune_own_process()
    given = {name: getattr(args, name) for name in ("algebra", "only", "cases", "seed", "timeout") if name in args}
    try:
        result = gate(args.adapter, known=args.known or args.record, record=bool(args.record), progress=show, **given)
    finally:
        if sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
    if args.json:
        print_json(result.to_json())
    else:
        print(gate_text(result))
    if args.junit:
        write_files({args.junit: gate_junit(result)})
    return 0 if result.ok else 1
