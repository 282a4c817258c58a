"""The manual's worked examples, which scripts/write_examples.py keeps up to date."""

import re

import pytest
from support import REPOSITORY

from skerry.runs.kinds import kinds

DOCS = REPOSITORY / "docs"


@pytest.mark.parametrize("kind", kinds())
def test_a_kinds_page_shows_the_config_that_init_writes(kind):
    starter = (REPOSITORY / "resources/starters" / f"{kind}.yaml").read_text("utf-8")
    assert f"```yaml\n{starter}```" in (DOCS / f"{kind}.md").read_text("utf-8"), "Run make examples"


def test_no_generated_block_is_empty():
    empty = re.compile(r"-->\s*<!-- end -->")
    assert not [page.name for page in DOCS.glob("*.md") if empty.search(page.read_text("utf-8"))]
