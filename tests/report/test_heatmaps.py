import base64
import json

import numpy as np

from ictalflow.report.heatmaps import pack_heatmaps
from ictalflow.results.arrays import add_variable, create_arrays
from support import bids


def test_an_hour_of_186_contacts_fits_the_page_and_keeps_its_means(tmp_path):
    names, times = [f"G{n + 1}" for n in range(186)], np.arange(28_800) / 8
    values = np.random.default_rng(0).random((186, len(times))) * np.linspace(0, 1, 186)[:, None]
    path, stored = tmp_path / "hour_fragility.nc", {"window_s": 0.25, "step_s": 0.125}
    with create_arrays(path, names, {"time": len(times)}, stored) as file:
        add_variable(file, "time", ["time"], "start", times)
        add_variable(file, "fragility", ["contact", "time"], "fragility", values)
    recording = bids.write(tmp_path / "data", channels=names)
    packed = pack_heatmaps({"first": path, "second": path}, lambda name: recording)
    assert len(json.dumps(packed)) < 7e6 and "mean of 5 neighbouring" in packed[0]["note"]
    steps = np.frombuffer(base64.b64decode(packed[0]["steps"]), "<u2").reshape(186, -1)
    np.testing.assert_allclose(steps / 65534, values.reshape(186, -1, 5).mean(axis=2), atol=1e-5)
