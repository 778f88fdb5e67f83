"""The methods of the analyses that give each contact a value, and of their confidence."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings
from ictalflow.report.methods.wording import REFERENCED, band, counted, listed, preprocessing, span
from ictalflow.results.outflow import HIGH_Z, VERY_HIGH_Z

_POINTS = {
    "unit_circle": "any of 100 points of the unit circle",
    "ezfragility": "any of EZFragility's 100 points of the unit circle",
}
_BASELINES = {
    "pooled": "fitted to the spared pairs of all patients with a good outcome",
    "left_out": "fitted to the spared pairs of the other patients with a good outcome",
    "saved": "saved from an earlier cohort",
}


def fragility(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapters 2 and 3."""
    own = findings.config.fragility
    model, change = own.model, own.perturbation
    origin = "the first onset or else the start of the file"
    yield f"Neural fragility (Li 2021) was computed over {span(own.span_s, origin)}."
    yield preprocessing(own.preprocessing)
    raised = "as in EZFragility" if model.method == "ezfragility" else "by factors of \u221a10"
    yield (
        f"A linear model was fitted to {model.window_s:g}-s windows every {model.step_s:g} s, "
        f"with a ridge of {model.ridge:g} that was raised {raised} until the model was stable."
    )
    side = "row, and to its column," if change.side == "product" else change.side
    point = _POINTS.get(str(change.z), f"z = {change.z}")
    yield (
        f"The least change to a contact's {side} that puts an eigenvalue at {point} was "
        "normalised across contacts, as (max \u2212 norm)/max."
    )
    if change.side == "product":
        yield "The two fragilities were multiplied."
    averaged = span(own.summary_span_s, origin) if own.summary_span_s != (None, None) else None
    yield f"A contact's value is its mean over {averaged or 'all windows'}."


def interictal(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Wang 2020. Which networks and baselines there were is read from the results."""
    own = findings.config.interictal
    correlation, scoring = own.correlation, own.scoring
    networks = analysis.table("networks.tsv")
    yield "Interictal node strength (Wang et al. 2020) is a contact's mean edge to the others."
    if (networks.source == "signal").any():
        yield preprocessing(correlation.preprocessing)
        yield (
            f"Pearson correlation was averaged over {correlation.window_s:g}-s windows of "
            f"{span(correlation.span_s)}, at least {correlation.seizure_margin_s:g} s from any "
            "seizure marked in the file."
        )
    if len(given := networks.network[networks.source != "signal"]):
        yield f"Networks computed elsewhere were read as they were ({listed(given)})."
    for baseline, rows in networks.groupby("baseline"):
        yield (
            f"No distance baseline could be had for {listed(rows.network)}, so strength is raw."
            if baseline == "raw"
            else f"From each edge of {listed(rows.network)} was taken the coupling expected at "
            f"its length x, (ax + b)/(x + c), {_BASELINES[str(baseline)]}."
        )
    if scoring.removal.mask:
        yield f"Contacts within {scoring.removal.margin_mm:g} mm of a resection mask were removed."
    yield "D_RS is the probability that a spared contact is stronger than a removed one."


def spikes(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Bear 2023. Where the spikes came from is read from the results."""
    own = findings.config.spikes
    selection, detector, index = own.selection, own.detector, own.index
    sources = {
        "marked": "taken from the dataset's marks",
        "corrected": "taken from corrected tables",
        "detected": f"detected from the envelope (Janca et al. 2015; threshold "
        f"{detector.threshold:g}, on at least {counted(detector.min_contacts, 'contact')}, "
        f"in signals {REFERENCED[detector.reference]})",
    }
    used = set(analysis.table("recordings.tsv").spike_source)
    yield (
        "For spike-associated networks (Bear et al. 2023), spikes were "
        f"{' or '.join(words for source, words in sources.items() if source in used)}, over "
        f"{span(selection.span_s)}."
    )
    yield (
        f"Those of the predominant population were kept if {selection.separation_s:g} s from any "
        f"other and {selection.seizure_gap_s:g} s from any marked seizure; a recording needed "
        f"{selection.min_spikes}."
    )
    yield preprocessing(own.preprocessing)
    yield (
        f"The phase slope index ({band(index.band_hz)}, time-half-bandwidth "
        f"{index.half_bandwidth:g}) of each spike's {index.epoch_s:g}-s epoch was averaged over "
        "spikes. Outflow is a contact's mean index towards the others, as a z-score across "
        f"contacts: high from {HIGH_Z:g} and very high from {VERY_HIGH_Z:g}."
    )


def confidence(findings: Findings) -> Iterator[str]:
    """Conrad 2020's jackknife of each marker that was found, and the consensus."""
    own, markers = findings.config.report.jackknife, set(findings.tables["confidence"].marker)
    draws = {
        "fragility": f"fragility in {own.fragility_draws} draws, each refitting the models of up "
        f"to {own.fragility_windows} evenly spaced windows",
        "strength": f"node strength and D_RS in {own.draws} draws",
        "outflow_z": f"spike outflow in {own.draws} draws",
    }
    yield (
        "Sampling confidence came from an electrode jackknife (Conrad et al. 2020), which removed "
        f"{own.removed_percent:g}% of the contacts at random and recomputed each marker: "
        f"{'; '.join(words for marker, words in draws.items() if marker in markers)}."
    )
    yield (
        f"A rank interval holds {own.confidence_percent:g}% of a contact's ranks, and a confidence "
        f"set the contacts that rank first in {own.confidence_percent:g}% of the draws."
    )
    yield "The exploratory consensus is the unweighted mean of the markers' percentile ranks."
