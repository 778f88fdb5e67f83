"""The settings of `interictal`'s cohort step, which name files outside the dataset."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ictalflow.analyses.interictal.planning import baseline_file, content_digest, mask_files
from ictalflow.dataset.faults import Fault
from ictalflow.pipeline.plan import Param, Plan


def scoring_settings(plan: Plan, names: Sequence[str]) -> Param:
    """Param `settings`: the scoring, its masks and saved baseline, and those files' digests."""
    scoring, dataset = plan.config.interictal.scoring, plan.config.dataset

    def settings(wildcards: Any) -> str:
        try:
            masks = mask_files(scoring, names, dataset)
            saved = baseline_file(scoring, dataset, Path(plan.path("group/interictal")))
        except Fault as fault:
            sys.exit(str(fault))
        digests = [content_digest(path) for path in [*masks.values(), saved] if path]
        return plan.settings(scoring=scoring, masks=masks, saved=saved, digests=digests)(wildcards)

    return settings
