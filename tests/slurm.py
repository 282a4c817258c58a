"""A real one-node Slurm, on loopback, for as long as a test needs it."""

import ipaddress
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import psutil

# Snakemake's executor drops SLURM_CONF, so the file has to lie here.
CONFIG = Path("/etc/slurm/slurm.conf")
OTHER_PLACES = (Path("/etc/slurm-llnl/slurm.conf"), Path("/run/slurm/conf/slurm.conf"))
DAEMONS = ("slurmctld", "slurmd")
_SETTINGS = """\
ClusterName=skerry_test
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MpiDefault=none
MinJobAge=3600
ReturnToService=2
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes={host} Default=YES MaxTime=INFINITE State=UP
"""


class RefusalError(Exception):
    pass


def refuse_beside_another_slurm(places=(CONFIG, *OTHER_PLACES), environment=os.environ):
    signs = [str(path) for path in places if path.exists() or path.is_symlink()]
    variables = ("SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_JOB_ID")
    signs += [name for name in variables if name in environment]
    if signs:
        raise RefusalError(f"A Slurm is already configured here ({signs[0]}), and is left alone.")


def ask(*words):
    return subprocess.run(words, capture_output=True, text=True, timeout=60).stdout.strip()


def wait_for(condition, what, seconds=120):
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, f"Waited in vain for {what}"
        time.sleep(0.2)
    return result


def _listens_at(process):
    sockets = psutil.Process(process.pid).net_connections()
    return [one.laddr.ip for one in sockets if one.status == psutil.CONN_LISTEN]


@contextmanager
def one_node_slurm(folder):
    refuse_beside_another_slurm()
    if running := [
        p.info["name"] for p in psutil.process_iter(["name"]) if p.info["name"] in DAEMONS
    ]:
        raise RefusalError(f"A Slurm is already running here ({running[0]}), and is left alone.")
    if os.geteuid() or not all(map(shutil.which, (*DAEMONS, "sbatch"))):
        raise RefusalError("This needs root, and Debian's slurmctld, slurmd and slurm-client.")
    # The daemons ask for no password, and bind to the address that the host's name has.
    host = socket.gethostname().partition(".")[0]
    if not ipaddress.ip_address(socket.gethostbyname(socket.gethostname())).is_loopback:
        raise RefusalError(f"The name {host} must lead to loopback, as by a line in /etc/hosts.")
    for name in ("state", "spool"):
        (folder / name).mkdir()
    CONFIG.parent.mkdir(exist_ok=True)
    with CONFIG.open("x") as file:
        file.write(_SETTINGS.format(host=host, folder=folder))
    started = []
    try:
        for name in DAEMONS:
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            started.append(subprocess.Popen([name, "-D"], **quiet))
            addresses = wait_for(lambda: _listens_at(started[-1]), f"{name}; see {folder}")
            assert all(ipaddress.ip_address(one).is_loopback for one in addresses), addresses
        wait_for(lambda: ask("sinfo", "--noheader", "--format=%T") == "idle", "an idle node")
        try:
            yield
        finally:
            if jobs := ask("squeue", "--noheader", "--format=%i").split():
                ask("scancel", *jobs)
                wait_for(lambda: not ask("squeue", "--noheader"), "the jobs to end")
    finally:
        for process in reversed(started):
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
        CONFIG.unlink()
