"""The publication's headline values, beside those of this run."""

from collections.abc import Mapping

import pandas as pd

TABLES = (
    "patients",
    "outflow",
    "contingency",
    "predictive_values",
    "resected_outflow",
    "majority",
    "clinical",
)


def beside_published(tables: Mapping[str, pd.DataFrame], simulated: bool) -> pd.DataFrame:
    """Rows of published.tsv, from the cohort's `TABLES`."""
    chi = tables["contingency"].set_index("level")
    t_free, t_persist = tables["resected_outflow"].t
    scan, half = tables["predictive_values"], tables["majority"].iloc[0]
    counted = tables["clinical"].set_index("variable").loc["n_resected"]
    sources = ", ".join(sorted(set(tables["patients"].spike_source)))
    cohort = f"{'Simulated patients' if simulated else 'Another cohort'}; spikes {sources}."
    by_patient = "It grows with the size of resections. Allowing for size, p = {:.3g}."
    peak = (
        "The best of 31 thresholds, so optimistic. Resections of these sizes give {:.2f} by chance."
    )
    best = {key: scan.loc[scan[key].fillna(-1).idxmax()] for key in ("ppv", "npv")}
    rows = [
        ("patients compared", 22, chi.n_patients["high"], cohort),
        ("chi-squared, high outflow", 59.1, chi.chi_squared["high"], ""),
        ("chi-squared, very high outflow", 31.3, chi.chi_squared["very_high"], ""),
        ("peak PPV", 0.86, scan.ppv.max(), peak.format(best["ppv"].ppv_chance)),
        ("peak NPV", 0.90, scan.npv.max(), peak.format(best["npv"].npv_chance)),
        ("t, resected against unresected contacts, seizure-free", 4.02, t_free, ""),
        ("t, resected against unresected contacts, seizures persist", 0.009, t_persist, ""),
        ("t, number of contacts resected", 3.4, counted.t, ""),
        ("seizure-free share, half or more of very high resected", 0.889, half.ppv, "8 of 9."),
        ("seizure-free share, most of very high left", 0.167, 1 - half.npv, "2 of 12."),
    ]
    table = pd.DataFrame(rows, columns=["quantity", "published", "ours", "note"])
    table.loc[1:2, "note"] = [by_patient.format(p) if p >= 0 else "" for p in chi.p_size_adjusted]
    return table
