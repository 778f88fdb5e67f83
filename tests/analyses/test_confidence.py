import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.analyses.confidence.draws import draw_contacts
from ictalflow.analyses.confidence.intervals import Confidence
from ictalflow.dataset.faults import Skip


@given(st.integers(8, 60), st.integers(0, 99))
def test_values_that_removal_does_not_change_keep_their_rank_in_the_interval(count, seed):
    rng = np.random.default_rng(seed)
    values, kept = rng.permutation(count), draw_contacts(np.ones(count, bool), 20, 300, rng)
    found = Confidence(np.where(kept, values, np.nan), 0.95).ranks()
    assert set((~kept).sum(axis=1)) == {-(-count // 5)}
    assert (found["rank_low"] <= count - values).all() and (
        count - values <= found["rank_high"]
    ).all()
    assert found["top_share"][values.argmax()] == kept[:, values.argmax()].mean()
    assert set(values[found["in_confidence_set"]]) <= {count - 1, count - 2, count - 3}


def test_too_few_contacts_are_refused():
    with pytest.raises(Skip, match="too few to rank"):
        draw_contacts(np.ones(3, bool), 20, 10, np.random.default_rng(0))
