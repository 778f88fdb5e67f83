import pytest

from ictalflow.cli import main


def test_run_names_a_configuration_that_snakemake_cannot_decode(tmp_path, capsys):
    (tmp_path / "my.yaml").write_text("seed: 1\n", encoding="utf-16")
    assert main(["demo", str(tmp_path / "out"), "--configfile", str(tmp_path / "my.yaml")]) == 1
    assert "my.yaml is not UTF-8" in capsys.readouterr().err


def test_run_asks_only_for_what_it_needs(capsys):
    with pytest.raises(SystemExit):
        main(["run", "dataset"])
    assert capsys.readouterr().err.endswith("required: results\n")
