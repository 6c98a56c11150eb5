"""Maps a function over items in threads, lazily and in order."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from ._native import Stop

Item = TypeVar("Item")
Result = TypeVar("Result")


def _result(future: Future[Result]) -> Result:
    # On Windows, Ctrl-C does not end a wait that has no limit.
    while not future.done():
        wait([future], timeout=0.2)
    return future.result()


def in_order(
    work: Callable[[Item], Result], items: Iterator[Item], jobs: int, stop: Stop
) -> Generator[Result, None, None]:
    pool = ThreadPoolExecutor(jobs)
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            while pending and (len(pending) > 2 * jobs or pending[0].done()):
                yield _result(pending.popleft())
        while pending:
            yield _result(pending.popleft())
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
