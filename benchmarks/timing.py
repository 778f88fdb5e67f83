"""Time rivals in turn, so that a busy machine slows them alike."""

import time
from collections.abc import Callable
from pathlib import Path


def best_times(
    *rivals: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """The least seconds that each takes. Processor time, unless `clock` is the wall's."""
    best = [float("inf")] * len(rivals)
    for _ in range(repeats):
        for index, rival in enumerate(rivals):
            began = clock()
            rival()
            best[index] = min(best[index], clock() - began)
    return best


def peak_gb() -> float:
    """This process's peak memory, on Linux. Unlike getrusage's, it is not inherited."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e9


REPORTED: list[tuple[str, str, str, str]] = []


def report(
    what: str, value: float, goal: float | None = None, at_most: bool = False, detail: str = ""
) -> None:
    """Print a measurement beside its goal, and keep it for docs/performance.md."""
    target = ""
    if goal is not None:
        met = value <= goal if at_most else value >= goal
        target = f"{'at most' if at_most else 'at least'} {goal:g}: {'met' if met else 'MISSED'}"
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    REPORTED.append((what, shown, target, detail))
    print(f"  {what}: {shown}", *filter(None, [target and f"({target})", detail]), flush=True)
