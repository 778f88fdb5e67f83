"""How real implants fit the template, and whether its left is their clinicians' left."""

import re
from pathlib import Path

import numpy as np

from ictalflow.anatomy.atlas import REACH_MM, atlas_regions, near_the_brain
from ictalflow.anatomy.placement import place
from ictalflow.dataset.bids.layout import entities_of
from ictalflow.results.tables import read_result
from validation.tables import Cell, Measured, Table

_SETS = {
    "Bernabei and colleagues' networks": "networks",
    "ds004100": "sidecars/ds004100",
    "MNE-Python's depth implant": "interictal/sub-mneseeg",
}
_OUTSIDE_MM = 10


def _row(name: str, folder: Path) -> list[Cell]:
    believed, outside, named, sides = [], [], [], []
    for path in sorted(folder.rglob("*_electrodes.tsv")):
        table = read_result(path).dropna(subset=["x", "y", "z"])
        placement = place(table[["x", "y", "z"]], entities_of(path.name)["space"])
        believed.append(placement.doubt is None)
        if believed[-1]:
            regions = atlas_regions(placement.mm)
            outside += list(~near_the_brain(placement.mm, _OUTSIDE_MM))
            named += [region is not None for region in regions]
            pairs = zip(table.name, regions, strict=True)
            sides += [own[0] == at[0] for own, at in pairs if at and re.match("[LR][A-Z]", own)]
    return [
        name,
        Measured(sum(believed), f"{{:.0f}} of {len(believed)}", drift=0),
        Measured(float(np.mean(outside)), f"{{:.1%}} of {len(outside)}"),
        Measured(float(np.mean(named)), "{:.1%}"),
        Measured(float(np.mean(sides)), f"{{:.1%}} of {len(sides)}", low=0.9) if sides else "n/a",
    ]


def study(data: Path, full: bool) -> list[Table]:
    """One table, the same in the quick version and the full."""
    method = f"""
    Each implant's coordinates, taken to be in the template that its file names. For the networks
    and MNE-Python's implant, that name is an assumption. A contact is outside if no grey matter of
    the atlas lies within {_OUTSIDE_MM} mm, and has a region if cerebral grey matter lies within
    {REACH_MM:g} mm. Clinicians often start a contact's name with L or R for its side; the last
    column counts those whose region is on that side.
    """
    columns = ("data", "implants that fit", "contacts outside", "with a region", "side as named")
    rows = [_row(name, data / folder) for name, folder in _SETS.items()]
    return [Table("Real implants on the template", method, columns, rows)]
