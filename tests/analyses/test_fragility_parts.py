"""A recording split in time gives what it gives whole."""

import numpy as np
import pytest
import xarray as xr

from ictalflow.analyses.fragility.estimation import write_models
from ictalflow.analyses.fragility.filtering import write_filtered
from ictalflow.analyses.fragility.parts import Part, join_fragility, join_traces
from ictalflow.analyses.fragility.perturbing import write_fragility, write_windows
from ictalflow.analyses.fragility.planning import count_parts
from ictalflow.preprocessing.screening import Screening, open_signal
from ictalflow.results import heatmaps
from ictalflow.settings.config import parse_config
from ictalflow.settings.fragility import LinearModel, Perturbation
from ictalflow.settings.preprocessing import Preprocessing
from support import bids


def compute(recording, folder, settings, span_s, *part):
    folder.mkdir()
    notes = write_filtered(recording, settings, span_s, folder, *part)
    write_models(folder / "signal.nc", LinearModel(), folder / "models.nc")
    write = write_windows if part else write_fragility
    write(folder / "models.nc", Perturbation(side="product"), folder / "f.nc")
    return notes


@pytest.mark.parametrize(
    ("count", "settings", "span_s"),
    [
        (3, Preprocessing(band_hz=(4, 100)), (None, None)),
        (4, Preprocessing(resample_hz=200, reference="bipolar"), (-3, 12)),
        # Parts shorter than a step, of which some own no window.
        (12, Preprocessing(), (-0.5, 0.5)),
    ],
)
def test_parts_join_to_the_whole(tmp_path, count, settings, span_s):
    events = [(5, 0, "onset"), (7.3, 1.1, "bad segment"), (8.5, 0.7, "bad segment")]
    recording = bids.write(tmp_path / "data", bids.noise(samples=15_001), 499.7, events=events)
    notes = compute(recording, tmp_path / "whole", settings, span_s)
    screening = Screening.from_json(open_signal(recording).screening.to_json())
    assert len(screening.stretches) == 3
    parts = [tmp_path / str(index) for index in range(count)]
    for index, folder in enumerate(parts):
        part = Part(index, count, LinearModel().window_s)
        assert compute(recording, folder, settings, span_s, part, screening) == notes
    join_fragility([folder / "f.nc" for folder in parts], tmp_path / "f.nc")
    join_traces([folder / "traces.nc" for folder in parts], tmp_path / "traces.nc")
    for name in ("f.nc", "traces.nc"):
        whole, joined = (xr.load_dataset(f / name) for f in (tmp_path / "whole", tmp_path))
        np.testing.assert_array_equal(whole.time, joined.time)
        xr.testing.assert_allclose(whole, joined, rtol=1e-6, atol=1e-8)
        assert whole.attrs.keys() == joined.attrs.keys()


def test_parts_are_counted_to_fit_the_disk(tmp_path):
    recording = bids.write(tmp_path, bids.noise(samples=50_000))
    compute(recording, tmp_path / "whole", Preprocessing(), (None, None))
    used_gb = sum((tmp_path / "whole" / f).stat().st_size for f in ("signal.nc", "models.nc")) / 1e9

    def count(keep=False, **own):
        return count_parts(recording, parse_config({"fragility": own, "keep_intermediates": keep}))

    assert count(part_gb=used_gb / 5) == 5
    assert count(part_gb=used_gb / 5, span_s=[0, 30]) == 2
    assert count() == count(part_gb=None) == count(True, part_gb=used_gb / 5) == 1
    assert count(part_gb=used_gb / 5, model={"method": "ezfragility"}) == 1


def test_summaries_from_disk_equal_those_in_memory(tmp_path, monkeypatch):
    compute(bids.write(tmp_path), tmp_path / "whole", Preprocessing(), (None, None))
    values = heatmaps.read_heatmap(tmp_path / "whole/f.nc").values
    monkeypatch.setattr(heatmaps, "_BLOCK_VALUES", 20)
    with heatmaps.open_heatmap(tmp_path / "whole/f.nc") as stored:
        np.testing.assert_allclose(heatmaps.contact_means(stored, (1, None)), values[:, 8:].mean(1))
    coarse = heatmaps.read_heatmap(tmp_path / "whole/f.nc", most=8)
    np.testing.assert_allclose(coarse.values[:, :7], values[:, :28].reshape(4, 7, 4).mean(2))
