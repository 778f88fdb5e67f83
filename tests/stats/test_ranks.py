import numpy as np
import pytest
from scipy.stats import friedmanchisquare

from ictalflow.stats.ranks import dunn_sidak, friedman


def test_friedman_is_scipys_with_ties():
    table = np.random.default_rng(0).integers(4, size=(15, 5))
    ours, theirs = friedman(table), friedmanchisquare(*table.T)
    assert (ours.statistic, ours.p) == pytest.approx(tuple(theirs))


def test_the_global_metrics_of_conrad_2020_give_its_statistics():
    """Synchronizability, efficiency and transitivity in 29 implants have rank sums 35, 58, 81."""
    table = np.array([[1, 2, 3]] * 26 + [[3, 2, 1]] * 3)
    assert friedman(table).statistic == pytest.approx(36.5, abs=0.05)
    pairs = dunn_sidak(table)
    assert [round(pair.z, 2) for pair in pairs] == [-3.02, -6.04, -3.02]
    assert [round(pair.p, 3) for pair in pairs] == [0.008, 0, 0.008]


def test_equal_columns_do_not_differ_and_missing_values_are_refused():
    assert dunn_sidak([[1, 2], [2, 1]])[0].p == 1
    assert np.isnan(friedman(np.ones((4, 3))).p)
    with pytest.raises(ValueError, match="no NaN"):
        friedman([[1, np.nan], [1, 2]])
