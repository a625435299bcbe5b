"""Real processes, signals and files on one machine. However a run is broken, it ends the same."""

import errno
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from maxcheck.search import Interrupted, check, count, load_results
from maxcheck.search.engines.exhaustive import sweeping as exhaustive
from maxcheck.search.engines.tasks import Task

from .runs import CLAIMS, COMMAND, FORMATS, resumes_to, under_way, until

pytestmark = pytest.mark.slow


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_local_workers_give_the_same_results(unbroken):
    subprocess.run([*COMMAND, "--jobs", "3"], check=True, capture_output=True)
    assert Path("out/results.json").read_text() == unbroken


@pytest.mark.parametrize(("jobs", "number"), [(1, signal.SIGINT), (2, signal.SIGINT), (2, signal.SIGTERM)])
def test_a_signal_writes_a_partial_report_and_leaves_nothing_else(jobs, number, unbroken, cli, monkeypatch):
    Path("temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("temporary").resolve()))
    run, children = under_way(jobs)
    os.killpg(run.pid, number)
    err = run.communicate()[1]
    assert run.returncode == 130 and "--resume" in err and "Traceback" not in err
    assert load_results("out").partial
    assert "cut short" in Path("out/report.html").read_text()
    until(lambda: all(map(gone, children)))
    assert not list(Path("temporary").iterdir())
    resumes_to(unbroken, cli)


def terminate(*_, **__):
    assert callable(signal.getsignal(signal.SIGTERM)), "the signal would end the tests"
    signal.raise_signal(signal.SIGTERM)


@pytest.mark.parametrize("argv", [("check", "A == A"), ("count", "A == A", "--n", 2), ("verify", "claims.toml")])
def test_sigterm_ends_each_search_as_ctrl_c_does(argv, cli, monkeypatch):
    monkeypatch.setattr(Task, "run", terminate)
    status, _, err = cli(*argv, "--jobs", 1, "--checkpoint", "c.jsonl")
    assert status == 130 and "interrupted; repeat the command with --resume" in err and Path("c.jsonl").exists()
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_sigterm_ends_another_command_in_one_line(cli, monkeypatch):
    monkeypatch.setattr("maxcheck.cli.words.run", terminate)
    assert cli("words") == (130, "", "maxcheck: interrupted\n")


def test_a_second_sigterm_does_not_cut_the_report_short(cli, monkeypatch):
    monkeypatch.setattr(Task, "run", terminate)
    monkeypatch.setattr(os, "fsync", lambda _: Path("out/checkpoint.jsonl").exists() and terminate())
    assert cli("check", "A == A", "--jobs", 1, "--out", "out")[0] == 130
    assert load_results("out").partial


def test_an_interrupt_that_python_discards_still_ends_the_run():
    def progress(*_):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(Interrupted) as stop:
        check("A == A", progress=progress)
    assert stop.value.partial.partial


def test_a_library_call_respects_the_programs_own_handler(request):
    received = []
    usual = signal.signal(signal.SIGTERM, handler := lambda *_: received.append("SIGTERM"))
    request.addfinalizer(lambda: signal.signal(signal.SIGTERM, usual))
    assert check("A == O", progress=terminate).verdict == "refuted" and received
    assert signal.getsignal(signal.SIGTERM) is handler
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_library_call_leaves_the_allocator_and_the_collector_alone():
    code = """
import gc, sys
sys.addaudithook(lambda event, args: event == "ctypes.dlsym" and args[1] == "mallopt" and print("allocator"))
before = gc.get_threshold()
from maxcheck.search import check
print(check("tdet(A*B) >= tdet(A)*tdet(B)", engine="solver", max_n=2).proved_up_to, gc.get_threshold() == before)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "2 True\n"


def test_a_script_with_no_main_guard_is_told_so_and_keeps_its_checkpoint():
    Path("script.py").write_text(
        "from maxcheck.search import verify\nverify('claims.toml', jobs=2, checkpoint='c.jsonl')"
    )
    Path("c.jsonl").write_bytes(earlier := (FORMATS / "checkpoint-1.jsonl").read_bytes())
    err = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True).stderr
    assert err.count("Traceback") == 1 and 'if __name__ == "__main__":' in err.splitlines()[-1]
    assert Path("c.jsonl.old").read_bytes() == earlier


def test_a_killed_run_resumes(unbroken, cli):
    run, children = under_way(2)
    run.kill()
    run.communicate()
    until(lambda: all(map(gone, children)))
    with Path("out/checkpoint.jsonl").open("a") as journal:
        journal.write('["0123", {"status": "no')
    resumes_to(unbroken, cli)


@pytest.mark.parametrize(
    ("options", "taken"),
    [
        ((), "out; wait for it to end, or choose another --out"),
        (("--resume",), "out; wait"),
        (("--checkpoint", "other.jsonl"), "out; wait"),
        (("--out", "other", "--checkpoint", "out/checkpoint.jsonl"), "out/checkpoint.jsonl; wait"),
    ],
)
def test_a_second_run_in_the_same_place_is_refused_and_harms_nothing(options, taken, unbroken, cli):
    run, _ = under_way(1)
    run.send_signal(signal.SIGSTOP)
    try:
        os.waitid(os.P_PID, run.pid, os.WSTOPPED)
        before = {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
        status, out, err = cli(*COMMAND[3:], *options)
        assert (status, out, err.count("\n")) == (2, "", 1) and f"another run is using {taken}" in err
        assert {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")} == before
    finally:
        run.send_signal(signal.SIGCONT)
        run.communicate()
    assert run.returncode == 0 and Path("out/results.json").read_text() == unbroken


@pytest.mark.parametrize(
    ("argv", "written"),
    [
        (["verify", "claims.toml", "--only", "weights", "--jobs", "1", "--out", "out", "--resume"], "report.html"),
        (["check", "A == O", "--json", "--out", "out"], "results.json"),
        (["analyze", "[1 2; 3 4]", "--out", "out"], "analysis.json"),
        (["gate", "adapter.py", "--cases", "1", "--junit", "out/gate.xml"], "gate.xml"),
    ],
)
def test_files_are_written_though_nobody_reads_the_output(argv, written):
    Path("adapter.py").write_text("def trace(A): return A.diagonal().max()")
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as closed:
        done = subprocess.run([sys.executable, "-u", "-m", "maxcheck.cli", *argv], stdout=closed, stderr=closed)
    assert done.returncode == 141
    assert Path("out", written).exists() and not Path("out/checkpoint.jsonl").exists()


@pytest.mark.parametrize(
    "argv",
    [
        ("verify", "no\x1b[2J.toml"),
        ("verify", "--no\x1b[2J"),
        ("check", "A == \x1b[2J"),
        ("check", "A == O", "--out", "a\x1b[2J", "--resume"),
        ("gate", "--init", "a\x1b[2J.py"),
        ("report", "a\x1b[2J"),
    ],
)
def test_control_characters_do_not_reach_the_terminal(argv, cli):
    _, out, err = cli(*argv)
    assert "[2J" in out + err and "\x1b" not in out + err


def test_a_run_that_lost_a_worker_resumes(unbroken, cli):
    run, children = under_way(2)
    next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()
    err = run.communicate()[1]
    assert run.returncode == 4 and "a worker was lost: signal 9" in err and "Traceback" not in err
    resumes_to(unbroken, cli)


def test_resuming_repeats_no_finished_work(monkeypatch):
    first = check("tdet(A*B) == tdet(A)*tdet(B)", checkpoint="c.jsonl")
    monkeypatch.setattr(Task, "run", lambda *_: pytest.fail("a unit was run again"))
    assert check("tdet(A*B) == tdet(A)*tdet(B)", checkpoint="c.jsonl", resume=True) == first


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
