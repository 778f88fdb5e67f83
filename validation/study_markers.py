"""Every marker of the registry: its controls, outside programs, and how it follows amplitude.

To run the controls on your own: `python -m validation.study_markers DATA my_markers.py`.
"""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.formats.memory import recording_of
from ictalflow.dataset.recording import Recording
from ictalflow.graph.zones import contiguous_zones
from ictalflow.markers.computing import compute_all
from ictalflow.markers.declaration import YARDSTICK, Marker, Values
from ictalflow.markers.planning import wrong_state
from ictalflow.markers.registry import Registry
from ictalflow.pipeline.in_memory import case_alone
from ictalflow.settings.config import Config, parse_config
from ictalflow.stats.auc import auc
from validation import marker_programs as programs
from validation.marker_planting import Clip, real_clip, with_interictal_focus, with_seizure
from validation.tables import CONTROLS, Measured, Table

_ZONE, _ONSET_S = 6, 12.0


def _values(markers: Sequence[Marker], recording: Recording, config: Config) -> pd.DataFrame:
    """Contacts by the markers that the recording allows."""
    suited = [own for own in markers if not wrong_state(own, recording, config.markers)]
    with tempfile.TemporaryDirectory() as scratch:
        found = compute_all(suited, case_alone(recording, config, Path(scratch)))
    made = {name: own for name, own in found.items() if isinstance(own, Values)}
    return pd.DataFrame({name: pd.Series(own.values, own.contacts) for name, own in made.items()})


def _aucs(
    markers: Sequence[Marker],
    config: Config,
    clip: Clip,
    resting: np.ndarray,
    seizing: np.ndarray,
    zones: np.ndarray,
) -> pd.Series:
    """Each marker's mean AUC for the zones: in `seizing` if it needs an onset, else `resting`."""
    found = {}
    for data, onset_s in ((resting, None), (seizing, _ONSET_S)):
        own = [marker for marker in markers if (marker.state == "ictal") == bool(onset_s)]
        table = (
            _values(own, recording_of(clip.raw(data), onset_s), config) if own else pd.DataFrame()
        )
        for name, column in table.reindex(clip.contacts).items():
            values, known = column.to_numpy(), column.notna().to_numpy()
            found[name] = np.nanmean([auc(values[z & known], values[~z & known]) for z in zones])
    return pd.Series(found)


def controls(data: Path, full: bool, files: Sequence[str] = (), names: Sequence[str] = ()) -> Table:
    """A row for each marker in `names`, or for all."""
    config, rng = parse_config({"markers": {"files": list(files)}}), np.random.default_rng(0)
    markers = [own for own in Registry(config.markers).values() if own.name in names or not names]
    seconds, count, repeats = (40, 48, 3) if full else (40, 24, 1)
    runs: dict[str, list[pd.Series]] = {"null": [], "planted": [], "loud": []}
    for subject in ("ncl005", "ncl001")[: 1 + full]:
        clip = real_clip(data, subject, 0, seconds, count)
        zones, plain = contiguous_zones(clip.contacts, _ZONE), clip.data
        runs["null"].append(_aucs(markers, config, clip, plain, plain, zones))
        for zone in zones[rng.choice(count, repeats, replace=False)]:
            resting = with_interictal_focus(plain, clip.sfreq, zone, rng)
            seizing = with_seizure(plain, clip.sfreq, zone, _ONSET_S, rng)
            runs["planted"].append(_aucs(markers, config, clip, resting, seizing, zone[None]))
            loud = plain * np.where(zone, 3.0, 1.0)[:, None]
            runs["loud"].append(_aucs(markers, config, clip, loud, loud, zone[None]))
    means = {
        key: pd.DataFrame(own).mean().reindex([m.name for m in markers])
        for key, own in runs.items()
    }
    rows = [
        (
            f"`{name}`",
            "no value" if np.isnan(null) else Measured(null, low=0.4, high=0.6, drift=0.03),
            Measured(planted, low=0.75, drift=0.03),
            "no value" if np.isnan(loud) else Measured(loud, drift=0.05),
        )
        for name, null, planted, loud in pd.DataFrame(means).itertuples()
    ]
    method = (
        f"Each cell is a marker's mean AUC for a zone of {_ZONE} neighbouring contacts, with "
        f"default settings, in {seconds} s of {count} contacts of ncl005{' and ncl001' * full}. "
        "Chance is 0.5. With nothing there, it is the mean over every such zone. The planted "
        f"focus, in {len(runs['planted'])} zones, has a shared rhythm, ripples and spikes that "
        "spread; for a marker that needs a seizure it has fast activity from an onset. The "
        "nuisance makes the same zones three times louder and changes nothing else, so a high "
        "figure there means that the marker follows amplitude. Outflow has no value without "
        "enough spikes."
    )
    return Table("Every marker on real background", method, CONTROLS, rows)


