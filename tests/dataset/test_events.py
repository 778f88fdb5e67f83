import pytest

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.bids.events import Event, find_seizures
from ictalflow.dataset.faults import Fault
from support import bids


def seizures(*marks):
    return find_seizures([Event(time, 0.0, text) for time, text in marks], Conventions())


@pytest.mark.parametrize(
    "text",
    [
        "sz onset",
        "onset",
        "Onset",
        "eeg sz start",
        "Z ELECTROGRAPHIC ONS",
        "SZ EVENT # (PB SZ)",
        "sz onset #3",
        "Seizure #2",
        "sz",
        "start",
        "seizure_onset",
    ],
)
def test_onset_markers(text):
    assert [(s.onset_s, s.offset_s) for s in seizures((5, text))] == [(5, None)]


@pytest.mark.parametrize(
    "text", ["Segment: REC START", "sleep onset", "no seizure onset", "Z OXYGEN STARTING", "offset"]
)
def test_other_markers_make_no_seizure(text):
    assert seizures((5, text)) == []


def test_an_electrographic_marker_outranks_the_others():
    marks = (55, "clinical onset"), (60, "SZ EVENT # (PB SZ)"), (66, "Z ELECTROGRAPHIC ONS")
    (found,) = seizures(*marks, (90, "Z CLINICAL END"), (99, "Z ELECTROGRAPHIC END"))
    assert (found.onset_s, found.offset_s, found.marker) == (66, 99, "electrographic ons")


def test_several_seizures():
    found = seizures((10, "onset"), (20, "offset"), (30, "onset"), (100, "onset"), (101, "sz"))
    assert [(s.onset_s, s.offset_s) for s in found] == [(10, 20), (30, None), (100, None)]


def test_only_a_whole_seizure_marker_has_a_length():
    found = find_seizures([Event(5, 30, "seizure"), Event(500, 1, "onset")], Conventions())
    assert [s.offset_s for s in found] == [35, None]


def test_free_text_is_not_recorded():
    assert seizures((1, "Placeholder Surname sz onset"))[0].marker == "sz onset"


def test_an_onset_needs_a_time(tmp_path):
    recording = bids.write(tmp_path, events=[(None, 0, "note"), (None, 0, "sz onset")])
    with pytest.raises(Fault, match="no time"):
        _ = recording.seizures
