"""Pack a patient's fragility heatmaps for the page, within a fixed size."""

import base64
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.recording import Recording
from ictalflow.results.heatmaps import even_columns, read_heatmap

# At two bytes each, and a third more for base 64, these come to 6.7 MB.
MOST_CELLS = 2_500_000
_GAP = 65535


def _packed(path: Path, recording: Recording, most_cells: int) -> dict[str, Any]:
    heatmap = read_heatmap(path)
    count = len(heatmap.contacts)
    starts, values, width_s = even_columns(heatmap, max(most_cells // count, 1))
    steps = np.where(np.isnan(values), _GAP, np.rint(values * (_GAP - 1))).astype("<u2")
    merged = round(width_s / heatmap.attributes["step_s"])
    window = f"{heatmap.attributes['window_s']:g}-s window"
    try:
        soz = recording.contacts.in_soz(heatmap.contacts)
    except Fault:
        soz = None  # The page gives the fault as the recording's status.
    origin = "onset" if heatmap.onsets_s else "the start of the file"
    return {
        "recording": recording.name,
        "contacts": heatmap.contacts,
        "soz": soz or [False] * count,
        "columns": len(starts),
        "start_s": float(starts[0]),
        "width_s": width_s,
        "onsets_s": heatmap.onsets_s,
        "time_label": f"Time from {origin} (s)",
        "note": f"A column is one {window}, placed at its start."
        if merged == 1
        else f"To keep this page small, a column is the mean of {merged} neighbouring {window}s; "
        f"{path.name} has every one.",
        "steps": base64.b64encode(steps.tobytes()).decode(),
    }


def pack_heatmaps(
    files: Mapping[str, Path], opened: Callable[[str], Recording]
) -> list[dict[str, Any]]:
    """Recordings share `MOST_CELLS`, and what the short ones leave goes to the long ones."""
    packed, left = {}, MOST_CELLS
    for done, name in enumerate(sorted(files, key=lambda name: files[name].stat().st_size)):
        packed[name] = _packed(files[name], opened(name), left // (len(files) - done))
        left -= packed[name]["columns"] * len(packed[name]["contacts"])
    return [packed[name] for name in files]
