"""The manual's page of settings, made from the schema: by kind, and the main ones first."""

import json
from collections import Counter
from collections.abc import Iterable

from skerry.runs.config import StudyEntry
from skerry.runs.kinds import kinds
from skerry.runs.reference import Schema, references, todays_schema

# Those that a first study of each kind is made of, in the order in which a planner meets them.
_FIRST = {
    "portfolio": "demand technologies generators stores reserve economics objectives mode",
    "codesign": "farms market economics cable battery reserve contract grid_limit_mw",
    "hub": "network wind prices economics battery electrolyser imports",
    "overplanting": "wind market cable sections rates economics",
    "topology": "farms landings cables market economics faults",
    "grid_storage": "case mode batteries series wind_mw dc_grid",
    "bidding": "designs dispatch economics first_day last_day",
    "microgrid": "duration_s wind sun turbine pv battery electrolyser size_from_ratings",
    "bilevel": "problems",
}
# Two classes share a name, so the schema calls them by their modules.
_TITLES = {
    "skerry__components__electrolyser__HydrogenStore": "HubHydrogenStore",
    "skerry__studies__portfolio__store_settings__HydrogenStore": "IslandHydrogenStore",
}
_OPENING = """\
<!-- Generated from the code by `make schema`. -->
# Settings

A config describes [a run](#the-run), its [inputs](#inputs) and its studies. Each study has the
settings of [every study](#every-study) and those of its kind, where the few that matter most come
first. A setting that is itself a block links to that block's table. An empty default means that the
setting is left out, or is a block with defaults of its own.

The kinds are {kinds}.
An editor that knows JSON Schema can offer the same settings as you type, from
`workflow/schemas/config.schema.json`.\
"""


def settings_reference() -> str:
    """Markdown. A block stands under the one section that uses it, or else among the shared."""
    schema = todays_schema()
    blocks, run = schema["$defs"], schema["properties"]
    studies = {kind: blocks[kinds()[kind].settings.__name__] for kind in _FIRST}
    common = list(StudyEntry.model_fields)
    any_study = studies["portfolio"]
    sections = {
        "The run": _only(schema, (key for key in run if key not in ("inputs", "studies"))),
        "Inputs": _only(schema, ["inputs"]),
        "Every study": _only(any_study, common),
    }
    sections["Every study"]["properties"]["kind"] = {
        "description": any_study["properties"]["kind"]["description"]
    }
    for kind, study in studies.items():
        sections[kind] = _only(study, (key for key in study["properties"] if key not in common))
    reached = {name: _blocks_under(section, blocks) for name, section in sections.items()}
    users = Counter(block for found in reached.values() for block in found)

    parts = [_OPENING.format(kinds=", ".join(f"[`{kind}`](#{kind})" for kind in _FIRST))]
    for name, section in sections.items():
        parts += [f"## {name}", *(_kind(name, section) if name in _FIRST else [_table(section)])]
        parts += [_block(one, blocks[one]) for one in reached[name] if users[one] == 1]
    parts += ["## Shared blocks", "These mean the same in every kind that has them."]
    parts += [_block(one, blocks[one]) for one in sorted(users) if users[one] > 1]
    return "\n\n".join(parts) + "\n"


def _only(group: Schema, keys: Iterable[str]) -> Schema:
    return group | {"properties": {key: group["properties"][key] for key in keys}}


def _blocks_under(group: Schema, blocks: Schema) -> list[str]:
    """At any depth, each followed by its own."""
    found: dict[str, None] = {}

    def visit(one: Schema) -> None:
        for name in references(one["properties"]):
            if name not in found:
                found[name] = None
                visit(blocks[name])

    visit(group)
    return list(found)


def _kind(kind: str, study: Schema) -> list[str]:
    first = _FIRST[kind].split()
    others = (key for key in study["properties"] if key not in first)
    return [
        f"{_description(study)} [Its page]({kind}.md) has a worked example.",
        "**Start with these:**",
        _table(_only(study, first)),
        "**The others:**",
        _table(_only(study, others)),
    ]


def _block(name: str, group: Schema) -> str:
    required = group.get("required", ())
    ordered = _only(group, sorted(group["properties"], key=lambda key: key not in required))
    parts = [f"### {_TITLES.get(name, name)}", _description(group), _table(ordered)]
    return "\n\n".join(filter(None, parts))


def _table(group: Schema) -> str:
    rows = [
        f"| `{key}` | {_default(key, setting, group)} | {_meaning(setting)} |"
        for key, setting in group["properties"].items()
    ]
    return "\n".join(["| Setting | Default | Meaning |", "|---|---|---|", *rows])


def _description(part: Schema) -> str:
    return " ".join(part.get("description", "").split())


def _link(name: str) -> str:
    title = _TITLES.get(name, name)
    return f"[{title}](#{title.lower()})"


def _default(key: str, setting: Schema, group: Schema) -> str:
    if key in group.get("required", ()):
        return "required"
    default = setting.get("default")
    if default is None or isinstance(default, dict):
        return ""
    return f"`{default:.7g}`" if isinstance(default, float) else f"`{json.dumps(default)}`"


def _meaning(setting: Schema) -> str:
    words = [_description(setting)]
    for option in setting.get("anyOf", [setting]):
        if choices := option.get("enum") or ([option["const"]] if "const" in option else []):
            listed = ", ".join(f"`{choice}`" for choice in choices)
            words.append(f"One of {listed}." if len(choices) > 1 else f"Here {listed}.")
    if names := dict.fromkeys(references(setting)):
        words.append("See " + ", ".join(map(_link, names)) + ".")
    return " ".join(words).strip()
