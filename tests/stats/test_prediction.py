import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn import calibration, metrics

from ictalflow.stats.lq_ratio import lq_ratio_test
from ictalflow.stats.prediction import calibration_curve, discrimination_curves, score_predictions


def predictions(seed):
    rng = np.random.default_rng(seed)
    success = np.arange(60) % 3 == 0
    return success, np.clip(rng.normal(0.4 + 0.2 * success, 0.2), 0, 1).round(2)


@given(st.integers(0, 999))
def test_weighted_scores_are_scikit_learns(seed):
    success, votes = predictions(seed)
    weights = np.random.default_rng(seed).integers(0, 4, (1, 60)).astype(float)
    ours, called = score_predictions(success, votes, weights), votes >= 0.5
    for name, score, pair in (
        ("auc", metrics.roc_auc_score, (success, votes)),
        ("average_precision", metrics.average_precision_score, (success, votes)),
        ("brier", metrics.brier_score_loss, (success, votes)),
        ("accuracy", metrics.accuracy_score, (success, called)),
        ("balanced_accuracy", metrics.balanced_accuracy_score, (success, called)),
        ("ppv", metrics.precision_score, (success, called)),
        ("npv", metrics.precision_score, (~success, ~called)),
    ):
        assert ours[name][0] == pytest.approx(score(*pair, sample_weight=weights[0]))


def test_curves_are_scikit_learns():
    success, votes = predictions(0)
    share, mean = calibration.calibration_curve(success, votes, n_bins=10)
    ours = np.array(calibration_curve(success, votes))
    np.testing.assert_allclose(ours[:, ~np.isnan(ours[0])], [mean, share])
    roc, precision = discrimination_curves(success, votes, np.linspace(0, 1, 20001))
    assert roc.mean() == pytest.approx(metrics.roc_auc_score(success, votes), abs=1e-3)
    average = metrics.average_precision_score(success, votes)
    assert precision.mean() == pytest.approx(average, abs=1e-3)


def test_one_outcome_has_no_auc():
    scores = score_predictions([True, True], [0.2, 0.9])
    assert np.isnan([scores["auc"], scores["average_precision"]]).all() and scores["ppv"] == 1


@pytest.mark.parametrize("shift", [0.3, 1.2])
def test_the_lq_ratio_test_is_that_of_lqrt(shift):
    rng = np.random.default_rng(1)
    first, second = np.append(rng.normal(shift, 1, 40), [9, -11]), rng.normal(0, 1, 30)
    with warnings.catch_warnings(action="ignore"):
        import lqrt

        theirs = lqrt.lqrtest_ind(first, second, bootstrap=300, random_state=0)
    statistic, p = lq_ratio_test(first, second, rng)
    assert statistic == pytest.approx(theirs.statistic, rel=1e-3)
    assert p == pytest.approx(theirs.pvalue, abs=0.08)
