"""Which jobs the `outcome` target needs. Nothing is read until one of its rules asks."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from ictalflow.analyses.outcome.card import Card, read_card
from ictalflow.analyses.outcome.patients import require_enough
from ictalflow.analyses.outcome.planning import what_is_lacking
from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.faults import Fault, Skip
from ictalflow.dataset.features import feature_files, read_feature
from ictalflow.dataset.tables import read_table
from ictalflow.pipeline.plan import Param, Plan
from ictalflow.pipeline.resources import Resources
from ictalflow.settings.outcome import FRAGILITY

_PERMUTATIONS_PER_JOB = 25


def _digest(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        for file in sorted(path.iterdir()) if path.is_dir() else [path]:
            with suppress(OSError), file.open("rb") as stream:
                digest.update(file.name.encode() + hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()[:16]


class OutcomePlan:
    """Inputs come from signals, or are `imported` as ready-made features or predictions."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._config, self._own = plan, plan.config, plan.config.outcome
        self.resources = Resources(self._size_gb)
        self.imported = bool(self._own.features or self._own.predictions)
        if self.imported and self._config.dataset is None:
            raise Fault(
                "outcome.features and outcome.predictions need a dataset for the patients' "
                "outcomes and covariates. Set it to a folder with participants.tsv."
            )
        if self.imported and self._config.exclude:
            keys = self._config.conventions().column_names("participant")
            table = read_table(Path(self._config.dataset or ".") / "participants.tsv", keys)
            listed = {row[table.find(keys) or ""].removeprefix("sub-") for row in table.rows}
            plan.catalogue.without_recordings |= {f"sub-{label}" for label in listed}

    def _find(self, given: str | None) -> Path | None:
        if given is None:
            return None
        path = Path(given).expanduser()
        inside = Path(self._config.dataset or ".") / path
        return inside if inside.exists() and not path.exists() else path

    def later(self, settings: Callable[[], dict[str, object]]) -> Param:
        """Param `settings`, worked out only if the rule is needed."""
        return lambda wildcards: self._plan.settings(**settings())(wildcards)

    @cached_property
    def passed_over(self) -> dict[str, str]:
        """Why each recording is left out."""
        if self.imported:
            return {}
        catalogue = self._plan.catalogue
        reasons = catalogue.passed_over(self._own.recordings)
        for name in catalogue.select(self._own.recordings):
            if (recording := catalogue.known(name)) and (reason := what_is_lacking(recording)):
                reasons[name] = reason
        return reasons

    @cached_property
    def _recordings(self) -> list[str]:
        chosen = [] if self.imported else self._plan.catalogue.select(self._own.recordings)
        return [name for name in chosen if name not in self.passed_over]

    def recordings(self, wildcards: object = None) -> list[str]:
        """The recordings that may hold a usable seizure."""
        return self._recordings

    def each(self, pattern: object, baseline: bool = False) -> Callable[[Any], list[str]]:
        """Input: a step of each recording. A `baseline` step is needed only to compare one."""

        def folders(wildcards: object) -> list[str]:
            needed = set(self.features) - {FRAGILITY} if baseline else self.features
            return self._plan.each(pattern, self._recordings if needed else [])

        return folders

    @cached_property
    def _card(self) -> Card | None:
        with suppress(Fault):
            return read_card(folder) if (folder := self._find(self._own.trained)) else None
        return None

    @cached_property
    def features(self) -> list[str]:
        """The features to gather, the focus first; none if a job is to report a fault."""
        if self._own.trained or self._own.predictions:
            return [self._card.feature] if self._card else []
        with suppress(Fault, ValueError):
            folder = self._find(self._own.features)
            names = feature_files(folder) if folder else [FRAGILITY, *self._own.baselines.names]
            return self._own.chosen(list(names))
        return []

    @property
    def focus(self) -> list[str]:
        """The focus feature, if there is one."""
        return self.features[:1]

    @property
    def thresholds(self) -> list[float]:
        """The thresholds to apply: a trained model has chosen its own."""
        return [self._card.threshold or 0.0] if self._card else sorted(set(self._own.thresholds))

    @property
    def stretch_fragility(self) -> bool:
        """A trained model has its own choice here too."""
        return (self._card or self._own).stretch_fragility

    @cached_property
    def _cohort(self) -> Cohort:
        return Cohort(Path(self._config.dataset or "."), self._config.conventions())

    @cached_property
    def _worth_forests(self) -> bool:
        """False where the tables already show that the forests would all be skipped."""
        if self._own.trained or not self.features:
            return False
        if self._config.dataset is None:
            return True
        patients, outcomes = {name.partition("_")[0] for name in self._recordings}, []
        try:
            if folder := self._find(self._own.features):
                files = [folder / f"{name}.npz" for name in self.features]
                patients = set.intersection(*(set(read_feature(path)[1]) for path in files))
            for name in patients:
                with suppress(Fault):
                    outcomes.append(self._cohort.patient(name).success(self._own.ilae_success))
            require_enough(outcomes, self._own.shares.min_patients)
        except (Fault, Skip):
            return False
        return True

    def if_usable(self, folder: object, signals: bool = False) -> list[str]:
        """A rule's folder, unless it would have nothing to work on, or needs absent `signals`."""
        usable = (self.imported and not signals) or self._recordings
        return [str(folder)] if usable and (self._card or not self._own.trained) else []

    def if_validated(self, pattern: object, **values: Iterable[object]) -> list[str]:
        """A rule's folder for each feature, split or batch, if anything is cross-validated."""
        folders = [str(pattern)] if self._worth_forests else []
        for key, choices in values.items():
            named = list(map(str, choices))
            folders = [folder.replace(f"{{{key}}}", one) for folder in folders for one in named]
        return folders

    @property
    def batches(self) -> list[range]:
        """The permutations of each job. Permutation 0 is the true outcomes."""
        every = range(self._own.permutations + 1 if self._own.permutations else 0)
        return [every[n : n + _PERMUTATIONS_PER_JOB] for n in every[::_PERMUTATIONS_PER_JOB]]

    @property
    def measured_with(self) -> dict[str, object]:
        """The settings behind the focus feature, which a new patient must share."""
        if self.imported:
            return {}
        fragility, own = self._config.fragility, self._own
        if self.focus == [FRAGILITY]:
            source = fragility.model_dump(include={"preprocessing", "model", "perturbation"})
            shaping = {"window": own.window, "stretch_fragility": self.stretch_fragility}
            return {"fragility": source, "outcome": shaping}
        baselines = own.baselines.model_dump(exclude={"whole_recording"})
        return {"outcome": {"window": own.window, "baselines": baselines}}

    def import_settings(self) -> dict[str, object]:
        """Where ready-made inputs and their patients are, with a digest of those files."""
        config, own = self._config, self._own
        paths = list(map(self._find, (own.features, own.predictions, config.clinical_table)))
        root = Path(config.dataset or ".")
        tables = [root / "participants.tsv", root / "dataset_description.json"]
        choice = {"compare": own.compare, "focus": own.focus}
        return {
            "source": {"features": paths[0], "predictions": paths[1]}
            | ({"compare": self.features} if own.trained else choice),
            "exclude": [f"sub-{name.rstrip('/').removeprefix('sub-')}" for name in config.exclude],
            "dataset": config.dataset,
            "conventions": config.conventions(),
            "digest": _digest([*filter(None, paths), *tables]),
        }

    def model_settings(self) -> dict[str, object]:
        """Where the trained model is, with a digest of its files."""
        folder = self._find(self._own.trained)
        return {"model": folder, "digest": _digest(filter(None, [folder]))}

    def _size_gb(self, wildcards: object) -> float:
        """The size of one feature's inputs at one threshold, roughly."""
        if folder := self._find(self._own.features):
            sizes = [path.stat().st_size for path in folder.glob("*.npz") if path.is_file()]
            return 10 * max(sizes, default=0) / 1e9
        window = self._own.window
        return len(self._recordings) * 80 * (window.columns_before + window.columns_after) / 1e9
