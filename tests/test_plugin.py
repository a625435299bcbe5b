"""`pytest --claims`, run as its users run it, in a folder that has no tests."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).parent.parent
PLUGIN = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["entry-points"]["pytest11"]["maxcheck"]

CLAIMS = """\
[claims]
true = { statement = "commute(A, B) => commute(B, A)" }
false = { statement = "A*B == B*A" }
known = { statement = "A*B == B*A", expect = "refuted" }
mended = { statement = "A + B == B + A", expect = "refuted" }
vacuous = { statement = "A != A => A == O" }
known-vacuous = { statement = "A != A => A == O", expect = "vacuous" }
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "claims.toml").write_text(CLAIMS)

    def run(*arguments, folder="."):
        command = [sys.executable, "-m", "pytest", "-p", PLUGIN, *map(str, arguments)]
        environment = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        done = subprocess.run(command, cwd=tmp_path / folder, env=environment, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    return run


@pytest.mark.slow
def test_each_claim_is_a_test_also_with_xdist_and_junit(run, tmp_path):
    status, out = run("--claims", "claims.toml", "--claims-max-n=2", "-p", "xdist", "-n2", "--junitxml=out.xml")
    cases = {x.get("name"): x.find("failure") for x in ElementTree.parse(tmp_path / "out.xml").iter("testcase")}
    failures = {name: x.text for name, x in cases.items() if x is not None}
    assert (status, len(cases), set(failures)) == (1, 6, {"false", "mended", "vacuous"})
    assert "Refuted at n = 2" in failures["false"]
    assert "conclusion A*B == B*A is false: entry" in failures["false"]
    assert "mended is unrefuted, and was expected to be refuted" in failures["mended"]
    assert "over all reals at n = 1, 2\n" in failures["mended"] + "\n"
    assert "Traceback" not in out
    assert ".py:" not in out


def test_a_manuscript_is_tested_beside_other_tests_and_k_chooses(run, tmp_path):
    (tmp_path / "test_own.py").write_text("def test_commute(): pass")
    draft = ROOT / "examples" / "draft.tex"
    status, out = run(f"--claims={draft}", "--claims=claims.toml", "-k", "commute", "--claims-max-n=3")
    assert status == 1
    assert "1 failed, 1 passed, 8 deselected" in out
    assert f"{draft}:26: thm:commute is refuted" in out
    assert f"{draft}:34: Corollary cor:powers" in out


def test_a_claim_that_no_case_put_to_the_test_is_skipped(run, tmp_path):
    hard = "tdet(A^7) == 7919*A[1,1]^1000 and A[1,1] > one => adjugate(A) == adjugate(A)"
    (tmp_path / "hard.toml").write_text(f"claims.hard.statement = '{hard}'")
    status, out = run("--claims=hard.toml", "--claims-max-n=2", "--claims-effort=1e-9", "-rs")
    assert status == 0
    assert "1 skipped" in out
    assert "no valid case was seen" in out


def test_a_bad_file_gets_its_message(run, tmp_path):
    (tmp_path / "bad.tex").write_text("\n% maxcheck: nilpotnt(A)")
    status, out = run("--claims=bad.tex")
    assert status == pytest.ExitCode.INTERRUPTED
    assert "\nbad.tex:2: unknown" in out
    assert ".py:" not in out


def test_a_run_without_claims_imports_nothing_else_of_maxcheck(run, tmp_path):
    (tmp_path / "test_own.py").write_text("import sys\nprint([x for x in sys.modules if x.startswith('maxcheck.')])")
    assert f"['{PLUGIN}']" in run("-s")[1]


ODD_IDS = ["plain", "plain[a]", "a[1]b", "thm:a/b", "a::b", "two words", "bell\a\x1b[2J"]
QUICK = ("--claims-max-n=1", "-q", "--tb=short")


def failed(out):
    return re.findall(r"(?m)^FAILED (.*?)(?: - .*)?$", out)


@pytest.fixture
def project(tmp_path):
    """False claims with odd ids, and a true one, in files that the configuration names."""
    (tmp_path / "sub").mkdir()
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --claims odd.toml --claims=draft.tex")
    tables = [f"[claims.{json.dumps(name)}]\nstatement = 'A == O'\n" for name in ODD_IDS]
    (tmp_path / "odd.toml").write_text("".join(tables) + "[claims.true]\nstatement = 'A == A'")
    (tmp_path / "draft.tex").write_text("% maxcheck: A == O\n\\begin{lemma}[\x1b[2J]\\end{lemma}")


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "workers"), [(".", ()), ("sub", ("-p", "xdist", "-n1"))])
def test_printed_ids_are_taken_back_and_every_failure_is_run_again(run, project, folder, workers):
    _, out = run(*QUICK, *workers, folder=folder)
    ids = failed(out)
    assert len(ids) == len(ODD_IDS) + 1
    assert not {"\x1b", "\a"} & set(out)
    assert failed(run(*QUICK, *workers, "--lf", folder=folder)[1]) == ids
    for chosen in (ids[::2], ids[1::2]):
        _, out = run(*QUICK, *workers, *chosen, folder=folder)
        assert (failed(out), "passed" in out) == (chosen, False)
    assert failed(run(*QUICK, *workers, *(f"--deselect={x}" for x in ids[1:]), folder=folder)[1]) == ids[:1]


@pytest.mark.slow
def test_ids_go_with_k_and_with_other_tests_and_a_wrong_one_is_refused(run, project, tmp_path):
    (tmp_path / "sub" / "test_own.py").write_text("def test_a(): pass\ndef test_b(): pass")
    _, out = run(*QUICK, "odd.toml", "test_own.py::test_a", "-k", "thm:a/b or test_", folder="sub")
    assert (failed(out), "1 failed, 1 passed, 7 deselected" in out) == (["../odd.toml::thm:a/b"], True)
    status, out = run("odd.toml::plian")
    assert status == pytest.ExitCode.USAGE_ERROR
    assert "no claim with the id 'plian'; did you mean 'plain'" in out


@pytest.mark.slow
@pytest.mark.parametrize("workers", [(), ("-p", "xdist", "-n1")])
def test_lines_that_no_manuscript_reads_are_listed_once(run, tmp_path, workers):
    (tmp_path / "test_own.py").write_text("import os\ndef test_moves(): os.chdir('..')")
    for name in ("a", "b", "lost"):
        (tmp_path / f"{name}.tex").write_text("% maxcheck: A == A")
    status, out = run("--claims=a.tex", "--claims=b.tex", "-qq", "--claims-max-n=1", *workers)
    assert (status, re.findall(r"(?m)^(.*): not read", out)) == (0, ["lost.tex:1"])
