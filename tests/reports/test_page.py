import re
import shlex
from dataclasses import replace

import pytest

from maxcheck.reports import digraphs, outline
from maxcheck.reports.documents import html_page
from maxcheck.reports.writing import rendered
from maxcheck.search import Coverage, Mend, Result, Results, check
from maxcheck.theory import Matrix


@pytest.fixture(scope="module")
def paper(tree, paper_results):
    return tree(html_page(paper_results))


@pytest.fixture(scope="module")
def own(tree, own_results):
    return tree(html_page(own_results))


def targets(element):
    return [link.attributes["href"][1:] for link in element.find("a")]


def matrices(element):
    return [[[entry.text for entry in row.find("mtd")] for row in grid.find("mtr")] for grid in element.find("mtable")]


def test_the_first_screen_has_the_stated_claims_and_no_others(paper, paper_results):
    stated = [result for result in paper_results if result.group == "stated" and not result.parent]
    false = {result.id for result in stated if result.verdict == "refuted"}
    assert {"thm-3.17", "thm-3.24", "cor-3.27", "alg-3"} <= false
    proved = r"; (\d+) (?:is|are) proved for every n(?:, [^.;]*known law)?"
    proved += r"(?:; (\d+) only restates? one of maxcheck's axioms)?"
    headline = (
        rf"4 of 26 numbered statements are false{proved}\. 5 of 16 statements in the running text are false{proved}\."
    )
    counts = [*map(int, re.fullmatch(headline, paper[".headline"].text).groups("0"))]
    assert sum(counts[::2]) == sum(result.proved_for_every_n and not result.restates_axiom for result in stated)
    assert sum(counts[1::2]) == sum(result.restates_axiom for result in stated) > 0
    assert sorted(targets(paper[".false-list"])) == sorted(false)
    assert sorted(targets(paper[".standing"])) == sorted({result.id for result in stated} - false)


def test_each_claim_has_one_anchor_and_one_row(paper, paper_results):
    ids = [x.attributes["id"] for x in paper.walk() if "id" in x.attributes]
    assert len(ids) == len(set(ids))
    assert {name for result in paper_results for name in (result.id, *result.aliases)} | set(targets(paper)) <= set(ids)
    rows = [(*targets(row), row.attributes["data-verdict"]) for row in paper[".index"]["tbody"].find("tr")]
    assert rows == [(result.id, result.verdict) for result in paper_results]


def test_the_page_is_small_and_needs_nothing_else(paper, paper_results):
    assert len(html_page(paper_results).encode()) < 2_000_000
    addresses = {x.attributes[key] for x in paper.walk() for key in ("src", "href") if key in x.attributes}
    assert {address for address in addresses if not address.startswith("#")} == {"data:,"}
    assert "url(" not in paper["style"].text and "@import" not in paper["style"].text


def test_every_step_of_the_paper_is_typeset(paper):
    parts = [part for name in (".statement", ".computation", ".rows") for part in paper.find(name)]
    assert parts and not [code.text for part in parts for code in part.find("code")]


def test_the_false_theorem_on_the_commutant(paper, paper_results):
    card, result = paper["#thm-3.17"], paper_results["thm-3.17"]
    assert matrices(card[".witness"]) == [A.to_strings() for A in result.witness.values()]
    assert [step.children[-2].text for step in card[".computation"].find("li")] == ["true"] * 4 + ["false"]
    assert len(card[".union"].find(".cycle")) == 2 and card["mark"].text == "1 → 2 → 1"
    assert "6 nonzero entries" in card[".minimal"].text
    assert targets(card[".repair"]) == ["repair-3.17"] and result.note in card.text


def test_the_papers_own_counterexamples_stand_beside_the_smaller(paper, paper_results):
    card, result = paper["#thm-3.22/converse"], paper_results["thm-3.22/converse"]
    assert [len(matrices(witness)[0]) for witness in card.find(".witness")] == [2, result.nondegenerate.n, 4]
    assert "From Example 3.23: verified" in card.text
    wrong = replace(result, printed=replace(result.printed, verified=False))
    for format in ("html", "latex", "markdown"):
        assert "not verified" in "".join(rendered(Results((wrong,)), format).values())


def test_a_users_claims_go_to_their_sections(own, algebra):
    assert own[".headline"].text == "4 of 6 statements are false; 1 is proved for every n."
    assert targets(own[".false-list"]) == ["sums", "both-ways", "factors", "mixed"]
    places = {"stated": "never", "converse": "sums/converse", "hypothesis": "squares/without-1", "repair": "mended"}
    assert all(own[f"#part:{section}"].find(f"#{id}") for section, id in places.items())
    assert own["#both-ways"].find("#both-ways/forward") and own["#both-ways/backward"].find(".witness")
    assert own["#factors"].find(".regions") and f"In {algebra.name}," in own["#part:notation"].text


def test_the_command_reproduces_the_counterexample(own, cli, algebra):
    program, *arguments = shlex.split(own["#sums"][".command"].text)
    status, out, _ = cli(*arguments, "--json")
    assert (program, status) == ("maxcheck", 1) and f'"algebra": "{algebra.name}"' in out


def test_a_standing_claim_shows_its_evidence(own):
    card = own["#squares"]
    assert card[".brief"].text == "proved for every n"
    assert "none among 3 valid of 16" in card[".coverage"].text
    assert [row.text for row in card[".rows"].find("tr")] == [
        "A is nilpotentneeded: without it the claim fails at n = 1",
        "A is triangularizablenot needed, for every n",
    ]


