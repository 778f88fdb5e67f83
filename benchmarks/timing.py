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


def report(what: str, value: float, goal: float, at_most: bool = False, detail: str = "") -> None:
    """Print a measurement beside its goal."""
    met = value <= goal if at_most else value >= goal
    target = f"goal {'<=' if at_most else '>='} {goal:g}"
    print(f"  {what}: {value:.3g} ({target}, {'met' if met else 'MISSED'}) {detail}", flush=True)
