import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from ictalflow.stats.blocks import Blocks, block_draws, whole_interval
from ictalflow.stats.energy import k_sample_test


def blocks(values, time=None):
    time = np.arange(values.shape[1]) if time is None else time
    return Blocks.of(values, np.asarray(time, float), 1.0, 10)


def correlated(rng, windows):
    """Unit variance; a share of it is common to the contacts, and all of it persists in time."""
    shocks = 0.8 * rng.normal(size=(20, windows + 20)) + 0.6 * rng.normal(size=windows + 20)
    return lfilter([np.sqrt(0.75)], [1, -0.5], shocks)[:, 20:]


@pytest.mark.parametrize("windows", [80, 240])
def test_the_interval_covers_a_planted_effect(windows):
    rng, covered = np.random.default_rng(0), []
    for _ in range(300):
        first, second = correlated(rng, windows) + 0.5, correlated(rng, windows)
        low, high = whole_interval(blocks(first), blocks(second), rng)
        covered.append(low < 0.5 < high)
    print(f"coverage {np.mean(covered):.3f}")
    assert 0.90 <= np.mean(covered) <= 0.98


def test_draws_centre_on_a_planted_effect():
    rng = np.random.default_rng(0)
    first, second = rng.normal(size=(2, 30, 500))
    draws = block_draws(blocks(first + 0.8), blocks(second), 100, rng)
    assert draws[:, 0].mean() == pytest.approx(0.8, abs=0.04) and draws[:, 1:].max() < 1e-6


@given(st.sets(st.integers(0, 59), max_size=6), st.integers(1, 59))
def test_no_block_crosses_a_gap_or_a_missing_window(missing, gap):
    time = np.arange(60.0) + 5 * (np.arange(60) >= gap)
    values = time[None].copy()
    values[0, list(missing)] = np.nan
    own, kept = blocks(values, time), set(np.delete(time, list(missing)))
    expected = sorted(start for start in kept if all(start + n in kept for n in range(10)))
    assert own.values[0, own.starts].tolist() == expected


def test_short_or_constant_heatmaps_give_no_number():
    rng = np.random.default_rng(0)
    short, flat = blocks(rng.normal(size=(3, 9))), blocks(np.zeros((3, 100)))
    assert not len(block_draws(short, flat, 5, rng))
    assert np.isnan(block_draws(flat, flat, 5, rng)).all()
    assert np.isnan([whole_interval(short, flat, rng), whole_interval(flat, flat, rng)]).all()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("sizes", [(40, 55), (30, 45, 25)])
def test_the_k_sample_test_is_hyppos(sizes):
    from hyppo.ksample import KSample

    rng = np.random.default_rng(0)
    samples = [rng.normal(0.4 * n, 1 + n / 2, size).round(1) for n, size in enumerate(sizes)]
    theirs = KSample("Dcorr").test(*(sample[:, None] for sample in samples))
    np.testing.assert_allclose(k_sample_test(samples), tuple(theirs), rtol=1e-8)


def test_the_interval_covers_zero_when_the_whole_heatmap_drifts():
    rng, times = np.random.default_rng(0), np.arange(240.0)

    def drifting():
        level = lfilter([0.1], [1, -0.9], rng.normal(size=340))[100:]
        return Blocks.of(level + rng.normal(size=(20, 240)), times, 1, 10)

    low, high = np.transpose([whole_interval(drifting(), drifting(), rng) for _ in range(200)])
    assert ((low < 0) & (high > 0)).mean() > 0.88
    gapped = Blocks.of(np.ones((1, 240)), times + 9 * (times >= 100), 1, 10).lengthened()
    assert list(gapped.starts) == [*range(71), *range(100, 211)]
