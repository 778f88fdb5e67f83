from ictalflow.cli import main
from ictalflow.results.tables import read_result
from support import bids
from support.sidecars import fill_dataset


def check(dataset, folder, status=0):
    assert main(["check", str(dataset), "--out", str(folder / "check.tsv")]) == status
    return read_result(folder / "check.tsv")


def test_check_reads_ds003029(reference_data, tmp_path):
    table = check(fill_dataset(reference_data, "ds003029", tmp_path / "data"), tmp_path)
    assert len(table) == 106
    assert table.onset_s.notna().sum() == 104
    assert table.n_seizures.max() == 1


def test_check_reads_ds004100(reference_data, tmp_path):
    root = fill_dataset(reference_data, "ds004100", tmp_path / "data")
    table = check(root, tmp_path).set_index("recording")
    marked = [path.name.removesuffix("_events.tsv") for path in root.rglob("*_events.tsv")]
    assert len(table) == 319 and len(marked) == 208
    assert table.onset_s[marked].notna().all()
    assert table.success.notna().all()
    patients = table.groupby("participant_id")[["n_soz", "n_resected", "n_positions"]].max()
    assert ((patients > 0).sum() >= 54).all()
    assert table.notes[table.n_positions > 0].str.contains("read as mm").all()


def test_check_lists_every_fault(tmp_path, capsys):
    bids.write(tmp_path, channels=[{"name": "G1", "soz": "maybe"}, "G2"])
    bids.sidecar(tmp_path, "ieeg.eeg").unlink()
    problem = check(tmp_path, tmp_path, status=1).problem[0]
    assert "missing" in problem and "'maybe'" in problem
    assert "1 with a problem" in capsys.readouterr().out


def test_run_names_a_configuration_that_snakemake_cannot_decode(tmp_path, capsys):
    (tmp_path / "my.yaml").write_text("seed: 1\n", encoding="utf-16")
    assert main(["demo", str(tmp_path / "out"), "--configfile", str(tmp_path / "my.yaml")]) == 1
    assert "my.yaml is not UTF-8" in capsys.readouterr().err
