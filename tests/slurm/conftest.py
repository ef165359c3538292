"""A Slurm cluster of one node that listens on loopback only."""

import getpass
import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

import pytest

PATIENCE_SECONDS = 300


class Cluster:
    def __init__(self, configuration: Path) -> None:
        # The caller's Slurm settings might point at a real cluster.
        own = {key: value for key, value in os.environ.items() if not key.startswith(("SLURM_", "SBATCH_"))}
        path = f"{own['PATH']}:/usr/sbin"
        self.environment = {**own, "PATH": path, "SLURM_CONF": str(configuration)}

    def run(self, *command: str | Path) -> str:
        done = subprocess.run(command, env=self.environment, stdout=subprocess.PIPE, text=True, check=True)
        return done.stdout

    def wait_until(self, condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            assert time.monotonic() < deadline, f"gave up waiting until {what}"
            time.sleep(0.2)

    def wait_for_all_jobs(self) -> None:
        self.wait_until(lambda: not self.run("squeue", "--noheader"), "the queue is empty")


def two_free_ports() -> tuple[int, int]:
    with (
        socket.create_server(("127.0.0.1", 0)) as first,
        socket.create_server(("127.0.0.1", 0)) as second,
    ):
        return first.getsockname()[1], second.getsockname()[1]


def configuration(home: Path) -> str:
    host, user = socket.gethostname().partition(".")[0], getpass.getuser()
    controller_port, node_port = two_free_ports()
    return f"""
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
"""


@pytest.fixture
def cluster() -> Iterator[Cluster]:
    with ExitStack() as stack:
        # Not pytest's own folder, whose path may be too long for a socket.
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (home / "slurm.conf").write_text(configuration(home))
        (home / "state").mkdir()
        (home / "spool").mkdir()
        cluster = Cluster(home / "slurm.conf")

        def start(*command: str) -> None:
            daemon = subprocess.Popen(command, env=cluster.environment)
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)

        cluster.run("mungekey", f"--keyfile={home}/munge.key")
        files = [f"--{name}-file={home}/munge.{name}" for name in ("key", "pid", "seed")]
        start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files)
        cluster.wait_until((home / "munge.socket").exists, "munged listens")
        start("slurmctld", "-D")
        start("slurmd", "-D")
        cluster.wait_until(
            lambda: "idle\n" in cluster.run("sinfo", "--noheader", "-o", "%T"),
            "the node is up",
        )
        yield cluster
        cluster.run("scancel", "--partition=all")
        cluster.wait_for_all_jobs()
