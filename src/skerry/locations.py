"""Where the package's own files lie."""

from pathlib import Path

PACKAGE = Path(__file__).parent


def resource(name: str) -> Path:
    """A file of `resources/`, which a wheel carries inside the package."""
    packaged = PACKAGE / "resources"
    return (packaged if packaged.is_dir() else PACKAGE.parents[1] / "resources") / name
