"""The table of measurements in docs/performance.md."""

from collections.abc import Collection, Sequence
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"
_HEAD = "| `ONLY=` | measurement | value | goal | detail |\n|---|---|---|---|---|\n"
_FIRST = ("seizure", "analyses", "planning", "length", "demo")


def rewrite_rows(name: str, rows: Sequence[Sequence[str]], known: Collection[str]) -> None:
    """Replace one benchmark's rows, and drop those of benchmarks that are gone."""
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(_HEAD)
    lines = rest.splitlines(keepends=True)
    count = next((n for n, line in enumerate(lines) if not line.startswith("|")), len(lines))
    table = [(line.split("`")[1], line) for line in lines[:count]]
    table = [(own, line) for own, line in table if own != name and own in known]
    for row in rows:
        cells = " | ".join(cell.replace("|", "/") for cell in row)
        table.append((name, f"| `{name}` | {cells} |\n"))
    table.sort(key=lambda pair: ((*_FIRST, pair[0]).index(pair[0]), pair[0]))
    body = "".join([*(line for _, line in table), *lines[count:]])
    PAGE.write_text(before + _HEAD + body, encoding="utf-8")
