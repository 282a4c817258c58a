"""Errors that a user can act on. They are shown as their message alone, with no traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class SkerryError(Exception):
    """Something in the config, the data or a solve that the user can put right."""


class ConfigError(SkerryError):
    """A setting is wrong."""


class DataError(SkerryError):
    """A file cannot be fetched, read or used as it is."""


class SolveError(SkerryError):
    """An optimisation has no answer that can be trusted."""


def listing(names: Iterable[object], most: int = 12) -> str:
    """Names joined for a message, cut short where there are many."""
    texts = [str(name) for name in names]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def suggest(wrong: object, choices: Iterable[object]) -> str:
    """A sentence with the nearest valid choice, or with the choices where none is near."""
    spelt = {str(choice).casefold(): str(choice) for choice in choices}
    if not spelt:
        return "There are none."
    text = str(wrong).casefold()
    near = get_close_matches(text, spelt, n=1) or [c for c in spelt if text and c.startswith(text)]
    if near:
        return f"Did you mean {spelt[near[0]]}?"
    return f"Choose from {listing(spelt.values())}."
