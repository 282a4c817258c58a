"""Taking from an input the variable that a study needs, and what is known about it."""

from collections.abc import Iterable, Mapping

import xarray as xr

from skerry.errors import DataError, listing, suggest
from skerry.series.units import MEASURES, UNKNOWN, Quantity, plain_name
from skerry.settings import InputName

Inputs = Mapping[str, xr.Dataset]


def pick(inputs: Inputs, name: InputName, *quantities: Quantity) -> xr.DataArray:
    """The variable that `name` spells out, or else the input's only one of these quantities."""
    held = {str(key): variable for key, variable in inputs[name.input].data_vars.items()}
    wanted = " or ".join(quantities).replace("_", " ")
    if name.variable:
        matches = [key for key in held if plain_name(key) == plain_name(name.variable)]
        if not matches:
            raise DataError(
                f"Input {name.input} has no variable {name.variable}. "
                f"{suggest(name.variable, held)}"
            )
    else:
        matches = [key for key in held if held[key].attrs.get("quantity") in quantities]
        matches = matches or (list(held) if len(held) == 1 else [])
    if len(matches) > 1:
        raise DataError(
            f"Input {name} holds more than one {wanted}: {listing(matches)}. "
            f"Name one, as in {name}.{matches[0]}, or keep one with inputs.{name}.columns."
        )
    if not matches:
        described = listing(f"{key} ({held[key].attrs['units']})" for key in held)
        raise DataError(
            f"Input {name} holds no {wanted} that could be recognised. It has {described}. "
            f"State a column's units and quantity in inputs.{name}.columns."
        )
    _check_measures(held[matches[0]], name.input, quantities, wanted)
    return held[matches[0]].rename(f"{name.input}.{matches[0]}")


def _check_measures(
    variable: xr.DataArray, source: str, quantities: Iterable[str], wanted: str
) -> None:
    units, quantity = variable.attrs["units"], variable.attrs.get("quantity", "")
    setting = f"inputs.{source}.columns.{variable.name}"
    if "time" not in variable.dims:
        raise DataError(f"Input {source} is a device's table, but {wanted} in time is needed.")
    if units == UNKNOWN:
        raise DataError(
            f"The units of {source}.{variable.name} are not known. Set {setting}.units."
        )
    if not quantity:
        raise DataError(
            f"It is not known what {source}.{variable.name} ({units}) measures. "
            f"If it is {wanted}, say so in {setting}.quantity."
        )
    if quantity not in quantities:
        raise DataError(
            f"{source}.{variable.name} is {quantity.replace('_', ' ')} ({units}), "
            f"but {wanted} is needed."
        )
    assert units.endswith(MEASURES[quantity].units)


def data_labels(inputs: Inputs) -> list[str]:
    """A sentence naming the synthetic inputs, and one naming the stand-ins, where there are any."""
    labels = []
    for origin, words in (("synthetic", "Synthetic data"), ("stand-in", "Stand-in data")):
        names = sorted(name for name, data in inputs.items() if data.attrs["origin"] == origin)
        if names:
            labels.append(f"{words}: {', '.join(names)}.")
    return labels


def as_lines(texts: Iterable[str]) -> str:
    """Sentences as one NetCDF attribute. `str.splitlines` gives them back."""
    return "\n".join(" ".join(text.split()) for text in texts)


def merged_labels(results: Iterable[xr.Dataset]) -> list[str]:
    """The `data_labels` of several results, with each input named once."""
    names: dict[str, set[str]] = {}
    for result in results:
        for label in result.attrs["data_labels"].splitlines():
            words, _, listed = label.removesuffix(".").partition(": ")
            names.setdefault(words, set()).update(listed.split(", "))
    return [f"{words}: {', '.join(sorted(inputs))}." for words, inputs in names.items()]
