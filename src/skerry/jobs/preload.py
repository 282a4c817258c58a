"""What the server of `forks` loads before it forks, so that no job loads it again."""

import json
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module

from skerry.jobs.execute import prepare_process, settings_of

_LOADED_LATE = {
    "xarray": ("netCDF4", "pyarrow.pandas_compat", "pandas.io.formats.csvs"),
    "moocore": ("pymoo.operators.survival.rank_and_crowding.metrics", "scipy.spatial"),
    "matplotlib": ("skerry.artifacts.drawing", "matplotlib.backends.backend_pdf"),
}
"""By a library that is loaded, what the jobs that use it import only once they run."""


def preload(orders: Iterable[str]) -> None:
    """Only Skerry's own modules are known to start no thread, which a fork would lose."""
    prepare_process(threads=1)
    with suppress(Exception):  # The job meets it again, and has a log in which to say so.
        for job in map(json.loads, orders):
            if job["function"].startswith("skerry."):
                settings_of(job)  # This imports its module, and builds pydantic's validators.
        for library in _LOADED_LATE.keys() & sys.modules.keys():
            for module in _LOADED_LATE[library]:
                import_module(module)
        if "numba" in sys.modules:
            _start_numba()


@cache
def _start_numba() -> None:
    from skerry.compiled import warm_up

    warm_up()
