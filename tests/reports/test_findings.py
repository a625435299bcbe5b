import json
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def script():
    return runpy.run_path(str(ROOT / "scripts" / "findings.py"))


def test_the_page_has_not_drifted(script):
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run scripts/findings.py"


def test_the_page_names_every_entry_and_converse(script, paper_results):
    page = script["page"]()
    assert not [x.id for x in paper_results if x.derivation in (None, "converse") and f"`{x.id}`" not in page]


def test_results_for_another_statement_are_refused(script, paper_results, tmp_path):
    document = paper_results.to_json()
    document["results"][0]["claim"] = "A == A"
    (tmp_path / "old.json").write_text(json.dumps(document))
    with pytest.raises(SystemExit, match=paper_results[0].id):
        script["outline"](tmp_path / "old.json")
