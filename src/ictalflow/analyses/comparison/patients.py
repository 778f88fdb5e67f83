"""Each patient's scores against their own chance level, and how alike the markers are."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ictalflow.analyses.comparison.scores import zone_p
from ictalflow.analyses.comparison.summary import Cohort, Row
from ictalflow.stats.percentiles import rank_correlation

PATIENT_COLUMNS = (
    *("participant_id", "marker", "auc_soz", "drs", "rho_amplitude", "auc_beyond_amplitude"),
    *("p_soz", "p_beyond_amplitude", "p_resected", "n_contacts", "n_soz", "n_resected", "success"),
    *("drs_percentile", "implant"),
)
SIMILARITY_COLUMNS = ("first", "second", "n_patients", "spearman", "spearman_q25", "spearman_q75")


def patient_rows(cohort: Cohort) -> Iterator[Row]:
    """Rows of `PATIENT_COLUMNS`."""
    for index, case in enumerate(cohort.cases):
        for marker, values in case.values.items():
            score, valued = cohort.scores[marker][index], ~np.isnan(values)
            soz, resected = (
                None if np.isnan(zone[valued]).all() else int(np.nansum(zone[valued]))
                for zone in (case.soz, case.resected)
            )
            cells = (
                *(case.participant_id, marker, score.auc_soz, score.drs, score.rho_amplitude),
                score.auc_beyond_amplitude,
                zone_p(case, case.soz, values),
                zone_p(case, case.soz, *score.residuals),
                zone_p(case, case.resected, values),
                *(int(valued.sum()), soz, resected, case.success, score.drs_percentile),
                case.implant,
            )
            yield dict(zip(PATIENT_COLUMNS, cells, strict=True))


def similarity_rows(cohort: Cohort) -> Iterator[Row]:
    """For each pair of markers, the median over patients of their rank correlation."""
    found = defaultdict(list)
    for case in cohort.cases:
        for pair in combinations([name for name in cohort.scores if name in case.values], 2):
            if not math.isnan(rho := rank_correlation(*(case.values[name] for name in pair))):
                found[pair].append(rho)
    for pair, rhos in found.items():
        cells = (*pair, len(rhos), *np.quantile(rhos, [0.5, 0.25, 0.75]))
        yield dict(zip(SIMILARITY_COLUMNS, cells, strict=True))
