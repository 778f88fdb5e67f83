"""Divide patients, never seizures, among training, validation and test."""

import math

import numpy as np
from numpy.typing import NDArray

from ictalflow.streams import stream

TRAIN, VALIDATION, TEST = "train", "validation", "test"


def _ring(strata: NDArray[np.str_], rng: np.random.Generator) -> NDArray[np.intp]:
    """A random order in which each stratum is evenly spread, so that any run is a fair sample."""
    places = np.empty(len(strata))
    for stratum in np.unique(strata):
        members = np.flatnonzero(strata == stratum)
        places[members] = (rng.permutation(len(members)) + rng.random()) / len(members)
    return np.argsort(places)


def split_patients(
    success: NDArray[np.bool_],
    strata: NDArray[np.str_],
    index: int,
    seed: int,
    validation: float = 0.1,
    test: float = 0.3,
) -> NDArray[np.str_]:
    """Each patient's role in split number `index`, stratified by outcome and by `strata`.

    Successive splits take their test patients from successive runs of one random order, which is
    drawn anew once everyone has been held out. Each outcome gives at least one patient to each
    role, except that `test` may be 0.
    """
    roles = np.full(len(success), TRAIN, dtype=f"U{len(VALIDATION)}")
    for outcome in (False, True):
        members = np.flatnonzero(success == outcome)
        count = len(members)
        if count < 2 + bool(test):
            raise ValueError("Each outcome needs a patient for each role.")
        n_test = min(max(int(test * count + 0.5), 1), count - 2) if test else 0
        n_validation = min(max(int(validation * count + 0.5), 1), count - n_test - 1)
        lap, turn = divmod(index, math.ceil(count / n_test) if test else 1)
        order = _ring(strata[members], stream(seed, "outcome", "split", lap, outcome))
        ring = members[np.roll(order, -turn * n_test)]
        roles[ring[:n_test]] = TEST
        roles[ring[n_test : n_test + n_validation]] = VALIDATION
    return roles
