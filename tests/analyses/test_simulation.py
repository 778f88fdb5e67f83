import zipfile

import numpy as np
import pytest

from ictalflow.analyses.simulation.layout import participants
from ictalflow.analyses.simulation.surgery import (
    observe,
    regional_fields,
    virtual_patient,
    write_surgeries,
)
from ictalflow.dataset import connectome
from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.faults import Fault
from ictalflow.settings.config import parse_config
from ictalflow.settings.simulation import Simulation

CENTRES = "a 0 0 0\nb 30 0 0\nc 0 30 0\nd 30 30 0\n"
WEIGHTS = "9 1 0 0\n1 0 1 0\n0 1 0 2\n0 0 1 0\n"
CONTACTS = "name\tx\ty\tz\n" + "".join(
    f"{stem}{n}\t{x}\t{y}\t{3 * n}\n"
    for stem, x, y in (("A", 0, 0), ("B", 30, 0), ("C", 0, 30), ("D", 30, 30))
    for n in (1, 2)
)


def own_files(folder, weights=WEIGHTS, contacts=CONTACTS, anatomy=(), **changes):
    with zipfile.ZipFile(folder / "brain.zip", "w") as archive:
        archive.writestr("brain/weights.txt", weights)
        archive.writestr("brain/centres.txt", CENTRES)
    (folder / "seeg.tsv").write_text(contacts)
    files = {"connectome": str(folder / "brain.zip"), "contacts": str(folder / "seeg.tsv")}
    values = {"anatomy": files | {"sources": "inverse_square", **dict(anatomy)}}
    values |= {"epileptogenic": ["a", "b"], "failed": "d", "burn_in_s": 0.1, "duration_s": 1}
    return Simulation(**values | changes)


def test_the_users_own_anatomy_gives_bids_that_does_not_depend_on_threads(tmp_path):
    settings, people = own_files(tmp_path), participants(2)
    for threads in (1, 3):
        write_surgeries(tmp_path / str(threads), people, settings, 0, threads)
    one, other = ([p.read_bytes() for p in sorted((tmp_path / n).rglob("*.eeg"))] for n in "13")
    assert one == other and len(set(one)) == 8
    recordings = {r.entry.entities["task"]: r for r in Cohort(tmp_path / "1").recordings()}
    stems = {task: "".join(r.file.contacts)[::4] for task, r in recordings.items()}
    assert stems == {"intact": "ABCD", "complete": "CD", "partial": "BCD", "failed": "ABC"}
    assert recordings["intact"].contacts.soz == {"A1", "A2", "B1", "B2"}


def test_a_removed_region_neither_drives_the_rest_nor_is_seen(tmp_path):
    def seen(removed, x0, **changes):
        settings = own_files(tmp_path, epileptor={"x0_epileptogenic": x0}, **changes)
        patient, rng = virtual_patient(settings), np.random.default_rng(0)
        fields = regional_fields(patient.connectome, removed, settings, rng)
        return observe(patient, fields, removed, settings, rng)[1]

    np.testing.assert_array_equal(seen("ab", -2.1), seen("ab", -1.8))
    for removed, silent in (("a", True), ("ab", False)):
        calm, wild = (seen(removed, x0, silence_resected=silent) for x0 in (-2.1, -1.8))
        assert np.abs(calm - wild).max() > 0.1


def test_the_default_implant_covers_every_named_region_and_others():
    patient = virtual_patient(Simulation())
    regions = {patient.connectome.regions[index] for index in patient.region}
    assert 95 <= len(patient.contacts) <= 105 and len(regions) > 15
    assert {"rAMYG", "rHC", "lAMYG"} <= regions


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"weights": "0 1\n1 0\n"}, "weights.txt must hold 4 lines of 4"),
        ({"weights": WEIGHTS.replace("2", "-2")}, "zero or more"),
        ({"contacts": "A1 0 0 0.003\nA2 0 0.03 0.006\n"}, "in millimetres"),
        ({"contacts": "A1 0 0 3\nA1 0 0 6\n"}, "its own name"),
        ({"failed": "dd"}, r"no region dd \(nearest: d\)"),
        ({"anatomy": {"sources": "dipole"}}, "no average_orientations.txt"),
        ({"epileptor": {"rhythm_coupling": 1e6}}, "diverged"),
    ],
)
def test_bad_anatomy_is_refused_with_the_cause(tmp_path, changes, message):
    with pytest.raises(Fault, match=message):
        write_surgeries(tmp_path / "out", participants(1), own_files(tmp_path, **changes), 0)


def test_a_gain_file_is_used_as_given(tmp_path):
    gain = np.arange(32.0).reshape(8, 4)
    np.savetxt(tmp_path / "gain.txt", gain)
    settings = own_files(tmp_path, anatomy={"gain": str(tmp_path / "gain.txt")})
    np.testing.assert_array_equal(virtual_patient(settings).gain, gain)


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(connectome, "find_spec", lambda name: None)
    with pytest.raises(Fault, match=r"pip install 'ictalflow\[simulation\]'"):
        virtual_patient(Simulation())


@pytest.mark.parametrize("regions", [{"partial": ["rAMYG", "rHC"]}, {"failed": "rHC"}])
def test_a_scenario_must_fit_its_name(regions):
    with pytest.raises(Fault, match="epileptogenic"):
        parse_config({"simulation": regions})


def test_virtual_patients_avoid_the_datasets_labels():
    assert participants(1, ["sub-01", "sub-virtual03"]) == ["sub-virtualx00"]
