"""A real one-node SLURM on the loopback address, from Debian's packages."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

# Jobs lose SLURM_CONF, so the file must be in the default place.
CONFIGURATION = Path("/etc/slurm/slurm.conf")


def obstacle():
    """Why no test cluster can start here, if anything."""
    if not all(map(shutil.which, ["slurmctld", "slurmd", "munged", "sbatch"])):
        return "Install Debian's slurmctld, slurmd, slurm-client and munge."
    if os.geteuid() != 0:
        return "Starting SLURM needs root."
    if CONFIGURATION.exists():
        return f"{CONFIGURATION} exists, and is never overwritten."
    return None


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "Timed out."
        time.sleep(0.2)
    return found


def say(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


def _free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def _settings(state):
    host, (controller, node) = socket.gethostname().partition(".")[0], _free_ports()
    return f"""\
ClusterName=ictalflow-test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket={state}/munge.socket
StateSaveLocation={state}/controller
SlurmdSpoolDir={state}/node
SlurmctldPidFile={state}/controller.pid
SlurmdPidFile={state}/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MinJobAge=3600
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=64000
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
"""


@contextmanager
def cluster():
    """Start the daemons, and afterwards stop them and remove their configuration."""
    with ExitStack() as stack:
        state = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        state.chmod(0o755)
        log = stack.enter_context((state / "daemons.log").open("w"))

        def start(*command):
            daemon = subprocess.Popen(command, stdout=log, stderr=log)
            stack.callback(daemon.wait, 60)
            stack.callback(daemon.terminate)

        (state / "munge.key").touch(0o600)
        (state / "munge.key").write_bytes(os.urandom(128))
        files = [f"--{kind}-file={state}/munge.{kind}" for kind in ("key", "pid", "seed")]
        start("munged", "--foreground", f"--socket={state}/munge.socket", *files)
        wait_for((state / "munge.socket").exists, 30)

        with CONFIGURATION.open("x") as file:
            stack.callback(CONFIGURATION.unlink)
            file.write(_settings(state))
        start("slurmctld", "-D")
        start("slurmd", "-D")
        stack.callback(say, "scancel", "--partition=test")
        wait_for(lambda: say("sinfo", "--noheader", "--format=%T") == "idle", 60)
        yield
