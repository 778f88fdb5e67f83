"""Cross-validate one feature: by split, by site, and with shuffled outcomes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ictalflow.analyses.outcome.patients import read_patients, require_enough
from ictalflow.analyses.outcome.samples import Samples, read_samples
from ictalflow.learn.forest import PatchForest
from ictalflow.learn.nested import HeldOut, held_out
from ictalflow.learn.splits import TEST, split_patients
from ictalflow.settings.outcome import Forest, Importance, Shares
from ictalflow.stats.prediction import score_predictions
from ictalflow.streams import stream

Rows = list[dict[str, Any]]
Roles = NDArray[np.str_]


def new_forest(settings: Forest, seed: int, identity: object, threads: int = 1) -> PatchForest:
    """An unfitted forest with a random stream of its own."""
    patches = settings.kind == "patch"
    return PatchForest(
        settings.trees,
        int(stream(seed, "outcome", "forest", identity).integers(2**31)),
        max_height=settings.patch_rows if patches else 1,
        max_width=settings.patch_columns if patches else 1,
        n_jobs=threads,
    )


@dataclass(frozen=True)
class Study:
    """One feature of the patients with an outcome. The arrays have an entry per patient."""

    samples: Samples
    patients: NDArray[np.str_]
    success: NDArray[np.bool_]
    complexity: NDArray[np.str_]
    site: NDArray[np.str_]
    shares: Shares
    seed: int

    @classmethod
    def read(cls, inputs: Path, feature: str, shares: Shares, seed: int) -> Self:
        """Read the gathered inputs, unless the cohort is too small."""
        everyone = read_patients(inputs / "patients.tsv")
        rows = {name: row for name, row in sorted(everyone.items()) if row["success"] is not None}
        require_enough((row["success"] for row in rows.values()), shares.min_patients)
        return cls(
            read_samples(inputs / f"{feature}.nc").of(rows),
            np.array(list(rows)),
            np.array([row["success"] for row in rows.values()]),
            np.array([row["complexity"] or "" for row in rows.values()]),
            np.array([row["site"] or "" for row in rows.values()]),
            shares,
            seed,
        )

    def by_seizure(self, values: NDArray[Any]) -> NDArray[Any]:
        """Each patient's value, for each of that patient's seizures."""
        return np.asarray(values[np.searchsorted(self.patients, self.samples.participants)])

    def roles(self, split: int) -> Roles:
        """Each patient's role. It depends on the patients and the seed, never on the feature."""
        shares = self.shares.validation, self.shares.test
        return split_patients(self.success, self.complexity, split, self.seed, *shares)

    def hold_out(self, roles: Roles, forest: PatchForest) -> HeldOut:
        """Choose the threshold, and score the test patients' seizures."""
        success = self.by_seizure(self.success)
        return held_out(forest, self.samples.values, success, self.by_seizure(roles))

    def predictions(self, roles: Roles, result: HeldOut) -> Rows:
        """A row per test seizure."""
        tested, success = self.by_seizure(roles) == TEST, self.by_seizure(self.success)
        return [
            self.samples.identity(index) | {"success": success[index], "probability": probability}
            for index, probability in zip(np.flatnonzero(tested), result.probability, strict=True)
        ]


def _threshold_rows(study: Study, result: HeldOut) -> Rows:
    """How each threshold did on the validation patients."""
    scores = result.validation or [(np.nan, np.nan)]
    return [
        {"threshold": threshold, "auc": auc, "brier": brier, "chosen": index == result.version}
        for index, (threshold, (auc, brier)) in enumerate(
            zip(study.samples.thresholds, scores, strict=True)
        )
    ]


def _importance_rows(study: Study, split: int, result: HeldOut, settings: Importance) -> Rows:
    """The test AUC that each part of the input accounts for."""
    from ictalflow.learn.importance import permutation_importance

    tested = study.by_seizure(study.roles(split)) == TEST
    images, success = study.samples.values[result.version], study.by_seizure(study.success)
    rng, width = stream(study.seed, "outcome", "importance", split), settings.columns
    losses, rises = permutation_importance(
        result.forest, images[tested], success[tested], width, settings.repeats, rng
    )
    return [
        {"row": row, "column": run * width, "auc_lost": loss, "brier_rise": rises[row, run]}
        for (row, run), loss in np.ndenumerate(losses)
    ]


def split_tables(
    study: Study, splits: Iterable[int], forest: Forest, importance: Importance | None
) -> dict[str, Rows]:
    """The held-out predictions of each split, and what led to them."""
    tables: dict[str, Rows] = defaultdict(list)
    for split in splits:
        roles = study.roles(split)
        result = study.hold_out(roles, new_forest(forest, study.seed, split))
        cast = zip(study.patients, roles, strict=True)
        own = {
            "predictions": study.predictions(roles, result),
            "thresholds": _threshold_rows(study, result),
            "splits": [{"participant_id": name, "role": role} for name, role in cast],
        }
        if importance and importance.repeats:
            own["importance"] = _importance_rows(study, split, result, importance)
        for name, rows in own.items():
            tables[name] += [{"split": split} | row for row in rows]
    return tables


def shuffled_auc(study: Study, permutation: int, splits: int, forest: PatchForest) -> float:
    """The mean test AUC when patients trade outcomes, and the whole validation is done again.

    Permutation 0 keeps the true outcomes, so that it is compared with its like.
    """
    if permutation:
        rng = stream(study.seed, "outcome", "null", permutation)
        study = replace(study, success=rng.permutation(study.success))
    scores = []
    for split in range(splits):
        roles = study.roles(split)
        truth = study.by_seizure(study.success)[study.by_seizure(roles) == TEST]
        scores.append(score_predictions(truth, study.hold_out(roles, forest).probability)["auc"])
    return float(np.mean(scores))


def site_predictions(study: Study, forest: PatchForest) -> tuple[Rows, list[str]]:
    """Each site's seizures scored by a forest that has seen none of its patients, and notes."""
    rows, notes = [], []
    sites = sorted(set(study.site) - {""})
    for index, site in enumerate(sites):
        others = study.site != site
        rest = study.success[others]
        if min(rest.sum(), (~rest).sum()) < max(study.shares.min_patients - 1, 2):
            notes.append(f"Site {site} is not held out: too few patients would remain.")
            continue
        share = study.shares.validation / (1 - study.shares.test)
        inner = split_patients(rest, study.complexity[others], index, study.seed, share, 0)
        roles = np.full(len(others), TEST, inner.dtype)
        roles[others] = inner
        result = study.hold_out(roles, forest)
        rows += [{"site": site} | row for row in study.predictions(roles, result)]
    if not sites:
        notes.append("No site is held out, since no patient has one.")
    return rows, notes
