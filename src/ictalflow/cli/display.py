"""Show a run's progress: a bar on a terminal, and a few plain lines anywhere else."""

import sys
import time
from typing import Any

_LINES = 4
_QUIET_S = 5.0
_HOUR_S = 3600.0


def time_left(seconds: float | None) -> str:
    """Such as `about 3 min left`."""
    if seconds is None:
        return ""
    if seconds < 90:
        return f"about {max(5 * round(seconds / 5), 5)} s left"
    if seconds < 1.5 * _HOUR_S:
        return f"about {seconds / 60:.0f} min left"
    return f"about {seconds / _HOUR_S:.1f} h left"


class Lines:
    """A line at the start, after each quarter of the steps, and at least every hour."""

    def __init__(self) -> None:
        self._quarter, self._said = 0, time.monotonic()

    def update(self, done: int, total: int, left_s: float | None) -> None:
        """Take the latest count."""
        quarter, quiet_s = _LINES * done // total, time.monotonic() - self._said
        if not done:
            print(f"Running {total} steps.", file=sys.stderr)
        elif done < total and quiet_s > (_QUIET_S if quarter > self._quarter else _HOUR_S):
            self._quarter, self._said = quarter, time.monotonic()
            print(f"{done} of {total} steps done, {time_left(left_s)}.", file=sys.stderr)

    def close(self) -> None:
        """Nothing is left open."""


class Bar:
    """One bar, which goes when the run ends."""

    def __init__(self) -> None:
        from rich import progress
        from rich.console import Console

        self._bar: Any = progress.Progress(
            "{task.description}",
            progress.BarColumn(),
            progress.TimeElapsedColumn(),
            "{task.fields[left]}",
            console=Console(stderr=True),
            transient=True,
            refresh_per_second=2,
        )
        self._task = self._bar.add_task("Planning", total=None, left="")
        self._bar.start()

    def update(self, done: int, total: int, left_s: float | None) -> None:
        """Take the latest count."""
        words = {"description": f"{done} of {total} steps", "left": time_left(left_s)}
        self._bar.update(self._task, completed=done, total=total, **words)

    def close(self) -> None:
        """Give the terminal back."""
        self._bar.stop()
