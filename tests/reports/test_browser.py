"""The page in Chromium, and the note in pdflatex."""

import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import pytest

from maxcheck.reports.analysis_page import render_analysis
from maxcheck.reports.documents import html_page, latex_note
from maxcheck.search import Results, check
from maxcheck.search.analysis import analyze
from maxcheck.search.results.records import Unread

pytestmark = pytest.mark.browser

PHONE, DESKTOP = 360, 1280


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # Without one on the PATH, Playwright takes its own.
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


def expect(locator):
    from playwright import sync_api

    return sync_api.expect(locator)


@pytest.fixture
def opened(browser, tmp_path):
    """Open a page, and fail if it logs, raises or asks for anything."""

    @contextmanager
    def open_page(html, width=DESKTOP, anchor=""):
        path, events = tmp_path / "report.html", []
        path.write_text(html, encoding="utf-8")
        with browser.new_page(viewport={"width": width, "height": 850}, offline=True) as page:
            for kind in ("console", "pageerror", "dialog"):
                page.on(kind, lambda event: events.append(str(event)))
            page.on("request", lambda request: events.append(request.url))
            page.goto(path.as_uri() + anchor)
            yield page
        assert events == [path.as_uri()]

    return open_page


@pytest.fixture(scope="module")
def wide_result():
    row = " ".join(["1234/7"] * 12)
    return Results((check(f"nilpotent(A) where A = [{'; '.join([row] * 12)}]"),))


@pytest.fixture(scope="module")
def pages(paper_results, awkward_results, wide_result):
    A = [[1000 * i + j for j in range(5)] for i in range(5)]
    return {
        "paper": html_page(paper_results),
        "awkward": html_page(awkward_results),
        "wide": html_page(wide_result),
        "analysis": render_analysis(analyze(A, A[::-1], at=(1, 2))),
    }


