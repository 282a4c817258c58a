"""numba's cache lies beside the code, where an upgrade leaves that of the earlier release."""

import subprocess
import sys

KERNEL = (
    "from skerry.compiled import compiled\n@compiled()\ndef twice(one):\n    return 2 * one.mw\n"
)
SIZES = "from typing import NamedTuple\nclass Sizes(NamedTuple):\n    mw: float\n"


def test_compiled_code_runs_after_a_class_in_its_cache_has_moved(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    for module in ("before", "after"):
        (tmp_path / f"{module}.py").write_text(SIZES)
        code = f"import kernel, {module}; print(kernel.twice({module}.Sizes(3.0)))"
        done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
        assert done.stdout.strip() == b"6.0", done.stderr
        assert list(tmp_path.rglob("*.nbi"))
        (tmp_path / f"{module}.py").unlink()


def test_cached_code_that_allocates_runs_in_a_new_process_without_numbas_compiler(tmp_path):
    kernel = "import numpy as np\nfrom skerry.compiled import compiled\n@compiled()\n"
    kernel += "def roots(n):\n    return np.sqrt(np.arange(n) ** 2.0).cumsum()\n"
    (tmp_path / "kernel.py").write_text(kernel)
    code = "import kernel, sys; print(kernel.roots(5)[-1], 'numba.misc.cffiimpl' in sys.modules)"
    printed = [subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path) for _ in "12"]
    assert printed == [b"10.0 True\n", b"10.0 False\n"]
