"""`maxcheck eval`."""

import argparse
import sys

from ..reports.terminal_matrix import matrix_lines
from ..search.evaluating import prepare, read_values
from ..search.language.cases import to_json
from ..search.language.explanation import undefined_terms, vouched_facts, why_false
from ..search.printable import printable
from ..theory import InputError, Matrix
from ..theory.reading import read_argument
from .options import add_json, add_reading, chosen_readings, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expression", help="a term or a formula, such as 'tdet(A*B)'")
    parser.add_argument("values", nargs="*", metavar="NAME=VALUE", help="a file, - for standard input, or pasted text")
    add_reading(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    sources: dict[str, str] = {}
    for argument in args.values:
        name, equals, source = (part.strip() for part in argument.partition("="))
        if not equals or not name:
            raise InputError(f"{argument[:60]!r} needs a name, as in A=a.csv or 'B=[1 2; 0 1]'")
        if name in sources:
            raise InputError(f"{name} is given twice")
        sources[name] = source
    given = read_values(args.expression, sources, args.algebra, chosen_readings(args), read_argument)
    root, evaluation = prepare(args.expression, given)
    value = evaluation(root)
    vouched, why = vouched_facts(evaluation), why_false(root, evaluation) if value is False else ""
    if args.json:
        print_json({"value": to_json(value)} | ({"vouched": vouched} if vouched else {}))
    else:
        print("\n".join(matrix_lines(value)) if isinstance(value, Matrix) else str(to_json(value)).lower())
    notes = [*given.notes, *undefined_terms(evaluation), *(f"Z3 vouches that {fact}" for fact in vouched)]
    sys.stdout.flush()
    for note in notes + [why] * bool(why):
        print(f"maxcheck: {printable(note)}", file=sys.stderr)
    return 0
