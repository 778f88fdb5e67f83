import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import roc_auc_score

from ictalflow.analyses.outcome.samples import Samples
from ictalflow.analyses.outcome.validation import Study, shuffled_auc, site_predictions
from ictalflow.learn import PatchForest
from ictalflow.learn.nested import held_out
from ictalflow.learn.splits import split_patients
from ictalflow.settings.outcome import Shares

FOREST = PatchForest(15, 0)


def fingerprinted(patients=80, seizures=4, effect=0.0):
    """Each patient's seizures are nearly alike, and unlike anyone else's."""
    rng = np.random.default_rng(0)
    names = np.array([f"sub-{n:02d}" for n in range(patients)])
    success = rng.permutation(np.arange(patients) % 2 == 1)
    prints = rng.normal(size=(patients, 4, 6)) + effect * success[:, None, None]
    values = np.repeat(prints, seizures, 0) + 0.05 * rng.normal(size=(patients * seizures, 4, 6))
    # Seizures are in no order, as nothing may rely on one.
    order, owners = rng.permutation(len(values)), np.repeat(names, seizures)
    columns = owners[order], owners[order], order
    samples = Samples(values[order][None].astype("f4"), np.array([np.nan]), *columns)
    sites = np.array(list("ABCD") * (patients // 4))
    return Study(samples, names, success, np.full(patients, ""), sites, Shares(), 0)


def test_no_patient_crosses_a_split():
    study = fingerprinted()
    assert abs(shuffled_auc(study, 0, 10, FOREST) - 0.5) < 0.15
    rows, _ = site_predictions(study, FOREST)
    truth, votes = ([row[key] for row in rows] for key in ("success", "probability"))
    assert len(rows) == 320 and roc_auc_score(truth, votes) < 0.7

    # The same data, split by seizure, show what a leak would score.
    roles = np.random.default_rng(0).choice(["train", "validation", "test"], 320, p=[0.6, 0.1, 0.3])
    success = study.by_seizure(study.success)
    leaked = held_out(FOREST, study.samples.values, success, roles).probability
    assert roc_auc_score(success[roles == "test"], leaked) > 0.95


def test_shuffling_outcomes_by_patient_brings_a_real_effect_to_chance():
    study = fingerprinted(40, 2, effect=1.0)
    assert shuffled_auc(study, 0, 3, FOREST) > 0.9
    assert abs(np.mean([shuffled_auc(study, n, 3, FOREST) for n in range(1, 16)]) - 0.5) < 0.08


def test_the_threshold_is_chosen_without_the_test_patients():
    rng = np.random.default_rng(0)
    success, roles = np.arange(120) % 2 == 1, np.repeat(["train", "validation", "test"], 40)
    versions = rng.normal(size=(2, 120, 3, 4)).astype("f4")
    versions[0, success & (roles != "validation")] += 3
    versions[1, success & (roles != "test")] += 3
    result = held_out(FOREST, versions, success, roles)
    flipped = held_out(FOREST, versions, success ^ (roles == "test"), roles)
    assert result.version == 1
    np.testing.assert_array_equal(result.probability, flipped.probability)


@given(st.integers(3, 60), st.integers(3, 60), st.integers(0, 30), st.integers(0, 99))
def test_every_role_has_both_outcomes_in_its_share(good, poor, index, seed):
    success = np.arange(good + poor) < good
    roles = split_patients(success, np.full(len(success), ""), index, seed)
    for own in (roles[success], roles[~success]):
        assert set(own) == {"train", "validation", "test"}
        assert abs((own == "test").sum() - 0.3 * len(own)) <= 1


def test_splits_are_stratified_by_complexity_and_hold_everyone_out():
    success, strata = np.arange(80) < 40, np.array(list("1234") * 20)
    tests = np.array([split_patients(success, strata, n, 0) == "test" for n in range(10)])
    assert tests.any(axis=0).all()
    assert {int(tested[strata == one].sum()) for tested in tests for one in "1234"} == {6}
