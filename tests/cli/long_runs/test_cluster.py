"""A real Dask cluster on loopback. However a run is spread or broken, it ends the same."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from maxcheck.search import RunError, check, count, load_results, verify
from maxcheck.search.results.storage import results_text

from .runs import FORMATS, resumes_to, under_way, until

pytestmark = pytest.mark.slow


@pytest.fixture
def dask():
    """Starts a scheduler or a worker on loopback. Its `maxcheck` is the one in the folder `path`, if that is given."""
    processes = []

    def start(*command, path=None):
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        argv = [sys.executable, "-m", "dask", *command, *common, "--scheduler-file", "scheduler.json"]
        env = os.environ | ({"PYTHONPATH": str(Path(path).resolve())} if path else {})
        processes.append(subprocess.Popen(argv, stderr=subprocess.DEVNULL, env=env))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


SCHEDULER = ("scheduler", "--port", "0")
WORKER = ("worker", "--no-nanny", "--nthreads", "2", "--local-directory", ".")


def address():
    until(lambda: Path("scheduler.json").exists() and Path("scheduler.json").read_text().endswith("}"))
    return json.loads(Path("scheduler.json").read_text())["address"]


def without_maxcheck():
    Path("absent/maxcheck").mkdir(parents=True, exist_ok=True)
    Path("absent/maxcheck/__init__.py").write_text("raise ModuleNotFoundError('No module named maxcheck')")
    return "absent"


def another_python():
    """Python imports `sitecustomize` as it starts. This one changes the version once Dask is loaded."""
    Path("newer").mkdir(exist_ok=True)
    Path("newer/sitecustomize.py").write_text(
        "import sys, distributed.cli.dask_worker, distributed.cli.dask_scheduler\n"
        "from collections import namedtuple\n"
        "sys.version_info = namedtuple('version', 'major minor micro releaselevel serial')(3, 99, 0, 'final', 0)"
    )
    return "newer"


def another_maxcheck():
    for folder in ("theory", "strategies", "search"):
        shutil.copytree(Path(__file__).parents[3] / folder, Path("another/maxcheck", folder))
    Path("another/maxcheck/__init__.py").touch()
    with Path("another/maxcheck/search/limits.py").open("a") as limits:
        limits.write("SIZE = 32\n")
    return "another"


def test_a_dask_cluster_gives_the_same_results_even_if_it_loses_a_worker(dask, unbroken):
    dask(*SCHEDULER, path=without_maxcheck())
    worker, _ = dask(*WORKER), dask(*WORKER)
    assert results_text(verify("claims.toml", max_n=4, effort=0.1, scheduler=address())) == unbroken
    assert count("commute(A, B)", 4, scheduler=address()) == count("commute(A, B)", 4)
    again = verify("claims.toml", max_n=4, effort=0.1, scheduler=address(), progress=lambda *_: worker.kill())
    assert results_text(again) == unbroken


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_lost_scheduler_gets_one_message_and_the_run_resumes(number, dask, unbroken, cli):
    scheduler, _ = dask(*SCHEDULER), dask(*WORKER)
    run, _ = under_way(1, "--scheduler", where := address())
    scheduler.send_signal(number)
    message = re.sub(r"(?m)^checking .*\n", "", run.communicate(timeout=120)[1])
    assert message.count("\n") == 1, message
    assert run.returncode == 4 and f"the Dask scheduler at {where} was lost" in message and "--resume" in message
    assert load_results("out").partial
    resumes_to(unbroken, cli)


@pytest.mark.filterwarnings("error::distributed.versions.VersionMismatchWarning:maxcheck")
@pytest.mark.parametrize("role", ["scheduler", "worker"])
def test_another_python_gets_one_message(role, dask, cli):
    dask(*SCHEDULER, path=role == "scheduler" and another_python())
    dask(*WORKER, path=role == "worker" and another_python())
    status, _, err = cli("count", "projector(A)", "--n", 3, "--scheduler", address())
    assert status == 4 and re.fullmatch(f"maxcheck: the Dask {role} at .* runs Python 3.99.*\n", err)


def test_a_late_worker_on_another_python_ends_the_run(dask):
    dask(*SCHEDULER)
    fit, joined = dask(*WORKER), []

    def replace_the_worker(*_):
        if not joined:
            fit.kill()
            joined.append(dask(*WORKER, path=another_python()))

    with pytest.raises(RunError, match=r"a Dask worker runs Python 3\.99"):
        check("A*B == B*A", scheduler=address(), progress=replace_the_worker)


def test_an_unfit_worker_gets_one_message_and_the_checkpoint_is_kept(dask, cli):
    dask(*SCHEDULER)
    first = dask(*WORKER, path=without_maxcheck())
    Path("c.jsonl").write_bytes(earlier := (FORMATS / "checkpoint-1.jsonl").read_bytes())
    command = ("count", "projector(A)", "--n", 3, "--checkpoint", "c.jsonl", "--resume", "--scheduler", address())
    status, _, err = cli(*command)
    assert status == 4 and "cannot import maxcheck" in err and err.count("\n") == 1
    assert Path("c.jsonl").read_bytes() == earlier

    first.kill()
    fit, joined = dask(*WORKER), []

    def replace_the_worker(*_):
        if not joined:
            fit.kill()
            joined.append(dask(*WORKER, path=another_maxcheck()))

    with pytest.raises(RunError, match="a Dask worker has another version of maxcheck") as refusal:
        check("A*B == B*A", scheduler=address(), progress=replace_the_worker)
    assert refusal.value.partial.partial
    status, _, err = cli(*command)
    assert status == 4 and "another version of maxcheck" in err and err.count("\n") == 1
    assert Path("c.jsonl").read_bytes() == earlier
