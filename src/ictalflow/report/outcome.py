"""Each patient's probability of a good outcome, from models that never saw them."""

from ictalflow.report.findings import Analysis, Findings, records


def _held_out(analysis: Analysis) -> dict[str, str]:
    table, summary = analysis.table("patient_probabilities.tsv"), analysis.table("summary.tsv")
    if table.empty:
        return {}
    focus = table.feature.iloc[0]
    auc = summary.set_index(["feature", "metric", "level"]).loc[(focus, "auc", "patient")]
    return {
        row["participant_id"]: f"Probability of success from {focus}: {row['probability']:.2f}, "
        f"the mean of {row['n_splits']} forest(s) trained without this patient (from "
        f"{row['lowest']:.2f} to {row['highest']:.2f}). In this cohort their AUC is "
        f"{auc['mean']:.2f} (95% interval {auc['low']:.2f} to {auc['high']:.2f})."
        for row in records(table[table.feature == focus])
    }


def outcome_sentences(findings: Findings) -> dict[str, list[str]]:
    """By participant."""
    said: dict[str, str] = {}
    for analysis in [own for own in findings.analyses if own.name == "outcome"]:
        source = "a stored cohort" if findings.config.outcome.trained else "the rest of the cohort"
        said = _held_out(analysis) | {
            row["participant_id"]: f"Probability of success from {row['feature']}: "
            f"{row['probability']:.2f}, the mean of {row['n_seizures']} seizure(s) (from "
            f"{row['lowest']:.2f} to {row['highest']:.2f}), by a forest trained on {source}, "
            "without this patient."
            for row in records(analysis.table("new_patients.tsv"))
        }
    scope = "It rates the labelled onset zone, and does not change with a plan."
    return {patient: [f"{sentence} {scope}"] for patient, sentence in said.items()}
