import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.meta_analysis import effectsize_smd

from ictalflow.stats.effects import cohens_d, cohens_d_interval, hedges_g

FIRST, SECOND = np.random.default_rng(0).normal([[1], [0]], 1, (2, 40))


def test_d_is_students_t_rescaled():
    t = stats.ttest_ind(FIRST, SECOND[:25]).statistic
    assert cohens_d([*FIRST, np.nan], SECOND[:25]) == pytest.approx(t * np.sqrt(1 / 40 + 1 / 25))


def test_g_agrees_with_statsmodels():
    summaries = [(group.mean(), group.std(ddof=1), len(group)) for group in (FIRST, SECOND[:9])]
    expected, _ = effectsize_smd(*summaries[0], *summaries[1])
    assert hedges_g(FIRST, SECOND[:9]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("groups", [([], [1, 2, 3]), ([1], [2]), ([0.1] * 3, [0.7] * 3)])
def test_no_spread_gives_no_effect_size(groups):
    assert np.isnan([cohens_d(*groups), hedges_g(*groups)]).all()
    assert np.isnan(cohens_d_interval(*groups, np.random.default_rng(0), 20)).all()


@pytest.mark.parametrize("paired", [False, True])
def test_interval_agrees_with_scipy(paired):
    groups = FIRST, 0.8 * FIRST + 0.3 * SECOND - 0.5
    expected = stats.bootstrap(
        groups, cohens_d, n_resamples=2000, paired=paired, method="percentile", rng=1
    ).confidence_interval
    ours = cohens_d_interval(*groups, np.random.default_rng(0), paired=paired)
    assert ours == pytest.approx(tuple(expected), abs=0.05)
