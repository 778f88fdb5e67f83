"""Read a table as people save it: any common encoding, separator, letter case or title."""

import codecs
import csv
import gc
import io
import json
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.headers import column_key as column_key
from ictalflow.dataset.headers import find_header
from ictalflow.dataset.workbooks import read_sheets

MAX_BYTES = 200 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 2048
FORMULA_STARTS = ("=", "+", "-", "@")
_MISSING = {"", "n/a", "na", "nan", "#n/a", "null", "none", "-", "n.a."}
_YES = re.compile(r"yes|y|true|t|x|1([.,]0+)?|ja|oui|s[ií]|wahr|vrai|\u2713")
_NO = re.compile(r"no|n|false|f|0([.,]0+)?|nein|nee|non|falsch|faux")
_LEGACY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


def is_missing(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return cell.lower() in _MISSING


@lru_cache(maxsize=4096)
def as_flag(cell: str) -> bool | None:
    """A cell that says yes or no; None for any other."""
    text = cell.lower()
    return True if _YES.fullmatch(text) else False if _NO.fullmatch(text) else None


@dataclass(frozen=True)
class Table:
    """Trimmed text cells under lower-case column names.

    `lines` numbers the rows as a spreadsheet would, and `notes` say what of the file was not read.
    """

    path: Path
    columns: tuple[str, ...]
    rows: tuple[dict[str, str], ...]
    decimal_comma: bool = False
    lines: Sequence[int] = ()
    notes: tuple[str, ...] = ()

    @cached_property
    def _lines(self) -> dict[int, int]:
        fitting = self.lines if len(self.lines) == len(self.rows) else ()
        return dict(zip(map(id, self.rows), fitting, strict=False))

    def line(self, row: dict[str, str]) -> int | None:
        """A row's number in the file."""
        return self._lines.get(id(row))

    def where(self, row: dict[str, str]) -> str:
        """The file and the row, for a message."""
        line = self.line(row)
        return f"{self.path.name}, row {line}" if line else self.path.name

    def values(self, column: str) -> set[str]:
        """The distinct cells of a column, but for those that are missing."""
        return {cell for cell in {row[column] for row in self.rows} if not is_missing(cell)}

    def find(self, names: Sequence[str]) -> str | None:
        """The first of `names` that is a column."""
        return next((key for key in map(column_key, names) if key in self.columns), None)

    def number(self, row: dict[str, str], column: str) -> float | None:
        """A cell as a number, or None where it is missing."""
        cell = row.get(column, "")
        try:
            return parse_number(cell, "", self.decimal_comma)
        except Fault as fault:
            raise Fault(f"{self.where(row)}, column {column}{fault}") from None

    def flag(self, row: dict[str, str], column: str) -> bool | None:
        """A cell as yes or no, or None where it is missing."""
        cell = row.get(column, "").lower()
        if is_missing(cell):
            return None
        if (flag := as_flag(cell)) is None:
            raise Fault(f"{self.where(row)}: column {column} holds {cell!r}. Write yes, no or n/a.")
        return flag


def parse_number(cell: str, where: str, decimal_comma: bool = False) -> float | None:
    """Read a number with a decimal point or comma; refuse one that could be either."""
    if is_missing(cell):
        return None
    text = cell.replace("\u2212", "-")
    if "," in text and not decimal_comma and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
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
        if path.stat().st_size > MAX_BYTES:
            raise Fault(f"{path.name} is larger than 200 MB, the limit for a table. Shorten it.")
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
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8-sig").replace("\0", "")
        # Bytes that are not UTF-8 are read one by one as Latin-1, so a mixed file reads too.
        text = data.decode("utf-8-sig", "surrogateescape")
        return text.replace("\0", "").translate(_LEGACY_BYTES)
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


def _split(text: str, separator: str) -> list[list[str]]:
    """The trimmed cells of each row, blank rows included."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if '"' not in text:
        rows = [line.split(separator) for line in text.split("\n")]
        # Most tables are written by programs, and have nothing to trim.
        untidy = ("'", "\x1a", " \n", "\n ", f" {separator}", f"{separator} ")
        plain = text.replace("\u00b5", "").isascii() and (separator == "\t" or "\t" not in text)
        if plain and " " not in (text[:1], text[-1:]) and not any(m in text for m in untidy):
            return rows
    else:
        try:
            rows = list(csv.reader(io.StringIO(text), delimiter=separator, strict=True))
        except csv.Error:
            rows = []
        # A stray quote in free text would swallow the rows after it: then each line stands alone.
        swallowed = separator == "\t" and any("\n" in c and "\t" in c for r in rows for c in r)
        if swallowed or not rows:
            rows = [_split_line(line, separator) for line in text.split("\n")]
    return [[_clean(cell) for cell in row] for row in rows]


def split_cells(text: str, separator: str) -> list[list[str]]:
    """The trimmed cells of each row that holds any."""
    return [row for row in _split(text, separator) if any(row)]


def _split_line(line: str, separator: str) -> list[str]:
    for spaced in (False, True):
        try:
            reader = csv.reader([line], delimiter=separator, strict=True, skipinitialspace=spaced)
            return next(reader, [])
        except csv.Error:
            continue
    return line.split(separator)


def _read_workbook(path: Path, keys: Sequence[str]) -> Iterator[Table]:
    sheets = {
        name: [[_clean(cell) for cell in row] for row in rows]
        for name, rows in read_sheets(path).items()
    }
    headers = {name: found for name in sheets if (found := find_header(sheets[name], keys))}
    for name, header in headers.items():
        notes = tuple(
            f"{path.name}: sheet {other} was not read. Move its rows to sheet {name} to use them."
            for other in headers
            if other != name
        )
        yield _assemble(path, sheets[name], header, False, notes)


def _read_delimited(path: Path, keys: Sequence[str]) -> Iterator[Table]:
    text = read_text(path)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + 1:
        raise Fault(f"{path.name} has more than {MAX_ROWS:,} rows. Keep the rows that you need.")
    for separator in [mark for mark in "\t;,|" if mark in text] or ["\t"]:
        rows = _split(text, separator)
        if header := find_header(rows, keys):
            comma = "," in text and uses_decimal_comma(rows[header[0] + 1 :], separator)
            yield _assemble(path, rows, header, comma)


def read_table(path: Path, key_columns: Sequence[str]) -> Table:
    """Read a text table or a workbook, whose header holds one of `key_columns`."""
    kind = path.suffix.lower()
    if kind in (".xls", ".ods", ".numbers"):
        raise Fault(f"{path.name} is of a format that cannot be read. Save it as xlsx or CSV.")
    read = _read_workbook if kind in (".xlsx", ".xlsm") else _read_delimited
    # Rows hold no cycles, and searching them for some would take longer than reading them.
    collecting = gc.isenabled()
    gc.disable()
    try:
        for table in read(path, [column_key(name) for name in key_columns]):
            return table
    finally:
        if collecting:
            gc.enable()
    raise Fault(
        f"{path.name} has no header with a column named {' or '.join(key_columns[:4])}. "
        "Add one, and separate the columns with tabs."
    )


def _assemble(
    path: Path,
    cells: list[list[str]],
    found: tuple[int, list[str]],
    decimal_comma: bool,
    notes: tuple[str, ...] = (),
) -> Table:
    index, header = found
    columns, width = tuple(filter(None, header)), len(header)
    if len(columns) > MAX_COLUMNS:
        raise Fault(f"{path.name} has more than {MAX_COLUMNS:,} columns. Keep those that you need.")
    if twice := [name for name, count in Counter(columns).items() if count > 1]:
        raise Fault(f"{path.name} has two columns named {twice[0]}. Remove or rename one.")
    rows, lines, repeat = [], [], cells[index][:width]
    for line, row in enumerate(cells[index + 1 :], index + 2):
        if not any(row) or (row[0].startswith(("#", "```")) and not any(row[1:])):
            continue
        if len(row) != width:
            if any(row[width:]):
                raise Fault(
                    f"{path.name}, row {line} has more cells than the header. "
                    "Quote cells that hold the separator."
                )
            row = (row + [""] * width)[:width]
        if row[0] == repeat[0] and row[: len(repeat)] == repeat:
            continue
        rows.append(dict(zip(header, row, strict=False)))
        lines.append(line)
    if "" in header:
        for named in rows:
            del named[""]
    return Table(path, columns, tuple(rows), decimal_comma, lines, notes)


def uses_decimal_comma(rows: Sequence[Sequence[str]], separator: str) -> bool:
    """Whether the separator, or a number that can be read one way only, shows decimal commas."""
    cells = [cell for row in rows for cell in row if "," in cell]
    plain = re.compile(r"[+-]?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)")
    return bool(cells) and (separator == ";" or any(map(plain.fullmatch, cells)))
