"""Rows that are kept column by column, which is how they are read."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, Self, overload

Row = Sequence[Any]


class Columns(Sequence[Row]):
    """A row of another width stands in the columns cut or filled with blanks, and whole in `odd`."""

    def __init__(self, width: int, *, of_text: bool = False) -> None:
        self.columns: list[list[Any]] = [[] for _ in range(width)]
        self.odd: dict[int, Row] = {}
        self._count = 0
        # Equal texts become one object, which saves most of the memory and speeds every later pass.
        # Other cells cannot, as 1, 1.0 and True are equal.
        self._shared: list[dict[str, str]] | None = [{} for _ in range(width)] if of_text else None

    @classmethod
    def of(cls, rows: Sequence[Row], width: int) -> Self:
        if isinstance(rows, cls) and len(rows.columns) == width:
            return rows
        made = cls(width)
        for first in range(0, len(rows), 100):
            made.extend(rows[first : first + 100])
        return made

    def extend(self, rows: Sequence[Row]) -> None:
        width = len(self.columns)
        if set(map(len, rows)) != {width}:
            self.odd |= {at: row for at, row in enumerate(rows, self._count) if len(row) != width}
            rows = [[*row[:width], *[""] * (width - len(row))] for row in rows]
        self._add(zip(*rows, strict=True), len(rows))

    def extend_columns(self, columns: Sequence[Sequence[Any]]) -> None:
        self._add(columns, len(columns[0]))

    def _add(self, columns: Iterable[Sequence[Any]], count: int) -> None:
        for place, cells in enumerate(columns):
            self.columns[place] += (
                map(self._shared[place].setdefault, cells, cells) if self._shared else cells
            )
        self._count += count

    def take(self, indexes: Sequence[int]) -> Self:
        """These rows, all of the columns' width."""
        made = type(self)(0)
        if isinstance(indexes, range):
            made.columns = [each[indexes.start : indexes.stop : indexes.step] for each in self.columns]
        else:
            made.columns = [list(map(each.__getitem__, indexes)) for each in self.columns]
        made._count, made._shared = len(indexes), self._shared
        return made

    def vocabulary(self, place: int) -> Collection[Any]:
        """Every cell of a column and perhaps others, in far fewer steps if they repeat."""
        return self._shared[place] if self._shared else self.columns[place]

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        return map(self._row, range(self._count))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        chosen = range(self._count)[index]
        return self._row(chosen) if isinstance(chosen, int) else list(map(self._row, chosen))

    def _row(self, index: int) -> Row:
        return self.odd[index] if index in self.odd else [each[index] for each in self.columns]
