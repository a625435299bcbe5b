"""The random engine uses Hypothesis inside other people's programs, which may be using Hypothesis too."""

import gc
import importlib
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maxcheck.search import Interrupted, check
from maxcheck.search.engines.sampling.isolation import explore
from maxcheck.strategies import matrices

TRUE = "nilpotent(A*B) => nilpotent(B*A)"


def drawn(strategy, count=300):
    values = []
    explore(strategy, values.append, count, seed=0)
    return values


def run_script(code, folder):
    return subprocess.run([sys.executable, "-c", code], cwd=folder, check=True, capture_output=True, text=True).stdout


@pytest.mark.slow
def test_a_check_inside_a_users_test_gives_the_same_result():
    outside, inside = check(TRUE, engine="random", max_n=1), []

    @settings(max_examples=2)
    @given(st.data())
    def users_test(data):
        data.draw(st.booleans())
        inside.append(check(TRUE, engine="random", max_n=1))
        data.draw(st.booleans())

    users_test()
    assert inside == [outside] * 2 and outside.random_cases


def test_a_seed_fixes_the_draws_whatever_is_imported(tmp_path, monkeypatch):
    strategy = st.tuples(st.integers(7_000_000, 7_999_999), st.binary(min_size=5, max_size=5))
    before = drawn(strategy)
    (tmp_path / "users_constants.py").write_text("NUMBER, WORD = 7_654_321, b'magic'")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("users_constants")
    assert drawn(strategy) == before


PROVIDERS = "hypothesis.internal.conjecture.providers"


@pytest.fixture
def moved(monkeypatch):
    """Hypothesis itself goes on using its own provider, as a later release would use the moved one."""
    module = importlib.import_module(PROVIDERS)
    monkeypatch.setitem(module.AVAILABLE_PROVIDERS, "hypothesis", module.HypothesisProvider)
    return lambda stand_in: monkeypatch.setitem(sys.modules, PROVIDERS, stand_in)


class Renamed:
    """A provider whose method has gone."""


class Static:
    _maybe_draw_constant = staticmethod(lambda *_: None)


@pytest.mark.parametrize("provider", [None, Renamed, Static, int])
def test_checking_works_when_the_private_provider_has_changed(provider, moved):
    before = provider and dict(vars(provider))
    moved(SimpleNamespace(**{"HypothesisProvider": provider} if provider else {}))
    assert check("A*B == B*A", engine="random", max_n=2, effort=0.1).verdict == "refuted"
    assert before == (provider and dict(vars(provider)))


def test_checking_works_when_the_private_module_has_gone(moved):
    moved(None)
    assert check("A*B == B*A", engine="random", max_n=2, effort=0.1).verdict == "refuted"


def test_drawing_works_when_the_private_method_has_another_signature(monkeypatch):
    provider = importlib.import_module(PROVIDERS).HypothesisProvider
    usual = provider.draw_integer

    def draw_integer(self, *args, **kwargs):
        found, constant = self._maybe_draw_constant(new_keyword=True)
        return constant if found else usual(self, *args, **kwargs)

    monkeypatch.setattr(
        provider, "_maybe_draw_constant", lambda *_, **new: (False, 0) if "new_keyword" in new else None
    )
    monkeypatch.setattr(provider, "draw_integer", draw_integer)
    assert sorted(drawn(st.integers(1, 3))) == [1, 2, 3]


def test_draws_within_draws_within_draws_are_the_same():
    found = []

    def nest(depth):
        explore(st.just(0), lambda _: nest(depth - 1) if depth else found.append(drawn(st.integers(), 5)), 1, seed=0)

    nest(2)
    assert found == [drawn(st.integers(), 5)]


def test_sampling_writes_no_file(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    code = f"from maxcheck.search import check; print(check({TRUE!r}, engine='random', max_n=1).random_cases)"
    assert int(run_script(code, tmp_path)) > 0
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("where", ["strategy", "collector", "predicate"])
def test_ctrl_c_while_cases_are_drawn_ends_the_run_with_a_partial_result(where):
    calls = []

    def press(*_):
        signal.raise_signal(signal.SIGINT)

    def draw(A):
        calls.append(A)
        if len(calls) == 5 and where == "strategy":
            press()
        if len(calls) == 5 and where == "collector":
            # Python discards whatever a callback of the garbage collector raises.
            gc.callbacks.append(once := lambda phase, _: phase == "start" and press())
            gc.collect(0)
            gc.callbacks.remove(once)
        return A

    def fine(A):
        if len(calls) == 5 and where == "predicate":
            press()
            pytest.fail("a predicate, which may be slow, was not interrupted")
        return True

    handler = signal.getsignal(signal.SIGINT)
    with pytest.raises(Interrupted) as stop:
        check("fine(A)", engine="random", predicates={"fine": fine}, strategies={"A": matrices(n=1).map(draw)}, max_n=1)
    assert stop.value.partial.partial and len(calls) == 5
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_test_on_drawn_matrices_spends_none_of_its_deadline_on_imports(tmp_path):
    code = """
import sys
from maxcheck import strategies, theory
before = set(sys.modules)
A = theory.Matrix([[1, 2], [0, 1]])
A.to_numpy(), theory.digraph(A)
print(*(name for name in set(sys.modules) - before if not name.startswith("maxcheck")))
"""
    assert run_script(code, tmp_path).split() == []
