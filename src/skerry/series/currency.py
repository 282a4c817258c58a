"""Prices in the currency that a study counts in."""

from collections.abc import Mapping

import xarray as xr

from skerry.errors import DataError


def in_currency(
    price: xr.DataArray, name: str, wanted: str, rates: Mapping[str, float], setting: str
) -> xr.DataArray:
    """`rates`, which the user gives in `setting`, say how much of `wanted` each other one buys."""
    currency = price.attrs["units"].partition("/")[0]
    if (rate := {**rates, wanted: 1.0}.get(currency)) is None:
        raise DataError(
            f"{name} is in {currency}, and this study counts in {wanted}. State the rate in "
            f"{setting}, as in {{{currency}: 1.1}} if one {currency} buys 1.1 {wanted}."
        )
    return price.copy(data=price * rate).assign_attrs(units=f"{wanted}/MWh")