def _programs(data: Path) -> Table:
    events = [programs.hfo_events(data, name) for name in ("zurich01", "pt01_30s", "umf001")]
    shared, either = (
        sum(len(join(*pair)) for pair in events) for join in (set.intersection, set.union)
    )
    seizures = ("pt01_30s", "umf001")
    same, differences = zip(
        *(programs.index_from_their_ratio(data, n) for n in seizures), strict=True
    )
    ratio = min(programs.ratio_correlation(data, name) for name in seizures)
    sink = max(programs.sink_difference(data, name) for name in ("umf001", "zurich01"))
    rows = [
        (
            "`hfo_rate`",
            "RIPPLELAB's Staba detector, on three clips",
            Measured(
                shared / either, f"{{:.0%}} of {either} events agree sample for sample", low=1
            ),
        ),
        (
            "`epileptogenicity`",
            "Gascoigne's `ictal_onset`, on two seizures",
            (
                Measured(ratio, "log energy ratios correlate at {:.3f} or more", low=0.95),
                Measured(
                    max(differences) if all(same) else np.nan,
                    "from its ratio, alarms agree and the index differs by {:.0e}",
                    high=1e-6,
                ),
            ),
        ),
        (
            "`source_sink`",
            "Lavelle's `Source-Sink`, on two clips",
            Measured(
                sink, "with models fitted its way, its three factors differ by {:.0e}", high=1e-8
            ),
        ),
    ]
    method = "The other programs were run on the same samples. The spike detector is under spikes."
    return Table(
        "Added markers against other programs", method, ("marker", "program", "result"), rows
    )


def _amplitude(data: Path, full: bool) -> Table:
    config = Config()
    markers, found = list(Registry(config.markers).values()), {}
    for folder in ("recordings", "interictal", "seizure"):
        cohort = Cohort(data / folder)
        for name in cohort.entries:
            if ("mainsonly" not in name) if full else ("pt01" in name):
                table = _values(markers, cohort.recording(name), config)
                table = table.loc[:, table.nunique() > 1]
                found[folder, name] = table.corr("spearman")[YARDSTICK]
    table = pd.DataFrame(found).T.drop(columns=YARDSTICK)
    rows = [
        (
            f"`{name}`",
            str(own.count()),
            *(Measured(x, drift=0.03) for x in own.quantile([0.5, 0, 1])),
        )
        for name, own in table[[own.name for own in markers if own.name in table]].items()
    ]
    return Table(
        "How far each marker follows amplitude",
        "Spearman's correlation with `amplitude` over the contacts of each real clip that allows "
        "the marker and in which it varies. Strength is raw.",
        ("marker", "clips", "median", "lowest", "highest"),
        rows,
    )


def study(data: Path, full: bool) -> list[Table]:
    """The three tables."""
    return [controls(data, full), _amplitude(data, full), _programs(data)]


if __name__ == "__main__":
    print(controls(Path(sys.argv[1]), True, sys.argv[2:]).markdown())
