"""Spellings that no dataset at hand has: each is read rightly or gets a note."""

import pytest

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.bids.events import Event, read_seizures
from ictalflow.dataset.bids.order import phase_of
from ictalflow.dataset.bids.spans import Span, span_notes, spans_of
from ictalflow.dataset.fingerprints import fingerprint
from ictalflow.dataset.names import is_not_brain, match
from support.spellings import NAMES, Spelled, marks

RULES = Conventions()


def test_wordings_of_a_seizure_and_of_none():
    def count(text):
        return len(read_seizures([Event(5, 0, text)], RULES)[0])

    seizures = ["EEGSEIZURE", "focalseizure", "Krampfanfall", "ictal period", "sz medial temporal"]
    assert [text for text in seizures if not count(text)] == []
    others = ["seizure: no", "seizure=0", "sz ruled out", "seizure onset zone", "false seizure"]
    assert (
        list(
            filter(
                count,
                [
                    *others,
                    "pseudoseizure",
                    "noseizure",
                    "kein Anfall",
                    "no clinical seizure",
                    "seizure risk",
                ],
            )
        )
        == []
    )


def test_an_onset_is_questioned_where_nothing_says_seizure():
    events = [Event(5, 0, "onset_face")]
    assert "inputs.ignore_pattern" in read_seizures(events, RULES, "rest")[1][0]
    assert read_seizures([Event(5, 0, "onset")], RULES, "ictal")[1] == []


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("BadInterval", "artefact"),
        ("Artefakt", "artefact"),
        ("eye movement artifact", "artefact"),
        ("artifact-free", None),
        ("free of artefacts", None),
        ("Stim Start LA1-LA2", "stimulation"),
        ("50Hz stim", "stimulation"),
        ("photic stim 10 Hz", None),
        ("vibrotactile stimulation", None),
    ],
)
def test_wordings_of_spans(text, kind):
    assert [span.kind for span in spans_of([Event(5, 3, text)], RULES, NAMES)] == [kind] * bool(
        kind
    )


@pytest.mark.parametrize("text", ["elpp", "electrode pop", "Recording Paused"])
def test_unused_markers_of_bad_signal_get_a_note(text):
    assert "inputs.bad_pattern" in span_notes([Event(5, 3, text)], RULES, NAMES, {})[0]


@pytest.mark.parametrize("words", [("artifact_start", "artifact_end"), ("BAD on", "BAD off")])
def test_an_artefact_marked_by_its_two_ends(words):
    events = [Event(time, 0, word) for time, word in zip((5, 9, 12), words * 2, strict=False)]
    assert spans_of(events, RULES, NAMES) == [Span(5, 9, "artefact"), Span(12, 12, "join")]


@pytest.mark.parametrize(
    ("column", "cells", "said"),
    [
        ("soz", ["SOZ", "SOZ (early)", *["non-SOZ"] * 6], "the soz of LA2 may be a label"),
        ("description", marks("LA1", yes="SOZ", no="depth"), "column description was not used"),
        ("zone", marks("LA1", yes="EZ", no="NIZ"), "column zone was not used"),
    ],
)
def test_a_label_that_is_not_read_gets_a_note(tmp_path, column, cells, said):
    assert said in Spelled(tmp_path, **{column: cells}).notes()


def test_outcomes(tmp_path):
    data = Spelled(tmp_path).table("participants.tsv", participant_id=["sub-01"], SF="yes")
    assert "column sf was not used" in data.notes()
    data.table("participants.tsv", participant_id=["sub-01"], outcome="NSF")
    assert data.read().patient.success() is False


def test_names(tmp_path):
    assert all(map(is_not_brain, ["Photodiode", "Analog In 1", "ainp2", "AUX1", "Temp body"]))
    assert not any(map(is_not_brain, ["L Temp a1", "Ant Temp pole 1", "Temp Ant 1"]))
    assert len(match(["A1", "A2"], ["A1:Ref", "A2 (Ref)"])) == 2
    assert "other sensors: POL E." in Spelled(tmp_path, [*NAMES, "POL E"]).notes()


def test_phases(tmp_path):
    for label in ("postresec", "postopday1", "ieegpostop", "postlesion"):
        assert phase_of(f"sub-01_ses-{label}") == "after"
    assert "resection.phases" in Spelled(tmp_path, stem="sub-01_ses-postTC_task-rest").notes()


def test_changes_are_noticed_without_a_channels_table(tmp_path):
    data = Spelled(tmp_path).electrodes(lobe="temporal")
    data.path("channels.tsv").unlink()
    seen = set()
    for contact, settings in (("LA1", {}), ("LA2", {}), ("LA2", {"find_placeholders": False})):
        data.events(onset=[1], duration=2, trial_type="artefact", channel=contact)
        seen.add(fingerprint(data.read(**settings), "signal"))
    assert len(seen) == 3
    named = data.read(columns={"region": "lobe"})
    assert fingerprint(named, "positions") != fingerprint(data.read(), "positions")
