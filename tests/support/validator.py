"""The official BIDS validator. It brings its own schema, so it needs no network."""

import json
import os
import subprocess
import sys
from pathlib import Path


def bids_errors(root):
    """The errors, and the warnings of undescribed columns, as (code, detail, file)."""
    command = [Path(sys.executable).with_name("bids-validator-deno"), root, "--format", "json"]
    offline = os.environ | {"DENO_NO_UPDATE_CHECK": "1"}
    said = subprocess.run(command, capture_output=True, text=True, env=offline, check=False)
    assert said.stdout.startswith("{"), said.stdout + said.stderr
    report = json.loads(said.stdout)
    assert report["summary"]["totalFiles"] > 3
    return [
        (issue["code"], issue.get("subCode"), issue.get("location"))
        for issue in report["issues"]["issues"]
        if issue["severity"] == "error" or "ADDITIONAL_COLUMNS" in issue["code"]
    ]
