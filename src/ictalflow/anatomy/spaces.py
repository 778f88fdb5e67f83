"""What the name of a coordinate space tells. Imports nothing heavy, so planning may ask."""

import re
from dataclasses import dataclass
from typing import Literal

# FreeSurfer's affine from MNI305, the space of fsaverage, to MNI152, the space of the atlas.
MNI305_TO_MNI152 = (
    (0.9975, -0.0073, 0.0176, -0.0429),
    (0.0146, 1.0009, -0.0024, 1.5496),
    (-0.0130, -0.0093, 0.9971, 1.1840),
    (0.0, 0.0, 0.0, 1.0),
)


@dataclass(frozen=True)
class Space:
    """An `oriented` space's axes point right, forwards and up; in a `centred` one, x = 0 is the
    midline. A `surface` space is that of a FreeSurfer subject's own surfaces.
    """

    template: Literal["MNI152", "MNI305"] | None = None
    oriented: bool = False
    centred: bool = False
    surface: bool = False


_KNOWN = {
    r"mni|(mni|icbm)152.*|mnicolin27|ixi549space": Space("MNI152", oriented=True, centred=True),
    r"mni305|fsaverage[3-7]?": Space("MNI305", oriented=True, centred=True),
    # These have brains of another size or shape, so the template would mislead.
    r"acpc|talairach|icbm452.*|mniinfant|mnipediatricasym|nihpd|uncinfant.*": Space(
        oriented=True, centred=True
    ),
    r"scan(ner)?ras|captrak|elektaneuromag": Space(oriented=True),
    r"fsnative|tkr?ras|surfaceras": Space(oriented=True, surface=True),
}


def space_named(name: str | None) -> Space:
    """The space of a BIDS name. An unknown name, such as `Other`, tells nothing."""
    plain = re.sub(r"[^a-z0-9]", "", (name or "").lower())
    return next((space for form, space in _KNOWN.items() if re.fullmatch(form, plain)), Space())
