import os
from pathlib import Path

# Tests run in two processes, and small matrices gain nothing from more threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")

import pytest
from hypothesis import settings

settings.register_profile("quick", max_examples=30, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def reference_data():
    """The real data. Only the absence of the whole folder skips a test; a missing part fails."""
    default = Path(__file__).parents[2] / "shared" / "data"
    path = Path(os.environ.get("ICTALFLOW_REFERENCE_DATA", default)).resolve()
    if not path.is_dir():
        pytest.skip("No reference data: set ICTALFLOW_REFERENCE_DATA.")
    return path


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    uses_data = "reference_data" in item.fixturenames
    if report.skipped and uses_data and "No reference data" not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"A data test skipped although the data are present: {report.longrepr}"
    return report
