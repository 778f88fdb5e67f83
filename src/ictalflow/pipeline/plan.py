"""What rules are written with: paths, inputs, params and resources. Imports nothing heavy."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from ictalflow.dataset.faults import Fault
from ictalflow.pipeline.catalogue import Catalogue
from ictalflow.pipeline.digests import code_digest
from ictalflow.pipeline.resources import Resources
from ictalflow.settings.config import Config, parse_config, read_yaml

Param = Callable[[Any], str]
Names = Sequence[str] | Callable[[Any], Sequence[str]] | None


def _merged(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(under)
    for key, value in over.items():
        both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = _merged(result[key], value) if both else value
    return result


def resolve_config(given: Mapping[str, Any], home: Path) -> Config:
    """Lay the run's settings over config.yaml and, for the demo, over demo.yaml."""
    values = _merged(read_yaml(home / "config" / "config.yaml"), given)
    config = parse_config(values)
    if config.dataset is None:
        config = parse_config(_merged(read_yaml(home / "config" / "demo.yaml"), values))
    # Snakemake remembers a file by its spelling, so each folder gets one.
    results = Path(config.results).expanduser().resolve()
    paths = {"results": str(results)}
    if config.dataset is not None:
        root = Path(config.dataset).expanduser().resolve()
        paths["dataset"] = str(root)
        if results.is_relative_to(root) and "derivatives" not in results.relative_to(root).parts:
            raise Fault("results lies inside the dataset, which is never written to. Move it out.")
    if any(brace in path for path in paths.values() for brace in "{}"):
        raise Fault("Snakemake cannot use a dataset or results path with { or }. Rename it.")
    return config.model_copy(update=paths)


class Plan:
    """One run. Each step writes one folder, which holds its files and `step.json`."""

    def __init__(self, given: Mapping[str, Any], home: Path) -> None:
        self.home = home
        self.config = resolve_config(given, home)
        self.catalogue = Catalogue(self.config)
        self.environment = str(home / "envs" / "environment.yaml")
        self.analyses: list[str] = []
        self._recording_resources = Resources(
            lambda wildcards: self.catalogue.size_bytes(wildcards.recording) / 1e9
        )

    def path(self, relative: str) -> str:
        """A path in the results folder."""
        return f"{self.config.results}/{relative}"

    def log(self, name: str) -> str:
        """A log file. `name` must hold the rule's wildcards."""
        return self.path(f"logs/{name}.log")

    def recording_folder(self, step: str) -> str:
        """The output of a step that runs once per recording."""
        return self.path(f"{{participant}}/{{recording}}/{step}")

    def recording_log(self, step: str) -> str:
        """That step's log."""
        return self.log(f"{{participant}}/{{recording}}_{step}")

    def each(self, pattern: object, names: Iterable[str]) -> list[str]:
        """A per-recording output, for each of `names`."""
        return [
            str(pattern).format(participant=name.partition("_")[0], recording=name)
            for name in names
        ]

    def script(self, name: str) -> str:
        """The path of `scripts/NAME.py`."""
        return str(self.home / "scripts" / f"{name}.py")

    @staticmethod
    def _names(names: Names, wildcards: Any) -> Sequence[str]:
        if names is None:
            return [wildcards.recording]
        return names(wildcards) if callable(names) else names

    def sources(self, names: Names = None) -> Callable[[Any], list[str]]:
        """Input: the data of the job's own recording, or of `names`."""

        def files(wildcards: Any) -> list[str]:
            chosen = self._names(names, wildcards)
            return list(
                dict.fromkeys(str(f) for name in chosen for f in self.catalogue.files(name))
            )

        return files

    def facts(self, *facets: str, names: Names = None) -> Param:
        """Param `recordings`: the job's own recording, or `names`, and the facets that it reads."""
        return lambda wildcards: json.dumps(
            {name: self.catalogue.facts(name, facets) for name in self._names(names, wildcards)}
        )

    def settings(self, **own: object) -> Param:
        """Param `settings`: only what the job uses, so that no other setting reruns it."""
        text = json.dumps(to_jsonable_python(own))
        return lambda wildcards: text

    def code(self, script: str) -> Param:
        """Param `code`: a digest of the script and the library modules that it imports."""
        return lambda wildcards: code_digest(Path(self.script(script)))

    def resources(self, names: Names = None) -> Resources:
        """Resources sized by the job's own recording, or by all of `names`."""
        if names is None:
            return self._recording_resources
        size = self.catalogue.size_bytes
        return Resources(lambda wildcards: sum(map(size, self._names(names, wildcards))) / 1e9)

    def conclusion(self, analysis: str) -> str:
        """Register an analysis, and give the folder of its part of the group tables."""
        if analysis not in self.analyses:
            self.analyses.append(analysis)
        return self.path(f"work/parts/{analysis}")

    def stamp(self, analysis: str) -> str:
        """The file that an analysis's target asks for."""
        return self.path(f"work/stamps/{analysis}")
