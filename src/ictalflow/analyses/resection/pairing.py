"""Which recordings are compared, judged from their names alone. Imports nothing heavy."""

from collections.abc import Iterable
from dataclasses import dataclass

from ictalflow.dataset.bids.layout import entities_of
from ictalflow.settings.resection import Phases


@dataclass(frozen=True)
class Pair:
    """A recording from before surgery, and a later one whose `phase` is `during` or `after`."""

    before: str
    later: str
    phase: str


def phase_of(name: str, phases: Phases) -> str | None:
    """The phase that a recording's session, or else its task, is labelled with."""
    entities, labels = entities_of(name), phases.labels()
    own = (entities.get(key, "").lower() for key in ("ses", "task"))
    return next((phase for label in own for phase in labels if label in labels[phase]), None)


def _closest(later: str, candidates: list[str]) -> list[str]:
    own = entities_of(later).items()
    shared = {name: len(own & entities_of(name).items()) for name in candidates}
    return [name for name in candidates if shared[name] == max(shared.values())]


def pair_up(names: Iterable[str], phases: Phases) -> tuple[dict[str, list[Pair]], dict[str, str]]:
    """Each patient's pairs, and why each other recording is in none.

    A later recording goes with the earlier one that shares most entities with it, such as the run.
    """
    phase = {name: phase_of(name, phases) for name in names}
    earlier: dict[str, list[str]] = {}
    for name in phase:
        if phase[name] == "before":
            earlier.setdefault(name.partition("_")[0], []).append(name)
    pairs: dict[str, list[Pair]] = {}
    reasons = {}
    for name, own in phase.items():
        patient = name.partition("_")[0]
        if own is None:
            reasons[name] = "Neither its session nor its task is listed under resection.phases."
        elif own == "before":
            reasons[name] = "No recording during or after surgery goes with it."
        elif len(closest := _closest(name, earlier.get(patient, []))) == 1:
            pairs.setdefault(patient, []).append(Pair(closest[0], name, own))
        elif closest:
            reasons[name] = (
                f"It could go with {' or '.join(closest)}. List all but one of them under exclude."
            )
        else:
            reasons[name] = "The patient has no recording from before surgery."
    paired = set(recordings_of(pair for own in pairs.values() for pair in own))
    return pairs, {name: reason for name, reason in reasons.items() if name not in paired}


def recordings_of(pairs: Iterable[Pair]) -> list[str]:
    """Every recording in `pairs`, once."""
    return list(dict.fromkeys(name for pair in pairs for name in (pair.before, pair.later)))
