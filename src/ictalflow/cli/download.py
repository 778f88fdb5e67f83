"""`ictalflow download`: fetch an open dataset."""

import argparse
from pathlib import Path
from typing import Any

from ictalflow.dataset.download import VERSIONS, download


def declare(commands: Any) -> None:
    """Add the command."""
    fetch = commands.add_parser("download", help="fetch an open dataset, or resume fetching it")
    fetch.add_argument("name", choices=sorted(VERSIONS))
    fetch.add_argument("folder", type=Path)
    fetch.add_argument("--include", nargs="+", default=[], help="only these, such as sub-pt01")
    fetch.set_defaults(work=_download)


def _download(given: argparse.Namespace) -> int:
    download(given.name, given.folder, given.include)
    return 0
