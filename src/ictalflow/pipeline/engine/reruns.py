"""Decide by digests which steps to run.

Snakemake would decide by dates, and by records that it keeps in the working folder under absolute
paths. Neither survives a move. Other rules, such as a parent workflow's, are left to it.
"""

import math
import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any
from weakref import WeakSet

from snakemake.io import is_flagged
from snakemake.jobs import Job

from ictalflow.pipeline.provenance import Provenance
from ictalflow.pipeline.steps import RECORD, read_step, recorded_digest

_CHANGED = "the settings, inputs or code are not those that made this step"
_own_rules: WeakSet[Any] = WeakSet()


@cache
def _amend_jobs() -> None:
    """Our jobs have no dates, and no environment for which to work out their params."""
    environment = Job.conda_env_spec.fget
    Job.conda_env_spec = property(lambda job: None if job.rule in _own_rules else environment(job))
    oldest, older = Job.output_mintime.fget, Job.outputs_older_than_script_or_notebook

    async def output_mintime(job: Any) -> Any:
        return math.inf if job.rule in _own_rules else await oldest(job)

    async def older_than_script(job: Any) -> Any:
        if job.rule not in _own_rules:
            async for file in older(job):
                yield file

    Job.output_mintime = property(output_mintime)
    Job.outputs_older_than_script_or_notebook = older_than_script


def _answer(owner: Any, method: str, rules: Collection[str], own: Callable[[Any], Any]) -> None:
    usual = getattr(owner, method)

    def either(job: Any, *more: Any, **named: Any) -> Any:
        return own(job) if job.rule.name in rules else usual(job, *more, **named)

    setattr(owner, method, either)


def leave_unlocked(workflow: Any, rules: Collection[str]) -> None:
    """Keep these rules out of Snakemake's own lock, which outlives a run that is killed."""

    def files(jobs: Any, kind: str) -> list[str]:
        return [file for job in jobs if job.rule.name not in rules for file in getattr(job, kind)]

    workflow.persistence.all_inputfiles = lambda: files(workflow.dag.jobs, "input")
    workflow.persistence.all_outputfiles = lambda: files(workflow.dag.needrun_jobs(), "output")


def judge_by_digests(workflow: Any, scripts: Mapping[str, str], provenance: Provenance) -> None:
    """A step runs if its folder is missing, or records another digest than it would get today."""
    dag, records = workflow.dag, workflow.persistence
    _amend_jobs()
    _own_rules.update(map(workflow.get_rule, scripts))

    @cache
    def expected(job: Any) -> str:
        makers = {j.output[0]: j for j in dag.dependencies[job] if j.rule.name in scripts}
        inputs = (expected(makers[f]) if f in makers else provenance.of_input(f) for f in job.input)
        params = dict(job.params.items())
        return provenance.of_step(scripts[job.rule.name], job.wildcards_dict, params, inputs)

    async def finished(job: Any) -> None:
        folder = Path(job.output[0])
        if workflow.touch and (folder / RECORD).exists():
            replace(read_step(folder), digest=expected(job)).write(folder)

    async def never_incomplete(job: Any) -> list[str]:
        return []

    _answer(records, "started", scripts, lambda job: None)
    _answer(records, "finished", scripts, finished)
    _answer(records, "incomplete", scripts, never_incomplete)
    _answer(records, "has_metadata", scripts, lambda job: True)
    _answer(records, "has_outdated_metadata", scripts, lambda job: False)
    for what in ("params", "input", "code", "software_stack"):
        _answer(records, f"{what}_changed", scripts, lambda job: ())
    if not workflow.is_main_process:
        return

    update, inventory, judged = dag.update_needrun, workflow.iocache.mtime_inventory, set()

    async def update_needrun(*given: Any, **named: Any) -> None:
        for job in dag.jobs:
            if job.rule.name in scripts and job not in judged:
                judged.add(job)
                # Snakemake would read each job's script again, and work out its params to find it.
                for processor in dag.dag_processors:
                    processor.processed_jobs.add(job)
                # One job's params are enough to show a faulty setting before anything has run.
                if job.rule not in judged:
                    judged.add(job.rule)
                    _ = job.params
                folder = job.output[0]
                if not os.path.exists(folder):
                    if not is_flagged(folder, "temp"):
                        dag.reason(job).missing_output.add(folder)
                elif recorded_digest(Path(folder)) != expected(job):
                    dag.reason(job).params_changed = _CHANGED
        await update(*given, **named)

    dag.update_needrun = update_needrun
    workflow.iocache.mtime_inventory = lambda jobs: inventory(
        [job for job in jobs if job.rule.name not in scripts]
    )
