"""Read a table as people save it: any common encoding, separator, letter case or title."""

import codecs
import csv
import io
import json
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ictalflow.dataset.faults import Fault

FORMULA_STARTS = ("=", "+", "-", "@")
_MISSING = {"", "n/a", "na", "nan", "#n/a", "null", "none", "-", "n.a."}
_YES = {"yes", "y", "true", "t", "1", "1.0", "1,0", "x"}
_NO = {"no", "n", "false", "f", "0", "0.0", "0,0"}
_LEGACY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_TITLE_LINES = 20
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


def is_missing(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return cell.lower() in _MISSING


def column_key(name: str) -> str:
    """A column's name without its letter case and spacing."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


@dataclass(frozen=True)
class Table:
    """Trimmed text cells under lower-case column names."""

    path: Path
    columns: tuple[str, ...]
    rows: tuple[dict[str, str], ...]
    decimal_comma: bool = False

    def find(self, names: Sequence[str]) -> str | None:
        """The first of `names` that is a column."""
        return next((key for key in map(column_key, names) if key in self.columns), None)

    def number(self, row: dict[str, str], column: str) -> float | None:
        """A cell as a number, or None where it is missing."""
        cell = row.get(column, "")
        return parse_number(cell, f"{self.path.name}, column {column}", self.decimal_comma)

    def flag(self, row: dict[str, str], column: str) -> bool | None:
        """A cell as yes or no, or None where it is missing."""
        cell = row.get(column, "").lower()
        if is_missing(cell):
            return None
        if cell not in _YES | _NO:
            raise Fault(f"{self.path.name}: column {column} holds {cell!r}. Write yes, no or n/a.")
        return cell in _YES


def parse_number(cell: str, where: str, decimal_comma: bool = False) -> float | None:
    """Read a number with a decimal point or comma; refuse one that could be either."""
    if is_missing(cell):
        return None
    text = cell.replace("\u2212", "-")
    if not decimal_comma and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise Fault(
            f"{where}: the comma in {cell!r} could mark decimals or thousands. "
            "Write it with a decimal point and no grouping."
        )
    try:
        value = float(text.replace(",", ".").replace("_", " "))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        shown = repr(cell) if re.fullmatch(r"[\d\W]+\w{0,3}", cell) else "a cell"
        raise Fault(f"{where}: {shown} is not a number. Write it as 1234.5, or n/a.")
    return value


def read_text(path: Path) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Latin-1, with or without a byte-order mark."""
    try:
        data = path.read_bytes()
    except OSError as error:
        remedy = "Fetch its content." if path.is_symlink() else "Check the path."
        raise Fault(f"{path.name} cannot be read ({error.strerror}). {remedy}") from None
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:200].count(0) > len(data[:200]) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    else:
        # Bytes that are not UTF-8 are read one by one as Latin-1, so a mixed file reads too.
        text = data.decode("utf-8-sig", "surrogateescape").replace("\0", "")
        return text if text.isascii() else text.translate(_LEGACY_BYTES)
    try:
        return data.decode(encoding).replace("\0", "")
    except UnicodeDecodeError:
        raise Fault(f"{path.name} is not readable text. Save it as UTF-8.") from None


def read_json(path: Path) -> dict[str, Any]:
    """A JSON sidecar."""
    try:
        content = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise Fault(
            f"{path.name} is not valid JSON (line {error.lineno}: {error.msg}). Correct it."
        ) from None
    if not isinstance(content, dict):
        raise Fault(f"{path.name} must hold one JSON object. Correct it.")
    return content


def _clean(cell: str) -> str:
    if not cell.isascii() or "\x1a" in cell:
        cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(FORMULA_STARTS) else cell


def split_cells(text: str, separator: str) -> list[list[str]]:
    """The trimmed cells of each row that holds any."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=separator, strict=True))
    except csv.Error:
        rows = None
    # A stray quote in free text would swallow the rows after it: then each line stands alone.
    if rows is None or (
        separator == "\t" and '"' in text and any("\n" in c and "\t" in c for r in rows for c in r)
    ):
        rows = [_split_line(line, separator) for line in re.split(r"\r\n|\r|\n", text)]
    cleaned = ([_clean(cell) for cell in row] for row in rows)
    return [row for row in cleaned if any(row)]


def _split_line(line: str, separator: str) -> list[str]:
    for spaced in (False, True):
        try:
            reader = csv.reader([line], delimiter=separator, strict=True, skipinitialspace=spaced)
            return next(reader, [])
        except csv.Error:
            continue
    return line.split(separator)


def _sheets(path: Path) -> list[list[list[str]]]:
    import openpyxl

    try:
        book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    except Exception as error:
        raise Fault(
            f"{path.name} cannot be opened as a workbook ({type(error).__name__}). "
            "Check the path, or save it as CSV."
        ) from None
    sheets = [
        [["" if cell is None else _clean(str(cell)) for cell in row] for row in sheet.values]
        for sheet in book.worksheets
    ]
    book.close()
    return [[row for row in sheet if any(row)] for sheet in sheets]


def read_table(path: Path, key_columns: Sequence[str]) -> Table:
    """Read a table whose header is the first row that holds one of `key_columns`."""
    keys = {column_key(name) for name in key_columns}
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        readings = (("", sheet) for sheet in _sheets(path))
    else:
        text = read_text(path)
        separators = [mark for mark in "\t;,|" if mark in text] or ["\t"]
        readings = ((mark, split_cells(text, mark)) for mark in separators)
    for separator, rows in readings:
        for index, row in enumerate(rows[:_TITLE_LINES]):
            header = [column_key(cell) for cell in row]
            if keys & set(header):
                return _assemble(path, header, rows[index + 1 :], separator)
    raise Fault(
        f"{path.name} has no header with a column named {' or '.join(key_columns)}. "
        "Add one, and separate the columns with tabs."
    )


def _assemble(path: Path, header: list[str], body: list[list[str]], separator: str) -> Table:
    columns = tuple(name for name in header if name)
    if twice := sorted({name for name in columns if columns.count(name) > 1}):
        raise Fault(f"{path.name} has two columns named {twice[0]}. Remove or rename one.")
    rows = []
    for number, cells in enumerate(body, 1):
        if any(cells[len(header) :]):
            raise Fault(
                f"{path.name}: row {number} below the header has more cells than the header. "
                "Quote cells that hold the separator."
            )
        if column_key(cells[0]) == header[0] and [column_key(cell) for cell in cells] == header:
            continue
        if cells[0].startswith(("#", "```")) and not any(cells[1:]):
            continue
        padded = cells + [""] * (len(header) - len(cells))
        rows.append({name: cell for name, cell in zip(header, padded, strict=False) if name})
    return Table(path, columns, tuple(rows), uses_decimal_comma(body, separator))


def uses_decimal_comma(rows: Sequence[Sequence[str]], separator: str) -> bool:
    """Whether the separator, or a number that can be read one way only, shows decimal commas."""
    cells = [cell for row in rows for cell in row if "," in cell]
    plain = re.compile(r"[+-]?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)")
    return bool(cells) and (separator == ";" or any(map(plain.fullmatch, cells)))
