"""The time and memory that a job takes, as the last line of its log gives them."""

import re
import sys
from pathlib import Path


def peak_mb() -> float:
    """The most memory that this process has held."""
    try:
        # On Linux, getrusage would count the memory of the process that started this one.
        return int(re.findall(rb"VmHWM:\s*(\d+)", Path("/proc/self/status").read_bytes())[0]) / 1e3
    except (OSError, IndexError):
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak / (1e6 if sys.platform == "darwin" else 1e3)


def usage_line(seconds: float, processor_seconds: float) -> str:
    return (
        f"Done in {seconds:.1f} s and {peak_mb():.0f} MB, "
        f"with {processor_seconds:.1f} s of processor time"
    )


def usage_in(log: Path) -> tuple[float, float] | None:
    """Seconds and megabytes, if the job has run to its end."""
    found = log.exists() and re.search(r"Done in (\S+) s and (\d+) MB", log.read_text("utf-8"))
    return (float(found[1]), float(found[2])) if found else None
