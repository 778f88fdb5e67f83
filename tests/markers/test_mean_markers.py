from dataclasses import replace

import numpy as np
import pytest

from ictalflow.markers import compute, windows
from ictalflow.markers.computing import compute_all
from ictalflow.markers.registry import built_in
from ictalflow.markers.windows import time_courses
from ictalflow.pipeline.in_memory import case_alone
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.settings.config import Config, parse_config
from ictalflow.settings.markers import Markers
from ictalflow.settings.preprocessing import Preprocessing
from support import bids
from validation.marker_planting import as_raw

PLAIN = {
    "markers": {"preprocessing": {"notch": "none", "band_hz": [None, None], "reference": "none"}}
}


def test_sines_have_their_known_amplitude_and_line_length():
    peaks, hz = np.array([10.0, 20, 40]), np.array([5.0, 5, 20])
    data = peaks[:, None] * np.sin(2 * np.pi * hz[:, None] * np.arange(8000) / 2000)
    found = compute(as_raw(data, 2000, list("ABC")), ["amplitude", "line_length"], settings=PLAIN)
    np.testing.assert_allclose(found.amplitude, np.log(peaks / np.sqrt(2)), rtol=1e-6)
    np.testing.assert_allclose(found.line_length, 4 * peaks * hz, rtol=1e-3)


def test_the_mean_covers_the_time_that_fragilitys_does():
    data = bids.noise(3, 5000)
    data[0, 3000:3500] *= 10
    spans = PLAIN | {"fragility": {"span_s": [-2, 3], "summary_span_s": [0, 1]}}
    found = compute(as_raw(data, 500, list("ABC")), "amplitude", 6.0, settings=spans)
    np.testing.assert_allclose(found.amplitude, np.log(data[:, 3000:3500].std(axis=1)), rtol=1e-6)


@pytest.mark.parametrize("block_values", [1000, 2999])
def test_blocks_change_no_course_and_no_window_crosses_a_gap(tmp_path, block_values):
    recording = bids.write(tmp_path, bids.noise(4, 5000), events=[(3.3, 1, "BAD_noise")])
    markers = [own for own in built_in().values() if own.course]
    signals = [Preprocessed(recording, Preprocessing(), size) for size in (10**6, block_values)]
    whole, blocked = (time_courses(markers, Markers(), own, own.stretches) for own in signals)
    np.testing.assert_allclose(whole["amplitude"].time_s, [0, 1, 2, 4.3, 5.3, 6.3, 7.3, 8.3])
    for name, course in whole.items():
        np.testing.assert_allclose(blocked[name].values, course.values, rtol=1e-6)


def test_a_long_course_is_kept_short_and_gives_the_same_mean(tmp_path, monkeypatch):
    case = case_alone(bids.write(tmp_path, bids.noise(4, 11_500)), Config(), tmp_path)
    whole = compute_all([built_in()["amplitude"]], case)["amplitude"]
    monkeypatch.setattr(windows, "_MOST_COLUMNS", 5)
    monkeypatch.setattr(windows, "_BATCH_VALUES", 40)
    short = compute_all([built_in()["amplitude"]], case)["amplitude"]
    np.testing.assert_allclose(short.values, whole.values)
    np.testing.assert_allclose(short.details["time"][2], [0, 5, 10, 15, 20])


def test_an_interictal_marker_keeps_away_from_a_seizure(tmp_path):
    data = bids.noise(4, 15_000)
    data[0, 6000:9000] *= 5
    recording = bids.write(tmp_path, data, events=[(12, 6, "seizure")], name="sub-01_task-day")
    settings = parse_config({"markers": PLAIN["markers"] | {"seizure_gap_s": 2}})
    quiet = replace(built_in()["amplitude"], state="interictal")
    found = compute_all([quiet], case_alone(recording, settings, tmp_path))["amplitude"]
    np.testing.assert_allclose(found.details["time"][2], [*range(10), *range(20, 30)])
    np.testing.assert_allclose(found.values, np.log(50), atol=0.03)
    skip = compute_all([quiet], case_alone(recording, Config(), tmp_path))["amplitude"]
    assert "markers.seizure_gap_s" in str(skip)
