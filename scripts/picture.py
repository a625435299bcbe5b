"""Write docs/images/counterexample.png: the top of Theorem 3.17's entry in the report. It needs Playwright."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from maxcheck.reports.documents import html_page
from maxcheck.search import Results, load_results

ROOT = Path(__file__).parent.parent

CROP = """
.claim > :not(summary, .statement, .witness, .caption, h4:first-of-type),
.brief, .title, .claim h3::before { display: none; }
.maxcheck .witness { gap: .5rem .9rem; }
.maxcheck .claim > summary { grid-template-columns: 1fr auto; }
"""

if __name__ == "__main__":
    result = load_results(ROOT / "baselines" / "paper.json")["thm-3.17"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 920, "height": 800}, device_scale_factor=1.5)
        page.set_content(html_page(Results((result,))))
        page.add_style_tag(content=CROP)
        page.locator(".claim").screenshot(path=ROOT / "docs" / "images" / "counterexample.png")
