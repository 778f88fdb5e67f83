"""The `ictalflow` command. Each module declares its own subcommands."""

import argparse
import sys
from collections.abc import Sequence

from ictalflow import __version__
from ictalflow.cli import check, download, run
from ictalflow.dataset.faults import Fault


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="ictalflow", description="EEG network analysis for epilepsy. For research only."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    for module in (check, run, download):
        module.declare(commands)
    given = parser.parse_args(arguments)
    try:
        return int(given.work(given))
    except Fault as fault:
        print(fault, file=sys.stderr)
        return 1
