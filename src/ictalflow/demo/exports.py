"""Simulated seizures as a clinic would hand them over, for the tutorial: EDF files and a sheet."""

import csv
import sys
from itertools import compress
from pathlib import Path

from edfio import Edf, EdfSignal, Recording

from ictalflow.demo.cohort import OFFSET_S, ONSET_S, SFREQ, simulate_run
from ictalflow.demo.patient import demo_patient

_PATIENTS, _SEED = 10, 0


def write_exports(folder: Path) -> None:
    """A seizure and a table of coordinates for each patient, and `sheet.csv`."""
    folder.mkdir(parents=True)
    rows = []
    for number in range(1, _PATIENTS + 1):
        patient = demo_patient(number, _SEED)
        names, (data, _) = patient.implant.names, simulate_run(patient, "ictal", 1, _SEED)
        signals = [
            EdfSignal(trace, SFREQ, label=name, physical_dimension="uV")
            for name, trace in zip(names, data, strict=True)
        ]
        file, places = f"seizure{number}.edf", f"contacts{number}.csv"
        Edf(signals, recording=Recording(equipment_code="simulated")).write(folder / file)
        points = [(name, *mm.round(1)) for name, mm in zip(names, patient.implant.mm, strict=True)]
        _write_csv(folder / places, [("name", "x", "y", "z"), *points])
        labels = (" ".join(compress(names, flags)) for flags in (patient.soz, patient.resected))
        cells = (ONSET_S, OFFSET_S, *labels, patient.row["outcome"], "SEEG", places, "MNI152")
        rows.append((file, f"sim{number:02d}", *cells))
    header = "file participant onset_s offset_s soz_contacts resected_contacts outcome type"
    _write_csv(folder / "sheet.csv", [(*header.split(), "coordinates", "space"), *rows])


def _write_csv(path: Path, rows: list[tuple[object, ...]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).exists():
        sys.exit("Name a new folder for the simulated files.")
    write_exports(Path(sys.argv[1]))
