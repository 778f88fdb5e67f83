"""Tell the `ictalflow` command how far the run has come."""

import threading
import time
from collections import Counter, defaultdict
from statistics import fmean
from typing import Any

from ictalflow.pipeline.engine.crashes import members
from ictalflow.pipeline.events import announce


class Pace:
    """Counts jobs. Each job still to come is expected to take as long as its rule's did."""

    def __init__(self, workflow: Any) -> None:
        self._left = Counter(job.rule.name for job in workflow.dag.needrun_jobs())
        self._total = self._left.total()
        self._began = time.monotonic()
        self._started: dict[Any, float] = {}
        self._seconds: defaultdict[str, list[float]] = defaultdict(list)
        self._guard = threading.Lock()
        scheduler = workflow.scheduler
        run, finish = scheduler.run, scheduler.finish_callback

        def started(jobs: Any, *more: Any, **named: Any) -> None:
            self._started |= dict.fromkeys(jobs, time.monotonic())
            run(jobs, *more, **named)

        def finished(submission: Any) -> None:
            with self._guard:
                self._count(submission)
            finish(submission)

        scheduler.run, scheduler.finish_callback = started, finished
        announce(done=0, total=self._total, left_s=None)

    def _count(self, submission: Any) -> None:
        now, jobs = time.monotonic(), members(submission)
        taken = now - self._started.pop(submission, now)
        for job in jobs:
            self._left[job.rule.name] -= 1
            self._seconds[job.rule.name].append(taken / len(jobs))
        means = {rule: fmean(seconds) for rule, seconds in self._seconds.items()}
        usual = fmean(means.values())
        ahead = sum(count * means.get(rule, usual) for rule, count in self._left.items())
        behind = sum(map(sum, self._seconds.values()))
        left_s = (now - self._began) * ahead / behind if behind else None
        announce(done=self._total - self._left.total(), total=self._total, left_s=left_s)
