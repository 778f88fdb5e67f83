"""Read again what Snakemake has read of the configuration, with the loader of every command."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from snakemake.common.configfile import load_configfile

from ictalflow.pipeline.configuration import own_keys
from ictalflow.settings.loading import merged, read_settings


def _corrected(given: Any, theirs: Any, ours: Any) -> Any:
    """`given`, with our reading of each value that is still as Snakemake read it."""
    if not all(isinstance(tree, Mapping) for tree in (given, theirs, ours)):
        return ours if given == theirs else given
    shared = given.keys() & theirs.keys() & ours.keys()
    return {**given, **{key: _corrected(given[key], theirs[key], ours[key]) for key in shared}}


def given_settings(workflow: Any, config: Mapping[str, Any]) -> dict[str, Any]:
    """The user's settings. In a module, `config` may be the parent's, or one section of it."""
    command = workflow.config_settings
    files = [*(f for f in workflow.configfiles if f not in command.configfiles)]
    files += command.configfiles
    theirs: dict[str, Any] = {}
    for file in files:
        theirs = merged(theirs, load_configfile(file))
    theirs = merged(theirs, command.config)
    ours = read_settings(files, command.config_args or ())
    if workflow.modifier.is_main_snakefile():
        return dict(_corrected(config, theirs, ours))
    with suppress(StopIteration):
        section = next(key for key in theirs.keys() & ours.keys() if theirs[key] == config)
        return dict(_corrected(config, theirs[section], ours[section]))
    return own_keys(_corrected(config, theirs, ours))
