"""The manual as a site, which `make docs` builds with Sphinx from the Markdown in this folder."""

import re

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

project = html_title = "Skerry"
extensions = ["myst_parser", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
html_theme = "furo"
html_show_copyright = False
html_copy_source = False
# Excerpts are fetched, which a browser refuses where the site is opened from a folder.
html_show_search_summary = False
highlight_language = "none"

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
# As on GitHub, so that sums of money are not taken for equations.
myst_dmath_allow_space = False
myst_dmath_allow_digits = False

_SECTION = re.compile(r"^## (.*?)\n(.*?)(?=^## |\Z)", re.DOTALL | re.MULTILINE)
_LISTED_PAGE = re.compile(r"^\| \[`?(.+?)`?\]\(([\w-]+)\.md\)", re.MULTILINE)


def add_navigation(_: Sphinx, page: str, source: list[str]) -> None:
    """The tables of index.md give the order, since GitHub would show a toctree as noise."""
    if page != "index":
        return
    for heading, text in _SECTION.findall(source[0]):
        if entries := [f"{title} <{name}>" for title, name in _LISTED_PAGE.findall(text)]:
            toctree = ["```{toctree}", ":hidden:", f":caption: {heading}", "", *entries, "```"]
            source[0] += "\n" + "\n".join(toctree) + "\n"


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", add_navigation)
