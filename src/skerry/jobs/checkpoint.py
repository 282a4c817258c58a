"""The saved state of a long job, from which it resumes after a kill."""

import logging
import time
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zipfile import BadZipFile

from skerry.artifacts.files import atomic

if TYPE_CHECKING:
    import numpy as np

_FINGERPRINT = "$fingerprint"
log = logging.getLogger("skerry")


class Checkpoint:
    """A job whose function has an argument `checkpoint` is given one. It holds named arrays.

    A state is given back only to a job with the fingerprint of the one that saved it. Without a
    path, as in a run in memory, nothing is kept.
    """

    def __init__(
        self, path: Path | None = None, fingerprint: str = "", interval_s: float = 20
    ) -> None:
        self._path, self._fingerprint, self._interval_s = path, fingerprint, interval_s
        self._saved_at = time.monotonic()

    def load(self) -> "dict[str, np.ndarray] | None":
        """The last state saved, or None if the job must start afresh."""
        import numpy as np

        if self._path is None or not self._path.exists():
            return None
        try:
            with self._path.open("rb") as file, np.load(file, allow_pickle=False) as saved:
                state = dict(saved)
            if state.pop(_FINGERPRINT) == self._fingerprint:
                return state
            log.info("The checkpoint is of other settings, inputs or code: starting afresh")
        except (OSError, ValueError, KeyError, EOFError, BadZipFile):
            log.info("The checkpoint is damaged: starting afresh")
        return None

    def offer(self, state: Mapping[str, Any]) -> None:
        """Saves the state if the interval has passed, so it can be called at every step."""
        import numpy as np

        if self._path is not None and time.monotonic() - self._saved_at >= self._interval_s:
            with atomic(self._path) as scratch, scratch.open("wb") as file:
                np.savez(file, **{**state, _FINGERPRINT: self._fingerprint})
            self._saved_at = time.monotonic()

    def discard(self) -> None:
        if self._path is not None:
            self._path.unlink(missing_ok=True)
