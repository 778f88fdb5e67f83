import random

import pytest

from ictalflow.dataset.bids.order import in_order, phase_of
from ictalflow.dataset.fingerprints import file_digest
from ictalflow.dataset.paths import user_path


def test_numbers_count_and_pre_precedes_post():
    names = [
        "sub-2_ses-pre_task-preictal",
        "sub-2_ses-pre_task-ictal_run-2",
        "sub-2_ses-pre_task-ictal_run-10",
        "sub-2_ses-pre_task-postictal",
        "sub-2_ses-later_task-rest",
        "sub-2_ses-intra_task-rest",
        "sub-2_ses-afterop_task-rest",
        "sub-2_ses-post_task-rest",
        "sub-10_task-rest",
    ]
    assert in_order(random.Random(0).sample(names, len(names))) == names


@pytest.mark.parametrize(
    ("phase", "names"),
    [
        ("before", "ses-pre ses-presurgery task-PreOp ses-intraop_acq-pre ses-pre_task-post"),
        ("during", "ses-intraresection ses-intraop"),
        ("after", "ses-postresection ses-postop2 task-post ses-02postsurgical ses-postablation"),
        (None, "ses-01 task-postictal ses-postimplant task-prep ses-intracranial task-posture"),
    ],
)
def test_a_name_gives_the_phase(phase, names):
    assert {phase_of(f"sub-01_{name}") for name in names.split()} == {phase}


def test_listed_labels_outrank_spellings_and_set_the_order():
    labels = {"before": ["ses-postop", "B"], "after": ["A"]}
    assert phase_of("sub-01_ses-postop", labels) == "before"
    assert in_order(["sub-01_ses-A", "sub-01_ses-B"], labels)[0] == "sub-01_ses-B"


def test_a_path_is_found_at_home_or_in_the_dataset(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "a #1.tsv").write_text("x")
    assert user_path("~/a #1.tsv") == user_path("a #1.tsv", tmp_path) == tmp_path / "a #1.tsv"
    assert str(user_path("absent.tsv", tmp_path)) == "absent.tsv"


def test_a_digest_follows_content_and_not_place(tmp_path):
    for name, text in (("a", "x"), ("b", "x"), ("c", "y")):
        (tmp_path / name).write_text(text)
    a, b, c, absent = (file_digest(tmp_path / name) for name in "abcd")
    assert a == b
    assert len({a, c, absent}) == 3
    folder = file_digest(tmp_path)
    (tmp_path / "c").rename(tmp_path / "e")
    assert file_digest(tmp_path) != folder
