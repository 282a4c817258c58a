"""Make a study folder from an EnergyPLAN case."""

import shlex
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from pathlib import Path

from skerry.errors import ConfigError
from skerry.locations import PACKAGE


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="where to write; no file is ever overwritten")
    parser.add_argument(
        "--energyplan", type=Path, required=True, metavar="CASE.txt", help="its input file"
    )
    parser.add_argument(
        "--distributions",
        type=Path,
        metavar="FOLDER",
        help="its distributions, unless they are beside it or in EnergyPLAN's usual folder",
    )


def run(arguments: Namespace) -> None:
    from skerry.studies.portfolio.energyplan.folder import CONFIG, LEFT_OVER, import_case

    folder = arguments.folder
    imported = import_case(arguments.energyplan, arguments.distributions)
    _write_new(folder, imported.files)
    for what, keys in (
        ("Costs, efficiencies, shares and names", imported.others_left),
        ("Amounts, capacities and strategies", imported.amounts_left),
    ):
        if keys:
            listed = textwrap.fill(
                ", ".join(keys), 100, initial_indent="  ", subsequent_indent="  "
            )
            print(f"{what} that were not carried over ({len(keys)}):\n{listed}\n")
    print(*(f"- {caution}" for caution in imported.cautions), sep="\n")
    print(f"\nWrote {folder / CONFIG}. What it leaves out is also in {folder / LEFT_OVER}. Run:\n")
    snakefile = PACKAGE.parents[1] / "Snakefile"
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "-c2",
        "-s",
        str(snakefile),
        "--configfile",
        CONFIG,
    ]
    print(f"    cd {shlex.quote(str(folder.absolute()))} && {shlex.join(command)}")


def _write_new(folder: Path, files: Mapping[str, str]) -> None:
    """All the files, or none."""
    paths, written = {folder / name: text for name, text in files.items()}, []
    for path in paths:
        if path.exists() or path.is_symlink():
            raise ConfigError(f"{path} exists already, so nothing was written. Name a new folder.")
    try:
        for path, text in paths.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("x", encoding="utf-8") as file:
                written.append(path)
                file.write(text)
    except OSError as error:
        for path in written:
            path.unlink()
        raise ConfigError(
            f"{error.filename or folder} cannot be written: {error.strerror}."
        ) from None
