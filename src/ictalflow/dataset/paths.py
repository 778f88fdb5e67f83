"""Where a path that a user wrote in the configuration points."""

import os
from pathlib import Path


def user_path(given: str | Path, dataset: str | Path | None = None) -> Path:
    """Expand `~`. A relative path is looked for in the working folder, and then in the dataset.

    A path that is in neither comes back as written, for the caller's message.
    """
    path = Path(os.path.expanduser(given))
    if dataset is not None and not os.path.lexists(path):
        inside = Path(os.path.expanduser(dataset)) / path
        if os.path.lexists(inside):
            return inside
    return path
