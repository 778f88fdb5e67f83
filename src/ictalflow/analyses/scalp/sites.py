"""The electrode that each scalp channel's name stands for. Imports nothing heavy."""

import re
from collections import Counter
from collections.abc import Sequence

from ictalflow.dataset.names import normal_form

# Silverman's anterior temporal electrodes, whose places FT9 and FT10 approximate.
_SAME_PLACE = {"t1": "FT9", "t2": "FT10"}
AUXILIARY = re.compile(r"exg\d|[hv]eog[lr]?|gsr\d|erg\d|plet|temp")
_UNSTATED = ("", "ref", "org")
# Any name of the 10-05 system or of a numbered cap, and some that are neither.
_CAP_NAME = re.compile(r"([a-h]|[afcpot]{1,3}|o?i|[mn])(z|\d+h?)")


def scalp_sites(names: Sequence[str]) -> dict[str, str]:
    """Each channel's electrode, without the reference that most share, as in `Fp1-LE`.

    A channel that names another reference is left out, since sources need one for all.
    """
    halves = {name: name.partition("-") for name in names}
    suffixes = {name: normal_form(half[2]) for name, half in halves.items()}
    usual, count = next(iter(Counter(suffixes.values()).most_common()), ("", 0))
    shared = (*_UNSTATED, usual) if 2 * count > len(names) else _UNSTATED
    sites = {name: half[0] for name, half in halves.items() if suffixes[name] in shared}
    taken = {normal_form(site) for site in sites.values()}
    for name, site in sites.items():
        if (same := _SAME_PLACE.get(normal_form(site))) and same.lower() not in taken:
            sites[name] = same
    return sites


def on_no_cap(names: Sequence[str]) -> list[str]:
    """The channels that no standard cap has, by their names."""
    sites = scalp_sites(names)
    return [name for name in names if not _CAP_NAME.fullmatch(normal_form(sites.get(name, "")))]
