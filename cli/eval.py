"""`maxcheck eval`."""

import argparse
import sys

from ..reports.terminal_matrix import matrix_lines
from ..search.language.explanation import to_json, undefined_terms
from ..search.language.expressions import prepare
from ..search.language.tree import Sort, variable_sort
from ..theory import InputError, Matrix
from ..theory.reading import read_argument
from .options import add_algebra, add_json, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expression", help="a term or a formula, such as 'tdet(A*B)'")
    parser.add_argument("values", nargs="*", metavar="NAME=VALUE", help="a file, - for standard input, or pasted text")
    add_algebra(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    values: dict[str, object] = {}
    for argument in args.values:
        name, equals, source = (part.strip() for part in argument.partition("="))
        if not equals or not name:
            raise InputError(f"{argument[:60]!r} needs a name, as in A=a.csv or 'B=[1 2; 0 1]'")
        if name in values:
            raise InputError(f"{name} is given twice")
        try:
            values[name] = source if variable_sort(name) is Sort.SCALAR else read_argument(source, args.algebra)
        except InputError as error:
            raise type(error)(f"{name}: {error}") from None
    root, evaluation = prepare(args.expression, values, args.algebra)
    value = evaluation(root)
    if args.json:
        print_json({"value": to_json(value)})
    else:
        print("\n".join(matrix_lines(value)) if isinstance(value, Matrix) else str(to_json(value)).lower())
    for note in undefined_terms(evaluation):
        print(f"maxcheck: {note}", file=sys.stderr)
    return 0
