"""Wind speed and direction from their eastward and northward parts."""

import re
from dataclasses import replace

import numpy as np

from skerry.readers.reading import Column, Reading
from skerry.series.units import conversion


def with_winds(reading: Reading) -> Reading:
    by_name = {column.name: column for column in reading.columns}
    derived = []
    for name, east in by_name.items():
        part = re.fullmatch(r"(u|eastward_wind)(_?(\d+)m?)?(_.*)?", name)
        north = part and by_name.get(
            name.replace(part[1], "v" if part[1] == "u" else "northward_wind", 1)
        )
        way = conversion(east.units or "")
        # A bare u and v may be a current.
        if part and north and (part[3] or part[1] != "u") and way and way.units == "m/s":
            height = float(part[3]) if part[3] else east.height_m
            suffix = f"_{part[3]}m" if part[3] else ""
            derived += _speed_and_direction(east, north, suffix + (part[4] or ""), height)
    return replace(
        reading, columns=[*(one for one in derived if one.name not in by_name), *reading.columns]
    )


def _speed_and_direction(
    east: Column, north: Column, suffix: str, height: float | None
) -> list[Column]:
    def speed() -> np.ndarray:
        return np.hypot(east.load(), north.load())

    def comes_from() -> np.ndarray:
        return np.degrees(np.arctan2(-east.load(), -north.load())) % 360

    names = f"wind_speed{suffix}", f"wind_direction{suffix}"
    return [
        Column(names[0], names[0], east.rows, speed, east.units, "wind_speed", height),
        Column(names[1], names[1], east.rows, comes_from, "degree", "direction"),
    ]
