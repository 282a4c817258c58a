"""What is special about each provider's table. Everything else is read as in any table."""

from skerry.readers.providers import markets, weather
from skerry.readers.providers.layout import Layout
from skerry.readers.table import Table


def tidied(text: str) -> str:
    """The text without the few oddities that would hide its table. Lines keep their numbers."""
    for tidy in (weather.tidy_ndbc, weather.tidy_open_meteo, markets.tidy_ree):
        text = tidy(text)
    return text


def layout_of(table: Table) -> Layout:
    providers = (*weather.PROVIDERS, *markets.PROVIDERS)
    return next(filter(None, (provider(table) for provider in providers)), Layout())
