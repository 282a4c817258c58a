"""The most memory that this process has held."""

import re
import sys
from pathlib import Path


def peak_mb() -> float:
    try:
        # On Linux, getrusage would count the memory of the process that started this one.
        return int(re.findall(rb"VmHWM:\s*(\d+)", Path("/proc/self/status").read_bytes())[0]) / 1e3
    except (OSError, IndexError):
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak / (1e6 if sys.platform == "darwin" else 1e3)
