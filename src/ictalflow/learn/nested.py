"""Choose among versions of an input on validation patients, then score test patients."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from sklearn.base import clone

from ictalflow.learn.forest import PatchForest
from ictalflow.learn.splits import TEST, TRAIN, VALIDATION
from ictalflow.stats.prediction import score_predictions


@dataclass(frozen=True)
class HeldOut:
    """`validation` holds each version's AUC and Brier score, and is empty if there is only one."""

    forest: PatchForest
    version: int
    validation: list[tuple[float, float]]
    probability: NDArray[np.float64]


def held_out(
    forest: PatchForest,
    versions: NDArray[np.float32],
    success: NDArray[np.bool_],
    roles: NDArray[np.str_],
) -> HeldOut:
    """Probabilities of success for the test samples of (versions, samples, rows, columns).

    The version with the best validation AUC wins, and a lower Brier score breaks a tie. The forest
    is then grown again on the training and validation samples together.
    """
    train, validation, test = (roles == role for role in (TRAIN, VALIDATION, TEST))
    results = []
    for images in versions if len(versions) > 1 else ():
        trial = clone(forest).fit(images[train], success[train])
        votes = trial.predict_proba(images[validation])[:, 1]
        scores = score_predictions(success[validation], votes)
        results.append((float(scores["auc"]), float(scores["brier"])))
    ranks = [(-round(auc, 12), brier) for auc, brier in results]
    best = ranks.index(min(ranks)) if ranks else 0
    final = clone(forest).fit(versions[best][~test], success[~test])
    return HeldOut(final, best, results, final.predict_proba(versions[best][test])[:, 1])
