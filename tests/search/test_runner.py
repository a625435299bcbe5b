"""What the runner remembers, and what it does with units that nobody waits for."""

import importlib
import json
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path
from types import SimpleNamespace

import pytest

from maxcheck.search import Interrupted, check, verify
from maxcheck.search.circuits.boolean import OutOfTime
from maxcheck.search.parsing import parse
from maxcheck.search.running import runner as running
from maxcheck.search.running.backstop import by_deadline
from maxcheck.search.running.checkpoints import Checkpoint
from maxcheck.search.running.runner import Runner
from maxcheck.theory import InputError

UNITS = """
import time
from dataclasses import dataclass

from maxcheck.search.engines.tasks import Outcome


@dataclass(frozen=True)
class Unit:
    number: int
    seconds: float = 0

    def run(self, deadline):
        with open("ran", "a") as log:
            print(self.number, file=log)
        time.sleep(self.seconds)
        return Outcome("none", cases=60 // self.number)


@dataclass(frozen=True)
class Meeting:
    name: str
    other: str

    def run(self, deadline):
        open(self.name, "w").close()
        while True:
            try:
                open(self.other).close()
                return Outcome("none", note=self.name)
            except FileNotFoundError:
                time.sleep(0.01)
"""


@pytest.fixture
def units(tmp_path, monkeypatch):
    """Tasks in a module that workers can import. Each `Unit` logs that it ran, and a `Meeting` waits for another."""
    (tmp_path / "toy_units.py").write_text(UNITS)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    return importlib.import_module("toy_units")


def ran():
    return [int(line) for line in Path("ran").read_text().split()]


def test_run_and_map_share_their_answers(units):
    with Runner() as runner:
        runner.run(units.Unit(2))
        assert [outcome.cases for outcome in runner.map(map(units.Unit, (1, 2, 3)))] == [60, 30, 20]
        assert runner.run(units.Unit(3)).cases == 20
    assert ran() == [2, 1, 3]


def test_only_the_answers_last_used_are_remembered(units, monkeypatch):
    with Runner() as runner:
        monkeypatch.setattr(running, "MEMORY", 3 * len(repr(runner.run(units.Unit(1)))))
        list(runner.map(map(units.Unit, (2, 3, 1, 4, 1, 2))))
    assert ran() == [1, 2, 3, 4, 2]


def test_abandoned_units_free_their_workers_and_stay_out_of_the_checkpoint(units):
    tasks = [units.Unit(1, 0.2), units.Unit(2), units.Unit(3), *(units.Unit(k, 3600) for k in range(4, 99))]
    meeting = [units.Meeting("a", "b"), units.Meeting("b", "a")]
    journals = []
    for jobs in (1, 2):
        with Runner(jobs, None, Checkpoint(Path("c.jsonl"), {}, resume=False), time.time() + 60) as runner:
            with closing(runner.map(tasks, spread=True)) as outcomes:
                assert [outcome.cases for outcome in islice(outcomes, 2)] == [60, 30]
            journals.append(Path("c.jsonl").read_text())
            if jobs == 2:
                # These end only if both workers are free at once.
                assert [outcome.note for outcome in runner.map(meeting)] == ["a", "b"]
                with pytest.raises(ZeroDivisionError):
                    runner.run(units.Unit(0))
    assert journals[0] == journals[1] and journals[0].count("\n") == 3
    assert max(ran()) <= 5


def endless(*_):
    while True:
        with suppress(Exception):
            sum(range(1000))


def test_work_that_ignores_the_deadline_is_ended_in_any_thread(monkeypatch):
    monkeypatch.setattr("maxcheck.search.running.backstop.GRACE", 0.01)
    with pytest.raises(OutOfTime):
        by_deadline(endless, time.time())
    with ThreadPoolExecutor(1) as thread:
        assert isinstance(thread.submit(by_deadline, endless, time.time()).exception(), OutOfTime)
        assert thread.submit(by_deadline, lambda: 7, time.time() + 60).result() == 7
    with pytest.raises(ZeroDivisionError):
        by_deadline(lambda: 1 / 0, time.time() + 60)


@pytest.mark.slow
def test_a_case_that_is_never_judged_ends_with_the_time_out():
    result = check("fine(A)", predicates={"fine": endless}, engine="random", timeout=0.5)
    assert (result.verdict, result.timed_out, result.proved_up_to) == ("unrefuted", True, 0)


