"""What users write stays text."""

import re
import unicodedata
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from maxcheck.reports import write_report
from maxcheck.reports.documents import html_page, latex_note, markdown
from maxcheck.reports.markup import LATEX, MARKDOWN
from maxcheck.reports.notebook import as_html
from maxcheck.reports.terminal import print_regressions, print_result, print_results
from maxcheck.reports.writing import FORMATS, rendered
from maxcheck.search import Regression, Results, check
from maxcheck.search.printable import printable
from maxcheck.search.results.records import Unclaimed, Unread

COMMONMARK = MarkdownIt().enable(["table", "strikethrough"])


def tamed(results):
    """The same results, with a plain word for each text."""
    fields = ("id", "title", "source", "note")
    plain = (
        replace(x, **dict.fromkeys(fields, "w" * len(x.id) + str(k)), aliases=(f"a{k}",)) for k, x in enumerate(results)
    )
    return Results(tuple(plain), "title", "citation", results.settings)


def one_line(text):
    return " ".join(text.split())


def test_html(tree, awkward_results, awkward_texts):
    page, plain = tree(html_page(awkward_results)), tree(html_page(tamed(awkward_results)))
    assert [(x.tag, *x.attributes) for x in page.walk()] == [(x.tag, *x.attributes) for x in plain.walk()]
    assert {x.text for x in page.find("h3")} >= set(map(one_line, awkward_texts))
    assert page["title"].text == page["h1"].text == awkward_texts[0]
    assert all(page.find(link.attributes["href"]) for link in page.find("a"))


def test_markdown(tree, awkward_results, awkward_texts):
    page, plain = (tree(COMMONMARK.render(markdown(x))) for x in (awkward_results, tamed(awkward_results)))
    assert [x.tag for x in page.walk()] == [x.tag for x in plain.walk()]
    cells = {cell.text for cell in page.find("td")}
    assert all({f"{text}: {text}", f"{text}, {text}!"} <= cells for text in map(one_line, awkward_texts))


@pytest.mark.parametrize("text", ["- a", "+ a", "1) a", "> a", "# a", "---", "<div>", "[a]: b", "&lt;", "a\\", "$a$"])
def test_markdown_at_the_start_of_a_line(tree, text):
    page = tree(COMMONMARK.render(str(MARKDOWN.text(text))))
    assert [(x.tag, x.text) for x in page.walk()][1:] == [("p", text)]
    assert not re.search(r"(?<!\\)\$", MARKDOWN.text(text))


def test_latex(awkward_results):
    note, plain = latex_note(awkward_results), latex_note(tamed(awkward_results))
    added = set(re.findall(r"\\[A-Za-z]+", note)) - set(re.findall(r"\\[A-Za-z]+", plain))
    assert added <= {r"\symbol", r"\Omega", r"\mu", r"\leq"}
    assert note.isascii() and note.count(r"\end{document}") == 1 and not re.search(r"(?<!\\)[%#]|\^\^|~", note)
    bare = re.sub(r"\\.", "", note)
    assert bare.count("{") == bare.count("}") and bare.count("$") % 2 == 0


@pytest.mark.parametrize(
    ("text", "due"),
    [
        ("50% & a_b", r"50\% \& a\_b"),
        ("Erdős", r"Erd\H{o}s"),
        ("λ ≤ 東", r"$\lambda$ $\leq$ {[}U+6771{]}"),
        ("up to n = 12.", "up to $n = 12$."),
        ("mean = 2", "mean = 2"),
    ],
)
def test_latex_characters(text, due):
    assert LATEX.text(text) == due


CONTROLS = "a\x1b[2J\x00\x07\x7f\x85\x9b\u202e\u2066\u200f\u2028\udcff\r\n\tBREAK"


def test_printable():
    assert printable(CONTROLS) == r"a\x1b[2J\x00\x07\x7f\x85\x9b\u202e\u2066\u200f \udcff BREAK"
    assert printable("Köln,  東京\u00a0می\u200cشود") == "Köln,  東京\u00a0می\u200cشود"


@pytest.fixture(scope="module")
def controlling():
    texts = dict.fromkeys(("title", "source", "note", "location"), CONTROLS)
    claims = (check("nilpotent(A) => nilpotent(A^2)", max_n=1), check("diagonal(A)", engine="exhaustive"))
    results = [
        replace(x, id=f"{k}{CONTROLS}", aliases=(CONTROLS,), warnings=(CONTROLS,), **texts)
        for k, x in enumerate(claims)
    ]
    unchecked = {"unclaimed": (Unclaimed(*[CONTROLS] * 3),), "unread": (Unread(*[CONTROLS] * 3),)}
    return Results(tuple(results), CONTROLS, CONTROLS, **unchecked)


def assert_tame(text):
    assert "BREAK" in text and not re.search(r"\n\s*BREAK", text)
    assert not [
        x for x in text.replace("\r\n", "\n") if x != "\n" and unicodedata.category(x) in ("Cc", "Cf", "Cs", "Zl")
    ]


@pytest.mark.parametrize("format", FORMATS)
def test_no_control_character_reaches_a_file(controlling, format):
    for text in rendered(controlling, format).values():
        assert_tame(text)


def test_no_control_character_reaches_a_terminal_or_a_notebook(controlling, capsys):
    print_results(controlling)
    print_result(replace(controlling[1], claim=CONTROLS, witness={CONTROLS: 1}))
    print_regressions([Regression(CONTROLS, "lost", CONTROLS)], "")
    assert_tame(capsys.readouterr().out)
    assert_tame(as_html(controlling))


def test_an_id_never_chooses_a_path(awkward_results, tmp_path):
    write_report(awkward_results, tmp_path / "a" / "out")
    names = ["claims.csv", "coverage.csv", "report.html", "report.md", "results.json", "witnesses.csv"]
    assert sorted(path for path in tmp_path.rglob("*") if path.is_file()) == [tmp_path / "a" / "out" / x for x in names]


def test_no_two_anchors_are_the_same(tree, awkward_results):
    results = Results(tuple(replace(awkward_results[0], id=id) for id in ("part:filter", "part:claims", "", "claim")))
    ids = [x.attributes["id"] for x in tree(html_page(results)).walk() if "id" in x.attributes]
    assert len(ids) == len(set(ids))


def test_a_label_is_its_own_anchor(tree, awkward_results):
    ids = ("lem:product", "part:claims", "a b", "a%20b", "a%20b:2")
    page = tree(html_page(Results(tuple(replace(awkward_results[0], id=id, aliases=()) for id in ids))))
    anchors = [card.attributes["id"] for card in page.find(".claim")]
    assert anchors[:3] == ["lem:product", "part:claims", "a%20b"] and len(set(anchors)) == len(ids)