@pytest.mark.parametrize("width", [PHONE, 700, DESKTOP])
@pytest.mark.parametrize("name", ["paper", "awkward", "wide", "analysis"])
def test_nothing_scrolls_sideways(opened, pages, name, width):
    with opened(pages[name], width) as page:
        page.evaluate("document.querySelectorAll('details').forEach(x => x.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.title() != "ran"


def test_no_false_statement_is_cut_off_on_a_phone(opened, pages):
    with opened(pages["paper"], PHONE) as page:
        lines = page.locator('[id="part:false"] :is(.statement dd, .computation > li > div)')
        assert lines.count() and not lines.evaluate_all(
            "all => all.filter(x => x.scrollWidth > x.clientWidth + 1).map(x => x.innerText)"
        )


def test_the_outcome_fits_the_first_screen(opened, pages):
    with opened(pages["paper"]) as page:
        box = page.locator(".outcome").bounding_box()
        assert box["y"] + box["height"] <= page.viewport_size["height"]


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
def test_the_filter(opened, pages, paper_results, width):
    with opened(pages["paper"], width) as page:

        def shown():
            return page.locator(".index tbody tr:visible a").evaluate_all("links => links.map(x => x.hash.slice(1))")

        for verdict in ("refuted", "unrefuted", ""):
            page.check(f'input[value="{verdict}"]')
            assert shown() == [result.id for result in paper_results if verdict in ("", result.verdict)]
        page.check('input[value="refuted"]')
        page.check("input[name=stated]")
        assert shown() == [x.id for x in paper_results if (x.verdict, x.group) == ("refuted", "stated")]
        page.fill("input[type=search]", "THM-3.24/")
        page.press("input[type=search]", "Enter")
        assert shown() == ["thm-3.24/forward", "thm-3.24/backward"]


@pytest.mark.parametrize(("anchor", "id"), [("thm-2.5/forward", "thm-2.5/forward"), ("example-2.1", "ex-3.23")])
def test_an_anchor_opens_its_claim(opened, pages, anchor, id):
    with opened(pages["paper"], anchor=f"#{anchor}") as page:
        statement = page.locator(f'[id="{id}"] > .statement')
        assert statement.is_visible() and 0 < statement.bounding_box()["y"] < 400


def test_the_link_to_an_awkward_id_opens_its_claim(opened, pages):
    with opened(pages["awkward"]) as page:
        for link in page.locator(".index a").all():
            link.click()
            page.locator(":target > .statement").wait_for(timeout=5000)
        assert page.locator(".claim:not([open])").count() == 0


@pytest.mark.parametrize(
    ("id", "typed"),
    [("lem:product", "lem:product"), ("lem:product", "lem%3Aproduct"), ("é: a+b", "é: a+b"), ("é:", "%C3%A9%3A"),
     ("100%", "100%"), ("part:claims", "part:claims")],
)  # fmt: skip
def test_any_id_can_be_typed_as_an_anchor(opened, paper_results, id, typed):
    results = Results((paper_results["thm-3.17"], replace(paper_results["thm-3.9"], id=id)))
    with opened(html_page(results), anchor=f"#{typed}") as page:
        expect(page.locator(".claim.proved > .statement")).to_be_in_viewport()


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
@pytest.mark.parametrize("anchor", ["", "#part:claims"])
def test_back_returns_to_the_readers_row(opened, pages, width, anchor):
    with opened(pages["paper"], width, anchor) as page:
        link = page.locator('.index a[href="#thm-3.12"]')
        link.evaluate("x => x.scrollIntoView({block: 'center'})")
        height = link.bounding_box()["y"]
        link.click()
        for onward in (page.go_forward, None):
            expect(page.locator('[id="thm-3.12"] > .statement')).to_be_in_viewport()
            page.go_back()
            page.wait_for_function(
                "([x, y]) => Math.abs(x.getBoundingClientRect().top - y) < 2", arg=[link.element_handle(), height]
            )
            if onward:
                onward()


def test_a_word_is_not_found_within_another(opened, pages, paper_results):
    with opened(pages["paper"]) as page:
        rows = page.locator(".index tbody tr:visible")
        for verdict in ("refuted", "unrefuted"):
            page.fill("input[type=search]", verdict)
            due = [verdict] * sum(result.verdict == verdict for result in paper_results)
            assert rows.evaluate_all("rows => rows.map(x => x.dataset.verdict)") == due
        page.fill("input[type=search]", "[(")
        assert page.locator("output").inner_text() == f"0 of {len(paper_results)} shown"
        page.fill("input[type=search]", "")
        page.check('input[value="proved"]')
        assert rows.count() == sum(x.proved_for_every_n and not x.restates_axiom for x in paper_results)


def test_a_proof_a_bound_and_an_axiom_look_different(opened, pages):
    with opened(pages["paper"]) as page:
        badges = [page.locator(f".badge.{kind}").first for kind in ("proved", "unrefuted", "axiom", "refuted")]
        looks = {x.evaluate("x => getComputedStyle(x).borderColor") for x in badges}
        assert len(looks) == len({x.text_content() for x in badges}) == 4


def test_closed_claims_are_printed_in_full(opened, pages):
    with opened(pages["paper"]) as page:
        closed = page.locator("details:not([open])")
        before = closed.count()
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert before and not closed.count()
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        assert closed.count() == before
        page.emulate_media(media="print")
        assert page.locator('[id="thm-3.9"] > .statement').evaluate("x => x.checkVisibility()")


@pytest.mark.parametrize("name", ["paper", "wide", "analysis"])
def test_what_is_cut_off_on_a_phone_shows_that_it_scrolls(opened, pages, name):
    with opened(pages[name], PHONE) as page:
        page.evaluate("document.querySelectorAll('details').forEach(x => x.open = true)")
        cut = page.locator("body *").evaluate_all(
            """all => all.filter(x => x.scrollWidth > x.clientWidth + 1 && getComputedStyle(x).overflowX != "visible")
                .map(x => [x.className, getComputedStyle(x).backgroundImage.includes("gradient")])"""
        )
        assert cut and all(marked and kind != "scroll" for kind, marked in cut)


def compiled(results, folder):
    (folder / "report.tex").write_text(latex_note(results), encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=120)
    assert done.returncode == 0 and (folder / "report.pdf").exists(), done.stdout
    return (folder / "report.log").read_text(errors="replace")


def test_the_papers_note_compiles_within_its_margins(paper_results, tmp_path):
    assert "Overfull" not in compiled(paper_results, tmp_path)


def test_a_users_note_compiles(own_results, tmp_path):
    unread = (Unread("a_1.tex:3", r"% maxcheck: A^2 & {", r"it follows \end{document}"), Unread("[old]", ""))
    assert "Missing character" not in compiled(replace(own_results, unread=unread), tmp_path)


@pytest.mark.parametrize("name", ["awkward_results", "wide_result"])
def test_an_awkward_note_compiles(name, request, tmp_path):
    assert "Missing character" not in compiled(request.getfixturevalue(name), tmp_path)
