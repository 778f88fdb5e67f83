"""Each patient's scores against their own chance level, and how alike the markers are."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ictalflow.analyses.comparison.scores import Array, Case, rank_correlation
from ictalflow.analyses.comparison.summary import Cohort, Row
from ictalflow.graph.zones import contiguous_zones

PATIENT_COLUMNS = (
    *("participant_id", "marker", "auc_soz", "drs", "rho_amplitude", "auc_beyond_amplitude"),
    *("p_soz", "p_beyond_amplitude", "p_resected", "n_contacts", "n_soz", "n_resected", "success"),
)
SIMILARITY_COLUMNS = ("first", "second", "n_patients", "spearman", "spearman_q25", "spearman_q75")


def zone_p(case: Case, zone: Array, *measures: Array) -> float:
    """The share of contiguous zones of its size that rank as high as `zone`, counting itself.

    With several measures, it is the largest of their shares.
    """
    known = ~np.isnan(zone + sum(measures))
    inside = zone[known] == 1
    if inside.all() or not inside.any():
        return math.nan
    names = [name for name, kept in zip(case.contacts, known, strict=True) if kept]
    places = None if case.positions is None else case.positions[known]
    zones = np.vstack([inside, contiguous_zones(names, int(inside.sum()), places)])
    sums = [zones @ np.sign(own[known][:, None] - own[known]).sum(axis=1) for own in measures]
    return max(float(np.mean(own >= own[0])) for own in sums)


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
                *(int(valued.sum()), soz, resected, case.success),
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
