import numpy as np
import pytest

from ictalflow.figures.brain import draw_contacts
from ictalflow.figures.style import RESECTED, Gallery, journal_figure

BOTH = np.random.default_rng(0).uniform((-55, -60, -10), (55, 30, 45), (60, 3))


def drawn(mm, space, view=None):
    axes = journal_figure(1, 70).subplots()
    focus = mm[:, 0] < -30
    dots = draw_contacts(axes, mm, space, focus.astype(float), {RESECTED: focus}, view)
    return axes, dots, {text.get_text(): text.get_position()[0] for text in axes.texts}


@pytest.mark.parametrize("view", [None, "top", "back"])
@pytest.mark.parametrize("space", ["MNI152Lin", "fsaverage", "ACPC", "ScanRAS"])
def test_a_left_focus_is_on_the_side_marked_l(space, view):
    axes, dots, marks = drawn(BOTH, space, view)
    across = (axes.transData - axes.transAxes).transform(dots.get_offsets())[:, 0]
    assert marks["L"] < across[dots.get_array() == 1].max() < 0.5 < marks["R"]
    on_template = any(patch.get_gid() == "glass brain" for patch in axes.patches)
    assert on_template == (space in ("MNI152Lin", "fsaverage"))


@pytest.mark.parametrize(("x", "mark"), [(-60, "L, front"), (60, "R, front")])
def test_a_lateral_grid_is_seen_from_its_own_side_with_its_front_marked(x, mark):
    grid = np.array([(x, y, z) for y in range(-50, 10, 10) for z in range(0, 40, 10)], float)
    _, dots, marks = drawn(grid, "MNI152Lin")
    forwards = np.sign(dots.get_offsets()[-1, 0] - dots.get_offsets()[0, 0])
    assert forwards == np.sign(marks[mark] - 0.5)


@pytest.mark.parametrize(("shift", "space"), [(0, "Other"), (128, "MNI152Lin")])
def test_an_unknown_space_gets_no_side_and_no_template(shift, space, tmp_path):
    axes, _, marks = drawn(np.vstack([BOTH + shift, [np.nan] * 3]), space)
    assert not {"L", "R"} & set(marks) and not axes.patches and "unknown" in axes.get_xlabel()
    Gallery(tmp_path, simulated=True).save(axes.figure, "brain", "Contacts", "", {})
