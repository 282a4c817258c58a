"""Checks that every pin has a wheel for each system and Python that the README names.

Nothing is installed. uv resolves as it would on that system, where `pip download --platform` would
follow this machine's environment markers and so miss what only another system needs.
"""

import itertools
import os
import subprocess
import sys
from pathlib import Path

SYSTEMS = {
    "Linux with glibc 2.28 on x86-64": "x86_64-manylinux_2_28",
    "Linux with glibc 2.28 on arm64": "aarch64-manylinux_2_28",
    "macOS 14 on Apple silicon": "aarch64-apple-darwin",
}
OLDEST_MACOS = "14.0"
PYTHONS = ("3.11", "3.12", "3.13")
# These have no wheel anywhere, and need no compiler.
PURE_PYTHON_SOURCES = ("connection-pool", "odfpy")


def fault(platform: str, python: str) -> str:
    """Why the pins cannot be installed from wheels there, or nothing if they can."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "pyproject.toml"]
    command += ["--extra=dev", "--extra=docs", "--extra=learn", "--constraint=constraints.txt"]
    command += [f"--python-platform={platform}", f"--python-version={python}"]
    command += ["--only-binary=:all:", *(f"--no-binary={name}" for name in PURE_PYTHON_SOURCES)]
    done = subprocess.run(
        command,
        cwd=Path(__file__).parents[1],
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
        capture_output=True,
        text=True,
    )
    return (done.stderr or f"uv ended with status {done.returncode}") if done.returncode else ""


def main() -> int:
    failed = False
    for (system, platform), python in itertools.product(SYSTEMS.items(), PYTHONS):
        reason = fault(platform, python)
        print(f"{system}, Python {python}: {reason or 'every pin has a wheel'}")
        failed |= bool(reason)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
