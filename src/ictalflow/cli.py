"""The `ictalflow` command."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from ictalflow import __version__
from ictalflow.analyses.check import CHECK_COLUMNS, check_recording
from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.download import VERSIONS, download
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.tables import read_text
from ictalflow.pipeline.home import workflow_home
from ictalflow.results.tables import write_rows
from ictalflow.settings.config import parse_config, read_yaml

_SHOWN = ("recording", "n_contacts", "n_soz", "n_resected", "onset_s", "success", "analyses")


def _names(folder: str) -> list[str]:
    return sorted(path.stem for path in (workflow_home() / folder).iterdir())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ictalflow", description="EEG network analysis for epilepsy. For research only."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    check = commands.add_parser("check", help="show what is understood of a BIDS folder")
    check.add_argument("dataset", type=Path)
    check.add_argument("--out", type=Path, metavar="FILE.tsv", help="write the whole table")
    check.add_argument("--configfile", type=Path, help="take clinical_table and inputs from here")
    run = commands.add_parser("run", help="analyse a BIDS folder")
    run.add_argument("dataset", type=Path)
    demo = commands.add_parser("demo", help="analyse a simulated cohort")
    for command in (run, demo):
        command.add_argument("results", type=Path)
        command.add_argument(
            "rest",
            nargs=argparse.REMAINDER,
            help="targets, --preset NAME, --profile slurm, and Snakemake options",
        )
    fetch = commands.add_parser("download", help="fetch an open dataset, or resume fetching it")
    fetch.add_argument("name", choices=sorted(VERSIONS))
    fetch.add_argument("folder", type=Path)
    fetch.add_argument("--include", nargs="+", default=[], help="only these, such as sub-pt01")
    return parser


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


def _run(dataset: Path | None, results: Path, rest: list[str]) -> int:
    own = argparse.ArgumentParser(prog="ictalflow", add_help=False, allow_abbrev=False)
    own.add_argument("--preset", choices=_names("config/presets"))
    own.add_argument("--profile")
    # Snakemake keeps only the last of each of these, so they are gathered here.
    own.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    own.add_argument("--config", "-C", nargs="+", action="extend", default=[])
    options, words = own.parse_known_args(rest)

    for path in map(Path, options.configfile):
        read_yaml(path)
        if read_text(path) != path.read_bytes().decode("utf-8-sig", "replace"):
            raise Fault(f"{path.name} is not UTF-8, which Snakemake needs. Save it as UTF-8.")

    home = workflow_home()
    command = [sys.executable, "-m", "snakemake", *words, "--rerun-incomplete"]
    command += ["--snakefile", str(home / "workflow" / "Snakefile")]
    if options.profile:
        bundled = (
            options.profile in _names("workflow/profiles") and not Path(options.profile).exists()
        )
        command += [
            "--profile",
            str(home / "workflow/profiles" / options.profile) if bundled else options.profile,
        ]
    elif not any(word.startswith(("-c", "--cores", "-j", "--jobs")) for word in words):
        command += ["--cores", "all"]
    presets = [str(home / "config/presets" / f"{options.preset}.yaml")] if options.preset else []
    if files := presets + options.configfile:
        command += ["--configfile", *files]
    command += ["--config", f"results={results.absolute()}", *options.config]
    command += [f"dataset={dataset.absolute()}"] if dataset else []
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    return subprocess.run(command, env=os.environ | {"PATH": search}, check=False).returncode


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    options = _parser().parse_args(arguments)
    try:
        if options.command == "check":
            return _check(options.dataset, options.out, options.configfile)
        if options.command == "download":
            download(options.name, options.folder, options.include)
            return 0
        return _run(getattr(options, "dataset", None), options.results, options.rest)
    except Fault as fault:
        print(fault, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
