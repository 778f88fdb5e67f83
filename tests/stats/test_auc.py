import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit, logit
from scipy.stats import norm, ranksums
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score

from ictalflow.stats.auc import auc, auc_interval, cross_validated_auc, rank_sum_p, roc_curve

groups = st.lists(st.integers(0, 6), min_size=1, max_size=12)


@given(groups, groups)
def test_auc_and_curve_agree_with_scikit_learn_despite_ties(high, low):
    expected = roc_auc_score([1] * len(high) + [0] * len(low), high + low)
    false, true = roc_curve(high, low)
    assert auc(high, low) == pytest.approx(expected)
    assert np.trapezoid(true, false) == pytest.approx(expected)


def test_the_interval_has_the_standard_error_of_hanley_and_mcneils_example():
    # Radiology 1982, 143:29, Table I: five ratings of 58 normal and 51 abnormal images.
    low, high = (np.repeat(range(5), n) for n in ([33, 6, 6, 11, 2], [3, 2, 2, 11, 33]))
    area, ends = auc(high, low), logit(auc_interval(high, low))
    assert area == pytest.approx(0.893, abs=5e-4)
    assert expit(ends.mean()) == pytest.approx(area)
    assert np.ptp(ends) / (2 * 1.96) * area * (1 - area) == pytest.approx(0.032, abs=2e-3)


def test_the_interval_covers_the_true_area_95_times_in_100():
    rng, truth = np.random.default_rng(0), norm.cdf(1 / np.sqrt(2))
    ends = np.array([auc_interval(rng.normal(1, 1, 25), rng.normal(0, 1, 30)) for _ in range(2000)])
    assert np.mean((ends[:, 0] < truth) & (truth < ends[:, 1])) == pytest.approx(0.95, abs=0.015)


def test_cross_validation_equals_fitting_a_model_for_every_pair():
    rng = np.random.default_rng(3)
    high, low = rng.normal(0.2, 1, 6), rng.normal(0, 1, 7)
    right = []
    for i, j in itertools.product(range(6), range(7)):
        scores = np.append(np.delete(high, i), np.delete(low, j))[:, None]
        model = LogisticRegression(C=1e6, tol=1e-10).fit(scores, [1] * 5 + [0] * 6)
        first, second = model.decision_function([[high[i]], [low[j]]])
        right.append(first > second)
    assert cross_validated_auc(high, low) == pytest.approx(np.mean(right))
    assert np.mean(right) not in (auc(high, low), auc(low, high))


def test_rank_sum_is_two_sided():
    high, low = np.random.default_rng(0).normal([[0.3], [0]], 1, (2, 100))
    assert rank_sum_p(high, low) == pytest.approx(ranksums(high, low).pvalue, rel=0.02)


def test_what_cannot_be_estimated_is_nan():
    assert np.isnan([auc([], [1]), rank_sum_p([1], []), cross_validated_auc([1], [0, 2])]).all()
    assert np.isnan([auc_interval([1], [0, 2]), auc_interval([3, 4], [1, 2])]).all()
    with pytest.raises(ValueError, match="NaN"):
        auc([np.nan], [1])
