"""Let Snakemake start scripts from a Python whose path holds spaces."""

import hashlib
import shlex
import sys
from pathlib import Path

from ictalflow.results.tables import write_text


def make_interpreter_safe() -> None:
    """Snakemake puts `sys.executable` in shell commands unquoted: give it a plain stand-in."""
    quoted = shlex.quote(sys.executable)
    if quoted != sys.executable:
        name = f"python-{hashlib.sha256(quoted.encode()).hexdigest()[:12]}"
        launcher = Path(".snakemake", "ictalflow", name)
        if not launcher.exists():
            write_text(launcher, f'#!/bin/sh\nexec {quoted} "$@"\n')
        launcher.chmod(0o755)
        sys.executable = str(launcher)
