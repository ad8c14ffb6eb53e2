import openpyxl
import pytest

import rosterx


@pytest.fixture
def write(tmp_path):
    def written(content, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return written


@pytest.fixture
def load(write):
    """Loads tables given as text. Two crew and no rules, unless told."""

    def loaded(pairings, **options):
        given = {"source": pairings, "crew": 2, "rules": (), **options}
        for name, value in given.items():
            if isinstance(value, str) and "\n" in value:
                ending = "toml" if name == "rules" else "csv"
                given[name] = write(value, f"{'pairings' if name == 'source' else name}.{ending}")
        return rosterx.load(**given)

    return loaded


@pytest.fixture
def refusal(load):
    def message(pairings, **options):
        with pytest.raises(rosterx.InputError) as caught:
            load(pairings, **options)
        return str(caught.value)

    return message


@pytest.fixture
def book(tmp_path):
    """Saves rows by sheet title as xlsx. `edit` is given the openpyxl workbook first."""

    def saved(sheets, name="book.xlsx", edit=None):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(workbook)
        workbook.save(tmp_path / name)
        return tmp_path / name

    return saved
