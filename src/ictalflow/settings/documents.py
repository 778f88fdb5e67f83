"""Write config.yaml, the option table and the schema from the models: `make config`."""

import json
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import yaml

from ictalflow.settings.base import Section
from ictalflow.settings.config import Config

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

The defaults of each analysis are its publication's. `presets/` holds ready-made files. With no
`dataset`, `demo.yaml` lies under your settings to keep the demo quick. An unknown key is an error.

`make config` writes this page, `config.yaml` and the schema from `src/ictalflow/settings/`.
"""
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


def _readme() -> str:
    columns = ["", "| key | default | meaning |", "|---|---|---|"]
    lines = [_README_HEAD, "## Top level", *columns]
    for path, default, words in _walk(Config()):
        if default is None and len(path) == 1:
            lines += ["", f"## `{path[0]}`", "", words, *columns]
        else:
            shown = f"`{default}`" if default else ""
            shown = "see config.yaml" if "|" in shown or len(shown) > 160 else shown
            lines.append(f"| `{'.'.join(path[len(path) > 1 :])}` | {shown} | {words} |")
    return "\n".join(lines) + "\n"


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
