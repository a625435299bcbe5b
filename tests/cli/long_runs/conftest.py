from pathlib import Path

import pytest

from maxcheck.search import verify
from maxcheck.search.results.storage import results_text

from .runs import CLAIMS


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "claims.toml"
    path.write_text(CLAIMS)
    return results_text(verify(path, max_n=4, effort=0.1))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("claims.toml").write_text(CLAIMS)
