"""One crew, written in each form that an office might use, reads back the same."""

import random
from datetime import date, timedelta

import pytest
import xlsxwriter

import rosterx

FIRST, DAYS = date(2027, 3, 1), 31
RANKS, FLEETS = ("CA", "F/O", "Cabin Chief"), ("A320", "B737", "ATR 72")
PAIRINGS = [
    ["pairing", "start", "end", "block", "Fleet", *RANKS],
    ["P", "2027-03-01 08:00", "2027-03-31 09:00", "5", "A320", 1, 1, 1],
]
WRITINGS = (
    lambda day: day + 1,
    lambda day: FIRST + timedelta(day),
    lambda day: f"{FIRST + timedelta(day):%d%b%y}".upper(),
    lambda day: f"{FIRST + timedelta(day):%d/%m/%Y}",
)


def random_member(rng, name):
    edges = sorted(rng.choices(range(DAYS), k=2 * rng.randint(0, 3)))
    return {
        "id": name,
        "ranks": rng.sample(RANKS, rng.randint(1, 3)),
        "fleets": rng.sample(FLEETS, rng.randint(1, 2)),
        "leave": list(zip(edges[::2], edges[1::2], strict=True)),
        "service": (rng.randint(0, 4), rng.randint(25, 30)),
        "duties": [(day, rng.randint(0, 23), rng.randint(1, 12)) for day in rng.sample(range(0, 30, 2), 2)],
    }


def padded(cells, width):
    return [*cells, *[""] * width][:width]


# Each gives the crew table's headers of leave, and one member's rows under them.
IN_THE_CREW_TABLE = {
    "one cell": (["leave"], lambda runs: [["; ".join(f"{a}..{b}" for a, b in runs)]]),
    "columns": (["Vacation", "Sick leave", "Unavailable"], lambda runs: [[f"{a} to {b}" for a, b in runs]]),
    "pairs": (
        [f"Leave {n} {end}" for n in (1, 2, 3) for end in ("from", "to")],
        lambda runs: [[day for run in runs for day in run]],
    ),
    "rows": (["Absent from", "Absent until"], lambda runs: list(dict.fromkeys(runs)) or [[]]),
}
IN_A_TABLE = {
    "from and to": (["from", "to"], lambda a, b, day: [[day(a), day(b)]]),
    "dates": (["Date"], lambda a, b, day: [[day(each)] for each in range(a, b + 1)]),
    "counts": (["First day", "Days"], lambda a, b, day: [[day(a), b - a + 1]]),
}


def tables(crew, form, rng):
    day, between = rng.choice(WRITINGS), rng.choice(["/", "; "])
    headers, rows_of = IN_THE_CREW_TABLE.get(form, ([], lambda runs: [[]]))
    members = [["Staff No", "Rank", "Type rating", "Hire date", "Last working day", *headers]]
    duties = [["crew", "activity", "date", "start", "end"]]
    for each in crew:
        own = [
            each["id"],
            between.join(each["ranks"]),
            between.join(each["fleets"]),
            *map(day, each["service"]),
        ]
        runs = [(day(a), day(b)) for a, b in each["leave"]]
        members += [[*own, *padded(row, len(headers))] for row in rows_of(runs)]
        duties += [
            [each["id"], "SIM", day(on), f"{hour:02}:00", f"{(hour + hours) % 24:02}:00"]
            for on, hour, hours in each["duties"]
        ]
    found = {"source": PAIRINGS, "crew": members, "duties": duties}
    runs = [(each["id"], *run) for each in crew for run in each["leave"]]
    if form in IN_A_TABLE:
        headers, rows_of = IN_A_TABLE[form]
        found["leave"] = [
            ["crew", *headers],
            *([who, *row] for who, *run in runs for row in rows_of(*run, day)),
        ]
    if form == "days off":
        duties += [[who, "OFF", day(on), "", ""] for who, a, b in runs for on in range(a, b + 1)]
    return found


def as_files(found, folder):
    for name, rows in found.items():
        (folder / f"{name}.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return {name: folder / f"{name}.csv" for name in found}


def as_rows(found, folder):
    return {name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for name, rows in found.items()}


def as_workbook(found, folder):
    with xlsxwriter.Workbook(folder / "air.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in found.items():
            sheet = book.add_worksheet("Pairings" if name == "source" else name.title())
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return {"source": folder / "air.xlsx"}


@pytest.mark.parametrize("saved", [as_files, as_rows, as_workbook])
@pytest.mark.parametrize("form", [*IN_THE_CREW_TABLE, *IN_A_TABLE, "days off"])
def test_every_form_reads_back_the_same(form, saved, tmp_path):
    for seed in range(8):
        rng = random.Random(seed)
        crew = [random_member(rng, f"M{number}") for number in range(6)]
        instance = rosterx.load(**saved(tables(crew, form, rng), tmp_path), rules=(), date_order="dmy")
        assert instance.pairings[0].needs == tuple((rank, 1) for rank in RANKS)
        for written, read in zip(crew, instance.crew, strict=True):
            joins, leaves = written["service"]
            away = [*written["leave"], (0, joins - 1), (leaves + 1, DAYS - 1)]
            assert days_of(read.leave) == days_of(away)
            assert (read.id, read.joins, read.leaves) == (written["id"], joins, leaves)
            assert [read.rank, *read.other_ranks] == written["ranks"]
            assert read.qualifications == set(written["fleets"])
            assert [(each.start / 60, each.end / 60) for each in read.ground_duties] == [
                (on * 24 + hour, on * 24 + hour + hours) for on, hour, hours in sorted(written["duties"])
            ]


def days_of(runs):
    return {day for first, last in runs for day in range(first, last + 1)}
