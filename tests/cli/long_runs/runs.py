"""A run of a few claims in a process of its own, to be broken and resumed."""

import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

CLAIMS = """
[claims.supports]
statement = "given nilpotent(A) and nilpotent(B): commute(A, B) => nilpotent(A + B)"
[claims.weights]
statement = "trace(A*B) == trace(A)*trace(B)"
mend = false
[claims.determinant]
statement = "tdet(A*B) >= tdet(A)*tdet(B)"
[claims.mean]
statement = "cycle_mean(A*B) == cycle_mean(B*A)"
"""
OPTIONS = ["--max-n", "4", "--effort", "0.1"]
COMMAND = [sys.executable, "-m", "maxcheck.cli", "verify", "claims.toml", "--out", "out", *OPTIONS]
FORMATS = Path(__file__).parents[2] / "formats"


def until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("the run is stuck")


def under_way(jobs, *options):
    """A run that has finished some units, and its child processes."""
    run = subprocess.Popen(
        [*COMMAND, "--jobs", str(jobs), *options],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
    )
    journal = Path("out/checkpoint.jsonl")
    until(lambda: journal.exists() and journal.read_text().count("\n") > 8)
    return run, psutil.Process(run.pid).children(recursive=True)


def resumes_to(unbroken, cli):
    assert cli(*COMMAND[3:], "--resume", "--jobs", 1)[0] == 0
    assert Path("out/results.json").read_text() == unbroken
    assert not Path("out/checkpoint.jsonl").exists()
