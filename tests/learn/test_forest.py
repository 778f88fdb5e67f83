import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.base import clone
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import cross_val_score

from ictalflow.learn import PatchForest
from ictalflow.learn.forest import list_patches, patch_sums
from ictalflow.learn.importance import flatten, mean_votes, permutation_importance


def planted(count, lift, seed=0, shape=(20, 105), patch=np.s_[6:10, 80:88]):
    rng = np.random.default_rng(seed)
    images, success = rng.normal(size=(count, *shape)).astype("f4"), np.arange(count) % 2 == 1
    images[(success, *patch)] += lift
    return images, success


@given(*[st.integers(1, 6)] * 4)
def test_each_feature_is_the_sum_of_its_patch(rows, columns, height, width):
    images = np.random.default_rng(0).normal(size=(3, rows, columns)).astype("f4")
    patches = list_patches((rows, columns), height, width)
    plain = np.transpose([images[:, a:b, c:d].sum(axis=(1, 2)) for a, b, c, d in patches])
    np.testing.assert_allclose(patch_sums(images, height, width), plain, atol=1e-5)
    assert len(np.unique(patches, axis=0)) == len(patches)


def test_patches_of_one_value_give_scikit_learns_forest():
    images, success = planted(60, 1, shape=(4, 9), patch=np.s_[:2, :3])
    ours = PatchForest(20, 3, max_height=1, max_width=1).fit(images[:40], success[:40])
    flat = images.reshape(60, -1)
    theirs = RandomForestClassifier(20, random_state=3).fit(flat[:40], success[:40])
    np.testing.assert_array_equal(ours.predict_proba(images[40:]), theirs.predict_proba(flat[40:]))


def test_it_beats_a_plain_forest_on_a_faint_patch():
    (train, known), (test, truth) = planted(280, 0.3), planted(1000, 0.3, seed=1)
    patch = PatchForest(random_state=0).fit(train, known).predict_proba(test)[:, 1]
    plain = RandomForestClassifier(500, random_state=0).fit(train.reshape(280, -1), known)
    flat = plain.predict_proba(test.reshape(1000, -1))[:, 1]
    assert roc_auc_score(truth, patch) >= roc_auc_score(truth, flat) + 0.1


def test_it_is_a_scikit_learn_classifier():
    images, success = planted(60, 2, shape=(4, 9), patch=np.s_[:2, :3])
    labels, forest = np.where(success, "good", "poor"), PatchForest(20, 0)
    assert cross_val_score(forest, images, labels, cv=3).mean() > 0.9
    one, two = (clone(forest).set_params(n_jobs=n).fit(images, labels) for n in (1, 2))
    np.testing.assert_array_equal(one.predict_proba(images), two.predict_proba(images))
    with pytest.raises(ValueError, match="not \\(4, 9\\)"):
        one.predict(images[:, :, :8])


def test_importance_uses_the_forests_votes_and_finds_the_patch():
    images, success = planted(200, 1.5, shape=(6, 20), patch=np.s_[2:3, 5:10])
    forest = PatchForest(40, 0).fit(images[:120], success[:120])
    votes = mean_votes(images[120:], flatten(forest))
    np.testing.assert_allclose(votes, forest.predict_proba(images[120:])[:, 1], atol=1e-9)
    rng = np.random.default_rng(0)
    lost, risen = permutation_importance(forest, images[120:], success[120:], 5, 3, rng)
    assert np.unravel_index(lost.argmax(), lost.shape) == (2, 1) and lost.max() > 0.2
    assert risen.argmax() == lost.argmax() and risen.max() > 0.02
