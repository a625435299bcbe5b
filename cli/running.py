"""What the subcommands that search share: their options, their progress display, and how they end."""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, TypeVar

from ..search import Interrupted, RunError
from ..search.files import check_writable
from ..search.running.checkpoints import discard
from ..search.running.executors import available_cores, tune_own_process
from ..search.running.locks import reserved
from ..search.running.runner import Progress
from ..search.settings import ENGINES
from .streams import say

T = TypeVar("T")

_LOG_EVERY = 10.0


def add_search_options(parser: argparse.ArgumentParser, max_n: str, effort: str) -> None:
    """Add the options that say how far to search."""
    add = parser.add_argument
    add("--engine", action="append", choices=[*ENGINES, "all"], help="use only this engine; may be repeated")
    add("--max-n", type=int, metavar="N", help=f"the largest size to try (default: {max_n})")
    add("--effort", type=float, metavar="E", help=f"scale the budget of each solver call and sweep (default: {effort})")
    add("--timeout", type=float, metavar="S", help="stop after S seconds, with what is established by then")
    add("--seed", type=int, metavar="K", help="the seed of the random engine (default: 0)")


def add_run_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say where to run, and how to go on later."""
    add = parser.add_argument
    add("--jobs", type=int, default=available_cores(), metavar="N", help="worker processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    add("--checkpoint", type=Path, metavar="FILE", help="record finished work here (default: in the --out folder)")
    add("--resume", action="store_true", help="go on from the checkpoint")


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    """The options of `add_search_options` that were given, as keyword arguments."""
    names = ("engine", "max_n", "effort", "timeout", "seed")
    options = {name: value for name in names if (value := getattr(args, name)) is not None}
    if 0 < options.get("timeout", 0) <= 1e9:
        # The time-out is for the whole command, which has spent some of it on imports.
        options["timeout"] = max(args.timeout / 2, args.timeout - (time.monotonic() - args.started))
    return options


@contextmanager
def _progress() -> Iterator[Progress]:
    """A live bar on a terminal; elsewhere, a line every ten seconds. Both go to standard error."""
    if not sys.stderr.isatty():
        started, last = dict[str, tuple[float, int]](), time.monotonic()

        def log(label: str, done: int, total: int) -> None:
            nonlocal last
            now = time.monotonic()
            since, first = started.setdefault(label, (now, done)) if total else (now, 0)
            if now - last >= _LOG_EVERY:
                left = f", about {(now - since) / (done - first) * (total - done):.0f} s left" if done > first else ""
                print(f"{label}: {done} of {total}{left}" if total else label, file=sys.stderr, flush=True)
                last = now

        yield log
        return
    from rich import progress
    from rich.console import Console

    columns = (*progress.Progress.get_default_columns(), progress.TextColumn("elapsed"), progress.TimeElapsedColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:

        def show(label: str, done: int, total: int) -> None:
            if not bar.tasks or (bar.tasks[0].description, bar.tasks[0].total is None) != (label, not total):
                for old in bar.task_ids:
                    bar.remove_task(old)
                bar.add_task(label, total=total or None, completed=done)
            bar.update(bar.task_ids[0], completed=done, total=total or None)

        yield show


@contextmanager
def _folder(out: Path) -> Iterator[None]:
    """Have the folder of the report to ourselves. One that we made, and that stays empty, is removed."""
    fresh = not out.exists()
    check_writable(out)
    with reserved(out, "--out"):
        try:
            yield
        finally:
            if fresh and out.is_dir() and not any(out.iterdir()):
                out.rmdir()


def run_search(args: argparse.Namespace, search: Callable[..., T], deliver: Callable[[T], int]) -> int:
    """Search, then hand the result, whole or partial, to `deliver`. A finished run leaves no checkpoint."""
    out = getattr(args, "out", None)
    checkpoint = args.checkpoint or (out and out / "checkpoint.jsonl")
    options = {"jobs": args.jobs, "scheduler": args.scheduler, "checkpoint": checkpoint, "resume": args.resume}
    with _folder(out) if out else nullcontext():
        if args.resume and checkpoint and not checkpoint.exists():
            say(f"maxcheck: there is no {checkpoint}, so the run starts from the beginning")
        tune_own_process()
        try:
            with _progress() as progress:
                result = search(**options, progress=progress)
        except (Interrupted, RunError) as stop:
            if stop.partial is not None:
                deliver(stop.partial)
            again = "; repeat the command with --resume to go on" if checkpoint else ""
            say(f"maxcheck: {str(stop) or 'interrupted'}{again}")
            return 130 if isinstance(stop, Interrupted) else 4
        status = deliver(result)
        if checkpoint and not (getattr(result, "partial", False) or getattr(result, "timed_out", False)):
            discard(checkpoint)
        return status
