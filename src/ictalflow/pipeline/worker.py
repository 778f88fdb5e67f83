"""The process that runs scripts: `python -m ictalflow.pipeline.worker`, fed by `Workers`.

Importing libraries costs more than most jobs. So on Linux a worker imports them once, and forks
a fresh process for each job. Elsewhere forking is unsafe or absent, and a worker does one job.
"""

import ast
import atexit
import gc
import importlib
import json
import os
import runpy
import select
import signal
import sys
import sysconfig
import tempfile
import traceback
from collections import Counter
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

Task = dict[str, Any]
THREAD_VARIABLES = [
    *(f"{library}_NUM_THREADS" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")),
    "VECLIB_MAXIMUM_THREADS",
]


def _perform(task: Task) -> int:
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, str(task["threads"])))
    if task["threads"] > 1:
        from threadpoolctl import threadpool_limits

        threadpool_limits(task["threads"])
    if task["tmpdir"]:
        os.environ["TMPDIR"] = tempfile.tempdir = task["tmpdir"]
    try:
        runpy.run_path(task["script"], {"snakemake": SimpleNamespace(**task)}, "__main__")
    except SystemExit as stop:
        return int(bool(stop.code))
    except Exception:
        traceback.print_exc()
        return 1
    return 0


def _can_fork() -> bool:
    """A fork copies one thread, and the locks of any other would stay held for good."""
    threads = Path("/proc/self/task")
    return sys.platform == "linux" and threads.is_dir() and len(os.listdir(threads)) == 1


class _Imports:
    """What is worth importing before a fork: a script's own imports, and what it took later."""

    def __init__(self) -> None:
        self._later: dict[str, list[str]] = {}
        self._uses: Counter[str] = Counter()

    def prepare(self, script: str, later: bool = True) -> None:
        gc.disable()
        body = ast.parse(Path(script).read_bytes()).body
        imports: list[ast.stmt] = [n for n in body if isinstance(n, ast.Import | ast.ImportFrom)]
        # The job meets the same error, and reports it.
        with suppress(Exception):
            exec(compile(ast.Module(imports, []), script, "exec"), {})
        often = [name for name, uses in self._uses.items() if uses > 1]
        for name in self._later.pop(script, []) + often if later else ():
            del self._uses[name]
            with suppress(Exception):
                importlib.import_module(name)
        gc.freeze()
        gc.enable()

    def learn(self, script: str, names: list[str]) -> None:
        self._later[script] = names
        self._uses.update(names)


def _libraries(beyond: set[str]) -> list[str]:
    """The installed modules that a job imported. A user's own files are read afresh each time."""
    roots = (sysconfig.get_path("stdlib"), str(Path(__file__).parents[1]))
    roots += tuple(path for path in sys.path if path.endswith("-packages"))  # type: ignore[assignment]
    new = [(name, sys.modules[name]) for name in list(sys.modules) if name not in beyond]
    files = [(name, getattr(module, "__dict__", {}).get("__file__")) for name, module in new]
    return [name for name, file in files if str(file).startswith(roots)]


def _in_a_fork(task: Task, imports: _Imports, replies: int) -> int:
    reading, writing = os.pipe()
    if not (child := os.fork()):
        status = 1
        try:
            os.close(replies)
            before = set(sys.modules)
            status = _perform(task)
            atexit._run_exitfuncs()
            sys.stdout.flush()
            with open(writing, "w") as pipe:
                print(*_libraries(before), file=pipe)
        finally:
            os._exit(status)
    os.close(writing)
    with open(reading) as pipe:
        for script in task["ahead"]:
            if not select.select([sys.stdin, pipe], [], [], 0)[0]:
                imports.prepare(script, later=False)
        # Nothing is sent during a job, so input means that the run has ended, or has died.
        if sys.stdin in select.select([sys.stdin, pipe], [], [])[0]:
            os.kill(child, signal.SIGKILL)
        imports.learn(task["script"], pipe.readline().split())
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def serve() -> None:
    """Answer each line of input with the job's exit status, and whether another may follow.

    A task that names only a script has its libraries imported, and gets no answer.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.dup(1)
    os.dup2(2, 1)
    imports, more = _Imports(), True
    while more and (line := sys.stdin.readline()):
        task = json.loads(line)
        imports.prepare(task["script"])
        if "output" not in task:
            continue
        more = _can_fork()
        status = _in_a_fork(task, imports, replies) if more else _perform(task)
        with suppress(OSError):
            os.write(replies, f"{status} {more:d}\n".encode())


if __name__ == "__main__":
    serve()
