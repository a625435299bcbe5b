"""Every `% maxcheck` line in a manuscript's folder is read, or is reported."""

import json
import os
from pathlib import Path

import pytest

from maxcheck.search.catalogue.claim_files import load_claims
from maxcheck.search.catalogue.manuscripts.scanning import Scanner
from maxcheck.theory import InputError

READ, LOST = "% maxcheck: A == A", "% maxcheck: A*B == B*A"


@pytest.fixture
def unread(tmp_path, monkeypatch):
    (tmp_path / "paper").mkdir()
    monkeypatch.chdir(tmp_path / "paper")

    def unread(text="", others=None):
        for name, content in {"draft.tex": f"{READ}\n\n{text}", **(others or {})}.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_claims("draft.tex").unread

    return unread


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        (r"\iffalse", r"\fi", r"a branch that is not taken, after the \iffalse at line 3"),
        (r"\iftrue\else", r"\fi", "a branch that is not taken"),
        (r"\begin{comment}", r"\end{comment}", "the comment environment that begins at line 3"),
        (r"\begin{verbatim}", r"\end{verbatim}", "the verbatim environment"),
        (r"\end{document}", "", r"after \end{document}"),
        (r"\endinput", "", r"after the \endinput at line 3"),
        (r"\def\drop#1{}\drop{", "}", r"an argument that \drop leaves out"),
        (r"\begin", "{center}", "not read as a comment of its own"),
    ],
)
def test_a_line_that_is_passed_over_is_reported_with_the_reason(unread, before, after, reason):
    (found,) = unread(f"{before}\n  {LOST}\n{after}")
    assert (found.location, found.text) == ("draft.tex:4", LOST)
    assert reason in found.reason


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("a/b/lost.tex", f"\n{LOST}", "no \\input"),
        ("lost.thm", f"\r\n\\item {LOST}\r\n", "no \\input"),
        ("lost", f"\r{LOST}", "no \\input"),
        ("LOST.TEX", f"\n{LOST}".encode("utf-16"), "no \\input"),
        ("lost.tex", f"é\né {LOST}".encode("latin-1"), "no \\input"),
        ("lost.tex", "\n%%MaxCheck define: ok(X) = X == X", "no \\input"),
        ("lost.tex", "\na \\\\% maxcheck A == B", "no \\input"),
        ("talk.tex", f"\\documentclass{{beamer}}\n{LOST}", "another document"),
        ("skipped.tex", f"\n{LOST}", "draft.tex:3 says to skip"),
    ],
)
def test_a_line_in_a_file_that_is_not_reached_is_reported(unread, name, content, reason):
    (found,) = unread("\\input{skipped} % maxcheck skip", {name: content})
    assert found.location == f"{name}:2"
    assert reason in found.reason


def test_a_claim_behind_another_comment_is_reported(unread):
    assert [x.location for x in unread(f"Text. % a note {LOST}\n\n{READ} {LOST}")] == ["draft.tex:3", "draft.tex:5"]


def test_what_is_no_claim_is_not_reported(unread):
    copies = ["draft.tex~", "draft.bak", "README.md", ".git/draft.tex", "node_modules/a.tex", "out/results.json"]
    others = {**dict.fromkeys(copies, LOST), "out.txt": f"a.tex:1: {LOST}", "picture": b"\0\1\n" + LOST.encode()}
    assert unread(f"% {LOST}\n5\\{LOST}\n% maxcheck reads these comments\n% Text. {LOST}", others) == ()


def test_the_report_does_not_depend_on_the_scan(unread, monkeypatch):
    events = Scanner.events
    monkeypatch.setattr(Scanner, "events", lambda self: (x for x in events(self) if x.place.line != 3))
    assert [x.location for x in unread(LOST)] == ["draft.tex:3"]


def test_links_are_not_searched_twice_or_out_of_the_folder(unread, tmp_path):
    (tmp_path / "outside.tex").write_text(LOST)
    for name, target in {"same.tex": "part.tex", "loop": ".", "up": tmp_path, "out.tex": "../outside.tex"}.items():
        Path(name).symlink_to(target)
    os.mkfifo("pipe.tex")
    (found,) = unread("\\input{same}", {"part.tex": READ})
    assert (found.location, found.text) == ("out.tex", "")
    assert "leads out" in found.reason


def test_a_search_that_is_cut_short_says_so(unread, monkeypatch):
    monkeypatch.setattr("maxcheck.search.catalogue.manuscripts.unread.ENTRIES", 4)
    near, stop = unread("", {"near.tex": LOST, **{f"far/{k}.tex": LOST for k in range(2, 5)}, "far/1.png": ""})
    assert (near.location, stop.location) == ("near.tex:1", "far")
    assert "stopped" in stop.reason


def test_a_manuscript_with_only_unread_claims_names_them(tmp_path):
    (tmp_path / "draft.tex").write_text(f"\\iffalse\n{LOST}\x1b[2J\n\\fi")
    with pytest.raises(InputError, match=r"no claims that could be read\n.*draft\.tex:2: not read.* B\*A\\x1b\[2J$"):
        load_claims(tmp_path / "draft.tex")


@pytest.mark.slow
def test_the_json_has_them_and_a_report_in_the_folder_adds_none(unread, cli):
    unread(f"\\iffalse\n{LOST}\n\\fi")
    _, out, _ = cli("verify", Path("draft.tex").absolute(), "--max-n=1", "--jobs=1", "--json", "--out=report")
    assert [x["text"] for x in json.loads(out)["unread"]] == [LOST]
    cli("report", "report/results.json", "--format=latex", "--out=report")
    assert Path("report/report.tex").exists()
    assert [x.text for x in load_claims("draft.tex").unread] == [LOST]
