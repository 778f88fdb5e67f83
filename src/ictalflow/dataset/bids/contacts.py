"""Onset-zone and resection labels, looked up by contact name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ictalflow.dataset.names import members


@dataclass(frozen=True)
class Contacts:
    """A recording's labels. A label is None where no source gives it, which is not "no"."""

    names: frozenset[str]
    soz: frozenset[str] | None = None
    resected: frozenset[str] | None = None
    notes: tuple[str, ...] = ()

    def in_soz(self, names: Iterable[str]) -> list[bool] | None:
        """Which of `names` lie in the onset zone. A bipolar pair does if either contact does."""
        return self._flags(self.soz, names)

    def in_resection(self, names: Iterable[str]) -> list[bool] | None:
        """Which of `names` were removed. A bipolar pair was if either contact was."""
        return self._flags(self.resected, names)

    def columns(self, names: Sequence[str]) -> dict[str, Sequence[bool | None]]:
        """The `soz` and `resected` columns of a table with a row per name."""
        unknown = [None] * len(names)
        return {
            "soz": self.in_soz(names) or unknown,
            "resected": self.in_resection(names) or unknown,
        }

    def _flags(self, labelled: frozenset[str] | None, names: Iterable[str]) -> list[bool] | None:
        if labelled is None:
            return None
        return [not labelled.isdisjoint(members(name, self.names)) for name in names]
