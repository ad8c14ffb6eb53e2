"""The built-in output formats. Each imports its library only when it is asked to write."""

from rosterx import Format, hookimpl
from rosterx.plugins.formats.calendars import Ics
from rosterx.plugins.formats.page import Html
from rosterx.plugins.formats.private_pages import Pages
from rosterx.plugins.formats.text import Csv, Json
from rosterx.plugins.formats.workbook import Xlsx


@hookimpl
def rosterx_formats() -> list[type[Format]]:
    return [Json, Csv, Xlsx, Html, Pages, Ics]
