"""The files behind a signal, and the checks that need no reader."""

import re
from pathlib import Path

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.tables import read_text

_BRAINVISION_BYTES = {"INT_16": 2, "UINT_16": 2, "INT_32": 4, "IEEE_FLOAT_32": 4}


def require_content(path: Path) -> None:
    """Refuse a link or pointer whose content was never fetched, and an empty file."""
    if path.is_dir():
        return
    start = b""
    if path.exists():
        try:
            with path.open("rb") as file:
                start = file.read(64)
        except OSError as error:
            raise Fault(f"{path.name} cannot be read ({error.strerror}). Check it.") from None
    if not path.exists() or start.startswith((b"/annex/", b"version https://git-lfs")):
        raise Fault(
            f"{path.name} is a git-annex or other link with no content. "
            "Fetch it with `datalad get`, `git annex get` or `git lfs pull`."
        )
    if not start:
        raise Fault(f"{path.name} is empty. Copy or export it again.")


def _brainvision_fields(path: Path) -> dict[str, str]:
    return dict(re.findall(r"(?m)^(\w+)=(.*?)\s*$", read_text(path)))


def brainvision_channels(path: Path) -> list[tuple[str, str]]:
    """Each channel's name and unit. The format defines a blank unit as microvolts."""
    section = re.search(r"(?ims)^\[Channel Infos\](.*?)(?=^\[|\Z)", read_text(path))
    channels = {}
    for number, line in re.findall(r"(?im)^Ch(\d+)\s*=(.*)$", section[1] if section else ""):
        name, _, _, unit = [*line.strip().split(","), "", "", ""][:4]
        channels[int(number)] = (name.replace("\\1", ","), unit.replace("\xc2", "") or "uV")
    return [channels[number] for number in sorted(channels)]


def companions(path: Path) -> list[Path]:
    """The files that exist and hold a part of this signal."""
    files = [path]
    if path.is_dir():
        files = sorted(path.rglob("*"))
    elif path.suffix.lower() == ".vhdr" and path.exists():
        fields = _brainvision_fields(path)
        files += [path.parent / fields[key] for key in ("DataFile", "MarkerFile") if key in fields]
    elif path.suffix.lower() == ".set":
        files.append(path.with_suffix(".fdt"))
    elif "_split-" in path.name:
        files = sorted(path.parent.glob(re.sub(r"_split-\d+", "_split-*", path.name)))
    return [file for file in files if file.is_file()]


def check_brainvision(path: Path) -> None:
    """Refuse a header that points at a missing file, or at less data than it promises."""
    fields = _brainvision_fields(path)
    if "DataFile" not in fields or not fields.get("NumberOfChannels", "").isdecimal():
        raise Fault(f"{path.name} has a truncated or damaged header. Copy or export it again.")
    for key in ("DataFile", "MarkerFile"):
        if fields.get(key):
            target = path.parent / fields[key]
            if not target.exists() and not target.is_symlink():
                raise Fault(
                    f"{path.name} points at a {target.suffix} file that is missing. Restore it, "
                    f"or correct the {key} line if the files were renamed."
                )
            require_content(target)
    data = path.parent / fields["DataFile"]
    if width := _BRAINVISION_BYTES.get(fields.get("BinaryFormat", "")):
        held, spare = divmod(data.stat().st_size, width * max(int(fields["NumberOfChannels"]), 1))
        promised = fields.get("DataPoints", "")
        if spare or (promised.isdecimal() and held < int(promised)):
            raise Fault(
                f"{path.with_suffix(data.suffix).name} is truncated: it ends before the header "
                "says that it should. Copy or export it again."
            )
