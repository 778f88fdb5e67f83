from itertools import product

import numpy as np
import pytest
from scipy.stats import spearmanr

from ictalflow.graph import stability


def test_reliability_recovers_planted_variances():
    rng = np.random.default_rng(0)
    true = rng.normal(size=200)
    draws = 3 * true / true.std(ddof=1) + rng.normal(size=(500, 200))
    draws[rng.random(draws.shape) < 0.2] = np.nan
    # The variance across contacts is measured in the draws, so it holds the error's too.
    assert stability.nodal_reliability(draws) == pytest.approx(10 / 11, abs=0.003)


def test_a_metric_that_varies_only_by_rounding_has_no_reliability_rank_or_winner():
    draws = 1 + 1e-15 * np.random.default_rng(0).normal(size=(9, 5))
    for values in (draws, draws - 1):
        assert np.isnan(stability.nodal_reliability(values))
        assert np.isnan(stability.agreement(values[0], values)).all()
        assert not stability.winners(values).any()


def test_variance_across_patients_is_the_mean_over_every_pairing_of_draws():
    patients = [np.array([1.0, 2, 6]), np.array([4.0, 5]), np.array([0.0, 3, 3, 9])]
    summary = np.array([(own.mean(), own.var(ddof=1), len(own)) for own in patients])
    expected = np.mean([np.var(pairing, ddof=1) for pairing in product(*patients)])
    assert stability.variance_across_patients(*summary.T) == pytest.approx(expected)


def test_agreement_is_spearmans_over_the_remaining_contacts():
    rng = np.random.default_rng(0)
    whole, draws = rng.integers(5, size=20) * 1.0, rng.integers(5, size=(4, 20)) * 1.0
    draws[rng.random(draws.shape) < 0.3] = np.nan
    expected = [spearmanr(whole, draw, nan_policy="omit").statistic for draw in draws]
    np.testing.assert_allclose(stability.agreement(whole, draws), expected)
    assert stability.agreement(np.array(2.0), np.array([1.0, 2, 3])).tolist() == [-0.5, 0, -0.5]


@pytest.mark.parametrize(
    ("wins", "expected"),
    [([80, 15, 4, 1], [1, 1, 0, 0]), ([80, 14, 4, 2], [1, 1, 1, 0]), ([5, 90, 5, 0], [1, 1, 1, 0])],
)
def test_the_confidence_set_is_the_fewest_winners_that_reach_the_level(wins, expected):
    share, _, inside = stability.confidence_set(np.eye(4, dtype=bool).repeat(wins, axis=0), 0.95)
    assert inside.tolist() == expected and (100 * share).round().tolist() == wins


def test_joint_winners_split_a_draw():
    won = stability.winners(np.array([[2, 2, 1, np.nan], [np.nan, 0, 1, 3], [np.nan] * 4]))
    assert stability.confidence_set(won, 0.95)[0].tolist() == [0.25, 0.25, 0, 0.5]
