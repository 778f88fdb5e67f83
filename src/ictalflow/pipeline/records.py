"""Tie a results folder to Snakemake's records of how it was made.

Snakemake keeps each job's params in `.snakemake`, in the folder that it is started from. Without
them it takes existing results as current whatever the settings say, so such a run is refused.
"""

import hashlib
import uuid
from pathlib import Path

from ictalflow.dataset.faults import Fault
from ictalflow.results.tables import write_text


def _tokens(results: Path) -> tuple[Path, Path]:
    key = hashlib.sha256(bytes(results)).hexdigest()[:16]
    return results / "work" / "started-from.txt", Path(".snakemake") / "ictalflow" / key


def check_records(results: Path) -> None:
    """Refuse a results folder whose records are elsewhere, or gone."""
    theirs, ours = _tokens(results)
    if theirs.exists() and not (ours.exists() and ours.read_bytes() == theirs.read_bytes()):
        start = theirs.read_text(encoding="utf-8").partition("\n")[0]
        raise Fault(
            f"{results} was made from {start}, and the records in .snakemake here do not describe "
            "it, so a changed setting or sidecar would go unnoticed. Run from that folder; or "
            f"delete {theirs} and add --forceall to recompute, or leave that off to trust the "
            "results as they stand."
        )


def claim_records(results: Path) -> None:
    """Note that the records here describe `results`."""
    theirs, ours = _tokens(results)
    if not theirs.exists():
        token = f"{Path.cwd()}\n{uuid.uuid4()}\n"
        write_text(ours, token)
        write_text(theirs, token)