def test_a_vacuous_claim_is_not_called_proved(own):
    assert own["#never"][".badge"].text == "vacuous" and "proved" not in own["#never"].text.lower()
    assert own[".standing"].find("b")[-1].text.startswith("Vacuous")


def test_a_finite_set_is_not_tabled_as_all_reals():
    coverage = (Coverage("solver", 1, "{0, 1}", "none"), Coverage("exhaustive", 1, "{0, 1}", "unknown"))
    result = Result(claim="A == A", verdict="unrefuted", coverage=coverage)
    assert outline.coverage_table(result) == (["All cases over {0, 1}"], {1: [coverage[0]]})
    swept = replace(result, coverage=(Coverage("exhaustive", 1, "{0, 1}", "none"),))
    assert "All real entries" not in outline.coverage_table(swept)[0]
    assert "All real entries" in outline.coverage_table(replace(swept, proved_up_to=1))[0]


@pytest.mark.parametrize("format", ["html", "latex", "markdown"])
@pytest.mark.parametrize("count", [1, 2])
def test_a_run_that_fell_short_says_so(format, count):
    late = tuple(Result(id=f"c{k}", claim="A == A", verdict="unrefuted", timed_out=True) for k in range(count))
    (whole,), (partial,) = (rendered(Results(late, partial=x), format).values() for x in (False, True))
    assert "time ran out" in whole and "not checked at all" in whole.lower() and "proved for" not in whole.lower()
    assert "Partial results" in partial and "Partial results" not in whole


@pytest.mark.parametrize("format", ["html", "latex", "markdown"])
def test_a_run_with_no_results_yet(format):
    (text,) = rendered(Results((), partial=True), format).values()
    assert "0 claims checked" in text and "Partial results" in text


def test_a_false_direction_is_not_hidden_in_a_standing_equivalence(own_results):
    whole = Result(id="both-ways", claim=own_results["both-ways"].claim, verdict="unrefuted", timed_out=True)
    run = outline.Outline(Results((whole, *own_results.derived(whole))))
    assert [item.result.id for item in run.sections["false"]] == ["both-ways/backward"]


def test_all_mends_are_listed(tree):
    words = ("diagonal", "upper_triangular", "nilpotent", "acyclic")
    mends = tuple(Mend(f"{word}(A)", "", k, 2, 16, 2) for k, word in enumerate(words))
    page = tree(html_page(Results((replace(check("triangularizable(A)", engine="exhaustive"), mends=mends),))))
    rows = [row.text for table in page.find(".rows") for row in table.find("tr")]
    assert len(rows) == 4 and rows[0].startswith("A is diagonalnot proved at any size")
    assert "up to n = 3keeps 2 of 16" in rows[3]


def test_a_claim_with_the_callers_own_word(tree):
    result = check("small(A)", predicates={"small": lambda A: A.n < 2}, max_n=2, effort=0.05)
    page = tree(html_page(Results((result,))))
    assert page[".statement"]["code"].text == "small(A)" and page.find(".witness") and not page.find(".command")


def test_edges_are_told_apart_without_colour(tree):
    family = {"A": Matrix("[1 1 0; 0 0 0; 0 0 0]"), "B": Matrix("[0 1 0; 0 0 1; 1 0 0]")}
    union = tree(digraphs.digraph(family, None, digraphs.Cycle((0, 1, 2), ("B",))))
    dashes = [x.attributes["stroke-dasharray"] for x in union.find("path") if "stroke-dasharray" in x.attributes]
    assert len(dashes) == 4 and dashes[0] not in dashes[1:] and len(union.find(".cycle")) == 3
    assert [label.text for label in union.find("text")] == ["A", "B", "B", "B", "1", "2", "3"]
    assert tree(digraphs.digraph(family, "A"))["svg"].attributes["aria-label"] == "Digraph of A: 1 → 1, 1 → 2"


@pytest.mark.parametrize(
    ("claim", "names"),
    [
        ("nilpotent(A) and nilpotent(B) => nilpotent(A + B)", ("A", "B")),
        ("trace(A) == zero => convergent(A)", ("A",)),
        ("trace(A) == zero => star(A) >= I", ("A",)),
        ("trace(A) == zero => A == A and not not acyclic(S) where S = A + A", ("A",)),
        ("triangularizable(A) <=> A == A", ("A",)),
        ("triangularizable(A) or acyclic(A)", ("A",)),
        ("triangularizable(A) or finite(A)", None),
        ("(triangularizable(A) or A == A) and (n == 1 or not irreducible(A))", None),
        ("not acyclic(A) => A == O", None),
        ("tdet(A) == diagonal_product(A)", None),
        ("linear_factors(A, B)", None),
        ("triangularizable(A) and triangularizable(B) => triangularizable(A*B)", None),
    ],
)
def test_only_a_drawn_cycle_that_the_conclusion_forbids_is_marked(claim, names):
    result = check(claim, engine="exhaustive", max_n=2)
    assert result.verdict == "refuted"
    assert digraphs.offending_cycle(result) == (names and digraphs.Cycle((0, 1), names))


def test_a_theorem_on_factors_has_no_offending_cycle(paper):
    assert not paper["#thm-3.24"].find(".cycle") and "offending" not in paper["#thm-3.24"].text
