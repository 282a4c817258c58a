"""Writing and reading artifacts. The file's suffix says what it holds."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from skerry.artifacts.files import FORMATS, atomic, not_the_files_fault
from skerry.errors import DataError

if TYPE_CHECKING:
    import pandas as pd

    from skerry.plotting import Chart

SCHEMA_VERSION = 1
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass(frozen=True)
class Picture:
    """A stored figure."""

    title: str
    caption: str
    png: bytes


def companions(name: str, formats: Sequence[str] = FORMATS) -> list[str]:
    """The files that make up one artifact: a figure comes in each format, and with its numbers."""
    if name.endswith(".png"):
        return [f"{name.removesuffix('.png')}.{suffix}" for suffix in (*formats, "csv")]
    return [name]


def write(
    path: Path, artifact: Any, provenance: dict[str, Any], formats: Sequence[str] = FORMATS
) -> None:
    """Stores an artifact. NetCDF and JSON carry their provenance inside."""
    if path.suffix == ".png":
        _write_chart(path, artifact, formats)
    elif path.suffix == ".csv":
        _write_table(path, artifact)
    elif path.suffix == ".nc":
        stamped = artifact.drop_encoding().assign_attrs(
            schema_version=SCHEMA_VERSION, provenance=json.dumps(provenance)
        )
        with atomic(path) as scratch:
            stamped.to_netcdf(scratch, engine="netcdf4")
    elif path.suffix == ".json":
        plain = artifact.model_dump(mode="json") if isinstance(artifact, BaseModel) else artifact
        write_json(path, {**plain, "provenance": provenance})
    elif path.suffix == ".xlsx":
        with atomic(path) as scratch:
            scratch.write_bytes(artifact)
    else:
        with atomic(path) as scratch:
            scratch.write_text(artifact, encoding="utf-8")


def write_json(path: Path, content: dict[str, Any]) -> None:
    text = json.dumps({"schema_version": SCHEMA_VERSION, **content}, indent=1, ensure_ascii=False)
    with atomic(path) as scratch:
        scratch.write_text(text + "\n", encoding="utf-8")


def read(path: Path) -> Any:
    """A stored artifact, as it was before its provenance was added."""
    try:
        if path.suffix == ".png":
            return _read_picture(path)
        if path.suffix == ".csv":
            return _read_table(path)
        if path.suffix == ".xlsx":
            return path.read_bytes()
        if path.suffix == ".nc":
            import xarray as xr

            content = xr.load_dataset(path, engine="netcdf4", decode_timedelta=False)
            stamps = content.attrs
        else:
            content = stamps = json.loads(path.read_text(encoding="utf-8"))
        version = stamps.pop("schema_version")
    except (OSError, ValueError, KeyError, TypeError, AttributeError, ImportError) as error:
        if cause := not_the_files_fault(error, path.suffix == ".nc"):
            raise DataError(f"{path} cannot be read: {cause}") from None
        raise DataError(
            f"{path} is damaged ({error}). Delete it and run again to have it remade."
        ) from None
    check_version(path, version)
    stamps.pop("provenance", None)
    return content


def check_version(path: Path, version: object) -> None:
    if not isinstance(version, Integral) or int(version) > SCHEMA_VERSION:
        raise DataError(
            f"{path} has schema version {version}, and this Skerry reads up to "
            f"{SCHEMA_VERSION}. Upgrade Skerry."
        )


def refuse_if_newer(path: Path) -> None:
    """For a file that may also be missing or damaged, or of a type that carries no version."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        if path.suffix == ".nc":
            import xarray as xr

            with xr.open_dataset(path, engine="netcdf4", decode_cf=False) as dataset:
                check_version(path, dataset.attrs["schema_version"])
        elif path.suffix == ".json":
            check_version(path, json.loads(path.read_bytes())["schema_version"])


def _needs_quoting(cell: object) -> bool:
    """A cell that is quoted already does too, so no other cell changes either way."""
    return isinstance(cell, str) and cell.startswith(_FORMULA_STARTS)


def _quoted(cell: object) -> object:
    """Keeps a spreadsheet from running a user's text as a formula."""
    return f"'{cell}" if _needs_quoting(cell) else cell


def _unquoted(cell: object) -> object:
    return cell.removeprefix("'") if isinstance(cell, str) else cell


def _with_text_changed(table: "pd.DataFrame", change: Any) -> "pd.DataFrame":
    import pandas as pd

    table = table.rename(columns=change)
    for name, kind in table.dtypes.items():
        # To replace a column takes far longer than to see that its words stay.
        is_text = isinstance(kind, pd.StringDtype)
        if kind == "object" or (is_text and any(map(_needs_quoting, table[name].tolist()))):
            table[name] = table[name].map(change)
    return table


def as_csv(table: "pd.DataFrame") -> str:
    """The text of a table's file."""
    quoted = _with_text_changed(table, _quoted)
    return str(quoted.to_csv(index=False, float_format="%.10g", lineterminator="\n"))


def _write_table(path: Path, table: "pd.DataFrame") -> None:
    with atomic(path) as scratch:
        scratch.write_bytes(as_csv(table).encode())


def _read_table(path: Path) -> "pd.DataFrame":
    import pandas as pd

    table = pd.read_csv(path, keep_default_na=False, na_values=[""])
    return _with_text_changed(table, _unquoted)


def _write_chart(path: Path, chart: "Chart", formats: Sequence[str]) -> None:
    from skerry.artifacts.drawing import write_figure  # Only a job that draws needs Matplotlib.

    write_figure(path, chart, formats)
    _write_table(path.with_suffix(".csv"), chart.data)


def _read_picture(path: Path) -> Picture:
    from PIL import Image

    with Image.open(path) as image:
        return Picture(image.info["Title"], image.info["Description"], path.read_bytes())
