"""Running Hypothesis so that its draws depend on the seed alone, and the calling program notices nothing."""

import inspect
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context
from functools import cache
from importlib import import_module
from types import FrameType
from typing import Any, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.strategies import SearchStrategy, integers

T = TypeVar("T")

_PROVIDER = "hypothesis.internal.conjecture.providers", "HypothesisProvider"
_CONSTANT_DRAW = "_maybe_draw_constant"

_TURN = threading.RLock()
"""What `isolated` changes belongs to the whole process, and a Dask worker runs units in several threads."""

_this_thread = threading.local()


def _is_ours() -> bool:
    return getattr(_this_thread, "ours", False)


def _outside_any_test(test: Callable[[], object]) -> None:
    """Hypothesis refuses to start a test inside another, unless it is in a thread of its own."""

    def run() -> None:
        before, _this_thread.ours = _is_ours(), True
        try:
            test()
        finally:
            _this_thread.ours = before

    if not hypothesis.currently_in_test_context():
        return run()
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(run).result()


@contextmanager
def _replaced(provider: Any, usual: Any) -> Iterator[None]:
    def no_constant(*args: Any, **kwargs: Any) -> Any:
        return None if _is_ours() else usual(*args, **kwargs)

    setattr(provider, _CONSTANT_DRAW, no_constant)
    try:
        yield
    finally:
        setattr(provider, _CONSTANT_DRAW, usual)


@cache
def _can_be_replaced(provider: Any, usual: Any) -> bool:
    """Whether the method is still an ordinary one, whose None stands for no constant."""
    drawn: list[object] = []
    with suppress(Exception), _replaced(provider, usual):
        _outside_any_test(lambda: _test(integers(1, 10**9), drawn.append, 3, 0)())
        return inspect.isfunction(usual) and all(type(x) is int for x in drawn)
    return False


@contextmanager
def _without_constants() -> Iterator[None]:
    """Hypothesis has no setting for this. If its private method has changed, it draws as it likes."""
    with ExitStack() as stack:
        with suppress(ImportError, AttributeError, TypeError):
            provider = getattr(import_module(_PROVIDER[0]), _PROVIDER[1])
            usual = inspect.getattr_static(provider, _CONSTANT_DRAW)
            if _can_be_replaced(provider, usual):
                stack.enter_context(_replaced(provider, usual))
        yield


def isolated(test: Callable[[], object]) -> None:
    """Run a test of Hypothesis, and hide the calling program from it.

    Hypothesis now and then draws a constant from the source of any loaded module, so its draws depend on what is
    imported, and it caches those constants in the user's folder.
    """
    if _is_ours():
        # A user's predicate has started a check of its own, and the outer one holds the turn.
        return _outside_any_test(test)
    with _TURN, _without_constants():
        return _outside_any_test(test)


@contextmanager
def _signals_held(visit: Callable[[T], None]) -> Iterator[Callable[[T], None]]:
    """Let Ctrl-C and SIGTERM take effect only in `visit`, or at the end. A second signal takes effect at once.

    Inside Hypothesis, an interrupt is lost if it lands in its callback for the garbage collector, and elsewhere it can
    leave a draw half made, which is then reported as some other error.
    """
    held: list[int] = []
    visiting = False
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    usual: dict[int, Any] = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}

    def release() -> None:
        while held:
            number = held.pop()
            usual[number](number, None)

    def hold(number: int, frame: FrameType | None) -> None:
        held.append(number)
        inside = frame is not None and frame.f_globals.get("__name__", "").startswith("hypothesis.")
        if (visiting and not inside) or len(held) > 1:
            release()

    def guarded(value: T) -> None:
        nonlocal visiting
        try:
            visiting = True
            release()
            visit(value)
        finally:
            visiting = False

    with ExitStack() as stack:
        stack.callback(release)
        for number, handler in usual.items():
            stack.callback(signal.signal, number, handler)
            signal.signal(number, hold)
        yield guarded


def _test(strategy: SearchStrategy[T], visit: Callable[[T], None], count: int, seed: object) -> Callable[[], None]:
    # Every setting is given, since the profile in force is the caller's, or under CI=true another one.
    @hypothesis.seed(str(seed))
    @hypothesis.settings(
        max_examples=count,
        phases=(Phase.generate, Phase.shrink),
        database=None,
        deadline=None,
        derandomize=False,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        backend="hypothesis",
    )
    @hypothesis.given(strategy)
    def test(value: T) -> None:
        visit(value)

    return test


def explore(strategy: SearchStrategy[T], visit: Callable[[T], None], count: int, seed: object) -> None:
    """Call `visit` on up to `count` draws. If it raises an `Exception`, that draw is shrunk and the error raised."""
    # The caller's limits on work are in its context, and the test may run in another thread.
    context = copy_context()

    def in_context(value: T) -> None:
        context.run(visit, value)

    with _signals_held(in_context) as guarded:
        isolated(lambda: _test(strategy, guarded, count, seed)())
