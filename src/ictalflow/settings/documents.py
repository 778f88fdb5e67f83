"""Write config.yaml, the option table and the schema from the models: `make config`."""

import json
import textwrap
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import yaml

from ictalflow.settings.base import Section
from ictalflow.settings.config import Config
from ictalflow.settings.preprocessing import Preprocessing

_YAML_HEAD = """\
# The defaults. To change one, remove the `# ` before it and before the sections above it.
# A file given with --configfile, and then --config, override this one.
"""
_README_HEAD = """\
# Configuration

Settings come from `config/config.yaml`, then `--configfile FILE`, then `--config key=value`; a
later source overrides an earlier one. Give only what you change:

```yaml
dataset: /data/my-study
results: /data/my-study-results
fragility:
  recordings: {task: [ictal]}
  perturbation: {z: unit_circle}
```

A key such as `fragility.perturbation.z` names the sections that it sits in, as above. The defaults of
each analysis are its publication's, except where that fails a [control](../docs/validation.md).
`presets/` holds a file per publication that follows it in those places too. With no
`dataset`, `demo.yaml` lies under your settings to keep the demo quick. An unknown key is an error.

`make config` writes this page, `config.yaml` and the schema from `src/ictalflow/settings/`.
"""
_PREPROCESSING_HEAD = """\
Each section in the second table takes all the keys of the first, as in
`fragility.preprocessing.reference`."""
_COLUMNS = ("", "| key | default | meaning |", "|---|---|---|")
_ALWAYS_WRITTEN = ("results",)


def _flow(value: Any) -> str:
    text = yaml.safe_dump([value], default_flow_style=True, sort_keys=False, width=10**6)
    return text.strip()[1:-1]


def _walk(
    section: Section, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], str | None, str]]:
    """Each key's path, its default as YAML (None for a section) and its description."""
    plain = section.model_dump(mode="json")
    for key, field in type(section).model_fields.items():
        value = getattr(section, key)
        nested = isinstance(value, Section)
        words = " ".join((field.description or (value.__doc__ if nested else "") or "").split())
        if get_origin(field.annotation) is Literal:
            words += f" One of: {', '.join(map(str, get_args(field.annotation)))}."
        yield (*path, key), None if nested else _flow(plain[key]), words
        if nested:
            yield from _walk(value, (*path, key))


def _config_yaml() -> str:
    lines = [_YAML_HEAD]
    for path, default, words in _walk(Config()):
        indent = "  " * (len(path) - 1)
        if len(path) == 1 and len(lines) > 1:
            lines.append("")
        lines += [f"# {indent}# {line}" for line in textwrap.wrap(words, 92 - len(indent))]
        mark = "" if path[0] in _ALWAYS_WRITTEN else "# "
        lines.append(f"{mark}{indent}{path[-1]}: {default or ''}".rstrip())
    return "\n".join(lines) + "\n"


def _section_at(path: tuple[str, ...]) -> Any:
    return reduce(getattr, path, Config())


def _row(key: str, default: str | None, words: str) -> str:
    shown = f"`{default}`" if default else ""
    shown = "see config.yaml" if "|" in shown or len(shown) > 160 else shown
    return f"| `{key}` | {shown} | {words} |"


def _preprocessing_table(paths: list[tuple[str, ...]]) -> list[str]:
    """The keys that every analysis's preprocessing has, once, and how each analysis differs."""
    shared = {path[0]: (default, words) for path, default, words in _walk(Preprocessing())}
    lines = ["", "## Preprocessing", "", _PREPROCESSING_HEAD, *_COLUMNS]
    lines += [_row(key, *said) for key, said in shared.items()]
    lines += ["", "| section | differs in |", "|---|---|"]
    for path in paths:
        own = [(key[0], default) for key, default, _ in _walk(_section_at(path))]
        changed = [f"`{key}: {default}`" for key, default in own if default != shared[key][0]]
        lines.append(f"| `{'.'.join(path)}` | {', '.join(changed) or 'nothing'} |")
    return lines


def _readme() -> str:
    rows = list(_walk(Config()))
    shared = [p for p, default, _ in rows if not default and type(_section_at(p)) is Preprocessing]
    lines = [_README_HEAD, "## Top level", *_COLUMNS]
    lines += [_row(p[0], default, words) for p, default, words in rows if len(p) == 1 and default]
    for path, default, words in rows:
        if len(path) == 1 and default is None:
            lines += ["", f"## `{path[0]}`", "", words, *_COLUMNS]
        elif path in shared:
            lines.append(_row(".".join(path), None, "See [Preprocessing](#preprocessing)."))
        elif len(path) > 1 and path[:-1] not in shared:
            lines.append(_row(".".join(path), default, words))
    return "\n".join([*lines, *_preprocessing_table(shared)]) + "\n"


def documents() -> dict[str, str]:
    """The text of each generated file, by its path in the repository."""
    return {
        "config/config.yaml": _config_yaml(),
        "config/README.md": _readme(),
        "workflow/schemas/config.schema.json": json.dumps(Config.model_json_schema(), indent=2)
        + "\n",
    }


if __name__ == "__main__":
    for name, content in documents().items():
        Path(name).write_text(content, encoding="utf-8")
