"""The methods of scalp EEG."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings, records
from ictalflow.report.methods.wording import band, bands, listed


def scalp(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Hatlestad-Hall 2021."""
    own = findings.config.scalp
    cleaning, networks, graph = own.cleaning, own.networks, own.graph
    zapline = ", cleared of mains by Zapline" if cleaning.zapline_components else ""
    yield (
        f"Scalp EEG (Hatlestad-Hall et al. 2021) was filtered to {band(cleaning.band_hz)}"
        f"{zapline}, and referenced to the average once bad channels were interpolated."
    )
    yield (
        f"Those were found by PREP; with under {cleaning.dense_channels} channels, by a version "
        "whose test of correlation had to fail in most seconds."
        if cleaning.dense_channels
        else "Those were found by PREP."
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
