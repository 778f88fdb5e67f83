import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ictalflow.stats import contingency
from ictalflow.stats.contingency import chi_squared, freeman_halton, patient_permutation

SQUARES = st.lists(st.integers(1, 60), min_size=4, max_size=4).map(lambda c: np.reshape(c, (2, 2)))
PATHOLOGY = [[2, 1], [2, 3], [7, 4], [0, 2]]


def rng():
    return np.random.default_rng(0)


@given(SQUARES, st.booleans())
def test_chi_squared_equals_scipy(table, yates):
    expected = stats.chi2_contingency(table, correction=yates).statistic
    assert chi_squared(table, yates) == pytest.approx(expected, abs=1e-9)


def test_an_empty_margin_has_no_test():
    assert np.isnan(chi_squared([[0, 0], [3, 4]]))
    assert np.isnan(patient_permutation([[1, 2], [2, 1]], [True, True], 100, rng())[0])


@given(SQUARES)
def test_two_categories_give_fishers_test(table):
    assert freeman_halton(table, rng()) == (pytest.approx(stats.fisher_exact(table).pvalue), True)


@pytest.mark.parametrize(
    ("table", "published"),
    [
        ([[4, 3], [7, 8]], 1.00),
        ([[10, 8], [1, 3]], 0.59),
        ([[6, 5], [2, 2], [1, 1], [2, 2]], 1.00),
        ([[8, 5], [3, 6]], 0.39),
        (PATHOLOGY, 0.51),
    ],
)
def test_table_1_of_bear_2023(table, published):
    assert round(freeman_halton(table, rng())[0], 2) == published


def test_sampled_tables_agree_with_listed_ones(monkeypatch):
    exact, _ = freeman_halton(PATHOLOGY, rng())
    monkeypatch.setattr(contingency, "_MOST_TABLES", 1)
    assert freeman_halton(PATHOLOGY, rng()) == (pytest.approx(exact, abs=0.005), False)


def test_permuting_patients_equals_scipy_and_sampling_agrees():
    counts, group = rng().integers(0, 9, (12, 2)), np.arange(12) < 5

    def statistic(first, second):
        pooled = [counts[rows.astype(int)].sum(axis=0) for rows in (first, second)]
        return stats.chi2_contingency(pooled, correction=False).statistic

    rows = np.flatnonzero(group), np.flatnonzero(~group)
    expected = stats.permutation_test(rows, statistic, alternative="greater").pvalue
    assert patient_permutation(counts, group, 792, rng()) == (pytest.approx(expected), True)
    sampled = patient_permutation(counts, group, 791, rng())
    assert sampled == (pytest.approx(expected, abs=0.06), False)


def test_permuting_patients_keeps_its_level_where_chi_squared_does_not():
    generator, group, by_contact, by_patient = rng(), np.arange(10) < 5, [], []
    for _ in range(200):
        resected = generator.binomial(25, generator.beta(1, 1, 10))
        counts = np.column_stack([resected, 25 - resected])
        by_contact.append(chi_squared([counts[group].sum(0), counts[~group].sum(0)]) > 3.84)
        by_patient.append(patient_permutation(counts, group, 300, generator)[0] <= 0.05)
    assert np.mean(by_contact) > 0.3 and np.mean(by_patient) < 0.08
