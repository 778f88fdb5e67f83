"""The order of recordings and their phase of surgery, judged from their names alone.

Wherever one recording stands for a patient, it is the first in this order.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from ictalflow.dataset.bids.layout import entities_of

Labels = Mapping[str, Sequence[str]]
PHASE_LABELS: Labels = {
    "before": ("preresection", "pre"),
    "during": ("intraresection", "intra"),
    "after": ("postresection", "post"),
}
_PHASES = {"pre": "before", "before": "before", "intra": "during", "during": "during"}
_PHASES |= {"post": "after", "after": "after"}
_SPELLED = re.compile(
    rf"(?:\d*|[is]?eeg|ecog)({'|'.join(_PHASES)})"
    r"(?:resec\w*|res|[rs]x|surg\w*|op(?:day)?|opera\w*|ablat\w*|litt|rftc|thermo\w*|excision"
    r"|lesion\w*|coag\w*)?(?:\d+[a-z]?)?"
)
_RANKS = {"before": 0, None: 0, "during": 1, "after": 2}
_Natural = tuple[str | int, ...]


def phase_of(name: str, labels: Labels = PHASE_LABELS) -> str | None:
    """`before`, `during` or `after` surgery; None where the name does not say.

    `labels` decide, a session's before a task's. Where they list neither, a plain spelling such
    as `ses-postop` or `acq-pre2` does.
    """
    entities = entities_of(name.lower())
    own = [entities[key] for key in ("ses", "task", "acq") if key in entities]
    for label in own:
        for phase, listed in labels.items():
            if any(label == other.lower().rpartition("-")[2] for other in listed):
                return phase
    spelled = [_spelled_phase(label) for label in own]
    # An operation holds recordings from before and after the resection, and they may say so.
    return next((p for p in spelled if p in ("before", "after")), None) or next(
        filter(None, spelled), None
    )


@lru_cache(maxsize=4096)
def _spelled_phase(label: str) -> str | None:
    parts = _SPELLED.fullmatch(label)
    return _PHASES[parts[1]] if parts else None


@lru_cache(maxsize=65536)
def natural(text: str) -> _Natural:
    """A sort key under which `run2` precedes `run10`."""
    return tuple(int(p) if n % 2 else p for n, p in enumerate(re.split(r"(\d+)", text.lower())))


def _label_key(part: str) -> tuple[str, int, _Natural]:
    key, _, label = part.lower().partition("-")
    early, late = label.startswith(("pre", "before")), label.startswith(("post", "after"))
    return key, late - early, natural(label)


def order_key(name: str, labels: Labels = PHASE_LABELS) -> tuple[object, ...]:
    """By patient, then phase of surgery, then each entity: `pre…` first, `post…` last."""
    patient, *parts = name.split("_")
    rank = _RANKS[phase_of(name, labels)]
    return natural(patient), patient, rank, tuple(map(_label_key, parts)), name


def in_order(names: Iterable[str], labels: Labels = PHASE_LABELS) -> list[str]:
    """Recordings' names in their order. `labels` is `Conventions.phases`."""
    return sorted(names, key=lambda name: order_key(name, labels))
