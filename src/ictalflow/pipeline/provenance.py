"""A digest of everything that makes a step, which holds wherever its folders are moved."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ictalflow.pipeline.steps import RECORD, recorded_digest
from ictalflow.results.tables import write_json

_REMEMBERED_BYTES = 1_000_000


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:32]


class Provenance:
    """Digests for one results folder. With `remember`, those of large files are kept in it."""

    def __init__(self, results: str, dataset: str | None, remember: bool = True) -> None:
        self._results = Path(results)
        self._stamps = self._results / "work" / "stamps"
        roots = [(results, "RESULTS"), *([(dataset, "DATASET")] if dataset else [])]
        roots += [(json.dumps(root)[1:-1], name) for root, name in roots]
        self._roots = sorted(set(roots), key=lambda pair: -len(pair[0]))
        self._remember = remember
        self._contents: dict[tuple[object, ...], str] = {}

    def _placeless(self, text: str) -> str:
        for root, name in self._roots:
            text = text.replace(root, name)
        return text

    def _file(self, path: Path) -> str:
        """A file is read whole, and again only when its size or dates have changed."""
        stat = path.stat()
        state = [stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns]
        if known := self._contents.get(key := (path, *state)):
            return known
        note = self._results / "work" / "sources" / f"{_digest(self._placeless(str(path)))}.json"
        large = stat.st_size > _REMEMBERED_BYTES
        with suppress(OSError, ValueError):
            if large and (noted := json.loads(note.read_bytes()))[:-1] == state:
                return self._contents.setdefault(key, noted[-1])
        with path.open("rb") as file:
            self._contents[key] = hashlib.file_digest(file, "sha256").hexdigest()
        if large and self._remember:
            with suppress(OSError):
                write_json(note, [*state, self._contents[key]])
        return self._contents[key]

    def of_input(self, given: str) -> str:
        """An earlier step's recorded digest, or the digest of a file's or a folder's contents."""
        path = Path(given)
        try:
            if path.parent == self._stamps:
                return path.name
            if not path.is_dir():
                return self._file(path)
            if (path / RECORD).exists():
                return recorded_digest(path)
            files = sorted(file for file in path.rglob("*") if file.is_file())
            return _digest([(os.path.relpath(file, path), self._file(file)) for file in files])
        except OSError:
            return "unreadable"

    def of_step(
        self,
        script: str,
        wildcards: Mapping[str, str],
        params: Mapping[str, Any],
        inputs: Iterable[str],
    ) -> str:
        """The digest of a step, given those of its inputs."""
        values = {name: self._placeless(str(value)) for name, value in params.items()}
        return _digest([script, sorted(wildcards.items()), sorted(values.items()), list(inputs)])
