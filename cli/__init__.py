"""The `maxcheck` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import importlib
import io
import sys
import time
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from types import ModuleType
from typing import NoReturn

__all__ = ["main"]

COMMANDS = {
    "verify": "check a claim file (by default, the paper) and write the report",
    "check": "check one claim, and find its smallest counterexample",
    "eval": "evaluate a term or a formula exactly",
    "count": "count the labelled cases that satisfy a formula",
    "analyze": "every property of the given matrices, with certificates",
    "gate": "test another implementation against the exact one",
    "replay": "re-check stored witnesses, without searching",
    "report": "render stored results again, without searching",
    "words": "list the words of the claim language",
}

_VERDICTS = (0, 1, 3)
"""The exit statuses that are withheld if the output that goes with them was lost."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """The message may quote an argument."""
        from ..search.printable import printable

        super().error(printable(message))


def _joined(argv: list[str]) -> list[str]:
    """`--values -inf,0` as `--values=-inf,0`: argparse would take a value that starts with a minus for an option."""
    words: list[str] = []
    for word in argv:
        if words and words[-1] in ("--values", "--at") and not word.startswith("--"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return its exit status."""
    argv = sys.argv[1:] if argv is None else list(argv)
    parser = _Parser(
        prog="maxcheck", description="Check claims about matrices over max algebras, and find counterexamples."
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {name: commands.add_parser(name, help=text, description=text) for name, text in COMMANDS.items()}
    if not argv or argv[0] not in COMMANDS:
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=f"maxcheck {version('maxcheck')}")
        parser.parse_args(argv[:1])
        return 2
    try:
        return _run(parsers[argv[0]], argv)
    except KeyboardInterrupt:
        print("maxcheck: interrupted", file=sys.stderr)
        return 130


def _run(parser: argparse.ArgumentParser, argv: list[str]) -> int:
    started = time.monotonic()
    # Only the chosen subcommand is imported, which keeps start-up short.
    command = importlib.import_module(f".{argv[0]}", __name__)
    command.configure(parser)
    args = parser.parse_intermixed_args(_joined(argv[1:]), argparse.Namespace(started=started))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    from .streams import Outlet, say

    output = Outlet(sys.stdout)
    with redirect_stdout(output), redirect_stderr(Outlet(sys.stderr)):
        status = _status(command, args)
        output.flush()
        if output.failure is None or status not in _VERDICTS:
            return status
        if isinstance(output.failure, BrokenPipeError):
            return 141
        say(f"maxcheck: cannot write to standard output: {output.failure.strerror}")
        return 2


def _status(command: ModuleType, args: argparse.Namespace) -> int:
    from ..search.running.signals import interruptible
    from ..theory.errors import MaxcheckError
    from .streams import say

    try:
        with interruptible():
            return int(command.run(args))
    except MaxcheckError as error:
        say(f"maxcheck: {error}")
        return 2
    except Exception:
        # Python's own status for this is 1, which here would read as "refuted".
        say(f"{traceback.format_exc()}maxcheck: internal error, and no verdict; please report it")
        return 70
