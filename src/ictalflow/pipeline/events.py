"""What a run tells the `ictalflow` command that started it: marked lines among Snakemake's log."""

import json
import os
from contextlib import suppress
from typing import Any

WATCHER = "ICTALFLOW_WATCHER"
_MARK = "\x1eictalflow "


def watcher() -> int | None:
    """The process of the command, if one started this run."""
    return int(os.environ[WATCHER]) if WATCHER in os.environ else None


def announce(**event: object) -> None:
    """Send an event, if the command is listening."""
    if watcher():
        with suppress(OSError):
            os.write(2, f"{_MARK}{json.dumps(event)}\n".encode())


def split_event(line: str) -> tuple[str, dict[str, Any]]:
    """A line's ordinary text, and its event if it has one."""
    text, _, event = line.partition(_MARK)
    try:
        return text, json.loads(event or "{}")
    except ValueError:
        return line, {}
