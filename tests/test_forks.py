"""Jobs that start as forks of one process behave as jobs with a process of their own."""

import json
import os
import subprocess
import sys
import time

import psutil
import pytest
from support import REPOSITORY

from skerry.jobs.client import ADDRESS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has the server.")

HOST = f"""
import os, sys
from skerry.jobs.forks import start_server
start_server()
print(os.environ["{ADDRESS}"], flush=True)
sys.stdin.read()
"""
SCRIPT = """
import sys
from skerry.jobs.client import run_job
run_job(sys.argv[1], int(sys.argv[2]))
"""
STEPS = """
import os, pathlib, time
from skerry import SkerryError

def describe() -> dict:
    import numpy, threadpoolctl
    pools = {pool["num_threads"] for pool in threadpoolctl.threadpool_info()}
    return {"process": os.getpid(), "parent": os.getppid(), "threads": list(pools)}

def refuse() -> dict:
    raise SkerryError("The tide is out.")

def crash() -> dict:
    os.kill(os.getpid(), 9)

def linger() -> dict:
    pathlib.Path("pid").write_text(f"{os.getpid()}\\n")
    time.sleep(300)
"""


class Machine:
    """A workflow's process with its server, and jobs that are started as Snakemake starts them."""

    def __init__(self, folder):
        (folder / "steps.py").write_text(STEPS)
        paths = [str(folder), *filter(None, [os.environ.get("PYTHONPATH")])]
        self.folder, self.environment = folder, os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
        self.host = self._python(HOST, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.environment[ADDRESS] = self.host.stdout.readline().strip()
        (self.server,) = psutil.Process(self.host.pid).children()

    def _python(self, *words, folder=None, **pipes):
        command = [sys.executable, "-c", *words]
        where = {"cwd": folder or self.folder, "env": self.environment}
        return subprocess.Popen(command, text=True, **where, **pipes)

    def start(self, function, threads=1, folder=None):
        order = dict.fromkeys(["name", "code_hash", "fingerprint"], "x")
        order |= {name: {} for name in ("arguments", "files", "in_doubt", "spellings")}
        order |= {"function": f"steps:{function}", "read_spellings": {}, "formats": []}
        order |= {"root": ".", "outputs": {"a": "a.json"}, "record": "r.json", "may_fail": False}
        words = SCRIPT, json.dumps({"log": json.dumps(order)}), str(threads)
        return self._python(*words, folder=folder, stderr=subprocess.PIPE)

    def describe(self, threads=1, folder=None):
        job = self.start("describe", threads, folder)
        assert (job.communicate()[1], job.returncode) == ("", 0)
        return json.loads(((folder or self.folder) / "a.json").read_text())


@pytest.fixture
def machine(tmp_path):
    machine = Machine(tmp_path)
    yield machine
    machine.host.communicate()


def soon(is_true):
    for _ in range(3000):
        if is_true():
            return True
        time.sleep(0.02)
    return False


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_each_job_is_a_new_fork_with_its_own_number_of_threads(machine):
    two, one = machine.describe(threads=2), machine.describe(threads=1)
    assert two["parent"] == one["parent"] == machine.server.pid
    assert two["process"] != one["process"]
    assert (two["threads"], one["threads"]) == ([2], [1])


@pytest.mark.parametrize(
    ("function", "message"), [("refuse", "Error: The tide is out."), ("crash", "out of memory")]
)
def test_a_job_that_fails_or_dies_says_so_and_harms_no_other(machine, function, message):
    job = machine.start(function)
    assert message in job.communicate()[1]
    assert job.returncode == 1
    assert machine.describe()["parent"] == machine.server.pid


def test_killing_the_process_that_snakemake_watches_ends_the_work(machine):
    job, note = machine.start("linger"), machine.folder / "pid"
    assert soon(lambda: note.exists() and note.read_text().endswith("\n"))
    fork = psutil.Process(int(note.read_text()))
    job.kill()
    job.communicate()
    assert soon(lambda: has_ended(fork))


def test_a_job_in_another_folder_or_without_a_server_does_the_work_itself(machine):
    (other := machine.folder / "other").mkdir()
    assert machine.describe(folder=other)["parent"] == os.getpid()
    machine.server.kill()
    assert soon(lambda: has_ended(machine.server))
    assert machine.describe()["parent"] == os.getpid()


def test_the_server_ends_with_a_workflow_that_is_killed(machine):
    machine.describe()
    machine.host.kill()
    assert soon(lambda: has_ended(machine.server))


def test_nothing_that_the_server_imports_starts_a_thread_or_jax():
    """A fork has none of its parent's threads, and would wait for them for ever."""
    code = """
import threading
from pathlib import Path
from skerry.jobs.execute import order_for
from skerry.jobs.preload import preload
from skerry.runs.config import read_config
from skerry.runs.plan import Run
run = Run(read_config(Path("config/config.yaml")))
run.add_report([])
for job in run.graph:
    preload([order_for(job, run.folder)])
import sys
print(threading.active_count(), sys.modules["jax._src.xla_bridge"].backends_are_initialized())
"""
    assert subprocess.check_output([sys.executable, "-c", code], cwd=REPOSITORY) == b"1 False\n"
