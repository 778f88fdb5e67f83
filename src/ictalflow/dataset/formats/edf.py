"""What MNE does not check or keep of an EDF or BDF header: length, rates, units and gaps."""

import re
from dataclasses import dataclass
from pathlib import Path

from ictalflow.dataset.bids.events import Event
from ictalflow.dataset.faults import Fault

_ANNOTATION_LABELS = ("EDF Annotations", "BDF Annotations")


@dataclass(frozen=True)
class EdfHeader:
    """The signal fields of a header. Patient and recording fields are never read."""

    path: Path
    labels: list[str]
    units: list[str]
    samples: list[int]
    n_records: int
    record_s: float
    sample_bytes: int
    discontinuous: bool

    @property
    def names(self) -> list[str]:
        """The channels that hold signal."""
        return [label for label in self.labels if label not in _ANNOTATION_LABELS]

    def timeline(self) -> tuple[list[float], list[Event]]:
        """The start of each record and the annotations, in seconds from the first record."""
        slots = [n for n, label in enumerate(self.labels) if label in _ANNOTATION_LABELS]
        starts: list[float] = []
        notes: list[tuple[float, float, str]] = []
        with self.path.open("rb") as file:
            for record in range(self.n_records):
                for slot in slots:
                    before = record * sum(self.samples) + sum(self.samples[:slot])
                    file.seek(256 * (len(self.labels) + 1) + before * self.sample_bytes)
                    text = file.read(self.samples[slot] * self.sample_bytes).decode("latin-1")
                    lists = re.findall(r"([+-][\d.]+)(?:\x15([\d.]+))?\x14([^\0]*)", text)
                    if slot == slots[0] and lists:
                        starts.append(float(lists[0][0]))
                    for onset, duration, body in lists:
                        texts = filter(None, body.split("\x14"))
                        notes += [(float(onset), float(duration or 0), text) for text in texts]
        if len(starts) != self.n_records:
            raise Fault(f"{self.path.name} is EDF+D but lacks its records' times. Export it again.")
        events = [Event(onset - starts[0], duration, text) for onset, duration, text in notes]
        return [start - starts[0] for start in starts], events


def read_edf_header(path: Path) -> EdfHeader:
    """Read the header, and refuse a file that holds less than it promises."""
    with path.open("rb") as file:
        fixed = file.read(256).decode("latin-1").replace("\0", " ")
        try:
            count, n_records = int(fixed[252:256]), int(fixed[236:244])
            record_s = float(fixed[244:252].replace(",", "."))
            fields = file.read(256 * max(count, 0))

            def column(offset: int, width: int) -> list[str]:
                cells = (fields[offset * count + n * width :][:width] for n in range(count))
                return [cell.strip().decode("latin-1") for cell in cells]

            samples = [int(cell.rstrip("\0")) for cell in column(216, 8)]
            if sum(samples) <= 0 or not record_s > 0:
                raise ValueError
        except ValueError:
            raise Fault(
                f"{path.name} has a truncated or damaged EDF header. Copy or export it again."
            ) from None
    sample_bytes = 3 if path.suffix.lower() == ".bdf" else 2
    held = (path.stat().st_size - 256 * (count + 1)) // (sum(samples) * sample_bytes)
    if held < max(n_records, 1):
        raise Fault(
            f"{path.name} is truncated: its header promises {n_records * record_s:g} s but it "
            f"holds {max(held, 0) * record_s:g} s. Copy or export it again."
        )
    gaps = fixed[192:197] in ("EDF+D", "BDF+D")
    return EdfHeader(
        path, column(0, 16), column(96, 8), samples, held, record_s, sample_bytes, gaps
    )
