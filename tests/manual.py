"""The commands that the manual shows.

A page's `sh` blocks run in order, as one script. A `yaml` block that opens with a file's name as a
comment is saved under that name on the way. A block marked `sh online` needs a service, and is left
to a test of its own.
"""

import re
import shlex

from support import REPOSITORY

_BLOCK = re.compile(r"^```(sh|yaml)( dry-run)?\n(.*?)^```", re.DOTALL | re.MULTILINE)


def script_of(page):
    lines = []
    for language, dry, text in _BLOCK.findall((REPOSITORY / page).read_text("utf-8")):
        if language == "sh":
            lines.append(text.replace("snakemake", "snakemake -n") if dry else text)
        elif name := re.match(r"# (\S+\.yaml)\n", text):
            lines.append(f"printf %s {shlex.quote(text)} > {name[1]}")
    return "\n".join(lines)
