"""The manual's examples run, and what it names exists."""

import importlib
import re
import subprocess
import sys
from functools import reduce

import pytest
import yaml

from ictalflow.settings.base import Section
from ictalflow.settings.config import Config, parse_config
from support.runs import ROOT

PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PUBLIC = ("markers", "dynamics", "connectivity", "graph", "learn")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def test_the_python_page_runs_an_example_of_every_public_function(tmp_path):
    code = "\n".join(blocks(ROOT / "docs" / "python.md", "python"))
    (tmp_path / "examples.py").write_text(code)
    subprocess.run([sys.executable, tmp_path / "examples.py"], check=True)
    for package in PUBLIC:
        for name in importlib.import_module(f"ictalflow.{package}").__all__:
            assert re.search(rf"from ictalflow\.{package} import .*\b{name}\b", code)


def every_key(section=None, path=()):
    section = section or Config()
    for key in type(section).model_fields:
        yield ".".join((*path, key)), getattr(section, key)
        if isinstance(getattr(section, key), Section):
            yield from every_key(getattr(section, key), (*path, key))


KEYS = dict(every_key())
FILE = re.compile(r".*\.(tsv|csv|nc|json|yaml|png|pdf|html|txt|md|py|smk|npz|xlsx|log|edf|cff)")


def is_key(name):
    """A setting, or an entry of a setting that is a mapping."""
    above = [name.rsplit(".", cut)[0] for cut in (1, 2)]
    return name in KEYS or any(isinstance(KEYS.get(own), dict) for own in above)


@each_page
def test_settings_are_given_by_their_full_key(page):
    text = re.sub(r"(?ms)^```.*?^```", "", page.read_text()).partition("\n## Preprocessing\n\nEach")
    sections = {part for key, value in KEYS.items() for part in key.split(".")[:-1]}
    wrong = []
    for name, rest in re.findall(r"`([a-z_][a-z_0-9]*(?:\.\w+)*)(|: [^`]+|=[^`]+)`", text[0]):
        dotted = "." in name and name.partition(".")[0] in sections and not FILE.fullmatch(name)
        partial = rest and any(key.endswith(f".{name}") for key in KEYS)
        if (dotted or partial) and not is_key(name):
            wrong.append(name)
        elif rest.startswith(":") and is_key(name):
            values = yaml.safe_load(rest[1:])
            parse_config(reduce(lambda inner, key: {key: inner}, name.split(".")[::-1], values))
    assert wrong == []


@each_page
def test_yaml_examples_are_valid_settings(page):
    for block in blocks(page, "yaml"):
        assert isinstance(parse_config(yaml.safe_load(block)), Config)


@each_page
def test_links_lead_somewhere(page):
    lost = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else []
        anchors = [re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings]
        if not target.exists() or (anchor and anchor not in anchors):
            lost.append(f"{path}#{anchor}")
    assert lost == []
