"""Starting a machine's jobs as forks of one process, which imports their libraries once.

Start-up is most of a small job: xarray, numba and Matplotlib take seconds to load. Snakemake still
starts and watches a process for each job, but that one is only a `client`.
"""

import atexit
import gc
import json
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NoReturn

from skerry.jobs.client import ADDRESS, DECLINED, surroundings
from skerry.jobs.execute import run_orders
from skerry.jobs.preload import preload
from skerry.locations import PYTHON

_HEAP = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}
"""Bytes. By default glibc hands back the pages of each large array, and asks for them again."""


def start_server() -> None:
    """It ends with this process. If it cannot start, the jobs do without."""
    if sys.platform != "linux":  # The libraries of macOS do not survive a fork.
        return
    until_exit = ExitStack()
    atexit.register(until_exit.close)
    with suppress(OSError):
        private_folder = until_exit.enter_context(tempfile.TemporaryDirectory(prefix="skerry-"))
        address = str(Path(private_folder, "jobs"))
        with socket.create_server(address, family=socket.AF_UNIX, backlog=socket.SOMAXCONN) as door:
            # With -P, a user's own `numpy.py` in the working folder is not imported.
            command = [PYTHON, "-P", "-m", __name__, str(door.fileno())]
            server = subprocess.Popen(
                command, stdin=subprocess.PIPE, pass_fds=[door.fileno()], env=_HEAP | os.environ
            )
            until_exit.enter_context(server)
        os.environ[ADDRESS] = address


def _serve(door: socket.socket) -> None:
    """Until the process that started it closes the pipe to it, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    while sys.stdin not in select.select([door, sys.stdin], [], [])[0]:
        with door.accept()[0] as connection, suppress(OSError, ValueError):
            request = json.loads(connection.makefile("rb").readline())
            if request["surroundings"] != surroundings():
                connection.sendall(DECLINED)
                continue
            preload(request["orders"].values())
            gc.freeze()  # So that a fork's collections copy none of these pages.
            if not os.fork():
                door.close()
                _work(connection, request)
        _reap(os.WNOHANG)
    door.close()
    _reap(0)
    os._exit(0)  # Python would take its libraries apart, one by one.


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def _work(connection: socket.socket, request: dict[str, Any]) -> NoReturn:
    import fcntl

    try:
        # If the waiting process is killed, its socket closes, and SIGIO then ends this one.
        fcntl.fcntl(connection, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(connection, fcntl.F_SETFL, os.O_ASYNC)
        if not select.select([connection], [], [], 0)[0]:
            error = None
            try:
                run_orders(request["orders"], request["threads"], prepared_for=1)
            except SystemExit as stop:
                error = stop.code
            connection.sendall(json.dumps({"error": error}).encode() + b"\n")
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
