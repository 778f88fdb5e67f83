"""Run `main` of each `bench_*` module, or of those named, and rewrite its rows of the manual."""

import importlib
import os
import pkgutil
import sys

from benchmarks.table import rewrite_rows
from benchmarks.timing import REPORTED

# Before NumPy loads: ratios are for one thread unless a benchmark asks for more.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[variable] = "1"

modules = [module.name for module in pkgutil.iter_modules([os.path.dirname(__file__)])]
available = [name.removeprefix("bench_") for name in modules if name.startswith("bench_")]
if unknown := set(sys.argv[1:]) - set(available):
    sys.exit(f"No benchmark {min(unknown)}. Choose from: {', '.join(available)}.")
for name in sys.argv[1:] or available:
    print(f"\n{name}", flush=True)
    importlib.import_module(f"benchmarks.bench_{name}").main()
    rewrite_rows(name, REPORTED, available)
    REPORTED.clear()
