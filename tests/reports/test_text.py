"""What users write stays text."""

import re
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from maxcheck.reports import write_report
from maxcheck.reports.documents import html_page, latex_note, markdown
from maxcheck.reports.markup import LATEX, MARKDOWN
from maxcheck.search import Results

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


def test_an_id_never_chooses_a_path(awkward_results, tmp_path):
    write_report(awkward_results, tmp_path / "a" / "out")
    names = ["claims.csv", "coverage.csv", "report.html", "report.md", "results.json", "witnesses.csv"]
    assert sorted(path for path in tmp_path.rglob("*") if path.is_file()) == [tmp_path / "a" / "out" / x for x in names]


def test_ids_do_not_take_the_pages_own_anchors(tree, awkward_results):
    results = Results(tuple(replace(awkward_results[0], id=id) for id in ("part:filter", "part:claims", "", "claim")))
    ids = [x.attributes["id"] for x in tree(html_page(results)).walk() if "id" in x.attributes]
    assert len(ids) == len(set(ids))
