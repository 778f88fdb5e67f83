"""The files of the demo's scalp cohort, known before they exist."""

GROUPS = {f"sub-simscalp{n + 1:02d}": ("patient", "control")[n % 2] for n in range(8)}
SIGNAL_PATHS = {person: f"{person}/eeg/{person}_task-rest_eeg.vhdr" for person in GROUPS}
