"""`outcome` on the authors' published predictions, and its controls on simulated cohorts."""

from pathlib import Path

import pandas as pd

from ictalflow.analyses.outcome.patients import COVARIATES, describe
from ictalflow.analyses.outcome.published import beside_published
from ictalflow.analyses.outcome.statistics import prediction_tables
from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.features import read_predictions
from ictalflow.settings.outcome import Resampling
from validation import outcome_cohorts, outcome_zones
from validation.tables import Cell, Measured, Table

_ROWS = {
    "auc of fragility, mean over splits": "fragility, AUC by patient",
    "auc of fragility, sd over splits": "its standard deviation over splits",
    "auc of beta, mean over splits": "beta power, AUC by patient",
    "auc of covariates, mean over splits": "complexity and site alone, AUC by patient",
    "p_wilcoxon of AUC, fragility against beta": "fragility against beta, Wilcoxon's p over splits",
    "average_precision of fragility, mean over splits": "fragility, average precision by seizure",
    "brier of fragility, mean over splits": "fragility, Brier score by seizure",
    "ppv of fragility, mean over splits": "fragility, PPV by patient",
    "npv of fragility, mean over splits": "fragility, NPV by patient",
}


def _interval(row: pd.Series, *columns: str) -> Cell:
    words = ("{:.3f}", "95% interval from {:.2f}", "to {:.2f}")
    return tuple(Measured(row[name], said) for name, said in zip(columns, words, strict=True))


def _published(data: Path, full: bool) -> Table:
    given = pd.DataFrame(read_predictions(data / "outcome" / "published_predictions.tsv"))
    given = given[given.feature.isin(["fragility", "beta"])]
    cohort, outcomes = Cohort(data / "outcome"), given.groupby("participant_id").success.first()
    patients = pd.DataFrame([describe(cohort.patient(n), None, {})[0] for n in outcomes.index])
    patients = patients.assign(**dict.fromkeys(set(COVARIATES) - {"complexity", "site"}))
    settings = Resampling(bootstraps=5000 if full else 200, lqrt_bootstraps=1)
    tables = prediction_tables(given, patients, "fragility", settings, 0)
    beside = beside_published(tables, "fragility").set_index("quantity").loc[list(_ROWS)]
    rows: list[tuple[Cell, ...]] = [
        (words, "" if pd.isna(theirs) else f"{theirs:g}", Measured(ours, "{:.3f}", drift=0.001))
        for words, theirs, ours in zip(_ROWS.values(), beside.published, beside.ours, strict=True)
    ]
    auc = tables["summary"].query("metric == 'auc' and level == 'patient'").set_index("feature")
    beyond = tables["separation"].query("level == 'patient' and feature == 'fragility'")
    gain = _interval(auc.loc["fragility"], "gain", "gain_low", "gain_high")
    lead = _interval(auc.loc["beta"], "focus_lead", "lead_low", "lead_high")
    p = Measured(beyond.p_beyond_covariates.item(), "{:.1g}", drift=1e-4)
    rows += [
        ("fragility's gain in AUC over the covariates", "", gain),
        ("fragility's lead in AUC over beta", "", lead),
        ("fragility, `p_beyond_covariates`", "", p),
    ]
    return Table(
        "Outcome from the authors' predictions",
        f"The held-out probabilities of {len(outcomes)} patients that Li and colleagues published "
        "(github.com/adam2392/fragility_in_ieeg), over their ten splits. Their notebook counts "
        "false positives differently, hence PPV and NPV. The features that they released were "
        "reduced for a figure, so forests grown from those say nothing about the markers.",
        ("quantity", "thesis", "recomputed"),
        rows,
    )


def study(data: Path, full: bool) -> list[Table]:
    """The quick version has fewer cohorts, and so wider limits."""
    return [
        _published(data, full),
        outcome_cohorts.controls(full),
        outcome_zones.controls(data, full),
    ]
