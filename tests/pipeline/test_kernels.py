import os
from pathlib import Path

from ictalflow.pipeline.kernels import choose_kernel_cache, processor_key


def test_each_processor_gets_a_writable_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", "set on the submit host")
    (tmp_path / "file").touch()
    for base, expected in (("shared", "shared"), ("file/unwritable", ".snakemake/numba")):
        monkeypatch.setenv("ICTALFLOW_KERNEL_CACHE", str(tmp_path / base))
        choose_kernel_cache()
        assert Path(os.environ["NUMBA_CACHE_DIR"]) == tmp_path / expected / processor_key()
