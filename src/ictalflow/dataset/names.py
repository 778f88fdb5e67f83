"""Join contacts by name: exactly first, then by a normal form where that is one to one."""

import difflib
import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import lru_cache

from ictalflow.dataset.faults import Fault

_NOT_BRAIN = re.compile(
    r"\$?([lr]?(ecg|ekg|emg|eog)[lr]?\d*|dc\d+|(event|trig|trigger|mark|marker|sti|stim)\d*"
    r"|status|[eb]dfannotations|spo2|sao2|etco2|co2wave|osat|pleth|pulse|resp\d*|photic|ref\d*)"
)
_MAX_RANGE = 1024


@lru_cache(maxsize=65536)
def normal_form(name: str) -> str:
    """`EEG LG 01-Ref` becomes `lg1`. Primes and `$` stay, since they name other contacts."""
    text = re.sub("[\u2019\u2032`\u00b4]", "'", name.strip().lower())
    text = re.sub(r"^(pol|eeg|seeg|ecog|ieeg)[\s_]+(?=\D)", "", text)
    text = re.sub(r"[\s_-]+ref$", "", text)
    text = re.sub(r"(?<!\d)0+(?=\d)", "", text)
    # A mark between two numbers keeps LAF1-2 apart from LAF12.
    text = re.sub(r"(?<=\d)[\s._-]+(?=\d)", "/", text)
    return re.sub(r"[\s._-]+", "", text)


def is_not_brain(name: str) -> bool:
    """Whether this is a well-known name of a heart, muscle, DC or event channel."""
    return bool(_NOT_BRAIN.fullmatch(normal_form(name))) or bool(
        re.match(r"(ecg|ekg|emg|eog)[\s_-]", name.lower())
    )


def match(wanted: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """Map each wanted name to its known one, leaving out those with none or several."""
    names = list(dict.fromkeys(wanted))
    exact = set(known) & set(names)
    matched = {name: name for name in names if name in exact}
    forms: defaultdict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, group in enumerate((names, known)):
        for name in group:
            if name not in exact:
                forms[normal_form(name)][side].append(name)
    for ours, theirs in forms.values():
        if len(ours) == len(theirs) == 1:
            matched[ours[0]] = theirs[0]
    return {name: matched[name] for name in names if name in matched}


def near_matches(name: str, known: Collection[str]) -> str:
    """A hint that lists the known names most like `name`."""
    form = normal_form(name)
    likeness = {
        other: difflib.SequenceMatcher(None, form, normal_form(other)).ratio() for other in known
    }
    near = [other for other in sorted(known, key=lambda k: -likeness[k]) if likeness[other] >= 0.5]
    return f"nearest: {', '.join(near[:3])}" if near else "nothing is near"


def resolve(wanted: Iterable[str], known: Collection[str], source: str) -> list[str]:
    """The known name of each labelled contact. One that matches nothing is a fault."""
    found, lost = [], []
    for name in wanted:
        if matched := match([name], known):
            found.append(matched[name])
        else:
            lost.append(f"{name} ({near_matches(name, known)})")
    if lost:
        more = f" and {len(lost) - 5} more" if len(lost) > 5 else ""
        raise Fault(
            f"{source}: no single contact matches {', '.join(lost[:5])}{more}. "
            "Spell the names as in channels.tsv."
        )
    return list(dict.fromkeys(found))


def expand_shorthand(text: str, known: Collection[str], source: str) -> list[str]:
    """Expand `TT1-6; AST1-2, mst1-2` or `ATT1,2`. A contact's own name is never a range."""
    names: list[str] = []
    stem = ""
    text = re.sub(r"\s*[-\u2013\u2014]\s*", "-", text)
    for part in filter(None, map(str.strip, re.split(r"[;,\n]", text))):
        for token in [part] if match([part], known) else re.split(r"(?<=\d)\s+", part):
            parsed = re.fullmatch(r"(.*?)(\d+)-(?:\1)?(\d+)", token, re.IGNORECASE)
            single = re.fullmatch(r"(.*?)(\d+)", token)
            if parsed and not match([token], known):
                stem, first, last = parsed[1] or stem, int(parsed[2]), int(parsed[3])
                if not 0 <= last - first < _MAX_RANGE:
                    raise Fault(f"{source}: {token!r} is not a rising range. Write it as G1-4.")
                names += [f"{stem}{number}" for number in range(first, last + 1)]
            elif single and token not in known:
                stem = single[1] or stem
                names.append(stem + single[2])
            else:
                stem = single[1] if single else ""
                names.append(token)
    return resolve(names, known, source)


def stem_and_number(name: str) -> tuple[str, int] | None:
    """A contact's electrode, in normal form, and its number on it; None if it has no number."""
    parts = re.fullmatch(r"(.*?)(\d+)('?)", normal_form(name))
    return (parts[1] + parts[3], int(parts[2])) if parts else None


def bipolar_pairs(names: Collection[str]) -> list[tuple[str, str]]:
    """Contacts with the same stem and consecutive numbers, in the order of the first."""
    numbered: dict[tuple[str, int, str], str] = {}
    for name in names:
        if parts := re.fullmatch(r"(.*?)(\d+)('?)", normal_form(name)):
            numbered[parts[1], int(parts[2]), parts[3]] = name
    return [
        (name, numbered[stem, number + 1, prime])
        for (stem, number, prime), name in numbered.items()
        if (stem, number + 1, prime) in numbered
    ]


def members(name: str, known: Collection[str]) -> tuple[str, ...]:
    """The contact itself, or the two contacts of a bipolar pair such as `G1-G2`."""
    if name not in known:
        for dash in re.finditer("-", name):
            first, second = name[: dash.start()], name[dash.end() :]
            if first in known and second in known:
                return first, second
    return (name,)
