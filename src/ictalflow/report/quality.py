"""What the screening and the run's status say against the data."""

from collections.abc import Collection, Sequence
from typing import Any

from ictalflow.analyses.regions.implants import Implant
from ictalflow.report.findings import Findings, records, rows_where
from ictalflow.report.methods.wording import counted, listed
from ictalflow.report.phrases import some

KEPT, FLAGGED, DROPPED = "kept", "flagged", "dropped"


def doubted_contacts(findings: Findings, implant: Implant) -> list[dict[str, Any]]:
    """The screening's rows of the implant's contacts that it flagged or dropped."""
    table = findings.group_table("quality", "contacts")
    return [
        row | {"own": name}
        for row in rows_where(table, participant_id=implant.participant_id)
        if row["verdict"] != KEPT and row["recording"] in implant.spellings
        for name in implant.members(row["recording"], row["contact"])
        if name in implant.contacts
    ]


def contact_warnings(doubted: Sequence[dict[str, Any]], highest: Collection[str]) -> list[str]:
    """A flagged contact is analysed, so one that comes first may do so by its fault."""
    names = {
        verdict: list(dict.fromkeys(row["own"] for row in doubted if row["verdict"] == verdict))
        for verdict in (FLAGGED, DROPPED)
    }
    said = []
    if suspect := [name for name in names[FLAGGED] if name in highest]:
        said.append(f"Among the highest, screening flagged {listed(suspect)}. Look at the traces.")
    for verdict, words in ((FLAGGED, "flagged, and kept,"), (DROPPED, "dropped")):
        if own := names[verdict]:
            said.append(f"Screening {words} {counted(len(own), 'contact')}: {some(own)}.")
    return said


def recording_warnings(findings: Findings, names: Collection[str]) -> list[str]:
    """Each failure and each flag on a whole recording, once, with the recordings that share it."""
    grouped: dict[str, dict[str, None]] = {}
    for analysis in findings.analyses:
        for row in analysis.status:
            if row["status"] == "failed" and row["recording"] in names:
                grouped.setdefault(f"failed. {row['reason']}", {})[row["recording"]] = None
    for row in records(findings.group_table("quality", "recordings")):
        if row["verdict"] != KEPT and row["recording"] in names:
            why = f"as a whole: {row['reason'].rstrip('.')}. Distrust its results."
            grouped.setdefault(f"is {row['verdict']} {why}", {})[row["recording"]] = None
    said = []
    for words, own in grouped.items():
        first, *others = own
        said.append(f"{first}{f', like {len(others)} more,' if others else ''} {words}")
    return said


def cohort_quality(findings: Findings) -> dict[str, Any]:
    """Counts, and a row for each recording that has something against it."""
    channels = findings.group_table("quality", "contacts")
    # A channel that its sidecar rules out, such as the heart's, is never measured.
    contacts = channels[channels.sd_uv.notna()] if len(channels) else channels
    flags = {
        row["recording"]: row for row in records(findings.group_table("quality", "recordings"))
    }
    lines, totals = [], {FLAGGED: 0, DROPPED: 0}
    for name, own in contacts.groupby("recording", sort=False) if len(contacts) else ():
        line = {"recording": name, "participant_id": own.participant_id.iloc[0]}
        for verdict in totals:
            rows = own[own.verdict == verdict]
            totals[verdict] += len(rows)
            reasons = rows.groupby(rows.reason.fillna("no reason given"), sort=False).contact
            line[verdict] = [f"{some(list(names))} ({reason})" for reason, names in reasons]
        whole = flags.get(name, {"verdict": KEPT})
        line["whole"] = whole["reason"] if whole["verdict"] != KEPT else None
        lines += [line] if line[FLAGGED] or line[DROPPED] or line["whole"] else []
    return totals | {
        "n_contacts": len(contacts),
        "n_unscreened": len(channels) - len(contacts),
        "n_recordings": contacts.recording.nunique() if len(contacts) else 0,
        "lines": sorted(lines, key=lambda line: not line["whole"]),
    }
