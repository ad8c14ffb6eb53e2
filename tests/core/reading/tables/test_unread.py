"""Every sheet and column is read, or named as not read."""

import re
import warnings

import pytest

import rosterx

TRIPS = [["pairing", "day", "days", "block_hours"], ["A", 1, 1, 5]]
CREW = [["crew"], ["ann"]]
PAST = [["pairing", "crew", "day", "days", "block_hours"], ["Z", "ann", 1, 1, 7]]


def trips(headers="", cells=""):
    return f"pairing,day,days,block_hours,{headers}\nA,1,1,5,{cells}\n"


def notes(instance):
    return [re.sub(r"\S*/(?=\w+\.\w)", "", note) for note in instance.notes if "ot read" in note]


def test_all_that_is_harmless_shares_one_note(load, book):
    path = book(
        {"May": [[*TRIPS[0], "Hotel", "Blank"], [*TRIPS[1], "Ritz", None, "x"]], "Cover": [["Hi"]], "New": []}
    )
    assert notes(load(path, crew="crew,Name,Phone\nann,Ann Lee,555\n")) == [
        "Not read: columns 'Hotel', G (no header) of book.xlsx, sheet May; column 'Phone' of crew.csv; "
        "sheet 'Cover' of book.xlsx."
    ]


def test_a_known_column_that_this_shape_or_table_does_not_use(load):
    history = "pairing,crew,day,days,block,workload\nZ,1,1,1,7,3\n"
    own, rest = notes(load(trips("STD,flight", "08:00,XA1"), history=history))
    assert own.startswith("pairings.csv: column 'STD' is not read. Times and hours are taken from 'day', ")
    assert rest == "Not read: column 'flight' of pairings.csv; column 'workload' of history.csv."


@pytest.mark.parametrize(
    ("table", "header", "advice"),
    [
        ("crew", "Urlaub", "--leave FILE"),
        ("crew", "Medical expiry", "--leave FILE"),
        ("crew", "Rated on", "headed qualifications"),
        ("crew", "Grade", "--columns rank='Grade'"),
        ("crew", "Austritt", "joins or leaves"),
        ("crew", "SimDate", "--duties FILE"),
        ("crew", "Hours last 28 days", "--history FILE"),
        ("pairings", "Cabin seats wanted", "headed needs"),
        ("pairings", "Fleet group", "headed qualifications"),
        ("pairings", "Max FDP", "Times and hours"),
        ("pairings", "Wrkload", "--columns workload='Wrkload'"),
    ],
)
def test_what_may_bear_on_legality_has_its_own_line(load, table, header, advice):
    given = {"pairings": trips(header, "x")} if table == "pairings" else {"crew": f"crew,{header}\nann,x\n"}
    (note,) = notes(load(**{"pairings": trips(), **given}))
    assert note.startswith(f"{table}.csv: column '{header}' is not read.")
    assert advice in note


def test_advice_never_unseats_a_column_that_is_read(load):
    (note,) = notes(load(trips(), crew="crew,rank,Grade\nann,CA,x\n"))
    assert "--columns" not in note
    assert "column 'rank'" in note


def test_a_hidden_sheet_is_named_with_the_option_that_reads_it(load, book):
    def hide(workbook):
        workbook["Last month"].sheet_state = "hidden"

    path = book({"May": TRIPS, "Crew": CREW, "Last month": PAST}, edit=hide)
    (note,) = notes(load(path, crew=None))
    assert "sheet 'Last month' (hidden) is not read" in note
    assert "--sheet history='Last month'" in note
    instance = load(path, crew=None, sheet={"history": "Last month"})
    assert (len(instance.crew[0].history), notes(instance)) == (1, [])


def test_advice_never_unseats_a_sheet_that_is_read(load, book):
    (note,) = notes(
        load(book({"May": TRIPS, "Crew": CREW, "History": PAST, "History (old)": PAST}), crew=None)
    )
    assert note.endswith("If it holds history too, add its rows to book.xlsx, sheet History.")


def test_what_the_user_set_aside_needs_no_note(load, book):
    assert not notes(load(trips("Domicile", "BKK"), columns={"base": ""}))
    assert not notes(load(book({"May": TRIPS, "History": PAST}), sheet={"history": ""}))


@pytest.mark.parametrize("name", ["TA84M", "example-air", "synthetic-84S"])
def test_bundled_instances_need_none(name):
    assert not notes(rosterx.load(name))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_own_output_needs_none(load, tmp_path, ending):
    instance = load(trips("Hotel", "Ritz"), crew="crew,Phone\nann,555\n")
    rosterx.solve(instance, iterations=0, workers=1).save(path := tmp_path / f"roster.{ending}")
    with warnings.catch_warnings(action="error"):
        assert rosterx.read_roster(path) == (("A", "ann"),)
    assert not notes(load(trips(), crew="crew\nann\n", history=path))


def test_a_rosters_other_columns_are_named(write):
    with pytest.warns(UserWarning, match="Not read for the roster: column 'Remark'"):
        rosterx.read_roster(write("pairing,crew,Remark\nA,ann,swap\n"))


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Absences", [["crew", "from", "to"], ["ann", "2027-03-01", "2027-03-01"]]),
        (
            "Training",
            [["crew", "activity", "start", "end"], ["ann", "SIM", "2027-03-01 9:00", "2027-03-01 11:00"]],
        ),
    ],
)
def test_following_the_advice_on_a_sheet_shows_the_breach(load, book, title, rows):
    legs = [["pairing", "departure", "arrival"], ["A", "2027-03-01 08:00", "2027-03-01 10:00"]]
    path = book(
        {"May": legs, "Crew": CREW, title: rows},
        edit=lambda each: setattr(each[title], "sheet_state", "hidden"),
    )
    unaware = load(path, crew=None)
    (note,) = notes(unaware)
    aware = load(path, crew=None, sheet=dict(re.findall(r"--sheet (\w+)='(.+)'", note)))
    assert [bool(rosterx.check(each, [("A", "ann")]).breaches) for each in (unaware, aware)] == [False, True]


def test_following_the_advice_on_a_report_column_lengthens_the_duty(load):
    legs = "pairing,Crew briefing,departure,arrival\nA,2027-03-01 05:00,2027-03-01 08:00,2027-03-01 10:00\n"
    assert "head it report" in notes(load(legs))[0]
    instance = load(legs.replace("Crew briefing", "report"))
    assert (instance.pairings[0].start, notes(instance)) == (300, [])


def test_a_roster_names_each_unread_column_once_and_no_sheet_that_was_loaded(book, write, recwarn):
    rosterx.read_roster(write("pairing,CA,FO,Remark\nA,a,b,x\n"))
    assert sum(str(each.message).count("'Remark'") for each in recwarn) == 1
    recwarn.clear()
    path = book(
        {
            "Trips": [["pairing", "day", "days", "block"], ["A", 1, 1, 5]],
            "Crew": [["crew"], ["a"]],
            "Roster": [["pairing", "crew"], ["A", "a"]],
        }
    )
    assert rosterx.read_roster(path, instance=rosterx.load(path)) == (("A", "a"),)
    assert not recwarn


def test_a_month_beside_days_of_leave_gets_its_own_line(load):
    notes = load("pairing,day,days,block\nA,1,20,5\n", leave="crew,Month,from,to\n1,April,9,11\n").notes
    assert any("'Month' is not read. If it tells on which dates" in note for note in notes)
