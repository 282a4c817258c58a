"""The points of a sweep: a grid, a Latin hypercube, or each crossed with the other."""

from collections.abc import Mapping
from itertools import product
from math import ceil, floor, prod
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from skerry.errors import ConfigError
from skerry.jobs.streams import Stream
from skerry.settings import Settings, wrong_key

MAX_POINTS = 5000
_DIGITS = 8


class Span(Settings):
    """A range that a Latin hypercube samples."""

    between: tuple[float, float]
    """`[lowest, highest]`."""
    scale: Literal["linear", "log", "whole"] = "linear"
    """Evenly, evenly in the logarithm, or in whole numbers."""

    @model_validator(mode="after")
    def _holds_values(self) -> Self:
        low, high = self.between
        if low >= high:
            raise wrong_key("between", f"should be [lowest, highest], not [{low:g}, {high:g}].")
        if self.scale == "log" and low <= 0:
            raise wrong_key("between", f"should start above 0 on a log scale, not at {low:g}.")
        if self.scale == "whole" and ceil(low) > floor(high):
            raise wrong_key("between", "holds no whole number.")
        return self

    def at(self, share: float) -> float:
        low, high = self.between
        if self.scale == "whole":
            return ceil(low) + floor(share * (floor(high) - ceil(low) + 1))
        value = low * (high / low) ** share if self.scale == "log" else low + share * (high - low)
        return min(max(float(f"{value:.{_DIGITS}g}"), low), high)


Swept = Annotated[
    Annotated[list[Any], Field(min_length=1), Tag("values")] | Annotated[Span, Tag("span")],
    Discriminator(lambda given: "span" if isinstance(given, Mapping | Span) else "values"),
]


def sweep_points(
    sweep: Mapping[str, list[Any] | Span], samples: int | None, stream: Stream, key: str
) -> list[dict[str, Any]]:
    """The settings that each point changes. `key` is the study's, for messages."""
    spans = {name: one for name, one in sweep.items() if isinstance(one, Span)}
    listed = {name: one for name, one in sweep.items() if isinstance(one, list)}
    if spans and not samples:
        raise ConfigError(f"{key}.sweep has a range, so give the number of sweep_samples too.")
    if samples and not spans:
        raise ConfigError(f"{key}.sweep_samples needs a range in sweep, as {{between: [0, 1]}}.")
    if (count := prod(map(len, listed.values())) * (samples or 1)) > MAX_POINTS:
        raise ConfigError(f"{key}.sweep has {count:,} points, and the limit is {MAX_POINTS:,}.")
    grid = [dict(zip(listed, values, strict=True)) for values in product(*listed.values())]
    drawn = _hypercube(spans, samples, stream) if samples else [{}]
    return [{name: (one | other)[name] for name in sweep} for one in drawn for other in grid]


def _hypercube(spans: Mapping[str, Span], samples: int, stream: Stream) -> list[dict[str, float]]:
    """One value from each of `samples` equal slices of every range, paired at random.

    Each setting has its own stream, so adding one leaves the values of the others as they were.
    """
    columns = []
    for name, span in spans.items():
        generator = stream.model_copy(update={"name": f"{stream.name}/{name}"}).generator()
        shares = (generator.permutation(samples) + generator.random(samples)) / samples
        columns.append([span.at(share) for share in shares.tolist()])
    # Whole numbers can repeat a point.
    rows = dict.fromkeys(zip(*columns, strict=True))
    return [dict(zip(spans, row, strict=True)) for row in rows]
