"""The start and end of a run: describe the results folder, merge its tables, give a verdict."""

import json
import platform
from collections import Counter
from collections.abc import Collection
from importlib import metadata
from pathlib import Path

import yaml

from ictalflow import __version__
from ictalflow.dataset.faults import Fault
from ictalflow.pipeline.conclusion import STATUS_COLUMNS
from ictalflow.pipeline.merging import join_confidence
from ictalflow.pipeline.plan import Plan
from ictalflow.pipeline.steps import FAILED
from ictalflow.results.contacts import CONTACT_COLUMNS
from ictalflow.results.tables import (
    FORMAT_VERSION,
    MISSING,
    merge_tables,
    read_cells,
    write_json,
    write_text,
)

_SHOWN = 10


def check_format(results: Path) -> None:
    """Refuse to write over another dataset, or over results of a later format."""
    path = results / "dataset_description.json"
    if path.exists():
        version = json.loads(path.read_text(encoding="utf-8-sig")).get("FormatVersion")
        if version is None:
            raise Fault(f"{results} holds a dataset that ictalflow did not make. Choose another.")
        if version > FORMAT_VERSION:
            raise Fault(f"{results} has results of format {version}. Upgrade ictalflow.")


def describe_results(plan: Plan) -> None:
    """Write the BIDS description, the resolved configuration and the package versions."""
    results = Path(plan.config.results)
    description = {
        "Name": "ictalflow results" + ("" if plan.config.dataset else " (simulated)"),
        "BIDSVersion": "1.9.0",
        "DatasetType": "derivative",
        "GeneratedBy": [{"Name": "ictalflow", "Version": __version__}],
        "FormatVersion": FORMAT_VERSION,
    }
    write_json(results / "dataset_description.json", description)
    settings = plan.config.model_dump(mode="json")
    write_text(results / "config.yaml", yaml.safe_dump(settings, sort_keys=False))
    packages = {package.name.lower(): package.version for package in metadata.distributions()}
    versions = {"python": platform.python_version(), **dict(sorted(packages.items()))}
    write_json(results / "versions.json", versions)


def merge_parts(plan: Plan) -> None:
    """Stack the parts of the analyses that have concluded, in this run or an earlier one."""
    for name, columns in (("status.tsv", STATUS_COLUMNS), ("contacts.tsv", CONTACT_COLUMNS)):
        parts = [Path(plan.conclusion(analysis)) / name for analysis in plan.analyses]
        merge_tables(Path(plan.path(f"group/{name}")), filter(Path.exists, parts), columns)
    if (confidence := Path(plan.path("group/report/confidence.tsv"))).exists():
        join_confidence(Path(plan.path("group/contacts.tsv")), confidence)


def verdict(plan: Plan, ran: Collection[str], asked: Collection[str]) -> tuple[str, bool]:
    """The run's closing words, and whether it passed. `ran` and `asked` are rule names.

    An analysis that did not pass loses its stamp, so that the next run has a job to do and gives
    the same verdict, rather than "nothing to be done".
    """
    lines, unsettled, idle = [], [], {}
    analyses = [name for name in plan.analyses if f"{name}_conclusion" in ran]
    for analysis in analyses:
        part = Path(plan.conclusion(analysis))
        rows = read_cells(part / "status.tsv")
        counts = Counter(row["status"] for row in rows if row["recording"] != MISSING)
        said = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
        idle[analysis] = json.loads((part / "idle.json").read_text(encoding="utf-8"))
        lines.append(f"{analysis}: {said or ('no recordings' if idle[analysis] else 'done')}")
        failed = [row for row in rows if row["status"] == FAILED]
        lines += [f"  failed: {row['recording']}: {row['reason']}" for row in failed[:_SHOWN]]
        lines += [f"  nothing to do: {reason}" for reason in idle[analysis][:3]]
        unsettled += [analysis] if failed else []
    if unsettled:
        lines.append("Repair what failed, or list it under `exclude`.")
    unsettled += [name for name in analyses if idle[name] and (name in asked or all(idle.values()))]
    lines.append(f"Results are in {Path(plan.config.results).resolve()}; see group/status.tsv.")
    if "report" in analyses:
        lines.append("Open report/index.html there in a browser.")
    for analysis in unsettled:
        Path(plan.stamp(analysis)).unlink(missing_ok=True)
    return "\n".join(lines), not unsettled
