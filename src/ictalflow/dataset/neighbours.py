"""Which contacts lie side by side on an electrode. Imports nothing heavy."""

import math
import statistics
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ictalflow.dataset.bids.positions import Positions
from ictalflow.dataset.names import bipolar_pairs, numbered, stem_and_number

Pair = tuple[str, str]
ROW_END_RATIO = 2.0
# Strips and depth electrodes have no more contacts than this.
_LONGEST_SHAFT = 18


@dataclass(frozen=True)
class RowEnds:
    """Consecutive contacts that are no neighbours, and the last contact of each unmapped grid."""

    pairs: tuple[Pair, ...] = ()
    unmapped: tuple[str, ...] = ()

    @property
    def notes(self) -> list[str]:
        """What to tell the user of a reference by neighbours."""
        notes = []
        if self.pairs:
            listed = ", ".join("-".join(pair) for pair in self.pairs)
            notes.append(f"Not neighbours, since a grid's row ends between them: {listed}.")
        if self.unmapped:
            notes.append(
                f"Electrodes numbered up to {', '.join(self.unmapped)} may be grids, whose row "
                "ends were taken as neighbours. Give coordinates, or set quality.grid_columns."
            )
        return notes


def far_pairs(pairs: Collection[Pair], positions: Positions, ratio: float) -> dict[Pair, bool]:
    """For each placed pair of one electrode, whether it is `ratio` times as long as the median."""
    mm = positions.mm
    lengths = {(a, b): math.dist(mm[a], mm[b]) for a, b in pairs if a in mm and b in mm}
    usual = statistics.median(lengths.values()) if lengths else 0.0
    return {pair: length > ratio * usual for pair, length in lengths.items()} if usual else {}


def row_ends(
    names: Collection[str],
    positions: Positions | None,
    ratio: float | None,
    grid_columns: Mapping[str, int],
) -> RowEnds:
    """Coordinates decide where both contacts have them, and else the grid's width."""
    electrodes: defaultdict[str, dict[Pair, int]] = defaultdict(dict)
    places = numbered(names)
    for pair in bipolar_pairs(names):
        stem, number = places[pair[0]]
        electrodes[stem][pair] = number
    widths = {
        place[0]: width
        for stem, width in grid_columns.items()
        if (place := stem_and_number(f"{stem}1"))
    }
    ends, unmapped = [], []
    for stem, numbers in electrodes.items():
        far = far_pairs(numbers, positions, ratio) if positions and ratio else {}
        width = widths.get(stem)
        ends += [pair for pair, n in numbers.items() if far.get(pair, width and n % width == 0)]
        last = max(numbers, key=numbers.__getitem__)
        if not width and 2 * len(far) < len(numbers) and numbers[last] >= _LONGEST_SHAFT:
            unmapped.append(last[1])
    return RowEnds(tuple(ends), tuple(unmapped))
