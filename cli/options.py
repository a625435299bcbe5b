"""Options that several subcommands share."""

import argparse
import json

from ..theory.algebra import ALGEBRAS


def add_algebra(parser: argparse.ArgumentParser) -> None:
    """Add `--algebra`."""
    parser.add_argument("--algebra", choices=list(ALGEBRAS), default="max-times", help="default: %(default)s")


def add_json(parser: argparse.ArgumentParser) -> None:
    """Add `--json`."""
    parser.add_argument("--json", action="store_true", help="print one JSON document instead of text")


def print_json(document: object) -> None:
    """Write the one JSON document of a run to standard output."""
    print(json.dumps(document, indent=1))
