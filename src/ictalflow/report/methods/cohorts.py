"""The methods of the analyses that compare implants, sessions, outcomes or groups."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings, records
from ictalflow.report.methods.wording import band, bands, counted, listed, preprocessing


def sampling(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Conrad 2020."""
    own = findings.config.sampling
    networks, removal = own.networks, own.removal
    found = listed(analysis.table("reliability.tsv").network.unique())
    yield f"Sensitivity to electrode sampling (Conrad et al. 2020) was measured in {found}."
    if analysis.done & findings.with_signal:
        names = {"plv": "phase locking value", "correlation": "Pearson correlation"}
        names["coherence"] = (
            f"{'squared' if networks.squared else 'magnitude'} multitaper coherence "
            f"(time-half-bandwidth {networks.half_bandwidth:g})"
        )
        yield preprocessing(own.preprocessing)
        yield (
            f"Networks of {listed(names[name] for name in networks.measures)}, in "
            f"{bands(networks.bands_hz)}, came from windows of {listed(networks.window_s)} s "
            f"that start {listed(networks.times_s)} s from the onset of a patient's "
            f"{listed(networks.seizures)} seizure, or from the mean of all windows where no onset "
            "was marked."
        )
    if analysis.done - findings.with_signal or networks.ready_made:
        yield "Networks computed elsewhere were read as they were."
    if networks.densities != (1.0,):
        yield f"The strongest {listed(100 * d for d in networks.densities)}% of edges were kept."
    yield (
        f"Eight graph metrics were recomputed without {listed(removal.percents)}% of the "
        f"contacts, removed at random in {removal.draws} draws and, given coordinates, in "
        "contiguous groups. Reliability is the true share of the variance, T/(T + E)."
    )


def _outcome_inputs(findings: Findings) -> Iterator[str]:
    own = findings.config.outcome
    if own.features:
        yield "Its inputs were computed elsewhere."
        return
    window, baselines = own.window, own.baselines
    yield (
        f"Each seizure's heatmap, from {window.before_s:g} s before onset to "
        f"{100 * window.seizure_fraction:g}% of its length, was scaled across contacts, "
        "thresholded, and reduced to deciles of the onset zone and of the rest."
    )
    if set(own.compare) != {"fragility"}:
        yield (
            f"Baseline heatmaps came from {baselines.window_s:g}-s windows every "
            f"{baselines.step_s:g} s, with bands {bands(baselines.bands_hz)}."
        )


def outcome(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapter 3."""
    own = findings.config.outcome
    if own.trained:
        yield "Surgical outcome (Li 2021) was predicted by a forest grown from a stored cohort."
        return
    features = listed(analysis.table("scores.tsv").feature.unique())
    patients = analysis.table("patients.tsv").success.dropna()
    yield (
        f"Surgical outcome (Li 2021) was predicted from {features}, in {len(patients)} patients, "
        f"of whom {patients.sum()} had success."
    )
    if own.predictions:
        yield "The held-out probabilities were computed elsewhere."
    else:
        yield from _outcome_inputs(findings)
        patches = (
            f"sums over patches of up to {own.forest.patch_rows} by {own.forest.patch_columns}"
        )
        yield (
            f"A random forest of {own.forest.trees} trees split on "
            f"{patches if own.forest.kind == 'patch' else 'single values'}. Each of "
            f"{counted(own.splits, 'split')} held out {100 * own.shares.test:g}% of the patients."
        )
        if not own.features:
            yield (
                f"A further {100 * own.shares.validation:g}% chose the threshold from "
                f"{listed(own.thresholds)}."
            )
    yield f"Intervals come from {own.resampling.bootstraps} bootstrap samples of patients."


def _comparison(findings: Findings) -> Iterator[str]:
    own = findings.config.resection
    yield preprocessing(own.preprocessing)
    yield (
        f"The {own.perturbation.side} fragility (z = {own.perturbation.z}) of "
        f"{own.model.window_s:g}-s windows every {own.model.step_s:g} s was compared by Cohen's d, "
        f"and in {own.bootstrap.draws} draws of blocks of {own.bootstrap.block_windows} windows, "
        "on all contacts and on those that both recordings share."
    )
    if own.power.bands_hz:
        yield f"So was power in {bands(own.power.bands_hz)}."
    if own.hfo.bands_hz:
        yield (
            f"So was the rate of oscillations in {bands(own.hfo.bands_hz)}, where the sampling "
            f"rate allowed, detected where the root mean square over {own.hfo.window_s:g} s lay "
            f"{own.hfo.threshold_sd:g} standard deviations above the contact's mean."
        )


def resection(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapter 4."""
    yield "Recordings during and after surgery were compared with those before it (Li 2021)."
    yield from _comparison(findings)


def simulation(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapter 4."""
    own = findings.config.simulation
    anatomy = "a given connectome" if own.anatomy.connectome else "the connectome of tvb-data"
    removals = [f"{listed(regions)} ({name})" for name, regions in own.resections().items()]
    yield (
        f"A resting-state Epileptor network (Li 2021) was simulated on {anatomy}, with "
        f"{listed(own.epileptogenic)} epileptogenic, for {own.duration_s:g} s after a burn-in of "
        f"{own.burn_in_s:g} s, with {counted(own.seeds, 'seed')}. Virtual resections removed "
        f"{'; '.join(removals)}."
    )
    yield from _comparison(findings)


def scalp(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Hatlestad-Hall 2021."""
    own = findings.config.scalp
    cleaning, networks, graph = own.cleaning, own.networks, own.graph
    zapline = ", cleared of mains by Zapline" if cleaning.zapline_components else ""
    yield (
        f"Scalp EEG (Hatlestad-Hall et al. 2021) was filtered to {band(cleaning.band_hz)}"
        f"{zapline}, and referenced to the average once PREP's bad channels were interpolated."
    )
    if cleaning.ica != "none" and cleaning.artefacts:
        method = "SOBI" if cleaning.ica == "sobi" else "Infomax"
        yield f"{method} components that ICLabel called {listed(cleaning.artefacts)} were removed."
    head = "FreeSurfer surfaces" if own.head.subjects_dir else "the fsaverage template"
    measure = "phase locking value" if networks.measure == "plv" else "corrected imaginary PLV"
    yield (
        f"An LCMV beamformer gave the sources of {cleaning.epoch_s:g}-s epochs on a "
        f"{own.head.grid_mm:g}-mm grid, in a three-layer model of {head}. The {measure} in "
        f"{bands(networks.bands_hz)} was summarised between 26 regions by its root mean square. "
        f"Networks kept their spanning tree and {listed(graph.densities_percent)}% of the edges, "
        f"and global indices were normalised by {graph.nulls} null networks."
    )
    for design in records(analysis.table("comparison.tsv")):
        yield (
            f"Differences were tested with {design['relabellings']} relabellings, at a false "
            f"discovery rate of {own.compare.q:g} across bands. {design['note']}"
        )
