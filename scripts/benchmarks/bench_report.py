"""A study's workbook and the report's page, from the stored results of the `portfolio` starter."""

from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Work, alone

from skerry.artifacts import storage
from skerry.jobs.execute import arguments_in_memory, order_for, run_order
from skerry.jobs.graph import with_ancestors
from skerry.locations import resource
from skerry.report.page import render
from skerry.report.plan import REPORT, WORKBOOK
from skerry.report.workbook import write_workbook
from skerry.runs.config import read_config
from skerry.runs.plan import Run


def report(size: int) -> Work:
    """Of so many studies. The work reads their files, and returns the page's length."""
    run, folder = Run(read_config(resource("starters/portfolio.yaml"))), TemporaryDirectory()
    run.add_report([])
    page, workbook = run.graph.find(REPORT), run.graph.find(WORKBOOK, "plan")
    for job in with_ancestors(page.upstream):
        run_order(order_for(job, Path(folder.name)), 1, Path(folder.name, "log"))

    def work() -> int:
        studies = []
        for _ in range(size):
            read = (*page.inputs, *workbook.inputs)
            stored = {one.path: storage.read(Path(folder.name, one.path)) for one in read}
            write_workbook(**arguments_in_memory(workbook, stored))
            arguments = arguments_in_memory(page, stored)
            studies += arguments["studies"]
        return len(render(**arguments | {"studies": studies}))

    return work


BENCHMARKS = [
    alone(
        "workflow",
        "the workbook and the report of the `portfolio` starter",
        report,
        grows="studies",
    )
]
