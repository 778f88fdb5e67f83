"""Programs written against a release keep working: its functions, targets and settings."""

import importlib
import inspect
import json
import re
import subprocess
from functools import reduce

import pytest
import yaml

from ictalflow.settings.config import Config, parse_config
from support.runs import ROOT

RELEASE = "393d693"


@pytest.fixture(scope="module")
def surface(reference_data):
    return json.loads((reference_data.parent / "released" / "surface.json").read_text())


def test_public_functions_take_the_same_arguments_in_the_same_places(surface):
    for path, released in surface["signatures"].items():
        package, name = path.split(".")
        module = importlib.import_module(f"ictalflow.{package}")
        assert name in module.__all__
        signature = inspect.signature(getattr(module, name))
        ordered = [own for own in released if not own.startswith("*")]
        assert list(signature.parameters)[: len(ordered)] == ordered
        signature.bind(*ordered, **{own[1:]: None for own in released if own.startswith("*")})


def test_every_target_is_still_a_rule(surface):
    rules = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    assert [name for name in surface["targets"] if f"\nrule {name}:\n" not in rules] == []


def released_file(name):
    shown = subprocess.run(["git", "show", f"{RELEASE}:{name}"], cwd=ROOT, capture_output=True)
    if shown.returncode:
        pytest.skip("This copy has no git history.")
    return shown.stdout.decode()


def keys(values, path=()):
    for key, value in values.items():
        yield from keys(value, (*path, key)) if isinstance(value, dict) else [((*path, key), value)]


def test_every_released_setting_is_accepted_with_its_released_value():
    body = released_file("config/config.yaml").split("\n", 2)[2]
    released = yaml.safe_load(re.sub(r"(?m)^# ", "", body))
    config = parse_config(released).model_dump(mode="json")
    assert len(list(keys(released))) > 200
    for path, value in keys(released):
        assert reduce(dict.__getitem__, path, config) == value, path


@pytest.mark.parametrize(
    "preset", ["li2021", "conrad2020", "wang2020", "bear2023", "hatlestad2021", "ezfragility"]
)
def test_a_copy_of_a_released_preset_still_loads(preset):
    assert (ROOT / "config" / "presets" / f"{preset}.yaml").exists()
    assert parse_config(yaml.safe_load(released_file(f"config/presets/{preset}.yaml"))) != Config()
