"""A run's workers: as many as there are jobs at once. No shell is involved."""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress

from ictalflow.pipeline.worker import THREAD_VARIABLES, Task


class Workers:
    """Runs scripts, from any thread."""

    def __init__(self) -> None:
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._guard = threading.RLock()
        self.stopped = False
        # Scripts whose libraries a lone job's worker may import meanwhile, on an idle core.
        self.ahead: list[str] = []

    def _take(self) -> "subprocess.Popen[bytes]":
        with self._guard:
            if self.stopped:
                raise KeyboardInterrupt
            self._idle = [worker for worker in self._idle if worker.poll() is None]
            if self._idle:
                return self._idle.pop()
            worker = subprocess.Popen(
                [sys.executable, "-P", "-m", "ictalflow.pipeline.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | dict.fromkeys(THREAD_VARIABLES, "1"),
            )
            self._all.add(worker)
            return worker

    def warm(self, script: str) -> None:
        """Start the first worker on a script's libraries, while the run is still being planned."""
        worker = self._take()
        assert worker.stdin
        with suppress(OSError):
            worker.stdin.write(json.dumps({"script": script}).encode() + b"\n")
            worker.stdin.flush()
        self._idle.append(worker)

    def run(self, task: Task) -> int:
        """Run one script to its end. The status is negative if a signal killed it."""
        worker, reply = self._take(), b""
        assert worker.stdin and worker.stdout
        with self._guard:
            self.ahead = [script for script in self.ahead if script != task["script"]]
            task = task | {"ahead": self.ahead if len(self._all) == 1 else []}
        with suppress(OSError, ValueError):
            worker.stdin.write(json.dumps(task, default=str).encode() + b"\n")
            worker.stdin.flush()
            reply = worker.stdout.readline()
        status, more = map(int, reply.split()) if reply else (worker.wait() or 1, 0)
        with self._guard:
            if more:
                self._idle.append(worker)
                return status
            self._all.discard(worker)
        with suppress(OSError), worker:
            pass
        return status

    def stop(self) -> None:
        """End every worker, and any job in progress."""
        with self._guard:
            self.stopped = True
            workers = list(self._all)
        for worker in workers:
            assert worker.stdin
            with suppress(OSError):
                worker.stdin.close()
        for worker in workers:
            try:
                worker.wait(2)
            except subprocess.TimeoutExpired:
                worker.kill()
