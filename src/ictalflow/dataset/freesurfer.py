"""The files of a FreeSurfer subject that a head model needs."""

from pathlib import Path
from typing import Any

from ictalflow.dataset.faults import Fault

_SURFACES = ("bem/inner_skull.surf", "bem/outer_skull.surf", "bem/outer_skin.surf")
_TRANSFORM = "mri/transforms/talairach.xfm"
_VOLUMES = ("mri/orig.mgz", "mri/T1.mgz")


def subject_files(folder: Path) -> list[Path]:
    """Those that exist."""
    paths = (folder / name for name in (*_SURFACES, _TRANSFORM, *_VOLUMES))
    return [path for path in paths if path.is_file()]


def read_subject(folder: Path) -> tuple[list[Any], Any]:
    """Inner skull, outer skull and scalp as (mm, triangles), and the affine to them from MNI305."""
    import mne
    import numpy as np

    missing = [name for name in (*_SURFACES, _TRANSFORM) if not (folder / name).is_file()]
    missing += [] if any((folder / name).is_file() for name in _VOLUMES) else [_VOLUMES[0]]
    if missing:
        raise Fault(
            f"The FreeSurfer subject {folder.name} has no {missing[0]}. Run recon-all and "
            "`mne watershed_bem` for it, or correct scalp.head.subjects_dir and subject."
        )
    try:
        meshes = [mne.read_surface(folder / name, verbose="error") for name in _SURFACES]
        to_mni = np.array(mne.read_talxfm(folder.name, folder.parent, verbose="error")["trans"])
        to_mni[:3, 3] *= 1000
        return meshes, np.linalg.inv(to_mni)
    except MemoryError:
        raise
    except Exception as error:
        raise Fault(
            f"The FreeSurfer subject {folder.name} cannot be read ({type(error).__name__}): a "
            "surface, talairach.xfm or its MRI is damaged. Make or copy them again."
        ) from None
