"""Allow for the dependence between held-out predictions.

Each patient is scored by forests that learnt from the others, and helps to score them in turn.
If patient i's score is the sum of K_ij y_j, then the scores' covariance with the outcomes y is the
sum of K_ij y_i y_j. Each pair enters twice, so with a symmetric K its variance by chance is double
what it is for fixed scores. Any other K gives less, and so does a strong effect.
"""

import math

from scipy import stats

VARIANCE = 2.0


def widening(n_patients: int) -> float:
    """By how much a 95% bootstrap interval that keeps the forests fixed falls short.

    The other two factors are those by which any bootstrap of two small groups does.
    """
    freedom = max(n_patients - 2, 1)
    tails = stats.t.ppf(0.975, freedom) / stats.norm.ppf(0.975)
    return float(tails * math.sqrt(VARIANCE * n_patients / freedom))


def widened(interval: tuple[float, float], centre: float, factor: float) -> tuple[float, float]:
    """Each end of an interval, moved to `factor` times its distance from the estimate."""
    low, high = interval
    more = factor - 1
    return low - more * max(centre - low, 0), high + more * max(high - centre, 0)
