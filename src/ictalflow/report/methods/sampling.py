"""The methods of the electrode sampling experiment."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings
from ictalflow.report.methods.preprocessing import preprocessing
from ictalflow.report.methods.wording import bands, listed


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
            f"that start {listed(networks.times_s)} s from the onset of an implant's "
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
    if len(analysis.table("targeting.tsv")):
        yield (
            "The effect of removing the onset zone or resection was also held against that of "
            "removing each contiguous zone of the same size."
        )
