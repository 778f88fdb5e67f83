"""Each patient's probability of a good outcome, from models that never saw them."""

from typing import Any

from ictalflow.report.findings import Analysis, Findings, records


def _probability(row: dict[str, Any], count: int, units: str) -> str:
    spread = f" (the mean of {count} {units}, from {row['lowest']:.2f} to {row['highest']:.2f})"
    value = f"{row['probability']:.2f}{spread if count > 1 else ''}"
    return f"Probability of success from {row['feature']}: {value}"


def _held_out(analysis: Analysis) -> dict[str, str]:
    table, summary = analysis.table("patient_probabilities.tsv"), analysis.table("summary.tsv")
    if table.empty:
        return {}
    focus = table.feature.iloc[0]
    auc = summary.set_index(["feature", "metric", "level"]).loc[(focus, "auc", "patient")]
    interval = f" (95% interval {auc.low:.2f} to {auc.high:.2f})" if auc.low < auc.high else ""
    return {
        row["participant_id"]: f"{_probability(row, row['n_splits'], 'splits')}, by a forest "
        f"trained without this patient. In this cohort its AUC is {auc['mean']:.2f}{interval}."
        for row in records(table[table.feature == focus])
    }


def outcome_sentences(findings: Findings) -> dict[str, list[str]]:
    """By participant."""
    said: dict[str, str] = {}
    for analysis in [own for own in findings.analyses if own.name == "outcome"]:
        source = "a stored cohort" if findings.config.outcome.trained else "the rest of the cohort"
        said = _held_out(analysis) | {
            row["participant_id"]: f"{_probability(row, row['n_seizures'], 'seizures')}, by a "
            f"forest trained without this patient, on {source}."
            for row in records(analysis.table("new_patients.tsv"))
        }
    scope = "It rates the labelled onset zone, and does not change with a plan."
    return {patient: [f"{sentence} {scope}"] for patient, sentence in said.items()}
