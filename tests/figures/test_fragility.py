import itertools

import numpy as np

from ictalflow.figures.fragility import draw_heatmap
from ictalflow.figures.style import ONSET_ZONE, Gallery
from ictalflow.results.heatmaps import Heatmap, Traces


class Keeping(Gallery):
    def save(self, figure, *arguments):
        super().save(figure, *arguments)
        self.figure = figure


def test_two_hundred_names_do_not_overlap(tmp_path):
    values, time = np.random.default_rng(0).random((200, 8)), np.arange(8) / 8
    names = [f"$G{n}$" for n in range(200)]
    heatmap = Heatmap(names, time, values, {"step_s": 0.125, "side": "column", "onsets_s": 0.0})
    gallery = Keeping(tmp_path, simulated=True)
    draw_heatmap(gallery, "x", heatmap, Traces(time, values, values, 0.125), [True] + [False] * 199)
    labels = gallery.figure.axes[1].get_yticklabels()
    boxes = [label.get_window_extent() for label in labels]
    assert not any(upper.overlaps(lower) for upper, lower in itertools.pairwise(boxes))
    assert [label.get_text() for label in labels if label.get_color() == ONSET_ZONE] == ["$G0$"]
    assert "simulated" in gallery.figure.get_suptitle()
