"""What the scripts that write pages of the manual share."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    head, *body = (f"| {' | '.join(map(str, row))} |" for row in (header, *rows))
    return "\n".join([head, "|---" * len(header) + "|", *body])


def filled(template: str, **values: object) -> str:
    """The page whose prose stands in scripts/pages/."""
    pages = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("pages")),
        undefined=StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
    )
    notice = f"<!-- Generated. Edit scripts/pages/{template} instead. -->\n"
    return notice + pages.get_template(template).render(values)
