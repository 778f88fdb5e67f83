"""Whether a recording has the onset zone and the seizure that the forest needs."""

from collections.abc import Sequence

from ictalflow.dataset.recording import Recording


def why_no_contrast(soz: Sequence[bool] | None) -> str | None:
    """Why the usable contacts do not divide into an onset zone and the rest."""
    if not soz or not any(soz):
        return "No usable contact is labelled as onset zone."
    if all(soz):
        return "Every usable contact is labelled as onset zone, so there is none to compare."
    return None


def why_no_zone(recording: Recording) -> str | None:
    """The same, from the sidecars."""
    if not any(recording.label_sources("soz")):
        return "No contact is labelled as onset zone."
    good = [channel.name for channel in recording.listed_channels or () if not channel.dropped]
    return why_no_contrast(recording.contacts.in_soz(good)) if good else None


def why_no_seizure(recording: Recording, before_s: float, step_s: float) -> str | None:
    """Why no seizure can fill the window, as far as the sidecars tell."""
    seizures = recording.known_seizures
    if not seizures:
        between = recording.entry.entities.get("task", "").lower().startswith("interictal")
        if between:
            return "It is interictal, and has no marked seizure onset."
        return None if seizures is None else "It has no marked seizure onset."
    latest_s = max(one.onset_s for one in seizures)
    if latest_s + step_s < before_s:
        return (
            f"It has {latest_s:.3g} s of signal before its onset, and outcome.window.before_s asks "
            f"for {before_s:g}."
        )
    return None
