"""Check a run's results against its manifest, its data, its config and this Skerry."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from skerry.runs.verify import verify

_LINES_OF_A_KIND = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="results/RUN")
    parser.add_argument("--all", action="store_true", help="list every file that is at fault")


def run(arguments: Namespace) -> None:
    verdict = verify(arguments.folder)
    for state, files in verdict.faults.items():
        for reason in dict.fromkeys(files.values()):
            paths = [path for path in files if files[path] == reason]
            print(state.capitalize() + f", since {reason}" * bool(reason) + ":")
            shown = paths[: None if arguments.all else _LINES_OF_A_KIND]
            print(*(f"  {path}" for path in shown), sep="\n")
            if len(paths) > len(shown):
                print(f"  and {len(paths) - len(shown)} more, which --all lists")
    for note in verdict.notes:
        print(note)
    counts = [f"{len(files)} {state}" for state, files in verdict.faults.items() if files]
    print(f"{verdict.checked} artifacts checked: {', '.join(counts) or 'no fault found'}.")
    if counts:
        sys.exit(1)
