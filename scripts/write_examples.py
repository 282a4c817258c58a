"""Runs the manual's worked examples, and writes their results and pictures into its pages.

A page marks each generated block with a comment that says, in YAML, what belongs there:

    <!-- generated {answer: hub/dispatch} -->
    <!-- end -->

The keys are those of `WRITERS`. A study is named `RUN/STUDY`. The run is either a page, whose
first `yaml` block is then run in results/examples/, or a shipped run such as `references`. Those
take long, so they are only read, and a block is left as it is while its run is missing.
"""

import json
import re
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import markdown_pages
import pandas as pd
import yaml
from PIL import Image

from skerry.locations import resource

DOCS = Path(__file__).parent.parent / "docs"
EXAMPLES = DOCS.parent / "results" / "examples"
BLOCK = re.compile(r"^(<!-- generated\s(.*?)-->\n).*?^<!-- end -->$", re.DOTALL | re.MULTILINE)
CONFIG = re.compile(r"^```yaml\n(.*?)^```", re.DOTALL | re.MULTILINE)
SHIPPED_RUNS = ("references", "papers")
PICTURE_WIDTH, PICTURE_COLOURS = 1000, 96


def config_of(page: Path) -> str:
    """A kind's example is its starter, so that `skerry init --kind` writes the very same."""
    starter = resource("starters") / f"{page.stem}.yaml"
    if starter.exists():
        return starter.read_text("utf-8")
    return str(CONFIG.findall(page.read_text("utf-8"))[0])


def run_example(page: Path) -> None:
    """Snakemake reruns only what has changed since the last time."""
    folder = EXAMPLES / page.stem
    skerry = Path(sys.executable).with_name("skerry")
    if not folder.exists():
        subprocess.run([skerry, "init", folder], check=True, stdout=subprocess.DEVNULL)
    (folder / "config.yaml").write_text(config_of(page), encoding="utf-8")
    subprocess.run([skerry, "run"], cwd=folder, check=True, stdout=subprocess.DEVNULL)


def located(name: str, shipped_runs: Path) -> Path:
    """The study's folder, or the file in it, that `RUN/STUDY/...` names."""
    run, _, within = name.partition("/")
    if run in SHIPPED_RUNS:
        return shipped_runs / run / within
    config = yaml.safe_load((EXAMPLES / run / "config.yaml").read_text("utf-8"))
    return EXAMPLES / run / "results" / str(config["run"]) / within


def summary_of(study: Path) -> Any:
    return json.loads((study / "summary.json").read_text("utf-8"))


def shown(value: Any) -> str:
    """Numbers get three significant digits, and all that stand before the decimal point."""
    if pd.isna(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return f"{value:,.0f}" if abs(value) >= 100 else f"{round(value, 6) + 0:.3g}"


def markdown(headings: list[str], rows: list[list[Any]]) -> str:
    return markdown_pages.table(headings, [list(map(shown, row)) for row in rows])


def starter(spec: Mapping[str, Any], _: Path) -> str:
    """The config of a kind's example."""
    return f"```yaml\n{config_of(Path(spec['starter']))}```"


def answer(spec: Mapping[str, Any], shipped_runs: Path) -> str:
    """A study's answer, warnings and data labels as a quotation, and then its key figures."""
    summary = summary_of(located(spec["answer"], shipped_runs))
    paragraphs = [summary["answer"]]
    paragraphs += [f"**Warning:** {warning}" for warning in summary["warnings"]]
    paragraphs += [f"*{label}*" for label in summary["data_labels"]]
    quotation = "\n>\n".join(f"> {paragraph}" for paragraph in paragraphs)

    readings = [one for one in summary["key_figures"] if one["text"]]
    headings = {"name": "Key figure", "text": "Result", "base_text": summary["base_case"]}
    headings["remark"] = "Remark"
    fields = [field for field in headings if any(one[field] for one in readings)]
    rows = [[one[field] for field in fields] for one in readings]
    return f"{quotation}\n\n{markdown([headings[field] for field in fields], rows)}"


def figure(spec: Mapping[str, Any], shipped_runs: Path) -> str:
    """One of a study's figures, as a small palette image with the description `alt`."""
    study, _, name = spec["figure"].rpartition("/")
    file = f"{Path(study).parts[0]}_{name}.png"
    with Image.open(located(study, shipped_runs) / "figures" / f"{name}.png") as drawn:
        picture = drawn.convert("RGB")
    picture.thumbnail((PICTURE_WIDTH, picture.height), Image.Resampling.LANCZOS)
    picture = picture.quantize(
        PICTURE_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE
    )
    (DOCS / "figures").mkdir(exist_ok=True)
    picture.save(DOCS / "figures" / file, optimize=True)
    return f"![{spec['alt']}](figures/{file})"


def table(spec: Mapping[str, Any], shipped_runs: Path) -> str:
    """Some `columns` of a CSV file under new headings, in the rows that meet the query `where`.

    Several files are given as a mapping, whose keys then make the column `name`.
    """
    files = spec["table"] if isinstance(spec["table"], dict) else {"": spec["table"]}
    frames = [
        pd.read_csv(located(file, shipped_runs)).assign(name=name) for name, file in files.items()
    ]
    rows = pd.concat(frames, ignore_index=True)
    if "where" in spec:
        rows = rows.query(spec["where"])
    columns = spec["columns"]
    return markdown(list(columns.values()), rows[list(columns)].astype(object).to_numpy().tolist())


def quantities(spec: Mapping[str, Any], shipped_runs: Path) -> str:
    """Some `rows` of summary.json's quantities, with a column for each study."""
    studies = spec["quantities"]
    found = [summary_of(located(study, shipped_runs))["quantities"] for study in studies.values()]
    rows = [[words, *(one.get(key) for one in found)] for key, words in spec["rows"].items()]
    return markdown(["", *studies], rows)


WRITERS: dict[str, Callable[[Mapping[str, Any], Path], str]] = {
    writer.__name__: writer for writer in (starter, answer, figure, table, quantities)
}


def rewrite(page: Path, shipped_runs: Path) -> None:
    def written(block: re.Match[str]) -> str:
        spec = yaml.safe_load(block[2])
        writer = WRITERS[next(iter(spec))]
        try:
            return f"{block[1]}\n{writer(spec, shipped_runs)}\n\n<!-- end -->"
        except FileNotFoundError as missing:
            print(f"{page.name}: a block stays as it is, for lack of {missing.filename}")
            return block[0]

    page.write_text(BLOCK.sub(written, page.read_text("utf-8")), encoding="utf-8")


def main() -> None:
    parser = ArgumentParser(description="Regenerates the results that the manual shows.")
    parser.add_argument("pages", nargs="*", type=Path, help="by default, all of docs/")
    parser.add_argument("--results", type=Path, default=EXAMPLES.parent, help="of the shipped runs")
    arguments = parser.parse_args()
    pages = arguments.pages or sorted(DOCS.glob("*.md"))
    for page in pages:
        specs = "".join(block[2] for block in BLOCK.finditer(page.read_text("utf-8")))
        if re.search(rf"\s{page.stem}/", specs) and page.stem not in SHIPPED_RUNS:
            print(f"Running the example of {page.name}", flush=True)
            run_example(page)
    for page in pages:
        rewrite(page, arguments.results)


if __name__ == "__main__":
    main()
