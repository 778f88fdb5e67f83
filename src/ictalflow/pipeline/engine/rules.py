"""Which of a workflow's rules are steps of this run, and how their scripts are started."""

import signal
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from ictalflow.pipeline.plan import Plan
from ictalflow.pipeline.provenance import Provenance
from ictalflow.pipeline.workers import Workers

KILLED = "The system killed the job, most likely for lack of memory."


def own_scripts(workflow: Any, plan: Plan) -> dict[str, str]:
    """The script of each step, by its rule's name, which a parent workflow may have changed."""
    return {
        rule.name: Path(rule.script).stem
        for rule in workflow.rules
        if isinstance(rule.script, str)
        and rule.output
        and str(rule.output[0]).startswith(plan.path(""))
        and Path(plan.script(Path(rule.script).stem)).exists()
    }


def run_in_workers(
    rule: Any, script: str, plan: Plan, provenance: Provenance, workers: Workers
) -> None:
    """Have `rule` run its script in a worker, with the digest that the step is to record.

    The Python that read the Snakefile has ictalflow, so no other environment is deployed.
    """
    rule.conda_env = None
    if not rule.has_wildcards():
        # These hints choose between rules with one output, and no two steps have. To look them up,
        # Snakemake hashes a cohort's whole list of inputs once for each of its members.
        rule.dependencies = {}
    if script == "conclusion":
        rule.workflow.localrules(rule.name)

    def run(inputs: Any, output: Any, params: Any, wildcards: Any, *more: Any) -> None:
        threads, resources, log = more[:3]
        params, wildcards = dict(params.items()), dict(wildcards.items())
        digest = provenance.of_step(script, wildcards, params, map(provenance.of_input, inputs))
        status = workers.run(
            {
                "script": plan.script(script),
                "rule": rule.name,
                "input": dict(inputs.items()),
                "output": list(output),
                "log": list(log),
                "params": params,
                "wildcards": wildcards,
                "threads": threads,
                "tmpdir": resources.get("tmpdir"),
                "config": plan.values,
                "digest": digest,
            }
        )
        if workers.stopped:
            raise KeyboardInterrupt
        if status == -getattr(signal, "SIGKILL", 9):
            with open(log[0], "a", encoding="utf-8") as file:
                print(KILLED, file=file)
        if status:
            raise WorkflowError(f"{script} ended with status {status}. See {log[0]}.")

    rule.run_func = run
