import bct
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

from ictalflow.graph.backbone import at_density, entry_order
from ictalflow.graph.small_world import indices, null_networks


def network(seed, size=26):
    upper = np.triu(np.random.default_rng(seed).uniform(0.1, 0.9, (size, size)), 1)
    return upper + upper.T


@given(st.integers(0, 999), st.floats(0.1, 1))
def test_a_threshold_keeps_the_tree_and_then_the_strongest_edges(seed, density):
    weights = network(seed)
    kept = at_density(weights, entry_order(weights), density)
    tree = minimum_spanning_tree(bct.invert(weights)).toarray() > 0
    assert connected_components(kept)[0] == 1 and kept[tree].all()
    assert np.count_nonzero(kept) / 2 == pytest.approx(325 * density, abs=0.5)
    assert kept[(kept > 0) & ~(tree | tree.T)].min() >= weights[kept == 0].max()


def test_indices_are_bctpys():
    weights = network(0)
    nulls = null_networks(weights, 3, np.random.default_rng(0))
    np.testing.assert_allclose(np.sort(nulls[0], axis=None), np.sort(weights, axis=None))
    fast, slow = (indices(weights, nulls, [0.25, 0.75], one) for one in ("fast", "reference"))
    for ours, theirs in zip(fast, slow, strict=True):
        for name, values in theirs.items():
            np.testing.assert_allclose(ours[name], values, atol=1e-9)


def test_a_ring_is_a_small_world_and_a_random_network_is_not():
    steps = np.abs(np.arange(26)[:, None] - np.arange(26))
    ring = np.exp(-np.minimum(steps, 26 - steps) / 6) * (0.9 + 0.1 * network(1)) * (steps > 0)
    rng = np.random.default_rng(0)
    found = [
        indices(w, null_networks(w, 20, rng), [0.3])[0]["small_world"][0]
        for w in (ring, network(2))
    ]
    assert found[0] > 1.5 and found[1] == pytest.approx(1, abs=0.2)


def test_nodal_indices_equal_the_authors(reference_data):
    weights, theirs = (
        pd.read_csv(reference_data / f"expected/hatlestad_alpha_{name}.tsv", sep="\t")
        for name in ("plv", "nodal")
    )
    arguments = (weights.to_numpy(), weights.to_numpy()[None], [0.65])
    for name, ours in indices(*arguments)[1].items():
        np.testing.assert_allclose(ours[0], theirs[name], atol=1e-6)
    unscaled = indices(*arguments, scale_clustering=False)[1]["clustering"]
    assert unscaled.mean() == pytest.approx(0.266, abs=0.001)


def test_signed_networks_get_no_nulls():
    with pytest.raises(ValueError, match="negative"):
        null_networks(-network(0), 1, np.random.default_rng(0))
