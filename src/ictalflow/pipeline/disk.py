"""Tell a full disk from other errors. Libraries report it in many ways, HDF5 as any error."""

import errno
import os
import tempfile
from pathlib import Path

FULL = "The disk is full."
ADVICE = f"{FULL} What was finished is kept. Free some space, and run the same command again."
_PROBE_BYTES = 2**18


def is_full(folder: Path, error: BaseException | None = None) -> bool:
    """Whether `error` says so, or a little more cannot be written in `folder`."""
    if error is not None and getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
        return True
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(os.urandom(_PROBE_BYTES))
            file.flush()
    except OSError as refusal:
        return refusal.errno in (errno.ENOSPC, errno.EDQUOT)
    return False
