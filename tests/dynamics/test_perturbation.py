import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.dynamics import perturbation_norms
from ictalflow.dynamics.perturbation import unit_circle
from ictalflow.dynamics.stability import is_stable

seeds = st.integers(0, 10**6)


def with_radius(matrix, radius):
    return matrix * radius / np.abs(np.linalg.eigvals(matrix)).max()


def least_change(state, z, k):
    """The plain twin: least squares for the real change to column k."""
    v = np.linalg.inv(state - z * np.eye(len(state)))[k]
    return np.linalg.lstsq(np.array([v.real, v.imag]), [-1, 0], rcond=1e-13)[0]


@given(
    seeds, st.sampled_from([1.25, -1, 1j, 0.6 + 0.8j, 1 + 0.5j]), st.sampled_from(["column", "row"])
)
def test_the_perturbation_puts_an_eigenvalue_at_z(seed, z, side):
    state = with_radius(np.random.default_rng(seed).normal(size=(6, 6)), 0.9)
    for k, norm in enumerate(perturbation_norms(state, z, side)):
        change = least_change(state if side == "column" else state.T, z, k)
        delta = np.outer(change * norm / np.linalg.norm(change), np.eye(6)[k])
        moved = np.linalg.eigvals(state + (delta if side == "column" else delta.T))
        assert np.abs(moved - z).min() < 1e-8


@given(seeds, st.sampled_from(["general", "symmetric", "low rank", "repeated", "defective"]))
def test_the_circle_search_equals_one_solve_per_point(seed, kind):
    rng = np.random.default_rng(seed)
    mix = rng.normal(size=(8, 8))
    core = np.diag([0.5, 0.5, 0.5, 0.9, -0.3, 0.1, 0.2, 0.7])
    state = {
        "general": mix,
        "symmetric": mix + mix.T,
        "low rank": mix[:, :3] @ mix[:3],
        "repeated": mix @ core @ np.linalg.inv(mix),
        "defective": mix @ (core + np.eye(8, k=1)) @ np.linalg.inv(mix),
    }[kind]
    state, points = with_radius(state, 0.99), unit_circle(1000, 20)
    for side, matrix in (("column", state), ("row", state.T)):
        plain = [min(np.linalg.norm(least_change(matrix, z, k)) for z in points) for k in range(8)]
        np.testing.assert_allclose(perturbation_norms(state, points, side), plain, rtol=1e-6)


def test_uncoupled_contacts_reach_real_points_only():
    state = np.diag([0.5, 0.2])
    np.testing.assert_allclose(perturbation_norms(state, 1.25), [0.75, 1.05])
    assert np.isinf(perturbation_norms(state, 1j)).all()


@given(seeds, st.integers(1, 10), st.sampled_from([-1, 1]), st.sampled_from([0, 1, 3]))
def test_stability_agrees_with_eigenvalues(seed, digits, sign, skew):
    rng = np.random.default_rng(seed)
    matrices = rng.normal(size=(8, 12, 12)) + skew * np.triu(rng.normal(size=(8, 12, 12)), 1)
    matrices = np.array([with_radius(matrix, 1 + sign * 10.0**-digits) for matrix in matrices])
    assert (is_stable(matrices) == (sign < 0)).all()


@pytest.mark.parametrize(("matrix", "side"), [(np.ones((2, 3)), "row"), (np.eye(2), "both")])
def test_bad_arguments(matrix, side):
    with pytest.raises(ValueError, match="must be"):
        perturbation_norms(matrix, 1.25, side)
