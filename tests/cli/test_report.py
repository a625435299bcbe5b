import json
from dataclasses import replace

import pytest

from maxcheck.search import Results, check

CLAIM = "nilpotent(A) and nilpotent(B) => nilpotent(A + B)"


@pytest.fixture
def stored(cli, tmp_path):
    assert cli("check", CLAIM, "--engine", "exhaustive", "--out", "first")[0] == 1
    return tmp_path / "first"


@pytest.mark.parametrize(
    ("format", "names"),
    [("html", ["report.html"]), ("markdown", ["report.md"]), ("csv", ["claims.csv", "witnesses.csv", "coverage.csv"])],
)
def test_stored_results_give_the_same_files(cli, stored, tmp_path, format, names):
    status, out, _ = cli("report", stored / "results.json", "--format", format, "--out", "again", "--json")
    assert (status, json.loads(out)) == (0, {"written": [f"again/{name}" for name in names]})
    assert all((tmp_path / "again" / name).read_bytes() == (stored / name).read_bytes() for name in names)


def test_the_note_goes_beside_the_results(cli, stored):
    assert cli("report", "first", "--format", "latex") == (0, "first/report.tex\n", "")
    assert r"$A = \begin{pmatrix} 0 & 1 \\ 0 & 0 \end{pmatrix}$" in (stored / "report.tex").read_text()


def test_the_json_of_one_check_is_enough(cli, tmp_path):
    (tmp_path / "one.json").write_text(cli("check", CLAIM, "--engine", "exhaustive", "--json")[1])
    assert cli("report", "one.json")[0] == 0
    assert "The claim is false." in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_results_are_not_overwritten(cli, stored):
    (stored / "results.json").replace(stored / "report.md")
    status, _, err = cli("report", "first/report.md", "--format", "markdown")
    assert status == 2 and "would overwrite" in err and json.loads((stored / "report.md").read_text())["format"] == 1


@pytest.fixture(scope="module")
def proof():
    return check("nilpotent(A) => nilpotent(A^2)", max_n=1)


def store(tmp_path, proof, count):
    results = Results(tuple(replace(proof, id=f"{k} of {count}") for k in range(count)))
    (tmp_path / "results.json").write_text(json.dumps(results.to_json()))


def test_scripts_replace_those_of_an_earlier_run_and_nothing_else(cli, tmp_path, proof):
    store(tmp_path, proof, 4)
    assert cli("report", "results.json", "--format", "smtlib", "--out", "smt")[0] == 0
    folder, script = tmp_path / "smt", (tmp_path / "smt" / "proof-4.smt2").read_text()
    own = {"proof-9.smt2": "(check-sat)\n", "proof-4.smt2": script + "(get-model)\n", "proof-copy.smt2": script}
    for name, text in own.items():
        (folder / name).write_text(text)
    store(tmp_path, proof, 1)
    assert cli("report", "results.json", "--format", "smtlib", "--out", "smt") == (0, "smt/proof-1.smt2\n", "")
    left = {path.name: path.read_text() for path in folder.iterdir()}
    assert left.pop("proof-1.smt2").startswith('; id "0 of 1"') and left == own


def test_somebodys_own_script_is_not_overwritten(cli, tmp_path, proof):
    store(tmp_path, proof, 2)
    (tmp_path / "proof-2.smt2").write_text("mine")
    status, _, err = cli("report", "results.json", "--format", "smtlib")
    assert status == 2 and "proof-2.smt2 is not as maxcheck wrote it" in err
    assert [path.read_text() for path in tmp_path.glob("*.smt2")] == ["mine"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "cannot read"),
        ("{", "not valid JSON"),
        ("[]", "not a file of"),
        ('{"format": 9, "results": []}', "format 9"),
    ],
)
def test_bad_input(cli, tmp_path, text, message):
    if text:
        (tmp_path / "results.json").write_text(text)
    status, out, err = cli("report", "results.json")
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert not (tmp_path / "report.html").exists()
