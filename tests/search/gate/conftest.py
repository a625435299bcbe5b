import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

LIBRARY = Path(__file__).with_name("float_library.py").read_text()
OBJECTS = Path(__file__).with_name("object_library.py").read_text()


@pytest.fixture(autouse=True)
def smaller_grids(request, monkeypatch):
    """Most of a run is its grids and its large cases. A test that needs them whole asks for `whole_grids`."""
    if "whole_grids" not in request.fixturenames:
        monkeypatch.setattr("maxcheck.search.gate.small_cases._GRID_CASES", 16)
        monkeypatch.setattr("maxcheck.search.gate.gating.large_cases", lambda *_: ())
        monkeypatch.setattr("maxcheck.search.gate.shrink_candidates._SAMPLES", 20)
        monkeypatch.setattr("maxcheck.search.gate.conditions._DRAWS", 20)


@pytest.fixture(autouse=True)
def quick_start(monkeypatch):
    """The tests start hundreds of workers, and a third of each start is the threads of NumPy's linear algebra."""
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def whole_grids():
    """See `smaller_grids`."""


@pytest.fixture
def adapter(tmp_path):
    """Write an adapter that is the correct library with the given code after it."""

    def write(code="", *, objects=False):
        path = tmp_path / "my adapter.py"
        path.write_text("\n\n".join([LIBRARY, OBJECTS * objects, dedent(code)]))
        return path

    return write


@pytest.fixture
def reproduces(tmp_path):
    """Run a failure's reproducer where maxcheck cannot be imported, and return its error output if it fails."""

    def run(failure):
        script = f"import sys; sys.modules['maxcheck'] = None\n{failure.reproducer}"
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path)
        return (done.stderr or f"status {done.returncode}") if done.returncode else None

    return run
