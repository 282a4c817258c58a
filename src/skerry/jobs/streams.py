"""Random streams that depend on the run's seed and a name, and on nothing else."""

import hashlib
from typing import TYPE_CHECKING

from skerry.settings import Settings

if TYPE_CHECKING:
    import numpy as np


class Stream(Settings):
    """A named source of random numbers."""

    seed: int
    name: str

    def generator(self, *sample: int) -> "np.random.Generator":
        """The stream's generator, or that of one numbered sample, whichever shard draws it."""
        import numpy as np

        name = int.from_bytes(hashlib.sha256(self.name.encode()).digest()[:16])
        return np.random.default_rng(np.random.SeedSequence([self.seed, name], spawn_key=sample))
