"""The hash of the code that a job uses: its module, and all of its package and of Skerry that this
imports. No module is run or compiled for it, since every command needs these hashes."""

import re
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec, resolve_name
from pathlib import Path

from skerry.artifacts.files import file_hash, text_hash

_IMPORT = re.compile(r"(?m)^[ \t]*(?:from ([\w.]+) )?import (\([^)]*\)|.*)")
_FIRST_SENTENCE = re.compile(r'\s*"""(.*?)(?:(?<!et al)\.\s|\.?""")', re.DOTALL)


@cache
def _file_of(module: str) -> Path | None:
    package, *inner = module.split(".")
    if not ((spec := find_spec(package)) and spec.origin):
        return None
    origin = Path(spec.origin)
    if not inner:
        return origin
    path = origin.parent.joinpath(*inner)
    return next((p for p in (path.with_suffix(".py"), path / "__init__.py") if p.is_file()), None)


def _source_of(module: str) -> tuple[Path, str]:
    file = _file_of(module)
    assert file is not None, f"{module} is not a module"
    return file, file.read_text(encoding="utf-8")


def _names_imported(module: str) -> Iterator[str]:
    file, text = _source_of(module)
    package = module if file.stem == "__init__" else module.rpartition(".")[0]
    for origin, names in _IMPORT.findall(text):
        prefix = resolve_name(origin, package) + "." if origin else ""
        yield prefix.removesuffix(".")
        yield from (prefix + name for name in re.findall(r"[\w.]+", names))


@cache
def _imported_by(module: str) -> frozenset[str]:
    own = ("skerry.", module.partition(".")[0] + ".")
    return frozenset(
        one for one in _names_imported(module) if one.startswith(own) and _file_of(one)
    )


def modules_used_by(module: str) -> list[str]:
    """The module and those that it imports, directly or not, early or late."""
    found, waiting = set(), [module]
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            waiting.extend(_imported_by(name))
    return sorted(found)


_hash_of = cache(file_hash)


@cache
def code_hash(module: str, data_files: tuple[Path, ...] = ()) -> str:
    sources = [file for name in modules_used_by(module) if (file := _file_of(name))]
    return text_hash(" ".join(map(_hash_of, [*sources, *data_files])))


def purpose_of(module: str) -> str:
    """The first sentence of its docstring."""
    found = _FIRST_SENTENCE.match(_source_of(module)[1])
    return " ".join(found[1].split()) + "." if found else f"{module}."
