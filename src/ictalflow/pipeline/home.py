"""Where the workflow, its scripts and its presets are."""

from pathlib import Path


def workflow_home() -> Path:
    """The copy inside an installed wheel, or else the checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "bundle" if (package / "bundle").is_dir() else package.parents[1]
