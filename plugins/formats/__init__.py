"""The built-in output formats."""

from rosterx import Format, hookimpl
from rosterx.plugins.formats.text import Csv, Json


@hookimpl
def rosterx_formats() -> list[type[Format]]:
    return [Json, Csv]
