"""PatchForest against a plain forest, and the 20 baselines against MNE and mne-connectivity."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import roc_auc_score

from benchmarks.bench_fragility import SFREQ, seizure_like
from benchmarks.timing import best_times, peak_gb, report
from ictalflow.analyses.outcome.measures import contact_measures
from ictalflow.learn import PatchForest
from ictalflow.settings.outcome import Baselines


def _planted(count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    images = np.random.default_rng(seed).normal(size=(count, 20, 105)).astype(np.float32)
    success = np.arange(count) % 2 == 1
    images[success, 6:10, 80:88] += 0.3
    return images, success


def _fit_alone() -> float:
    PatchForest(random_state=0).fit(*_planted(280, 0))
    return peak_gb()


def _forests() -> None:
    (images, success), (unseen, truth) = _planted(280, 0), _planted(1000, 1)
    patch, plain = PatchForest(random_state=0), RandomForestClassifier(500, random_state=0)
    ours, theirs = best_times(
        lambda: patch.fit(images, success), lambda: plain.fit(images.reshape(280, -1), success)
    )
    detail = f"{ours:.1f} s against {theirs:.1f} s"
    report("500 trees on 280 x 20 x 105, over a plain forest", ours / theirs, 1.5, True, detail)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        report("  GB", pool.submit(_fit_alone).result(), 1, at_most=True)
    better = roc_auc_score(truth, patch.predict_proba(unseen)[:, 1])
    worse = roc_auc_score(truth, plain.predict_proba(unseen.reshape(1000, -1))[:, 1])
    report("  AUC gained on a faint patch", better - worse, 0.1, detail=f"from {worse:.2f}")


def _baselines() -> None:
    data, settings = seizure_like(128, 6000), Baselines()
    windows = np.array([data[:, start : start + 2500] for start in range(0, 4000, 500)])
    fast, slow = best_times(
        lambda: contact_measures(windows, SFREQ, settings),
        lambda: contact_measures(windows[:1], SFREQ, settings, reference=True),
    )
    fast /= len(windows)
    detail = f"{1e3 * fast:.0f} ms against {1e3 * slow:.0f} ms a window"
    report("20 baselines of 128 contacts, times faster", slow / fast, 20, detail=detail)


def main() -> None:
    """Print each ratio beside its goal."""
    _forests()
    _baselines()
