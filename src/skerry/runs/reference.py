"""The config's JSON Schema, for editors and for the page of settings."""

import ast
import inspect
import textwrap
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, product
from typing import Any, get_args

from pydantic.json_schema import models_json_schema

from skerry.runs.config import RunSettings, StudyEntry
from skerry.runs.kinds import OWN_KINDS, kinds
from skerry.runs.released import RELEASES
from skerry.settings import Settings, plain_types

Schema = dict[str, Any]
_SHORT_FORMS = {"file": ["string"], "columns": ["string", "array", "object"], "turbine": ["string"]}


def config_schema() -> Schema:
    """For editors, which should also accept the released spellings, as deprecated."""
    schema = todays_schema()
    definitions = schema["$defs"]
    for name, release in RELEASES.items():
        study = definitions[kinds()[name].settings.__name__]
        for scope, old in product(release.scopes, release.settings):
            *blocks, key = f"{scope}.{old.key}".lstrip(".").split(".")
            if (properties := _properties_at(study, blocks, definitions)) is not None:
                properties[key] = {"deprecated": True, "description": f"Now {old.new}."}
    return schema


def _own_classes() -> list[type[Settings]]:
    """Those that a config can hold."""
    found: dict[type[Settings], None] = {}
    hints: list[Any] = [RunSettings, StudyEntry, *(kinds()[name].settings for name in OWN_KINDS)]
    for hint in hints:
        hints += get_args(hint)
        if isinstance(hint, type) and issubclass(hint, Settings) and hint not in found:
            found[hint] = None
            hints += [field.annotation for field in hint.model_fields.values()]
    return list(found)


@cache
def _docstrings(model: type) -> dict[str, str]:
    """Of the fields that it declares itself. Pydantic would parse them in every job."""
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(model))).body
    return {
        ast.unparse(field.target): inspect.cleandoc(str(text.value.value))
        for field, text in pairwise(getattr(definition, "body", []))
        if isinstance(field, ast.AnnAssign)
        and isinstance(text, ast.Expr)
        and isinstance(text.value, ast.Constant)
    }


def _describe(definitions: Schema) -> None:
    for model in _own_classes():
        full_name = f"{model.__module__}.{model.__name__}".replace(".", "__")
        group = definitions.get(full_name) or definitions.get(model.__name__, {})
        for key, setting in group.get("properties", {}).items():
            bases = (base for base in model.__mro__ if issubclass(base, Settings))
            texts = (_docstrings(base)[key] for base in bases if key in _docstrings(base))
            if key in model.model_fields and (text := next(texts, None)):
                setting["description"] = text


def text_settings() -> list[str]:
    """The names of the settings that take text, and never a number or a switch."""
    held: dict[str, set[object]] = {}
    for one in _own_classes():
        for key, field in one.model_fields.items():
            held.setdefault(key, set()).update(plain_types(field.annotation))
    return sorted({"columns", *(key for key, types in held.items() if types == {str})})


def _properties_at(group: Schema, blocks: list[str], definitions: Schema) -> Schema | None:
    """Those of the block at this path, or None where it takes any key."""
    for block in blocks:
        if block != "*":
            released = {"deprecated": True, "description": "A released spelling.", "properties": {}}
            group = group["properties"].setdefault(block, released)
            group = next((definitions[name] for name in references(group)), group)
        if "properties" not in group:
            return None
    return group["properties"]


def todays_schema() -> Schema:
    """Without the released spellings."""
    own = {name: kinds()[name] for name in OWN_KINDS}
    models: list[type[Settings]] = [
        RunSettings,
        StudyEntry,
        *(kind.settings for kind in own.values()),
    ]
    _, generated = models_json_schema([(model, "validation") for model in models])
    definitions = generated["$defs"]
    _describe(definitions)
    common = definitions.pop("StudyEntry")["properties"]
    studies = []
    for name, kind in own.items():
        study = definitions[kind.settings.__name__]
        this_kind = {"const": name, "description": common["kind"]["description"]}
        study["properties"] = {**common, "kind": this_kind, **study["properties"]}
        study["required"] = ["kind", *study.get("required", [])]
        studies.append({"$ref": f"#/$defs/{kind.settings.__name__}"})
    for definition in definitions.values():
        for key, setting in definition["properties"].items():
            if key in _SHORT_FORMS and "anyOf" in setting:
                setting["anyOf"].append({"type": _SHORT_FORMS[key]})
    root = definitions.pop("RunSettings")
    root["properties"]["studies"]["additionalProperties"] = {"anyOf": studies}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": definitions}


def references(part: Any) -> Iterator[str]:
    """The names of the blocks that a part of the schema refers to."""
    if isinstance(part, dict):
        if "$ref" in part:
            yield part["$ref"].rpartition("/")[2]
        part = list(part.values())
    if isinstance(part, list):
        for item in part:
            yield from references(item)
