"""Say which settings, inputs, versions and results differ between two runs."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from skerry.errors import ConfigError
from skerry.runs.differences import differences
from skerry.runs.stored import open_run

_LINES_OF_A_KIND = 20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("a", type=Path, metavar="results/A")
    parser.add_argument("b", type=Path, metavar="results/B")
    parser.add_argument(
        "--tolerance",
        type=float,
        default=1e-6,
        help="numbers that are closer than this share of their size are equal (default: 1e-6)",
    )
    parser.add_argument("--all", action="store_true", help="list every difference")


def run(arguments: Namespace) -> None:
    if not 0 <= arguments.tolerance < 1:
        raise ConfigError(f"--tolerance should lie from 0 up to 1, not at {arguments.tolerance:g}.")
    found = differences(open_run(arguments.a), open_run(arguments.b), arguments.tolerance)
    for heading, lines in found.items():
        print(f"{heading}:" + " the same" * (not lines))
        shown = lines[: None if arguments.all else _LINES_OF_A_KIND]
        print(*(f"  {line}\n" for line in shown), sep="", end="")
        if len(lines) > len(shown):
            print(f"  and {len(lines) - len(shown)} more, which --all lists")
    if any(found.values()):
        sys.exit(1)
