"""Processor time of four analyses on ten minutes of real interictal signal."""

from benchmarks.timing import report
from benchmarks.whole_runs import at_once, reference_data, rivals

TARGETS = ("fragility", "interictal", "spikes", "sampling")


def main() -> None:
    """Compare with the release."""
    if data := reference_data():
        with rivals() as homes:
            costs = at_once(homes, "run", data / "interictal", "results", *TARGETS)
        then, ours = (cost.processor_s for cost in costs)
        what = "four analyses of real signal, the release's processor time over ours"
        report(what, then / ours, 1.6, detail=f"{ours:.0f} s against {then:.0f} s")
