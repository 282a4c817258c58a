"""What a job may use of a machine, and where the test of Slurm must not run."""

import subprocess
import sys

import pytest
from slurm import RefusalError, refuse_beside_another_slurm

JOB = """
import json, pathlib, sys
from skerry.jobs.execute import run_orders

def count() -> dict:
    import numba, scipy.linalg, sklearn.cluster, threadpoolctl
    pools = [pool["num_threads"] for pool in threadpoolctl.threadpool_info()]
    return {"threads": [numba.get_num_threads(), *pools]}

order = dict.fromkeys(["name", "code_hash", "fingerprint"], "x")
order |= {"function": "__main__:count", "arguments": {}, "files": {}, "in_doubt": {}}
order |= {"root": ".", "outputs": {"a": "a.json"}, "record": "r.json", "may_fail": False}
order |= {"spellings": {}, "read_spellings": {}, "formats": []}
run_orders({"log": json.dumps(order)}, 1)
print(set(json.loads(pathlib.Path("a.json").read_text())["threads"]))
"""


def test_blas_openmp_and_numba_keep_to_the_threads_of_the_job(tmp_path, monkeypatch):
    for library in ("OMP", "OPENBLAS", "NUMBA"):
        monkeypatch.setenv(f"{library}_NUM_THREADS", "2")
    assert subprocess.check_output([sys.executable, "-c", JOB], cwd=tmp_path) == b"{1}\n"


def test_the_test_slurm_leaves_a_configured_one_alone(tmp_path):
    refuse_beside_another_slurm([tmp_path / "slurm.conf"], {})
    with pytest.raises(RefusalError, match="SLURM_CONF"):
        refuse_beside_another_slurm([], {"SLURM_CONF": "elsewhere"})
    (tmp_path / "slurm.conf").touch()
    with pytest.raises(RefusalError, match="already configured"):
        refuse_beside_another_slurm([tmp_path / "slurm.conf"], {})
