"""Where the package's own files lie."""

import sys
from pathlib import Path

PACKAGE = Path(__file__).parent
PYTHON = sys.executable
"""Noted before the workflow may put a wrapper in its place."""


def shipped(name: str) -> Path:
    """A file or folder of the checkout, which a wheel carries inside the package."""
    return (PACKAGE if (PACKAGE / "resources").is_dir() else PACKAGE.parents[1]) / name


def resource(name: str) -> Path:
    return shipped("resources") / name
