"""Giving the whole time-out to calls that seem to hang, each in a new process, while the gate goes on."""

from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event

from ..running.executors import available_cores
from .call import Calls
from .supervisor import Worker


class Vigil:
    """No more calls run at once than there are cores, or one that is merely slow might run out of time."""

    def __init__(self, like: Worker) -> None:
        self._like, self._over = like, Event()
        self._threads = ThreadPoolExecutor(available_cores())

    def _hangs(self, calls: Calls) -> bool:
        with Worker(self._like.path, self._like.timeout, self._over) as worker:
            worker.send(calls)
            replies = worker.receive(len(calls))
        return len(replies) == len(calls) and replies[-1].hung

    def watch(self, calls: Calls) -> Future[bool]:
        """Whether the last of the calls hangs."""
        return self._threads.submit(self._hangs, calls)

    def close(self) -> None:
        """End the calls that are still under way."""
        self._over.set()
        self._threads.shutdown(cancel_futures=True)
