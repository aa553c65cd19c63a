"""Dates, conditions and the affected side, from the sheets and the files' names."""

from datetime import date, datetime

import pytest
import xlsxwriter

from gaitmill.archive.affected_side import side_named
from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.errors import UsageError


def identities_of(folder, header, *rows, subjects=None):
    for number in range(len(rows)):
        (folder / f"w{number}.csv").touch()
    lines = [f"path,subject,{header}", *(f"w{n}.csv,P,{row}" for n, row in enumerate(rows))]
    (folder / "recordings.csv").write_text("\n".join(lines))
    if subjects:
        (folder / "subjects.csv").write_text(subjects)
    return identified(folder)


def identified(folder, **params):
    inventory = take_inventory(folder, InputParams(**params))
    return identify(inventory, inventory.sources)


def places(found):
    return [identity.who.place[1:] for identity in found.by_recording.values()]


def test_dates_and_conditions_keep_recordings_apart(tmp_path):
    rows = "25/3/19,Stick", "25/03/2019,stick", "25/03/2019,stick", "25/03/2019,", "1/4/2019,stick"
    assert places(identities_of(tmp_path, "Visit date,condition", *rows)) == [
        *[("2019-03-25", "stick")] * 3,
        ("2019-03-25", ""),
        ("2019-04-01", "stick"),
    ]


def test_a_named_session_may_take_days_but_not_months(tmp_path):
    rows = "pre,2019-03-01", "pre,2019-03-04", "usual,2019-03-01", "usual,2019-09-01"
    found = identities_of(tmp_path, "session,date", *rows)
    assert [at[0] for at in places(found)] == ["pre", "pre", "usual 2019-03-01", "usual 2019-09-01"]
    assert (found.dates["P", "pre", ""], found.warnings) == (date(2019, 3, 1), [])


def test_a_workbooks_dates_are_those_that_excel_shows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "recordings.xlsx") as book:
        sheet, shown = book.add_worksheet(), book.add_format({"num_format": "dd/mm/yyyy"})
        sheet.write_row(0, 0, ["path", "subject", "date"])
        cells = (date(2019, 3, 4), shown), (datetime(2019, 4, 3, 14, 5), shown), (43549, None)
        for row, cell in enumerate(cells, 1):
            (tmp_path / f"w{row}.csv").touch()
            sheet.write_row(row, 0, [f"w{row}.csv", "P"])
            sheet.write(row, 2, *cell)
    found = places(identified(tmp_path))
    assert [session for session, _ in found] == ["2019-03-04", "2019-04-03", "2019-03-25"]


def test_ambiguous_dates_are_refused_with_their_sheet(tmp_path):
    with pytest.raises(UsageError, match=r"recordings.csv, `date`: day and month are ambiguous"):
        identities_of(tmp_path, "date", "03/04/2019", "01/10/2019")


def test_a_files_name_can_give_all_three(tmp_path):
    layout = tmp_path / "own.yaml"
    layout.write_text('{extends: plain, files: "{subject}_{date}_{condition}_{affected_side}.csv"}')
    (tmp_path / "P_25.03.2019_AFO_R.csv").touch()
    (found,) = identified(tmp_path, layouts=(layout,)).by_recording.values()
    assert (*found.who.place, found.who.affected_side) == ("P", "2019-03-25", "AFO", "right")


def test_a_diagnosis_called_condition_is_no_walking_condition(tmp_path):
    found = identities_of(tmp_path, "session", "a", subjects="subject,condition\nP,stroke")
    assert places(found) == [("a", "")]


@pytest.mark.parametrize(
    ("side", "texts"),
    [
        ("left", ["L", "left", "LEFT ", "Lt.", "links", "sx", "Left hip", "left-sided", "L (THA)"]),
        ("right", ["R", "Right", "re", "dx", "droite", "right hemiparesis"]),
        ("both", ["bilateral", "B", "Both", "L+R", "R/L", "b/l", "left and right", "L>R"]),
        (None, ["1", "not left", "left?", "unilateral", "x"]),
    ],
)
def test_a_side_is_read_as_people_type_it(side, texts):
    assert [side_named(text) for text in texts] == [side] * len(texts)


def test_a_side_given_once_holds_for_the_other_sessions(tmp_path):
    found = identities_of(tmp_path, "session,Operated side", "pre,Rt", "post,")
    assert [one.who.affected_side for one in found.by_recording.values()] == ["right", "right"]


def test_a_code_for_a_side_is_never_guessed(tmp_path):
    with pytest.raises(UsageError, match=r"subjects.csv, P: `affected_side` is '2'.* Write left"):
        identities_of(tmp_path, "session", "a", subjects="subject,affected_side\nP,2")
