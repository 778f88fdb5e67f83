"""Contact coordinates, in millimetres."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ictalflow.dataset.bids.layout import entities_of
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.names import match, members
from ictalflow.dataset.tables import read_json, read_table

Point = tuple[float, float, float]
_MM_PER_UNIT = {"mm": 1.0, "m": 1000.0, "cm": 10.0}
_PLAUSIBLE_EXTENT_MM = (1.0, 400.0)


@dataclass(frozen=True)
class Positions:
    """Coordinates of the contacts that have them, in one space."""

    space: str
    mm: Mapping[str, Point]
    notes: tuple[str, ...] = ()

    def of(self, names: Iterable[str]) -> list[Point]:
        """A point per name: the midpoint for a bipolar pair, NaN where there is none."""
        unknown = (float("nan"),) * 3
        points = []
        for name in names:
            ends = [self.mm.get(member, unknown) for member in members(name, self.mm)]
            x, y, z = (sum(axis) / len(ends) for axis in zip(*ends, strict=True))
            points.append((x, y, z))
        return points


def choose_space(tables: Sequence[Path], space: str | None) -> Path | None:
    """The most specific electrodes table in the wanted space."""
    by_space = {entities_of(path.name).get("space", "n/a"): path for path in tables}
    if space is not None and by_space:
        chosen = [path for name, path in by_space.items() if name.lower() == space.lower()]
        if chosen:
            return chosen[0]
    elif len(by_space) <= 1:
        return next(iter(by_space.values()), None)
    raise Fault(
        f"{tables[-1].name}: electrodes are given in space {' and '.join(by_space)}. "
        "Set inputs.space to one that is there."
    )


def _scale(path: Path, declared: str, points: Collection[Point]) -> tuple[float, list[str]]:
    if declared not in (*_MM_PER_UNIT, "n/a"):
        raise Fault(f"{path.name}: coordinates in {declared} are not lengths. Give mm, cm or m.")
    extent = max(max(axis) - min(axis) for axis in zip(*points, strict=True))
    low, high = _PLAUSIBLE_EXTENT_MM
    # Centimetres cannot be told from millimetres by size, so they are never inferred.
    for unit in dict.fromkeys(unit for unit in (declared, "mm", "m") if unit in _MM_PER_UNIT):
        if extent == 0 or low <= extent * _MM_PER_UNIT[unit] <= high:
            note = (
                f"{path.name}: the declared unit is {declared}, but the contacts span "
                f"{extent:.3g}, so they were read as {unit}."
            )
            return _MM_PER_UNIT[unit], [] if unit == declared else [note]
    raise Fault(f"{path.name}: contacts that span {extent:.3g} fit no head. Check the units.")


def read_positions(path: Path, systems: Sequence[Path], names: Collection[str]) -> Positions | None:
    """Read electrodes.tsv for the contacts `names`; None if it places none of them."""
    table = read_table(path, ["name"])
    if absent := [axis for axis in "xyz" if axis not in table.columns]:
        raise Fault(f"{path.name} has no column {absent[0]}. It needs name, x, y and z.")
    points: dict[str, Point] = {}
    for row in table.rows:
        x, y, z = (table.number(row, axis) for axis in "xyz")
        if x is None or y is None or z is None:
            continue
        if points.setdefault(row["name"], (x, y, z)) != (x, y, z):
            raise Fault(f"{path.name} gives two positions for {row['name']}. Keep one.")
    matched = match(names, points)
    if not matched or not any(map(any, points.values())):
        return None
    space = entities_of(path.name).get("space")
    own = [file for file in systems if entities_of(file.name).get("space") == space]
    system = {key.lower().removeprefix("i"): v for f in own for key, v in read_json(f).items()}
    declared = str(system.get("eegcoordinateunits", "n/a")).strip().lower()
    scale, notes = _scale(path, declared, [points[name] for name in matched.values()])
    placed = {}
    for name, listed in matched.items():
        x, y, z = points[listed]
        placed[name] = (x * scale, y * scale, z * scale)
    return Positions(space or str(system.get("eegcoordinatesystem", "n/a")), placed, tuple(notes))
