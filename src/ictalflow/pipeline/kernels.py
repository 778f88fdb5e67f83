"""Choose where Numba keeps compiled kernels."""

import hashlib
import os
import platform
import re
import tempfile
from pathlib import Path


def processor_key() -> str:
    """A name for this kind of processor."""
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else platform.processor()
    lines = re.findall(r"(?m)^(?:model name|flags|Features|CPU part)\s*:.*$", text)
    kind = "\n".join(sorted(set(lines))) or text
    return f"{platform.machine()}-{hashlib.sha256(kind.encode()).hexdigest()[:12]}"


def choose_kernel_cache() -> None:
    """Give each kind of processor its own writable folder, outside the installation.

    Numba does not lock its index. Two nodes that compile at once into one folder could each load
    the other's machine code. This runs on every node, and overrides what the submit host set.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    base = Path(os.environ.get("ICTALFLOW_KERNEL_CACHE") or Path(home) / "ictalflow" / "numba")
    folder = base / processor_key()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(".snakemake", "numba", processor_key()).resolve()
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    # MNE's own kernels take half a minute to compile, which is more than they save here.
    os.environ.setdefault("MNE_USE_NUMBA", "false")
