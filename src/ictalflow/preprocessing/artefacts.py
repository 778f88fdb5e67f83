"""Pay for an artefact on some contacts with those contacts, or with that time on all of them."""

import bisect
from collections.abc import Collection, Mapping, Sequence

from ictalflow.preprocessing.stretches import Cut, Stretch, cut_out, n_samples


def lost_samples(stretches: Sequence[Stretch], cuts: Collection[Cut]) -> int:
    """How much of the stretches the cuts cover."""
    return n_samples(stretches) - n_samples(cut_out(stretches, cuts, 1.0)) if cuts else 0


def overlaps(cuts: Sequence[Cut], start: int, stop: int) -> bool:
    """Whether any of the `merged` cuts covers some of these samples."""
    index = bisect.bisect(cuts, start, key=lambda cut: cut[1])
    return index < len(cuts) and cuts[index][0] < stop


def contacts_to_drop(
    artefacts: Mapping[int, Collection[Cut]],
    stretches: Sequence[Stretch],
    n_contacts: int,
    kept: Collection[int],
) -> list[int]:
    """The contacts whose loss leaves the most contact-seconds, once the others' artefacts are cut.

    The candidates are the worst contact, the worst two, and so on. A tie keeps the contacts.
    """
    for row in kept:
        stretches = cut_out(stretches, artefacts.get(row, ()), 1.0)
    losses = {row: lost_samples(stretches, artefacts[row]) for row in artefacts if row not in kept}
    worst = sorted((row for row in losses if losses[row]), key=lambda row: -losses[row])
    left = [(n_contacts - len(worst)) * n_samples(stretches)]
    for count in reversed(range(len(worst))):
        stretches = cut_out(stretches, artefacts[worst[count]], 1.0)
        left.insert(0, (n_contacts - count) * n_samples(stretches))
    return worst[: left.index(max(left))]
