"""`ictalflow check`: show what is understood of a BIDS folder."""

from pathlib import Path
from typing import Any

from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.faults import Fault
from ictalflow.pipeline.check import CHECK_COLUMNS, check_recording
from ictalflow.results.tables import write_rows
from ictalflow.settings.config import parse_config
from ictalflow.settings.loading import read_yaml

_SHOWN = ("recording", "n_contacts", "n_soz", "n_resected", "onset_s", "success", "analyses")


def declare(commands: Any) -> None:
    """Add the command."""
    check = commands.add_parser("check", help="show what is understood of a BIDS folder")
    check.add_argument("dataset", type=Path)
    check.add_argument("--out", type=Path, metavar="FILE.tsv", help="write the whole table")
    check.add_argument("--configfile", type=Path, help="take clinical_table and inputs from here")
    check.set_defaults(work=lambda given: _check(given.dataset, given.out, given.configfile))


def _show(value: object) -> str:
    return "n/a" if value in (None, "") else f"{value:g}" if type(value) is float else str(value)


def _check(dataset: Path, out: Path | None, configfile: Path | None) -> int:
    config = parse_config(read_yaml(configfile) if configfile else {})
    rows = list(map(check_recording, Cohort(dataset, config.conventions()).recordings()))
    if not rows:
        raise Fault(f"{dataset} has no recordings under sub-*/[ses-*/]ieeg or eeg. Check the path.")
    if out:
        write_rows(out, rows, CHECK_COLUMNS)
    lines = [list(_SHOWN), *([_show(row.get(column)) for column in _SHOWN] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())
    for kind in ("dropped", "notes", "problem"):
        for row in rows:
            if row.get(kind):
                print(f"{kind}: {row['recording']}: {row[kind]}")
    faulty = sum(bool(row["problem"]) for row in rows)
    print(f"{len(rows)} recordings, {faulty} with a problem.")
    return 1 if faulty else 0
