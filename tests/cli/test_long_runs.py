"""Real processes, signals and a real Dask cluster on loopback. However a run is spread or broken, it ends the same."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from maxcheck.search import RunError, check, count, load_results, verify
from maxcheck.search.engines import exhaustive
from maxcheck.search.engines.tasks import Task
from maxcheck.search.storage import results_text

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
FORMATS = Path(__file__).parents[1] / "formats"


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "claims.toml"
    path.write_text(CLAIMS)
    return results_text(verify(path, max_n=4, effort=0.1))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("claims.toml").write_text(CLAIMS)


def until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("the run is stuck")


def under_way(jobs):
    """A run that has finished some units, and its child processes."""
    run = subprocess.Popen(
        [*COMMAND, "--jobs", str(jobs)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, process_group=0
    )
    journal = Path("out/checkpoint.jsonl")
    until(lambda: journal.exists() and journal.read_text().count("\n") > 8)
    return run, psutil.Process(run.pid).children(recursive=True)


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def resumes_to(unbroken, cli):
    assert cli(*COMMAND[3:], "--resume", "--jobs", 1)[0] == 0
    assert Path("out/results.json").read_text() == unbroken
    assert not Path("out/checkpoint.jsonl").exists()


def test_local_workers_give_the_same_results(unbroken):
    subprocess.run([*COMMAND, "--jobs", "3"], check=True, capture_output=True)
    assert Path("out/results.json").read_text() == unbroken


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_writes_a_partial_report_and_leaves_no_process(jobs, unbroken, cli):
    run, children = under_way(jobs)
    os.killpg(run.pid, signal.SIGINT)
    err = run.communicate()[1]
    assert run.returncode == 130 and "--resume" in err and "Traceback" not in err
    assert load_results("out").partial
    assert "cut short" in Path("out/report.html").read_text()
    until(lambda: all(map(gone, children)))
    resumes_to(unbroken, cli)


def test_a_killed_run_resumes(unbroken, cli):
    run, children = under_way(2)
    run.kill()
    run.communicate()
    until(lambda: all(map(gone, children)))
    with Path("out/checkpoint.jsonl").open("a") as journal:
        journal.write('["0123", {"status": "no')
    resumes_to(unbroken, cli)


def test_a_run_that_lost_a_worker_resumes(unbroken, cli):
    run, children = under_way(2)
    next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()
    err = run.communicate()[1]
    assert run.returncode == 4 and "a worker was lost" in err and "Traceback" not in err
    resumes_to(unbroken, cli)


def test_resuming_repeats_no_finished_work(monkeypatch):
    first = check("tdet(A*B) == tdet(A)*tdet(B)", checkpoint="c.jsonl")
    monkeypatch.setattr(Task, "run", lambda *_: pytest.fail("a unit was run again"))
    assert check("tdet(A*B) == tdet(A)*tdet(B)", checkpoint="c.jsonl", resume=True) == first


def test_a_checkpoint_of_format_1_resumes(monkeypatch):
    Path("c.jsonl").write_bytes((FORMATS / "checkpoint-1.jsonl").read_bytes())
    monkeypatch.setattr(Task, "run", lambda *_: pytest.fail("a unit was run again"))
    assert count("projector(A)", 3, checkpoint="c.jsonl", resume=True).count == 123


def test_a_checkpoint_of_another_claim_is_refused_and_kept(cli):
    check("A == O", checkpoint="c.jsonl")
    before = Path("c.jsonl").read_text()
    status, _, err = cli("check", "A == I", "--checkpoint", "c.jsonl", "--resume")
    assert status == 2 and "different run" in err
    assert Path("c.jsonl").read_text() == before
    assert cli("check", "A == I", "--checkpoint", "claims.toml")[0] == 2
    assert Path("claims.toml").read_text() == CLAIMS


def test_a_sweep_in_parts_adds_up_and_reports_progress(monkeypatch):
    whole, steps = count("commute(A, B)", 4, symmetry=True), []
    monkeypatch.setattr(exhaustive, "PART_COST", 1 << 24)
    monkeypatch.setattr(exhaustive, "_PLANS", {})
    assert count("commute(A, B)", 4, progress=lambda *step: steps.append(step)) == whole
    assert len(steps) > 3 and steps[-1][1] == steps[-1][2]


def test_an_unwritable_folder_is_noticed_before_the_search(cli, monkeypatch):
    monkeypatch.setattr(Task, "run", lambda *_: pytest.fail("the search started"))
    status, _, err = cli("verify", "--out", "claims.toml/out", "--jobs", 1)
    assert status == 2 and "cannot write to the folder" in err


def test_a_full_disk_leaves_the_earlier_report_whole(cli, monkeypatch):
    assert cli("check", "A == O", "--out", "out")[0] == 1
    before, writes = {path: path.read_bytes() for path in Path("out").iterdir()}, iter(range(3))

    def fsync(_):
        if next(writes, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    status, _, err = cli("check", "A == I", "--out", "out")
    assert status == 2 and "No space left" in err
    assert {path: path.read_bytes() for path in before} == before
    assert {path.name for path in Path("out").iterdir() if path not in before} == {"checkpoint.jsonl"}


@pytest.fixture
def cluster():
    """The address of a scheduler on loopback, and its two workers."""
    dask, common = [sys.executable, "-m", "dask"], ["--host", "127.0.0.1", "--no-dashboard"]
    common += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
    commands = [
        ["scheduler", "--port", "0"],
        *[["worker", "--no-nanny", "--nthreads", "2", "--local-directory", "."]] * 2,
    ]
    processes = [subprocess.Popen([*dask, *command, *common], stderr=subprocess.DEVNULL) for command in commands]
    try:
        until(lambda: Path("scheduler.json").exists() and Path("scheduler.json").read_text().endswith("}"))
        yield json.loads(Path("scheduler.json").read_text())["address"], processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_dask_cluster_gives_the_same_results_even_if_it_loses_a_worker(cluster, unbroken):
    address, (scheduler, worker, _) = cluster
    assert results_text(verify("claims.toml", max_n=4, effort=0.1, scheduler=address)) == unbroken
    assert count("commute(A, B)", 4, scheduler=address) == count("commute(A, B)", 4)
    again = verify("claims.toml", max_n=4, effort=0.1, scheduler=address, progress=lambda *_: worker.kill())
    assert results_text(again) == unbroken
    with pytest.raises(RunError, match="lost") as lost:
        verify("claims.toml", max_n=4, effort=0.1, scheduler=address, progress=lambda *_: scheduler.kill())
    assert lost.value.partial.partial
