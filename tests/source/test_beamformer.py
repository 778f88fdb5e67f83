import numpy as np
import pytest
import xarray as xr
from scipy.spatial.distance import cdist

from ictalflow.analyses.scalp.networks import source_networks
from ictalflow.settings.scalp import SourceNetworks
from ictalflow.simulate.resting import regional_activity
from ictalflow.source.atlas import atlas_grid
from ictalflow.source.beamformer import LeadField
from ictalflow.source.electrodes import TEN_FIVE, head_to_mni, montage_names, montage_on
from ictalflow.source.head import Head, own_head, sphere_mesh, template_head
from ictalflow.source.regions import REGIONS

CONDUCTIVITY = (0.3, 0.006, 0.3)
AVERAGE = np.eye(64) - 1 / 64


@pytest.fixture(scope="module")
def model():
    head = template_head(642)
    electrodes = montage_on(head, TEN_FIVE, montage_names("biosemi64"))
    return head, head.solve(CONDUCTIVITY), electrodes, head.fit_grid(atlas_grid(10))


@pytest.fixture(scope="module")
def field(model):
    _, conductor, electrodes, grid = model
    return LeadField(conductor, electrodes, grid.mm)


def test_the_grid_is_near_the_publications_1210_points_and_its_regions_lie_where_named():
    grid = atlas_grid(10)
    assert len(grid.mm) == 1220 and np.bincount(grid.region).min() >= 11 and len(REGIONS) == 26
    centre = {name: grid.mm[grid.region == n].mean(axis=0) for n, name in enumerate(REGIONS)}
    assert all((x < 0) == name.startswith("left") for name, (x, _, _) in centre.items())
    along = [
        centre[f"left_{name}"][1] for name in ("occipital_medial", "central", "frontal_orbital")
    ]
    assert along[0] < -60 < along[1] < 0 < along[2]


def test_a_round_uniform_head_gives_the_closed_form_of_a_sphere():
    head = Head(np.repeat([[80.0], [86.0], [92.0]], 320, axis=1), np.eye(4))
    r, inside = 0.092 * sphere_mesh(60)[0][:, None], 0.045 * sphere_mesh(12)[0]
    ours = LeadField(
        head.solve([0.3] * 3), head.centre + 1e3 * r[:, 0], head.centre + 1e3 * inside
    ).gain
    d = np.linalg.norm(r - inside, axis=2, keepdims=True)
    below = 0.092 * d * (0.092 * d + (r * (r - inside)).sum(axis=2, keepdims=True))
    exact = (2 * (r - inside) / d**3 + (r * d + 0.092 * (r - inside)) / below) / (4 * np.pi * 0.3)
    # MNE gives dipoles in the axes of ears and nasion.
    exact = exact @ head_to_mni()[:3, :3]
    error = ours - exact
    assert np.linalg.norm(error - error.mean(axis=0)) < 0.05 * np.linalg.norm(exact)


def test_dipoles_off_the_grid_localise_within_one_step(model, field):
    head, conductor, electrodes, grid = model
    rng = np.random.default_rng(0)
    true = grid.mm[rng.choice(len(grid.mm), 8, replace=False)]
    true += 3 * (head.centre - true) / cdist(true, [head.centre]) + rng.uniform(-1, 1, true.shape)
    for place, gain in zip(
        true, LeadField(conductor, electrodes, true).gain.swapaxes(0, 1), strict=True
    ):
        data = np.outer(gain @ rng.normal(size=3), rng.normal(size=4000))
        covariance = np.cov(AVERAGE @ (data / data.std() + rng.normal(size=data.shape)))
        weights = field.beamformer(covariance, AVERAGE, 0.05)
        peak = ((weights @ covariance) * weights).sum(axis=1).argmax()
        assert np.linalg.norm(grid.mm[peak] - place) <= 10


def alpha_network(data, measure, field, grid):
    cleaned = xr.Dataset(
        {
            "signal": (("channel", "sample"), data),
            "operator": (("channel", "raw_channel"), AVERAGE),
            "bad_by": ("channel", [""] * 64),
            "removed": ("component", [False]),
            "run_samples": ("run", [data.shape[1]]),
            "epoch_clean": ("epoch", [True] * 12),
            "epoch_run": ("epoch", [0] * 12),
            "epoch_start": ("epoch", 512 * np.arange(12)),
        },
        attrs={"sfreq_hz": 128, "epoch_s": 4},
    )
    settings = SourceNetworks(measure=measure, bands_hz={"alpha": (8, 12)})
    return source_networks(cleaned, field, grid, settings, "fast").connectivity[0].to_series()


@pytest.mark.parametrize(
    "pair",
    [
        ["left_central", "right_parietal_lateral"],
        ["left_frontal_lateral", "right_occipital_lateral"],
        ["left_temporal_lateral", "right_temporal_lateral"],
    ],
)
def test_two_coupled_regions_give_the_strongest_edge_once_leakage_is_set_aside(pair, model, field):
    """A dipole in each region, against noise at every dipole and every electrode."""
    (head, _, _, grid), rng = model, np.random.default_rng(0)
    noise = AVERAGE @ field.gain.reshape(64, -1) @ rng.normal(size=(3 * len(grid.mm), 12 * 512))
    noise = noise / noise.std() + AVERAGE @ rng.normal(0, 0.2, noise.shape)
    centres = [grid.mm[grid.region == REGIONS.index(name)].mean(axis=0) for name in pair]
    dipoles = cdist(centres, grid.mm).argmin(axis=1)
    seen = AVERAGE @ np.einsum("eda,da->ed", field.gain[:, dipoles], grid.mm[dipoles] - head.centre)
    coupled, apart = (
        noise + 0.3 * seen / seen.std(axis=0) @ regional_activity(2, shared, 12 * 512, 128, rng)
        for shared in ([0, 1], [])
    )
    assert sorted(alpha_network(coupled, "ciplv", field, grid).idxmax()) == pair
    with_coupling, without = (alpha_network(data, "plv", field, grid) for data in (coupled, apart))
    assert sorted((with_coupling - without).idxmax()) == pair
    # Leakage between neighbours outweighs it in plain PLV, as the manual warns.
    assert with_coupling.max() > with_coupling[tuple(pair)]


def test_a_subjects_own_surfaces_give_the_same_head_and_crossed_ones_are_refused(model):
    head = model[0]
    moved = np.eye(4)
    moved[:3, 3] = [5, -8, 12]
    meshes = [(mm + moved[:3, 3], triangles) for mm, triangles in map(head.layer, range(3))]
    own = own_head(meshes, moved, 642)
    np.testing.assert_allclose(own.radii, head.radii, atol=1e-6)
    with pytest.raises(ValueError, match="touch or cross"):
        own_head(meshes[::-1], moved, 642)
