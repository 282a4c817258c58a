"""The process that Snakemake starts for a job. It hands its orders to the server of `forks`, and
waits. Where it finds none, as on a cluster's node or in a container, it does the work itself.

Every job pays for what this module imports.
"""

import gc
import json
import os
import socket
import sys

ADDRESS = "SKERRY_JOB_SERVER"
"""The variable of the environment by which a job finds the server."""
DECLINED = b"declined\n"
_KILLED = "The job was stopped before its end. It may have run out of memory."


def surroundings() -> list[str]:
    """A job with a conda environment or a folder of its own is not the server's to run."""
    return [sys.prefix, os.path.realpath(os.curdir)]


def run_job(orders: str, threads: int) -> None:
    """`orders` is JSON, with each job's order by its log."""
    by_log = json.loads(orders)
    request = {"orders": by_log, "threads": threads, "surroundings": surroundings()}
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[ADDRESS])
            connection.sendall(json.dumps(request).encode() + b"\n")
            reply = connection.makefile("rb").readline()
        except (KeyError, OSError):
            reply = DECLINED
    if reply != DECLINED:
        gc.freeze()  # Or Python would go through every object once more as it ends.
        sys.exit(json.loads(reply)["error"] if reply else _KILLED)
    from skerry.jobs.execute import run_orders

    run_orders(by_log, threads)


if __name__ == "__main__":
    run_job(sys.stdin.read(), int(sys.argv[1]))
