"""The distance baseline, what normalising for it changes, and the coverage scan."""

import pandas as pd

from ictalflow.figures.interictal import panels
from ictalflow.figures.interictal.panels import BASELINE_WORDS, DRS
from ictalflow.figures.interictal.tables import Tables, stacked
from ictalflow.figures.style import BLUE, GREY, VERMILION, new_figure

_OUTCOME_WORDS = {True: ", good outcome", False: ", poor outcome"}


def draw_baseline(tables: Tables) -> None:
    """The curve of Figure 1C."""
    bins = tables.rows("distance")
    if bins.empty:
        return
    figure = new_figure(5.5, 3.6)
    axes = figure.subplots()
    sizes = 4 + 30 * bins["n_pairs"] / bins["n_pairs"].max()
    axes.scatter(bins["distance_mm"], bins["coupling"], sizes, GREY, label="Mean of pairs")
    axes.plot(bins["distance_mm"], bins["expected"], color=VERMILION, label="(ax + b)/(x + c)")
    axes.set(xlabel="Distance (mm)", ylabel="Coupling")
    axes.legend()
    tables.gallery.save(
        figure,
        f"figure1_baseline{tables.suffix}",
        f"Distance baseline, {tables.network}",
        "Coupling between spared contacts of patients with a good outcome, in bins of 2 mm, and "
        "the baseline. Larger dots hold more pairs.",
        bins,
    )


def _examples(patients: pd.DataFrame) -> pd.DataFrame:
    """The best-covered patient of each outcome, filled up to two; D_RS plays no part."""
    each = [patients[patients["success"].eq(success)].head(1) for success in (True, False)]
    return pd.concat([*each, patients]).drop_duplicates("recording").head(2)


def draw_normalisation(tables: Tables) -> None:
    """Figure 2."""
    baselines = list(dict.fromkeys(["raw", tables.baseline]))
    examples = _examples(tables.patients())
    figure = new_figure(12, 0.4 + 3 * len(baselines))
    widths = [1.5] * len(examples) + [0.9, 1.1]
    grid = figure.subplots(len(baselines), len(widths), squeeze=False, width_ratios=widths)
    drawn = []
    for row, baseline, letters in zip(grid, baselines, ("CD", "EF"), strict=False):
        for axes, panel, patient in zip(row, "AB", examples.itertuples(), strict=False):
            own = {"recording": patient.recording, "baseline": baseline}
            drawn.append((panel, panels.contact_map(axes, tables.rows("strength", **own))))
            value = tables.rows("drs", **own)["drs"].iloc[0]
            who = f"{patient.participant_id}{_OUTCOME_WORDS.get(patient.success, '')}"
            axes.set_title(f"{who}\n{BASELINE_WORDS[baseline]}: {DRS} {value:.2f}")
            panels.letter(axes, panel)
        drawn.append((letters[0], panels.drs_by_outcome(row[-2], tables.patients(baseline))))
        row[-2].set_title(BASELINE_WORDS[baseline].capitalize().replace(", ", ",\n"))
        drawn.append((letters[1], panels.roc(row[-1], tables, baseline, 1)))
        for axes, panel in zip(row[-2:], letters, strict=True):
            panels.letter(axes, panel)
    tables.gallery.save(
        figure,
        f"figure2_normalisation{tables.suffix}",
        f"Spatial normalisation and outcome, {tables.network}",
        "A, B: node strength of the best-covered patient of each outcome, flattened onto the "
        "plane of the implant; removed contacts are ringed in red. C, E: D_RS by outcome, with "
        "medians. D, F: ROC curve for poor outcome, with the 95% interval and rank-sum test. "
        "The upper row is raw, and the lower normalised where there is a baseline.",
        stacked(drawn),
    )


def draw_coverage(tables: Tables) -> None:
    """Figure 3."""
    patients, shown = tables.patients(), tables.shown_coverage
    figure = new_figure(11, 6)
    grid = figure.subplots(2, 3, width_ratios=[1.1, 1.6, 1])
    drawn = []
    for axes, patient in zip(grid[:, 0], patients.iloc[[0, -1]].itertuples(), strict=True):
        contacts = tables.rows("strength", recording=patient.recording)
        drawn.append(("A", panels.contact_map(axes, contacts, strength=False)))
        counts = f"{patient.n_removed} removed, {patient.n_spared} spared"
        axes.set_title(f"{patient.participant_id}\n{counts}")

    upper, lower = grid[:, 1]
    scan = panels.coverage_curve(upper, tables)
    upper.plot(
        scan["min_contacts"], scan["auc_cross_validated"], "--", c=GREY, label="Cross-validated"
    )
    upper.legend(loc="lower left")
    lower.sharex(upper)
    lower.plot(scan["min_contacts"], scan["n_patients"], ".-", color=BLUE)
    lower.set(xlabel=panels.COVERAGE_LABEL, ylim=(0, None))
    lower.set_ylabel("Patients", color=BLUE)
    share = lower.twinx()
    share.plot(scan["min_contacts"], scan["percent_good"], color=VERMILION)
    share.set_ylabel("Good outcome (%)", color=VERMILION)
    share.set_ylim(-3, 103)
    share.spines["right"].set_visible(True)
    drawn.append(("B", scan))

    drawn.append(("C", panels.drs_by_outcome(grid[0, 2], tables.patients(min_contacts=shown))))
    grid[0, 2].set_title(f"At least {shown} removed\nand {shown} spared")
    drawn.append(("C", panels.roc(grid[1, 2], tables, tables.baseline, shown)))
    for axes, panel in zip(grid[0], "ABC", strict=True):
        panels.letter(axes, panel)
    tables.gallery.save(
        figure,
        f"figure3_coverage{tables.suffix}",
        f"Coverage and outcome, {tables.network}, {BASELINE_WORDS[tables.baseline]}",
        "A: the best- and least-covered patients; removed contacts are red. B: the AUC and its "
        "95% interval among patients with at least this many removed and spared contacts, above "
        "their number and share of good outcomes; hollow points have no interval, for too few "
        f"patients or no overlap. C: D_RS and the ROC curve at {shown} contacts.",
        stacked(drawn),
    )
