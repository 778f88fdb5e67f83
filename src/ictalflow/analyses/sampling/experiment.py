"""The removals made in one network, and the rows of results that they give."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from ictalflow.analyses.sampling.networks import Graph
from ictalflow.analyses.sampling.tables import REGIONAL
from ictalflow.dataset.recording import Recording
from ictalflow.dynamics.threads import map_chunks
from ictalflow.graph import stability, subsampling
from ictalflow.graph.measures import GLOBAL, NODAL, Backend, measure_stack
from ictalflow.graph.subsampling import Masks
from ictalflow.graph.weights import FEWEST_CONTACTS
from ictalflow.settings.sampling import Removal
from ictalflow.streams import stream

Array = NDArray[np.float64]
Draws = dict[str, Array]
Rows = Iterator[tuple[str, dict[str, Any]]]
METRICS = (*NODAL, *GLOBAL)
_DISCONNECTED = "The whole network is disconnected."
_CONSTANT = "The metric does not vary."
_ZONE_NAMES = {"soz": "onset-zone", "resected": "resected"}


def _mean(values: Array) -> float:
    defined = values[np.isfinite(values)]
    return float(defined.mean()) if len(defined) else np.nan


class Experiment:
    """One network's jackknife. `rows` yields (table, row), and `notes` says what was left out.

    A recording's networks all get the same random removals, so that they can be compared.
    """

    def __init__(
        self,
        recording: Recording,
        graph: Graph,
        settings: Removal,
        seed: int,
        backend: Backend,
        threads: int,
    ) -> None:
        self._graph, self._settings, self._backend, self._threads = (
            graph,
            settings,
            backend,
            threads,
        )
        self._stream = lambda *purpose: stream(seed, "sampling", recording.name, *purpose)
        self._size = len(graph.contacts)
        labels = recording.contacts.columns(graph.contacts)
        self._zones = {zone: np.array(flags, dtype=bool) for zone, flags in labels.items()}
        placed = recording.positions
        self.mm = np.array(
            placed.of(graph.contacts) if placed else np.full((self._size, 3), np.nan)
        )
        self._placed = np.isfinite(self.mm).all(axis=1)
        self._distances = cdist(self.mm, self.mm)
        self.whole = {k: v[0] for k, v in measure_stack(graph.weights[None], backend).items()}
        self.connected = bool(self.whole["synchronizability"] > 0)
        self.notes = [*recording.contacts.notes, *(placed.notes if placed else ())]
        if not self._placed.any():
            self.notes.append("With no coordinates, it has no contiguous removal or regions.")
        elif not self._placed.all():
            unplaced = self._names(~self._placed)
            self.notes.append(f"With no position, these join no group or region: {unplaced}.")

    def _names(self, chosen: NDArray[Any]) -> str:
        return ", ".join(np.array(self._graph.contacts)[chosen])

    def _in_chunks(self, work: Callable[[Masks], Any], removed: Masks) -> list[Any]:
        return map_chunks(lambda run: work(removed[run]), len(removed), self._size, self._threads)

    def _measure(self, removed: Masks) -> Draws:
        weights = self._graph.weights
        parts = self._in_chunks(
            lambda some: subsampling.subsample(weights, some, self._backend), removed
        )
        return {name: np.concatenate([part[name] for part in parts]) for name in METRICS}

    def _undefined(self, metric: str) -> bool:
        return not self.connected and metric in ("control", "synchronizability", REGIONAL)

    def _why_missing(self, metric: str, value: float) -> str | None:
        return (
            None if np.isfinite(value) else _DISCONNECTED if self._undefined(metric) else _CONSTANT
        )

    def rows(self) -> Rows:
        """Run every removal that the network allows."""
        settings, everywhere = self._settings, np.ones(self._size, bool)
        for percent in settings.percents:
            count = subsampling.removal_count(percent / 100, self._size)
            if self._size - count < FEWEST_CONTACTS:
                self.notes.append(f"Removing {percent:g}% of {self._size} contacts leaves too few.")
                continue
            rng = self._stream("random", float(percent))
            removed = subsampling.random_removals(rng, everywhere, count, settings.draws)
            draws = self._measure(removed)
            yield from self._reliability(draws, "random", percent, count)
            if percent == settings.percents[0]:
                yield from self._confidence(draws, removed)
            if self._placed.sum() > count:
                groups = subsampling.neighbourhoods(self._distances, count)[self._placed]
                draws = self._measure(groups)
                yield from self._reliability(draws, "contiguous", percent, count)
                yield from self._distance(draws, groups, percent)
            elif self._placed.any():
                self.notes.append(
                    f"Too few contacts have positions to remove {percent:g}% together."
                )
        for zone in dict.fromkeys(settings.zones):
            yield from self._targeting(zone)

    def _reliability(self, draws: Draws, scheme: str, percent: float, count: int) -> Rows:
        for metric, values in draws.items():
            row: dict[str, Any] = {"metric": metric, "scheme": scheme, "removed_percent": percent}
            row |= {"n_contacts": self._size, "n_removed": count}
            if self._undefined(metric):
                yield "reliability", row | {"n_draws": 0, "n_agreements": 0, "note": _DISCONNECTED}
                continue
            used = int(np.isfinite(values).reshape(len(values), -1).any(axis=1).sum())
            agreement = stability.agreement(self.whole[metric], values)
            row |= {"n_draws": used, "agreement": _mean(agreement)}
            row["n_agreements"] = np.isfinite(agreement).sum()
            if metric in NODAL:
                row["reliability"] = stability.nodal_reliability(values)
                row["note"] = self._why_missing(metric, row["reliability"])
            else:
                row |= {"mean": values.mean(), "variance": values.var(ddof=1)}
            if used < len(values):
                row["note"] = f"{len(values) - used} disconnected draws are left out."
            yield "reliability", row

    def _distance(self, draws: Draws, groups: Masks, percent: float) -> Rows:
        centres = groups @ np.nan_to_num(self.mm) / groups.sum(axis=1, keepdims=True)
        for zone in dict.fromkeys(self._settings.zones):
            if not (inside := self._zones[zone] & self._placed).any():
                continue
            distance = np.linalg.norm(centres - self.mm[inside].mean(axis=0), axis=1)
            for metric, values in draws.items():
                agreement = stability.agreement(self.whole[metric], values)
                rho = float(stability.rank_correlation(agreement, distance))
                row = {"zone": zone, "metric": metric, "removed_percent": percent, "rho": rho}
                row |= {
                    "n_groups": np.isfinite(agreement).sum(),
                    "note": self._why_missing(metric, rho),
                }
                yield "distance", row

    def _targeting(self, zone: str) -> Rows:
        inside = self._zones[zone]
        size = int(inside.sum())
        if not size or self._size - size < FEWEST_CONTACTS:
            amount = "too many" if size else "no"
            self.notes.append(f"It has {amount} {_ZONE_NAMES[zone]} contacts to target or spare.")
            return
        # Where the zone is over half of the implant, sparing it removes all the rest, once.
        count = min(size, self._size - size)
        repeats = self._settings.draws if count < self._size - size else 1
        sparing = subsampling.random_removals(self._stream("spare", zone), ~inside, count, repeats)
        targeted, spared = self._measure(inside[None]), self._measure(sparing)
        for metric in METRICS:
            whole = self.whole[metric]
            hit = float(stability.agreement(whole, targeted[metric])[0])
            missed = stability.agreement(whole, spared[metric])
            row = {"zone": zone, "metric": metric, "n_targeted": size, "n_spared": count}
            row |= {"targeted": hit, "spared": _mean(missed), "difference": _mean(missed) - hit}
            row["percent_higher"] = 50 + 50 * _mean(np.sign((missed - hit).round(9)))
            row["note"] = self._why_missing(metric, _mean(missed) - hit)
            if row["note"] == _CONSTANT and np.isnan(targeted[metric]).all():
                row["note"] = "Removing the zone disconnects the network."
            if metric in GLOBAL:
                row["targeted_change"] = stability.relative_change(whole, targeted[metric])[0]
                row["spared_change"] = _mean(stability.relative_change(whole, spared[metric]))
            yield "targeting", row

    @cached_property
    def _region_size(self) -> int:
        """Contacts in a region; 0 where regions cannot be formed in the main draws."""
        size = self._settings.region_contacts or int(self._zones["resected"].sum())
        removed = subsampling.removal_count(self._settings.percents[0] / 100, self._size)
        if not self._placed.any():
            return 0
        if not size:
            self.notes.append(
                "Regional control needs a resection, or sampling.removal.region_contacts."
            )
        elif size > min(self._size - 2, self._placed.sum()) - removed:
            self.notes.append(f"A region of {size} contacts is too large for regional control.")
            return 0
        return size

    def _regions(self, removed: Masks) -> tuple[Array, Masks]:
        def work(some: Masks) -> tuple[Array, Masks]:
            return subsampling.regional_control(
                self._graph.weights, self._distances, self._region_size, some, self._backend
            )

        values, members = zip(*self._in_chunks(work, removed), strict=True)
        return np.concatenate(values), np.concatenate(members)

    def nodal_values(self) -> Draws:
        """The nodal metrics of the whole network, with regional control where it has regions."""
        values = {metric: self.whole[metric] for metric in NODAL}
        if self._region_size:
            values[REGIONAL] = self._regions(np.zeros((1, self._size), bool))[0][0]
        return values

    def _confidence(self, draws: Draws, removed: Masks) -> Rows:
        level = self._settings.confidence
        shared = {"removed_percent": self._settings.percents[0], "level": level}
        for metric in NODAL:
            sign = -1 if metric == "control" else 1
            top, won = (stability.winners(sign * source[metric]) for source in (self.whole, draws))
            yield from self._set(shared | {"metric": metric}, top, won)
        if self._region_size:
            top = self._regions(np.zeros_like(removed[:1]))[1][0]
            yield from self._set(shared | {"metric": REGIONAL}, top, self._regions(removed)[1])
        for metric in GLOBAL:
            low, high = np.quantile(draws[metric], [(1 - level) / 2, (1 + level) / 2])
            row = {"metric": metric, "value": self.whole[metric]}
            if not self._undefined(metric):
                row |= {"low": low, "high": high, "width": high - low}
            yield "intervals", shared | row
        for value in draws["synchronizability"]:
            yield "synchronizability_draws", {"synchronizability": value}

    def _set(self, row: dict[str, Any], top: Masks, won: Masks) -> Rows:
        if not (top.any() and won.any()):
            note = (
                "No draw has a winner." if top.any() else self._why_missing(row["metric"], np.nan)
            )
            yield "confidence_sets", row | {"n_draws": 0, "note": note}
            return
        share, cumulative, inside = stability.confidence_set(won, row["level"])
        order = np.argsort(-share.round(12), kind="stable")
        cells = {"top": self._names(top), "contacts": self._names(order[inside[order]])}
        cells |= {"n_set": inside.sum(), "n_draws": won.any(axis=1).sum()}
        if row["metric"] == REGIONAL:
            cells["ratio"] = inside.sum() / top.sum()
        yield "confidence_sets", row | cells
        for index in order[((share > 0) | top)[order]]:
            own = {
                "contact": self._graph.contacts[index],
                "in_set": inside[index],
                "top": top[index],
            }
            own |= {"share": share[index], "cumulative_share": cumulative[index]}
            yield "confidence_contacts", row | own
