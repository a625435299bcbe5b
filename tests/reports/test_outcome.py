"""What is counted, what is set apart, and what a report keeps to itself, in every rendering."""

import html
from dataclasses import replace

import pytest

from maxcheck.reports import outline, typesetting
from maxcheck.reports.documents import html_page
from maxcheck.reports.folders import without_folders
from maxcheck.reports.notebook import as_html
from maxcheck.reports.outline import Outline
from maxcheck.reports.tally import headline
from maxcheck.reports.terminal import print_results, print_table
from maxcheck.reports.writing import rendered
from maxcheck.search import Result, Results, check
from maxcheck.search.results.records import Unclaimed, Unread

DOCUMENTS = ["html", "markdown", "latex", "notebook"]


@pytest.fixture(params=[*DOCUMENTS, "terminal"])
def shown(request, capsys):
    def show(results):
        if request.param == "terminal":
            print_results(results)
            return capsys.readouterr().out
        texts = [as_html(results)] if request.param == "notebook" else rendered(results, request.param).values()
        return html.unescape("".join(texts))

    return show


@pytest.fixture(scope="module")
def false():
    return replace(check("diagonal(A)", engine="exhaustive"), id="wrong")


@pytest.fixture(scope="module")
def bounded():
    return Result(id="bounded", claim="A == A", verdict="unrefuted", proved_up_to=3)


def test_an_axiom_is_not_counted_among_the_proved(shown, paper_results):
    text = shown(Results((paper_results["thm-2.5"], paper_results["thm-3.9"])))
    assert "0 of 2 statements are false; 1 is proved for every n; 1 only restates one of maxcheck's axioms" in text


def test_each_kind_of_outcome_has_its_badge(tree, paper_results, false, bounded):
    expected, late = replace(false, id="meant", expect="refuted"), replace(bounded, id="late", proved_up_to=0)
    results = Results((paper_results["thm-2.5"], paper_results["thm-3.9"], bounded, false, expected, late))
    badges = [badge.text for badge in tree(html_page(results))[".index"].find(".badge")]
    assert badges == ["axiom", "proved for every n", "unrefuted", "refuted", "refuted as expected", "not checked"]
    assert headline(Outline(Results(results[:1]))) == "The claim only restates one of maxcheck's axioms"


def test_a_claim_that_fails_as_expected_is_no_false_statement(shown, false, bounded):
    text = shown(Results((replace(false, expect="refuted"), bounded)))
    assert "0 of 1 statement is false" in text and "1 claim is refuted, as its author expects" in text
    assert "Refuted, as expected" in text and "False statements" not in text


def test_a_claim_that_should_fail_and_does_not_is_set_apart(shown, paper_results, false):
    text = shown(Results((replace(paper_results["thm-3.9"], expect="refuted"), false)))
    assert "1 of 1 statement is false" in text and "1 is proved" not in text
    assert "1 claim that was expected to be refuted was not" in text and "but not refuted" in text


@pytest.mark.parametrize("found", [True, False])
def test_the_directions_of_an_equivalence_share_what_is_expected(false, bounded, found):
    whole = replace(false if found else bounded, id="iff", expect="refuted")
    forward = replace(bounded, id="iff/forward", parent="iff", derivation="forward")
    backward = replace(false, id="iff/backward", parent="iff", derivation="backward")
    run = Outline(Results((whole, forward, backward)))
    assert not run.statements and [item.kind for item in run.items[1:]] == ["unrefuted", "expected"]


def test_only_a_refutation_can_be_expected_of_a_false_statement(false):
    alone = {x: headline(Outline(Results((replace(false, expect=x),)))) for x in ("refuted", "unrefuted", "vacuous")}
    assert list(alone.values()) == ["The claim is refuted, as its author expects", *["The claim is false"] * 2]


def test_lines_that_were_not_read_stand_beside_the_count(shown, bounded):
    unread = (Unread("main.tex:12", "% maxcheck: finite(A)", "it is after the end"), Unread("old.tex:3", "% maxcheck"))
    text = shown(Results((bounded,), unread=unread))
    assert "0 of 1 statement is false; but 2 claim lines were not read" in text
    assert all(part in text for part in ("main.tex:12", "old.tex:3", "finite(A)", "it is after the end"))


def test_a_folder_that_was_not_searched_is_not_counted_as_a_line(shown, bounded):
    text = shown(Results((bounded,), unread=(Unread("drafts", "", "it is locked"),)))
    assert "is false; but 1 file or folder could not be searched for claims" in text and "drafts" in text


@pytest.mark.parametrize("format", [*DOCUMENTS, "csv"])
def test_a_report_does_not_show_the_senders_folders(format, false):
    folder = "/home/user/private papers"
    results = Results(
        (replace(false, location=f"{folder}/parts/one.tex:4"),),
        title=f"{folder}/main.tex",
        unclaimed=(Unclaimed("", "Lemma", f"{folder}/main.tex:9"),),
        unread=(Unread(f"{folder}/old.tex:1", "% maxcheck", f"the document ends at {folder}/main.tex:20"),),
    )
    text = as_html(results) if format == "notebook" else "".join(rendered(results, format).values())
    assert "private" not in text and "home" not in text
    assert "parts/one.tex:4" in text or format == "latex"


@pytest.mark.parametrize(
    ("places", "due"),
    [
        (["paper/a.tex:1", ""], ["paper/a.tex:1", ""]),
        (["/a.tex:1"], ["a.tex:1"]),
        (["../../user/a.tex:1", "../../user/b/c.tex:2"], ["a.tex:1", "b/c.tex:2"]),
        (["/user/one/a.tex:1", "/user/only/a.tex:2"], ["one/a.tex:1", "only/a.tex:2"]),
        (["/home/user/a.tex:1", "/tmp/b.tex:2", "c/d.tex:3"], ["a.tex:1", "b.tex:2", "c/d.tex:3"]),
        ([r"C:\Users\user\a.tex:1", r"C:\Users\user\b\c.tex:2"], ["a.tex:1", r"b\c.tex:2"]),
    ],
)
def test_places_are_given_from_the_folder_that_they_share(bounded, places, due):
    results = Results(tuple(replace(bounded, location=place) for place in places), title="A / B and x/y")
    short = without_folders(results)
    assert [result.location for result in short] == due and short.title == results.title


def test_claims_that_were_not_reached_are_listed_without_being_parsed(shown, monkeypatch):
    monkeypatch.setattr(typesetting, "parse", lambda *_: pytest.fail("parsing thousands of these takes seconds"))
    text = shown(Results(tuple(Result(id=f"late{k}", claim="A == A", verdict="unrefuted") for k in range(3))))
    assert all(f"late{k}" in text for k in range(3)) and "3 were not checked" in text


def test_many_derived_claims_that_were_not_reached_are_only_counted(shown, false, monkeypatch):
    monkeypatch.setattr(outline, "MOST_UNREACHED", 1)
    late = Result(id="late", claim="A == A", verdict="unrefuted")
    derived = [replace(late, id=f"weaker{k}", parent="late", group="hypothesis") for k in range(2)]
    text = shown(Results((late, false, *derived, replace(late, id="reversed", parent="wrong", group="converse"))))
    assert "2 claims that are derived from these were not reached" in text
    assert "weaker" not in text and "reversed" in text


def test_a_terminal_wraps_the_last_column(monkeypatch, capsys):
    for name, value in {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "30"}.items():
        monkeypatch.setenv(name, value)
    print_table([("東京", "one two three four five six seven"), ("a", "short")])
    assert capsys.readouterr().out.splitlines() == ["東京  one two three four five", "      six seven", "a     short"]