@pytest.mark.slow
def test_batches_reach_a_large_size_without_listing_its_shapes():
    text = "forall A in matrices(m, n), B in matrices(n, p), C in matrices(p, q): m < 25 or A*B*C == O"
    claim = parse(text)
    result = check(text, engine="batch", max_n=30, effort=0.25)
    assert result.verdict == "refuted" and result.n >= 25
    assert len(claim._instances) < 5000


@pytest.fixture
def implications(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("c.toml").write_text("".join(f'[claims.c{k}]\nstatement = "A == O => A^{k} == O"\n' for k in range(1, 4)))
    monkeypatch.setattr("maxcheck.search.verifying._BRIEF", -1)
    monkeypatch.setattr("maxcheck.search.verifying._DERIVING", 0)
    return {"file": "c.toml", "engine": "exhaustive", "max_n": 2, "mend": False}


def test_claims_that_are_not_reached_are_listed_and_not_derived(implications, monkeypatch):
    monkeypatch.setattr("maxcheck.search.verifying._PARSING", 1e12)
    results = verify(**implications, timeout=1e-9)
    assert [result.id for result in results if not result.parent] == ["c1", "c2", "c3"]
    assert {result.parent for result in results} == {None, "c1"}
    assert results.partial and all(result.timed_out and not result.reached for result in results)


@pytest.mark.parametrize("file", ["c.toml", "c.tex"])
def test_claims_that_are_not_parsed_are_listed_and_can_be_resumed(file, implications, monkeypatch):
    Path("c.tex").write_text("% maxcheck define: twice(X) = X + X\n\n% maxcheck: twice(A) == O\n")
    options = implications | {"file": file, "checkpoint": "c.jsonl"}
    monkeypatch.setattr("maxcheck.search.verifying._PARSING", -1)
    listed = verify(**options, timeout=600)
    assert listed.partial and not any(result.reached for result in listed)
    monkeypatch.setattr("maxcheck.search.verifying._PARSING", 1)
    resumed = verify(**options, resume=True)
    assert [result.id for result in resumed if not result.parent and result.reached] == [result.id for result in listed]


def test_claims_that_are_derived_in_turn_get_the_same_results(implications):
    assert verify(**implications, timeout=600).results == verify(**implications).results


def test_an_interrupt_between_two_claims_keeps_them_all(implications):
    def progress(label, done, total):
        if done == 1:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        verify(**implications, progress=progress)
    assert [result.reached for result in stop.value.partial if not result.parent] == [True, False, False]


def test_a_checkpoint_that_lists_the_derived_claims_too_is_resumed(implications):
    results = verify(**implications, checkpoint="c.jsonl")
    header, *units = Path("c.jsonl").read_text().splitlines(keepends=True)
    older = json.loads(header)
    older["run"]["claims"] = [[result.id, result.claim, result.algebra] for result in results]
    Path("c.jsonl").write_text("".join([json.dumps(older) + "\n", *units]))
    assert verify(**implications, checkpoint="c.jsonl", resume=True).results == results.results
    with pytest.raises(InputError, match="differs in claims"):
        verify(**implications, checkpoint="c.jsonl", resume=True, only="c1")


@pytest.mark.slow
def test_a_call_can_be_traced_after_an_interruption():
    script = """
import contextlib, sys, time
from maxcheck.search.running.backstop import OutOfTime, by_deadline
def endless():
    while True: pass
with contextlib.suppress(OutOfTime):
    by_deadline(endless, time.time())
sys.settrace(lambda *_: None)
print((lambda: "traced")())
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60).stdout == b"traced\n"


def test_a_solver_that_starts_after_its_deadline_is_still_stopped(monkeypatch):
    from maxcheck.search.engines.solver import asking

    begun, stopped = threading.Event(), threading.Event()
    solver = SimpleNamespace(ctx=SimpleNamespace(interrupt=lambda: begun.is_set() and stopped.set()))
    monkeypatch.setattr(asking, "_decide", lambda *_: stopped.wait(60))
    monkeypatch.setattr(asking, "_PARTING", 0.01)
    with pytest.raises(OutOfTime):
        asking._check(solver, "", 1, time.time())
    begun.set()
    assert stopped.wait(30)
