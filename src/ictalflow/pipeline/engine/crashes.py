"""After its retries, a job that crashed is recorded as failed, and the rest of the run goes on."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ictalflow.pipeline import disk
from ictalflow.pipeline.engine.rules import KILLED
from ictalflow.pipeline.steps import FAILED, RECORD, UNEXPECTED, Step, clear_partials


def members(job: Any) -> list[Any]:
    """The jobs of one submission."""
    return list(job.jobs) if job.is_group() else [job]


def _log_text(job: Any) -> str:
    path = Path(job.log[0])
    return path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""


class Crashes:
    """Stands between the executor and the scheduler. A full disk stops the run instead."""

    def __init__(self, scheduler: Any, scripts: Mapping[str, str], results: Path) -> None:
        self._scheduler, self._scripts, self._results = scheduler, scripts, results
        self._usual = scheduler.error_callback
        self.disk_full = False
        scheduler.error_callback = self._on_error

    def _reason(self, logs: Mapping[Any, str]) -> str:
        begun = [job for job in logs if logs[job]]
        for job in begun:
            log = Path(os.path.relpath(job.log[0], self._results)).as_posix()
            if KILLED in logs[job] or "MemoryError" in logs[job]:
                return f"{job.rule.name} ran out of memory, or was killed. See {log}."
            if UNEXPECTED in logs[job]:
                return f"{job.rule.name} {UNEXPECTED}. See {log}."
        names = ", ".join(sorted({job.rule.name for job in logs}))
        return (
            f"{names} did not finish: it may have run out of time or memory, or never started. "
            "See Snakemake's log (logs/snakemake.log, or .snakemake/log in the working folder)."
        )

    def _record(self, submission: Any) -> bool:
        jobs = members(submission)
        if any(self._scripts.get(job.rule.name, "conclusion") == "conclusion" for job in jobs):
            return False
        logs = {job: _log_text(job) for job in jobs}
        self.disk_full |= any(disk.FULL in text for text in logs.values())
        self.disk_full |= disk.is_full(self._results)
        for job in jobs:
            clear_partials(Path(job.output[0]))
        if self.disk_full or submission.attempt <= submission.restart_times:
            return False
        for job in jobs:
            folder = Path(job.output[0])
            if not (folder / RECORD).exists():
                shutil.rmtree(folder, ignore_errors=True)
                # It has no digest, so the next run tries it again.
                Step(FAILED, self._reason(logs), job.wildcards_dict.get("recording")).write(folder)
        return True

    def _on_error(self, submission: Any) -> None:
        try:
            recorded = self._record(submission)
        except OSError:
            recorded = False
        if self.disk_full:
            self._scheduler.keepgoing = False
        (self._scheduler.finish_callback if recorded else self._usual)(submission)
