import numpy as np
import pytest
from scipy import stats

from ictalflow.stats.two_samples import bca_intervals, permutation_p, relabellings


def difference(first, second, axis):
    return np.abs(first.mean(axis) - second.mean(axis))


@pytest.mark.parametrize(("paired", "second", "least"), [(True, 5, 2 / 32), (False, 4, 1 / 126)])
def test_listed_relabellings_give_scipys_exact_test(paired, second, least):
    rng = np.random.default_rng(0)
    samples = rng.normal([0, 1, 50], 1, (5, 3)), rng.normal(size=(second, 3))
    labels, kind = (
        relabellings(5, second, paired, 5000, rng),
        "samples" if paired else "independent",
    )
    theirs = stats.permutation_test(
        samples, difference, permutation_type=kind, alternative="greater"
    )
    np.testing.assert_allclose(permutation_p(*samples, labels), theirs.pvalue)
    assert labels.exact and labels.smallest_p == least == theirs.pvalue[2]


@pytest.mark.parametrize("paired", [True, False])
def test_sampled_relabellings_keep_their_level(paired):
    rng = np.random.default_rng(0)
    labels = relabellings(16, 16, paired, 2000, rng)
    p = permutation_p(*rng.exponential(size=(2, 16, 4000)), labels)
    assert not labels.exact and (p <= 0.05).mean() == pytest.approx(0.05, abs=0.012)


def test_intervals_cover_the_mean_and_a_constant_has_none():
    values = np.random.default_rng(0).normal(size=(30, 300))
    values[:, 0] = 1
    low, high = bca_intervals(values, 500, 0)
    assert np.isnan(low[0]) and 0.88 < ((low < 0) & (high > 0))[1:].mean() < 0.98
