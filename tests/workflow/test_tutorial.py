import re

import pytest

from docs.follow_tutorial import DOCS, PICTURES, follow
from ictalflow.results.tables import read_result


@pytest.mark.slow
def test_the_tutorials_commands_give_what_it_describes(tmp_path):
    printed = follow(tmp_path)
    text = (DOCS / "tutorial.md").read_text()
    named = re.findall(r"`((?:first|results|exports)/[^`]+)`", text)
    assert len(named) > 4 and [path for path in named if not (tmp_path / path).exists()] == []
    assert all(list(tmp_path.glob(pattern)) for pattern in PICTURES.values())
    sheet = re.search(r"```text\n(.*?)```", text, re.DOTALL)[1]
    assert (tmp_path / "exports/sheet.csv").read_text().startswith(sheet)

    first = read_result(tmp_path / "first/group/contacts.tsv").query("marker == 'fragility'")
    assert set(first.nlargest(3, "value").contact) == {"RA1", "RA2", "RA3"}
    verdicts = read_result(tmp_path / "results/group/quality/contacts.tsv")
    assert list(verdicts.participant_id[verdicts.verdict == "dropped"]) == [
        "sub-sim05",
        "sub-sim08",
    ]
    assert all(len(own.splitlines()) <= 25 for own in printed if "steps" in own)
    captions = [path.with_suffix(".txt") for path in tmp_path.rglob("*.pdf")]
    assert captions and all("(simulated)" in path.read_text() for path in captions)
