"""Share windows among threads. Small matrices gain more from that than from a threaded BLAS."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

Result = TypeVar("Result")
_CHUNK_VALUES = 110_000


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def map_chunks(
    work: Callable[[slice], Result], count: int, n_contacts: int, threads: int
) -> list[Result]:
    """Call `work` on runs of windows that fit the processor's cache, and keep their order."""
    size = max(_CHUNK_VALUES // n_contacts**2, 1)
    chunks = [slice(start, start + size) for start in range(0, count, size)]
    with _controller().limit(limits=1, user_api="blas"):
        if threads <= 1:
            return [work(chunk) for chunk in chunks]
        with ThreadPoolExecutor(threads) as pool:
            return list(pool.map(work, chunks))
