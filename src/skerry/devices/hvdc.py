"""Settings of HVDC cables between wind farms and the shore."""

from collections.abc import Collection, Mapping
from math import asin, cos, radians, sin, sqrt
from typing import Annotated, Self

from pydantic import Field, model_validator

from skerry.errors import suggest
from skerry.settings import Label, NonNegative, Positive, Settings, wrong_key

EARTH_RADIUS_KM = 6371.0
Position = tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]]


class CableType(Settings):
    """What all the cables have in common."""

    margin: float = Field(1.1, ge=1)
    """A cable's rating over the most that it may carry."""
    voltage_kv: Positive = 510
    """The highest voltage allowed."""
    voltage_drop_percent: float = Field(10, gt=0, le=25)
    """How far below that any bus may be."""
    resistance_ohm_per_km: NonNegative = 0.0072
    """Of a cable of `reference_mw`. One of twice the rating has half the resistance."""
    reference_mw: Positive = 2600
    """The rating that has that resistance."""


class Route(Settings):
    """Where a cable runs."""

    between: tuple[Label, Label]
    """Its two ends, each a farm or a landing point."""
    length_km: Positive | None = None
    """By default, the great circle between the positions of its ends."""

    @model_validator(mode="after")
    def _has_two_ends(self) -> Self:
        if self.between[0] == self.between[1]:
            raise wrong_key("between", f"names {self.between[0]} twice.")
        return self


def great_circle_km(one: Position, other: Position) -> float:
    north, east, other_north, other_east = map(radians, (*one, *other))
    across = cos(north) * cos(other_north) * sin((east - other_east) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(sqrt(sin((north - other_north) / 2) ** 2 + across))


def check_routes(
    routes: Mapping[str, Route],
    positions: Mapping[str, Position | None],
    landings: Collection[str],
    key: str,
) -> None:
    """For a validator: each cable has known ends and a length, and each farm a way to shore."""
    for name, route in routes.items():
        for end in route.between:
            if end not in positions:
                hint = suggest(end, positions)
                raise wrong_key(f"{key}.{name}.between", f"cannot name {end!r}. {hint}")
        ends = {positions[end] for end in route.between}
        if route.length_km is None and (None in ends or len(ends) == 1):
            raise wrong_key(
                f"{key}.{name}.length_km", "is missing, and its ends do not have two positions."
            )
    reached = set(landings)
    for _ in routes:
        reached.update(*(r.between for r in routes.values() if reached.intersection(r.between)))
    for farm in positions:
        if farm not in reached:
            raise wrong_key(key, f"give the farm {farm} no route to shore.")
