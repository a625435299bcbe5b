"""The page in Chromium, and the note in pdflatex."""

import shutil
import subprocess
from contextlib import contextmanager

import pytest

from maxcheck.reports.analysis_page import render_analysis
from maxcheck.reports.documents import html_page, latex_note
from maxcheck.search import Results, check
from maxcheck.search.analysis import analyze

pytestmark = pytest.mark.browser

PHONE, DESKTOP = 360, 1280


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # Without one on the PATH, Playwright takes its own.
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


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
            page.locator(f'[id="{link.get_attribute("href")[1:]}"] > .statement').wait_for(timeout=5000)
        assert page.locator(".claim:not([open])").count() == 0


def compiled(results, folder):
    (folder / "report.tex").write_text(latex_note(results), encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=120)
    assert done.returncode == 0 and (folder / "report.pdf").exists(), done.stdout
    return (folder / "report.log").read_text(errors="replace")


def test_the_papers_note_compiles_within_its_margins(paper_results, tmp_path):
    assert "Overfull" not in compiled(paper_results, tmp_path)


def test_a_users_note_compiles(own_results, tmp_path):
    assert "Missing character" not in compiled(own_results, tmp_path)


@pytest.mark.parametrize("name", ["awkward_results", "wide_result"])
def test_an_awkward_note_compiles(name, request, tmp_path):
    assert "Missing character" not in compiled(request.getfixturevalue(name), tmp_path)
