"""Write and read result tables and JSON. Tables are UTF-8 TSV with `n/a`."""

import csv
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ictalflow.dataset.texts import FORMULA_STARTS

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1
MISSING = "n/a"
_TEXT_COLUMNS = ("participant_id", "recording", "contact", "source", "target", "reason")
_FLAG_COLUMNS = ("soz", "resected")


def _cell(value: Any) -> str:
    if hasattr(value, "item"):
        value = value.item()
    if isinstance(value, str):
        text = " ".join(value.splitlines()).replace("\t", " ")
        # A spreadsheet would run such a cell as a formula. `_unguarded` undoes this.
        return f"'{text}" if text.startswith(FORMULA_STARTS) else text or MISSING
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return MISSING if math.isnan(value) else f"{value:.10g}"
    return MISSING if value is None or str(value) in ("<NA>", "NaT") else str(value)


def _unguarded(cell: Any) -> Any:
    guarded = isinstance(cell, str) and cell[:1] == "'" and cell[1:].startswith(FORMULA_STARTS)
    return cell[1:] if guarded else cell


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step, so that a reader never sees half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    partial.write_text(text, encoding="utf-8", newline="\n")
    partial.replace(path)


def write_json(path: Path, content: object) -> None:
    """Write indented JSON."""
    write_text(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")


def _text(rows: Iterable[Iterable[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell

    return "".join("\t".join(map(quoted, row)) + "\n" for row in rows)


def _write_cells(path: Path, rows: Iterable[Iterable[str]]) -> None:
    write_text(path, _text(rows))


def table_text(rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> str:
    """Mappings as the text of a table."""
    body = ([_cell(row.get(column)) for column in columns] for row in rows)
    return _text([map(_cell, columns), *body])


def write_rows(path: Path, rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> None:
    """Write mappings as a table, without pandas."""
    write_text(path, table_text(rows, columns))


def write_table(path: Path, table: "pd.DataFrame") -> None:
    """Write a data frame without its index. Numbers keep ten significant digits."""
    body = (map(_cell, row) for row in table.itertuples(index=False, name=None))
    _write_cells(path, [map(_cell, table.columns), *body])


def read_cells(path: Path) -> list[dict[str, str]]:
    """A result table's cells as written, without pandas."""
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def merge_tables(path: Path, parts: Iterable[Path], columns: Sequence[str]) -> None:
    """Stack result tables cell for cell. Columns beyond `columns` follow them."""
    stack_cells(path, [row for part in parts for row in read_cells(part)], columns)


def stack_cells(path: Path, rows: Sequence[Mapping[str, str]], columns: Sequence[str]) -> None:
    """Write rows from `read_cells` as they are, with `n/a` where one lacks a column."""
    header = list(dict.fromkeys([*columns, *(key for row in rows for key in row)]))
    _write_cells(path, [header, *([row.get(key, MISSING) for key in header] for row in rows)])


def read_result(path: Path) -> "pd.DataFrame":
    """Read a result table. Names stay text, even `NA` or `1`; labels are nullable booleans."""
    import pandas as pd

    types = dict.fromkeys(_TEXT_COLUMNS, "str") | dict.fromkeys(_FLAG_COLUMNS, "boolean")
    table = pd.read_csv(path, sep="\t", dtype=types, na_values=[MISSING], keep_default_na=False)
    for column in table.columns:
        if pd.api.types.is_string_dtype(table[column]) and len(table):
            table[column] = table[column].map(_unguarded)
    return table.rename(columns=_unguarded)
