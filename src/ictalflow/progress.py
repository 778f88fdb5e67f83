"""Say how far a long loop has come."""

import logging
import time
from collections.abc import Iterable, Iterator, Sized
from typing import TypeVar

Item = TypeVar("Item")
_EVERY_S = 10.0
_log = logging.getLogger("ictalflow")


def tracked(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """Yield `items`, and log the share done and the time left every ten seconds."""
    count = len(items) if isinstance(items, Sized) else total or 1
    began = said = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if now - said >= _EVERY_S and done < count:
            left = (now - began) * (count - done) / done
            _log.info("%s %d%%, about %.0f s left", label, 100 * done // count, left)
            said = now
