"""Find a table's header below a title or a row of group headings."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice, zip_longest

_TITLE_ROWS = 20
_NUMBER = re.compile(r"[-+]?\d[\d.,]*|n/a")


@lru_cache(maxsize=4096)
def column_key(name: str) -> str:
    """A column's name without its letter case and spacing."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _under(headings: Sequence[str], names: Sequence[str]) -> list[str]:
    """A blank name takes the heading above it, and a repeated one takes it as a prefix."""
    group, joined = "", []
    for above, name in zip_longest(headings, names, fillvalue=""):
        group = above or group
        repeated = name and group and names.count(name) > 1
        joined.append(f"{group}_{name}" if repeated else name or above)
    return joined


def find_header(rows: Sequence[Sequence[str]], keys: Sequence[str]) -> tuple[int, list[str]] | None:
    """The index of the header's last row, and the columns' names. `keys` come best first."""
    top = islice(((n, row) for n, row in enumerate(rows) if any(row)), _TITLE_ROWS)
    found: tuple[int, list[str]] | None = None
    above: list[str] = []
    best = len(keys)
    for index, row in top:
        names = [column_key(cell) for cell in row]
        rank = next((n for n, key in enumerate(keys) if key in names), len(keys))
        if found is None:
            if rank < len(keys):
                repeats = len(set(filter(None, names))) < _filled(names)
                found, best = (index, _under(above, names) if repeats else names), rank
            above = names
            continue
        header = found[1]
        if any(map(_NUMBER.fullmatch, names)):
            break
        # A title or a group heading may use the key's word too: `Patient` above `participant_id`.
        wordy = not any(re.search(r"\d", name) for name in names)
        fuller = _filled(names) > _filled(header) and rank < len(keys) and (rank == best or wordy)
        if rank < best or fuller:
            found, best = (index, _under(header, names) if _filled(header) > 1 else names), rank
            continue
        # A heading that is merged downwards leaves the cell below it blank.
        pairs = list(zip_longest(header, names, fillvalue=""))
        keyless = not any(name for heading, name in pairs if heading == keys[best])
        if keyless and any(name and not heading for heading, name in pairs):
            found = index, _under(header, names)
        elif _filled(header) > 1:
            break
    return found
