import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.names import bipolar_pairs, expand_shorthand, is_not_brain, match, resolve


@pytest.mark.parametrize(
    ("spelled", "known"),
    [("POL G1", "G1"), ("EEG LG 01-Ref", "LG1"), ("lg01", "LG1"), ("Fc5.", "FC5")],
)
def test_spellings_match(spelled, known):
    assert match([spelled], [known, "LG10"]) == {spelled: known}


def test_distinct_contacts_stay_apart():
    assert match(["L'1", "$G11", "LAF1-2"], ["L1", "G11", "LAF12"]) == {}
    assert match(["g1"], ["G1", "G01"]) == {}
    assert match(["G1", "G01"], ["G1"]) == {"G1": "G1"}


def test_an_unknown_label_gets_near_matches():
    with pytest.raises(Fault, match=r"F10F1 \(nearest: F1OF1"):
        resolve(["F10F1"], ["F1OF1", "G1"], "table")


def test_shorthand():
    known = [f"{stem}{n}" for stem in ("TT", "AST", "MST", "ATT") for n in range(1, 9)] + ["LAF1-2"]
    expanded = expand_shorthand("TT1-3; AST1-2, mst1 - 2, ATT1,2 TT7-TT8; LAF1-2", known, "t")
    assert expanded == [
        "TT1",
        "TT2",
        "TT3",
        "AST1",
        "AST2",
        "MST1",
        "MST2",
        "ATT1",
        "ATT2",
        "TT7",
        "TT8",
        "LAF1-2",
    ]


@given(st.sampled_from(["G", "L'", "F1OF"]), st.integers(1, 30), st.integers(0, 9))
def test_a_range_is_its_members(stem, first, more):
    known = [f"{stem}{n}" for n in range(1, 41)]
    assert (
        expand_shorthand(f"{stem}{first}-{first + more}", known, "t")
        == known[first - 1 : first + more]
    )


def test_well_known_channels():
    assert all(map(is_not_brain, ["EKG1", "EEG EKG 01-Ref", "POL DC03", "ECGL", "EVENT"]))
    assert not any(map(is_not_brain, ["LDC1", "RE1", "C3", "ST1"]))


def test_pairs_need_consecutive_numbers_in_any_order():
    assert bipolar_pairs(["A2", "A1", "A4", "A'3", "B03", "B04"]) == [("A1", "A2"), ("B03", "B04")]
