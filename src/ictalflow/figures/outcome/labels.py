"""Features and outcomes in words."""

from ictalflow.figures.words import OUTCOMES, in_words
from ictalflow.settings.outcome import Baselines

UNKNOWN = "Outcome unknown"


def feature_in_words(name: str) -> str:
    """`highgamma` is High gamma power, and `beta-coherence-degree` Beta coherence degree."""
    power = " power" if name in Baselines().bands_hz else ""
    return in_words(name.replace("-", "_")) + power


def outcome_in_words(cell: str) -> str:
    """The tables' success, failure or unknown."""
    return {"success": OUTCOMES[True], "failure": OUTCOMES[False]}.get(cell, UNKNOWN)
