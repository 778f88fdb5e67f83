"""Settings as phrases, and the works that the methods cite."""

from collections.abc import Iterable, Mapping

from ictalflow.settings.base import Span

# A work is listed when a paragraph holds its key.
REFERENCES = {
    "Bear et al. 2023": "Bear JJ, Sargent JL, O'Neill BR, et al. (2023). Spike-associated networks "
    "predict postsurgical outcomes in children with refractory epilepsy. Journal of Clinical "
    "Neurophysiology 40(2):123-129. doi:10.1097/WNP.0000000000000876",
    "Conrad et al. 2020": "Conrad EC, Bernabei JM, Kini LG, et al. (2020). The sensitivity of "
    "network statistics to incomplete electrode sampling on intracranial EEG. Network "
    "Neuroscience 4(2):484-506. doi:10.1162/netn_a_00131",
    "Hatlestad-Hall et al. 2021": "Hatlestad-Hall C, Bru\u00f1a R, Syvertsen MR, et al. (2021). "
    "Source-level EEG and graph theory reveal widespread functional network alterations in focal "
    "epilepsy. Clinical Neurophysiology 132(7):1663-1676. doi:10.1016/j.clinph.2021.04.008",
    "Janca et al. 2015": "Janca et al. (2015). Brain Topography. doi:10.1007/s10548-014-0379-1",
    "Li 2021": "Li A (2021). Localizing the epileptogenic zone: a dynamical systems perspective. "
    "PhD dissertation, Johns Hopkins University.",
    "Tzourio-Mazoyer et al. 2002": "Tzourio-Mazoyer et al. (2002). NeuroImage. "
    "doi:10.1006/nimg.2001.0978",
    "Wang et al. 2020": "Wang Y, Sinha N, Schroeder GM, et al. (2020). Interictal intracranial "
    "electroencephalography for predicting surgical success: the importance of space and time. "
    "Epilepsia 61:1417-1426. doi:10.1111/epi.16580",
}


def listed(items: Iterable[str | float]) -> str:
    """`a, b and c`."""
    *others, last = (item if isinstance(item, str) else f"{item:g}" for item in items)
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    """`1 recording`, `2 recordings`."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def band(edges_hz: tuple[float, float]) -> str:
    """Such as `4 to 8 Hz`."""
    return f"{edges_hz[0]:g} to {edges_hz[1]:g} Hz"


def bands(by_name: Mapping[str, tuple[float, float]]) -> str:
    """Each band's name and edges."""
    return listed(f"{name.replace('_', ' ')} ({band(edges)})" for name, edges in by_name.items())


def span(span_s: Span, origin: str = "the start of the file") -> str:
    """The part of a recording that a span chooses."""
    if span_s == (None, None):
        return "the whole recording"
    first = "the start" if span_s[0] is None else f"{span_s[0]:g} s"
    last = "the end" if span_s[1] is None else f"{span_s[1]:g} s"
    return f"{first} to {last}, counted from {origin}"
