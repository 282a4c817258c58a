"""New weather years, pieced together from blocks of the observed ones."""

import numpy as np
import xarray as xr

from skerry.series.axis import times_of


class YearResampler:
    """A block bootstrap that keeps each block in its season, and all series of a block together."""

    def __init__(self, years: xr.Dataset, block_months: int) -> None:
        times = times_of(years)
        block = np.asarray((times.month - times[0].month) % 12) // block_months
        label = years["weather_year"].to_numpy() * 12 + block
        pieces = np.split(np.arange(len(times)), np.flatnonzero(np.diff(label)) + 1)
        blocks = block.max() + 1
        self._choices = [pieces[number::blocks] for number in range(blocks)]

    def draw(self, rng: np.random.Generator) -> np.ndarray:
        """The positions, along the time axis, of one new year's steps."""
        return np.concatenate([choices[rng.integers(len(choices))] for choices in self._choices])
